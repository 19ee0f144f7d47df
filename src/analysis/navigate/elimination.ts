// No server follows a name in a macro's definition. But where types are checked, a method that is called must be declared
// somewhere, so a name that only one method has can mean no other.
import { hasConditionalItems } from '../../syntax/resolve/twins.js';
import { isInMacroDefinition } from '../../syntax/resolve/uses/ambiguous.js';
import { followsDot } from '../../syntax/resolve/uses/keys.js';
import { overriddenMembers } from '../../syntax/resolve/types/overrides.js';
import { declaredKey, type Declared } from '../../syntax/parse/parsed-file.js';
import { contains, type Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import type { ServerView } from '../core/server-view.js';
import { declarationsNamed } from './definitions.js';

/** Whether each call that reaches the other method is a use of this one: it is the same, an override, or a bare promise. */
async function countsAs({ resolver }: Analysis, other: Declared, method: Declared): Promise<boolean> {
  const overrides = async (below: Declared, above: Declared) =>
    (await overriddenMembers(resolver, below)).some(({ declared }) => declaredKey(declared) === declaredKey(above));
  if (declaredKey(other) === declaredKey(method) || (await overrides(other, method))) return true;
  return other.declaration.bodyStart === undefined && overrides(method, other);
}

async function hasNameToItself(analysis: Analysis, server: ServerView, method: Declared): Promise<boolean> {
  const { allSymbols } = server.profile;
  const { text } = method.declaration.name;
  if (!allSymbols || !server.hasAllLibraries) return false;
  const namesakes = await declarationsNamed(analysis, method.file, text, true);
  for (const other of namesakes) if (!(await countsAs(analysis, other, method))) return false;
  // The server also knows the libraries, and what macros declare.
  for (const params of allSymbols.params) {
    const found = await server.ask('workspace/symbol', method.file.source, { ...params, query: text }, true);
    if (!found || found.length >= allSymbols.limit) return false;
    for (const { location } of found.filter(({ name }) => name === text)) {
      const place = 'range' in location ? server.span(location.uri, location.range) : undefined;
      if (!namesakes.map(symbolOf).some((one) => one.file === place?.file && contains(one, place.start))) return false;
    }
  }
  return true;
}

/** Those of the places that are calls in a macro's definition, and that can only be calls of the symbol. */
export async function usesByElimination<Place extends Span>(
  analysis: Analysis,
  server: ServerView | undefined,
  symbol: CodeSymbol | undefined,
  places: readonly Place[],
): Promise<Place[]> {
  if (!server?.profile.allSymbols || symbol?.kind !== 'method' || !symbol.declared) return [];
  const calls: Place[] = [];
  for (const place of places) {
    const file = await analysis.project.parse(place.file);
    const name = file?.nameAt(place.start);
    // Code for another build may use a library that the server has not loaded.
    if (!file || name?.role !== 'call' || hasConditionalItems(file)) continue;
    if (followsDot(file, name) && isInMacroDefinition(file, name)) calls.push(place);
  }
  return calls.length > 0 && (await hasNameToItself(analysis, server, symbol.declared)) ? calls : [];
}
