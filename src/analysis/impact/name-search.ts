import { dirname } from 'node:path';
import { isPresent } from '../../base/collections.js';
import { isCallable } from '../../protocol/kinds.js';
import type { Declared } from '../../syntax/parse/parsed-file.js';
import { isAmong, type Use } from '../../syntax/resolve/meaning.js';
import { isIndex, moduleNameOf } from '../../syntax/resolve/uses/importers.js';
import { isWithin } from '../../workspace/paths.js';
import type { Analysis } from '../core/analysis.js';
import { hasTrait, isMemberSymbol, type CodeSymbol } from '../core/code-symbol.js';
import { conventionsOf, isTest } from '../core/conventions.js';
import { isUsedImplicitly } from '../navigate/implicit-uses.js';
import { tracedUses } from '../navigate/references.js';

/** Where the uses of a symbol are looked for, as far as the word index can tell before any file is read. */
export interface NameSearch {
  /**
   * - `all`: in every file that holds the name.
   * - `module`: the name is common, but only files that also name its module can mean the symbol.
   * - `none`: nowhere. A member then counts as used wherever its type is.
   */
  scope: 'all' | 'module' | 'none';
  paths: string[];
  /** For a member: too much code uses its type for that to be followed. */
  isTypeWide?: boolean;
}

/** A name that more files hold is mostly other symbols'. */
const COMMON_NAME_FILES = 60;

/** Above `most`, the list of paths may be cut short. */
export async function searchFor(analysis: Analysis, symbol: CodeSymbol, most: number): Promise<NameSearch> {
  const { project } = analysis;
  const file = await project.parse(symbol.file);
  const isInner = symbol.parent !== undefined && isCallable(symbol.parent.kind) && !isMemberSymbol(symbol);
  if (!file || isInner || isTest(analysis, symbol) || isUsedImplicitly(analysis, symbol))
    return { scope: 'all', paths: [] };
  const { family, resolution } = file.language;
  const folder = dirname(file.path);
  const word = symbol.kind === 'file' ? moduleNameOf(file) : symbol.name;
  const paths = await project.pathsHolding(family, [word], most);
  if (symbol.kind === 'file') {
    const below = isIndex(file) ? (await project.paths(family)).filter((path) => isWithin(folder, path)) : [];
    return { scope: 'all', paths: [...new Set([...paths, ...below])] };
  }
  if (paths.length <= COMMON_NAME_FILES) return { scope: 'all', paths };
  // Where a workspace is small, even the commonest name is cheap.
  const isSmall = (await project.paths(family)).length <= most;
  if (isMemberSymbol(symbol)) return isSmall ? { scope: 'all', paths } : { scope: 'none', paths: [] };
  const { privacy = 'unexported' } = conventionsOf(analysis, symbol.file);
  const isPrivate = privacy === 'unexported' ? hasTrait(symbol, 'private') : new RegExp(privacy, 'u').test(word);
  const isNeverPassedOn = resolution.modules?.style === 'folders' || (isPrivate && resolution.modules !== undefined);
  if (isSmall || !isNeverPassedOn) return { scope: 'all', paths };
  const siblings = resolution.sharing === 'folder' ? await project.pathsInFolder(family, folder) : [file.path];
  const importers = await project.pathsHolding(family, [word, moduleNameOf(file)], most);
  return { scope: 'module', paths: [...new Set([...siblings, ...importers])] };
}

export async function usesIn(analysis: Analysis, declared: Declared, { scope, paths }: NameSearch): Promise<Use[]> {
  if (scope === 'all') return tracedUses(analysis, declared);
  const { project, resolver, snapshot } = analysis;
  const uses: Use[] = [];
  for (const file of await project.parseAll(paths.map((path) => snapshot.file(path)).filter(isPresent)))
    for (const name of file.named(declared.declaration.name.text))
      if (isAmong(declared, await resolver.meaningOf(file, name))) uses.push({ file, name, certain: true });
  return uses;
}
