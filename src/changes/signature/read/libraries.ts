import fs from 'node:fs';
import type { Analysis } from '../../../analysis/core/analysis.js';
import { getOrCreate } from '../../../base/collections.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { matches, rulesOf } from './rules.js';

/** The imports of more files than this take too long to read, and nearly always include a library. */
const MOST_FILES = 500;

const lists = new Map<string, Set<string>>();

/** The list has a line for each function or method, and one with `import` before each module. */
const listAt = (path: string) => getOrCreate(lists, path, () => new Set(fs.readFileSync(path, 'utf8').split(/\r?\n/)));

/** What a file imports from outside the workspace, other than from the standard library if that has a list. */
export async function librariesOf({ resolver }: Analysis, file: ParsedFile): Promise<string[]> {
  const { standardLibrary } = rulesOf(file.language) ?? {};
  const isDotted = file.language.resolution.modules?.style === 'dotted';
  const found = new Set<string>();
  for (const { source = '' } of file.facts.imports) {
    const [top = ''] = isDotted ? source.split('.') : [source];
    if (/^(\.|$)/.test(top) || (standardLibrary !== undefined && listAt(standardLibrary).has(`import ${top}`)))
      continue;
    if ((await resolver.modules.named(file, top)).is !== 'module') found.add(top);
  }
  return [...found];
}

/** Whether a file imports a library whose names lsap does not know. */
export async function importsLibrary(analysis: Analysis, file: ParsedFile): Promise<boolean> {
  const { tools } = rulesOf(file.language) ?? {};
  return (await librariesOf(analysis, file)).some((name) => !matches(tools?.modules, name));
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
