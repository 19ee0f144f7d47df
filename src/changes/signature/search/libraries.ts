import fs from 'node:fs';
import type { Analysis } from '../../../analysis/core/analysis.js';
import { getOrCreate } from '../../../base/collections.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { matches, rulesOf } from '../read/rules.js';

/** The imports of more files than this take too long to read, and nearly always include a library. */
const MOST_FILES = 500;

const lists = new Map<string, Set<string>>();

/** The list has a line for each function or method, and one with `import` before each module. */
const listAt = (path: string) => getOrCreate(lists, path, () => new Set(fs.readFileSync(path, 'utf8').split(/\r?\n/)));

/** Whether a file imports a library whose names lsap does not know. */
export async function importsLibrary({ resolver }: Analysis, file: ParsedFile): Promise<boolean> {
  const { standardLibrary, tools } = rulesOf(file.language) ?? {};
  if (standardLibrary === undefined) return true;
  for (const { source } of file.facts.imports) {
    const [top = ''] = source?.split('.') ?? [];
    if (top === '' || listAt(standardLibrary).has(`import ${top}`) || matches(tools?.modules, top)) continue;
    if ((await resolver.modules.named(file, top)).is !== 'module') return true;
  }
  return false;
}

function usesLibraries(analysis: Analysis, family: string): Promise<boolean> {
  const { project } = analysis;
  return analysis.once('uses libraries', family, async () => {
    if ((await project.paths(family)).length > MOST_FILES) return true;
    for (const source of await project.sources(family)) {
      const file = await project.parse(source);
      if (!file || (await importsLibrary(analysis, file))) return true;
    }
    return false;
  });
}

/** Whether code in the workspace may call a library's function or method of this name. */
export async function mayBeInLibrary(analysis: Analysis, { language }: ParsedFile, name: string): Promise<boolean> {
  const { standardLibrary, tools, privateMembers } = rulesOf(language) ?? {};
  if (standardLibrary === undefined || listAt(standardLibrary).has(name) || matches(tools?.members, name)) return true;
  return !matches(privateMembers, name) && usesLibraries(analysis, language.family);
}
