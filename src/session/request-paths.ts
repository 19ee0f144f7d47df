import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { isRecord } from '../base/collections.js';
import { parseLocate } from '../protocol/locate-string.js';
import type { Spec } from '../protocol/spec.js';
import { canonical, statOf } from '../workspace/paths.js';

/** Rewrites each path in a request's params that names something in `folder`. `replace` gets it as an absolute one. */
export function rewritePaths(
  spec: Spec,
  params: Record<string, unknown>,
  folder: string,
  replace: (absolute: string, written: string) => string,
): Record<string, unknown> {
  const hints = {
    exists: (file: string) => statOf(path.resolve(folder, file))?.isFile() === true,
    hasSourceExtension: () => false,
  };
  const rewrite = (value: unknown, isLocate: boolean): unknown => {
    if (isRecord(value))
      return value.file_path === undefined ? value : { ...value, file_path: rewrite(value.file_path, false) };
    if (typeof value !== 'string') return value;
    const mayNameSymbol = isLocate || (spec.name === 'move' && !statOf(path.resolve(folder, value)));
    const file = mayNameSymbol ? parseLocate(value, hints).file_path : value;
    if (file === undefined || !statOf(path.resolve(folder, file))) return value;
    return replace(canonical(path.resolve(folder, file)), file) + value.slice(file.length);
  };
  const fields = spec.fields.filter(
    ({ name, type }) => name in params && (type === 'locate' || /^(file_)?path$/.test(name)),
  );
  const rewritten = Object.fromEntries(
    fields.map(({ name, type }) => [name, rewrite(params[name], type === 'locate')]),
  );
  // A destination need not exist, so it is meant from the same folder as what moves there.
  const isAnchored = fields.some(({ name }) => !isDeepStrictEqual(rewritten[name], params[name]));
  if (spec.name === 'move' && isAnchored && typeof params.to === 'string')
    rewritten.to = path.resolve(folder, params.to) + (/[\\/]$/.test(params.to) ? path.sep : '');
  return { ...params, ...rewritten };
}
