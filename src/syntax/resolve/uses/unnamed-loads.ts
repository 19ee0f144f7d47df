import { contains, type Span } from '../../../workspace/text/source-file.js';
import { DEFAULT_EXPORT, isMember, WHOLE_MODULE } from '../../facts.js';
import type { Declared, ParsedFile } from '../../parse/parsed-file.js';
import { possibleImportersOf } from './importers.js';
import { isAmong, LookupPath, UNKNOWN } from '../meaning.js';
import type { Resolver } from '../resolver.js';

const LOAD = /\b(?:require|import)\(\s*['"`]([^'"`\n]+)['"`]\s*\)(\s*\.)?/dg;

/** A load that is a statement of its own is only for the module's side effects. */
const ONLY_A_LOAD = /^(await )?\w+\([^()]*\);?\s*$/;

const hasUnnamedExport = (file: ParsedFile) =>
  file.declared(DEFAULT_EXPORT).length > 0 ||
  file.facts.imports.some(({ alias }) => alias === DEFAULT_EXPORT || alias === WHOLE_MODULE);

/**
 * The paths by which code loads a module for a default or whole export and gives it no name, as in `require('./tax')(5)`
 * and `lazy(() => import('./page'))`. `users` are the files that name the symbol, any of which may export it so.
 */
export async function unnamedLoads(
  resolver: Resolver,
  symbol: Declared,
  users: readonly ParsedFile[],
): Promise<Span[]> {
  if (symbol.file.language.resolution.modules?.style !== 'paths' || isMember(symbol.declaration)) return [];
  const { modules } = resolver;
  const found: Span[] = [];
  const exporters = new Set([symbol.file, ...users].filter(hasUnnamedExport));
  for (const exporter of exporters) {
    const module = { is: 'module' as const, files: [exporter.path] };
    const whole = await modules.wholeExport(module, new LookupPath());
    const value = whole ?? (await modules.member(module, DEFAULT_EXPORT, exporter, new LookupPath()));
    if (!isAmong(symbol, value ?? UNKNOWN)) continue;
    for (const file of await possibleImportersOf(resolver, exporter)) {
      if (hasUnnamedExport(file)) exporters.add(file);
      const { imports, importStatements, comments } = file.facts;
      for (const { 1: source = '', 2: access, indices } of file.source.text.matchAll(LOAD)) {
        const [start = 0, end = 0] = indices?.[1] ?? [];
        const isNamed = imports.some((entry) => entry.exported && entry.source === source) || (access && !whole);
        if (isNamed || [...importStatements, ...comments].some((extent) => contains(extent, start))) continue;
        if (ONLY_A_LOAD.test(file.source.lineText(file.source.lineOf(start)))) continue;
        const loaded = await modules.named(file, source);
        if (loaded.is === 'module' && loaded.files.includes(exporter.path))
          found.push({ file: file.source, start, end });
      }
    }
  }
  return found;
}
