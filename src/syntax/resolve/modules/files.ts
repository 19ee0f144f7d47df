import path from 'node:path';
import { ancestors } from '../../../workspace/paths.js';
import { EXTERNAL, UNKNOWN } from '../meaning.js';
import { isStandard } from './dotted.js';
import type { ModuleFiles, ModuleFinder } from './module-files.js';

/** The path that the nearest manifest above a folder gives to a module's name. */
function declaredPath(files: ModuleFiles, here: string, name: string): string | undefined {
  const { manifest, manifestModules } = files.rules;
  if (manifest === undefined || manifestModules === undefined) return undefined;
  for (const folder of ancestors(here)) {
    const entries = files.text(path.join(folder, manifest))?.matchAll(new RegExp(manifestModules, 'g'));
    const [only, other] = [...(entries ?? [])].filter(({ groups }) => groups?.name === name);
    if (entries) return only && !other ? path.join(folder, only.groups?.path ?? '') : undefined;
  }
  return undefined;
}

/** An import names a file by its path from the importing one, or a module of the standard library or of the manifest. */
export const findFile: ModuleFinder = (files, from, source) => {
  if (isStandard(files.rules, [source])) return Promise.resolve(EXTERNAL);
  const here = path.dirname(from.path);
  const isPath = files.rules.extensions.includes(path.extname(source));
  const file = isPath ? path.join(here, source) : declaredPath(files, here, source);
  const found = file === undefined ? [] : (files.at(file.slice(0, -path.extname(file).length))?.files ?? []);
  return Promise.resolve(found.length > 0 ? { is: 'module', files: found } : UNKNOWN);
};
