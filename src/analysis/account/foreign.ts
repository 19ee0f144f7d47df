// Code in one language may call what another declares, as Zig and Swift call C. No search follows such a call.
import type { Language } from '../../syntax/language/language.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { declarationsOf } from '../../syntax/resolve/meaning.js';
import type { Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import type { CodeSymbol } from '../core/code-symbol.js';

const linksWith = (a: Language, b: Language) => a.linksWith?.includes(b.family) === true;

/** Whether a word in a linked language may mean the symbol: it is a whole string, or a name that is not defined there. */
export async function mayBeForeignUse(analysis: Analysis, symbol: CodeSymbol, file: ParsedFile, { start, end }: Span) {
  const own = symbol.declared?.file.language;
  if (!own || !(linksWith(own, file.language) || linksWith(file.language, own))) return false;
  const name = file.nameAt(start);
  const { text } = file.source;
  if (name?.start !== start || name.end !== end)
    return name ? false : !file.isInProse(start) || (/["']/.test(text.charAt(end)) && text[start - 1] === text[end]);
  return declarationsOf(await analysis.resolver.meaningOf(file, name)).every(({ declaration: { traits } }) =>
    traits.some((trait) => trait === 'prototype' || trait === 'ambient'),
  );
}
