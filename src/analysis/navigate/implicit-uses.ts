import path from 'node:path';
import { isData } from '../../protocol/kinds.js';
import { isAccessor, isInParameters, type Name } from '../../syntax/facts.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { Use } from '../../syntax/resolve/meaning.js';
import { isWithin } from '../../workspace/paths.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { enclosing, hasTrait, isMemberSymbol, type CodeSymbol } from '../core/code-symbol.js';
import { matchesConvention } from '../core/conventions.js';
import { syntaxOutline } from '../core/outline.js';

// Ways in which code depends on a symbol that no reference to it shows.

/** Whether a member takes effect wherever its type is used: a constructor, a field, or a method that the runtime calls. */
export function isUsedImplicitly(analysis: Analysis, symbol: CodeSymbol): boolean {
  if (!isMemberSymbol(symbol) || hasTrait(symbol, 'member')) return false;
  const { kind, name, file, declared } = symbol;
  const isStored = isData(kind) && !(declared && isAccessor(declared.declaration));
  return kind === 'constructor' || isStored || matchesConvention(analysis, file, 'entryPoints', name);
}

/** Whether a name is a string in a list of its module's exports, such as Python's `__all__`, which runs nothing. */
export function isInExportList(analysis: Analysis, file: ParsedFile, name: Name): boolean {
  if (!file.isListing(name)) return false;
  const [{ source }, { start }] = [file, name];
  const holder = enclosing(syntaxOutline(file), start)?.name ?? /\w*/.exec(source.lineText(source.lineOf(start)))?.[0];
  return matchesConvention(analysis, source, 'exportLists', holder ?? '');
}

/** Whether it runs when its module is loaded. */
export const runsOnLoad = (analysis: Analysis, symbol: CodeSymbol) =>
  symbol.kind === 'file' ||
  (!isMemberSymbol(symbol) && matchesConvention(analysis, symbol.file, 'initializers', symbol.name));

/** Whether a framework passes it to every function that has a parameter of its name, as pytest does a fixture. */
export const isInjected = (analysis: Analysis, { file, start, nameSpan }: CodeSymbol) =>
  matchesConvention(analysis, file, 'injected', file.text.slice(start, nameSpan.start));

/** Whether the fixtures and hooks of a file hold for all tests in its folder and below. */
export const sharesFixtures = (analysis: Analysis, file: SourceFile) =>
  matchesConvention(analysis, file, 'sharedFixtures', path.basename(file.path));

/** The parameters that ask for an injected symbol, in its folder and below. */
export async function injectedAt(analysis: Analysis, symbol: CodeSymbol): Promise<Use[]> {
  if (!symbol.declared || !isInjected(analysis, symbol)) return [];
  const files = await analysis.project.containing(symbol.declared.file.language.family, symbol.name);
  return files
    .filter((file) => isWithin(path.dirname(symbol.file.path), file.path))
    .flatMap((file) =>
      file
        .declared(symbol.name)
        .filter(isInParameters)
        .map(({ name }) => ({ file, name, certain: true })),
    );
}
