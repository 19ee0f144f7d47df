// In a language without flow queries, lsap loses track of a function wherever code does anything with it but call it.
import { isCallable } from '../../protocol/kinds.js';
import { inOneSpace, type Name } from '../../syntax/facts.js';
import { flowRulesOf } from '../../syntax/flow/rules.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { declarationsOf, type Use } from '../../syntax/resolve/meaning.js';
import type { Span } from '../../workspace/text/source-file.js';
import { hasRegisteringDecorator } from '../account/outside-uses.js';
import type { Analysis } from '../core/analysis.js';
import { hasTrait, type CodeSymbol } from '../core/code-symbol.js';
import { matchesConvention } from '../core/conventions.js';
import type { Neighbours } from './edge.js';

export const hasNoFlow = ({ language }: ParsedFile) => flowRulesOf(language).queries.length === 0;

const spanOf = ({ source: file }: ParsedFile, { start, end }: Name): Span => ({ file, start, end });

/** Where a function may get callers that no name shows. `names` are its uses that are no calls. */
export function untrackedCallers(analysis: Analysis, symbol: CodeSymbol, names: readonly Use[]): Neighbours {
  const isImplicit =
    symbol.declared?.file.language.resolution.openNames === true &&
    (matchesConvention(analysis, symbol.file, 'entryPoints', symbol.name) ||
      hasTrait(symbol, 'dispatched') ||
      (!symbol.isTest && hasRegisteringDecorator(analysis, symbol)));
  const places = [...names.map(({ file, name }) => spanOf(file, name)), ...(isImplicit ? [symbol.nameSpan] : [])];
  return { edges: [], undecided: [], lost: places.map((at) => ({ symbol, at })) };
}

/** Those of the names that take a function of the project as a value, which any code may then call. */
export async function untrackedCallees({ resolver }: Analysis, file: ParsedFile, names: readonly Name[]) {
  const found: Span[] = [];
  for (const name of hasNoFlow(file) ? names.filter(({ role }) => role === 'read') : []) {
    const meaning = await resolver.meaningOf(file, name);
    const namesakes = async () =>
      (await resolver.project.declaring(file.language.family, name.text))
        .flatMap((other) => other.declared(name.text))
        .filter((one) => inOneSpace(one.name, name));
    const meant = meaning.is === 'unknown' ? await namesakes() : declarationsOf(meaning).map((one) => one.declaration);
    if (meant.some(({ kind }) => isCallable(kind))) found.push(spanOf(file, name));
  }
  return found;
}
