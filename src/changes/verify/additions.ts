import type { Analysis } from '../../analysis/core/analysis.js';
import { isMemberSymbol, symbolOf, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import { mayAddToLibrary } from '../../syntax/resolve/ambient.js';
import { withTwins } from '../../syntax/resolve/twins.js';
import { contains } from '../../workspace/text/source-file.js';

// What a declaration adds to a type from elsewhere is used without its name. Each answer continues a sentence that
// starts with that name.

/** Why code may need a module, though none names it. */
export function needForModule(symbol: CodeSymbol): string | undefined {
  if (!symbol.declared || symbol.kind !== 'module') return undefined;
  const { file, declaration } = symbol.declared;
  if (!declaration.body) return 'brings in the code of another file, which may add to types elsewhere';
  const own = file.declaredIn(symbol).map(({ name }) => name.text);
  const other = file.facts.extensions
    .map(({ type }) => type.name)
    .find(({ start, text }) => contains(symbol, start) && !own.includes(text));
  return other && `adds to ${other.text}, which is declared elsewhere`;
}

/** Why a declaration may have to keep its name: it can be a part of a library's or a global one. */
export async function needForAugmentation(analysis: Analysis, symbol: CodeSymbol): Promise<string | undefined> {
  const { declared } = symbol;
  // Syntax takes the members of a library's value for the library's own.
  const owner = declared?.declaration.parent;
  if (declared && owner && isMemberSymbol(symbol) && !(await analysis.serverFor(symbol.file))) {
    const isAdded = await needForAugmentation(analysis, symbolOf({ file: declared.file, declaration: owner }));
    return isAdded && 'may be added to a type outside the workspace, and only a server finds its uses there';
  }
  if (!declared || isMemberSymbol(symbol) || !mayAddToLibrary(declared)) return undefined;
  const isKnown = (await withTwins(analysis.resolver, [declared])).some(({ file }) => file !== declared.file);
  return isKnown ? undefined : 'may add to a declaration of the same name outside the workspace';
}
