import type { Analysis } from '../../../analysis/core/analysis.js';
import { conventionsOf } from '../../../analysis/core/conventions.js';
import { isType } from '../../../protocol/kinds.js';
import { isInParameters } from '../../../syntax/facts.js';
import type { Declared, ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath } from '../../../syntax/resolve/meaning.js';
import { allSupertypes } from '../../../syntax/resolve/types/inheritance.js';
import { contains } from '../../../workspace/text/source-file.js';
import { escapeRegExp, wholeWordOffsets } from '../../../workspace/text/words.js';
import { isNameable } from '../read/parameters.js';
import { stabilityOf, type Shape } from '../rewrite/shape.js';
import { constructorsOf } from '../search/constructors.js';
import type { Family } from '../search/family.js';

/** Whether a function or a class has a parameter or a field of this name, and so does not collect it with others. */
async function takes(analysis: Analysis, callee: Declared, word: string): Promise<boolean> {
  const { file, declaration } = callee;
  if (!isType(declaration.kind))
    return (
      declaration.body?.bindings?.get(word)?.some((one) => one.is === 'declaration' && isInParameters(one)) === true
    );
  const bases = await allSupertypes(analysis.resolver, callee);
  const types = [callee, ...bases.flatMap(({ meaning }) => declarationsOf(meaning))];
  const [constructor] = types.flatMap(constructorsOf);
  if (constructor) return takes(analysis, constructor, word);
  const type = { is: 'declared' as const, all: [callee] };
  return (await analysis.resolver.members.of(type, word, file, new LookupPath()))?.is === 'declared';
}

/** Whether a word may give an argument to a function that the call does not name. */
async function mayPassOn(analysis: Analysis, { calls }: Family, file: ParsedFile, offset: number, word: string) {
  const { comments, strings, declarations } = file.facts;
  const isHere = (extent: { start: number; end: number } | undefined) =>
    extent !== undefined && contains(extent, offset);
  if (file.nameAt(offset) ?? (comments.some(isHere) || declarations.some(({ docString }) => isHere(docString))))
    return false;
  // A key, or a part of a route, may become the name of an argument. A sentence does not.
  const string = strings.findLast(isHere);
  if (string) return !/\s/.test(file.source.text.slice(string.start, string.end));
  if (calls.some(({ marks, list }) => marks.file === file && list.items.some(({ start }) => start === offset)))
    return false;
  const callee = file.calleeTaking(offset);
  const meant = callee ? declarationsOf(await analysis.resolver.meaningOf(file, callee)) : [];
  const taken = await Promise.all(meant.map((one) => takes(analysis, one, word)));
  return meant.length === 0 || taken.includes(false);
}

/** The names by which a call can pass an argument today, and not after the change. */
const lostNames = (shapes: readonly Shape[]) =>
  new Set(
    shapes.flatMap(({ slots }) =>
      slots.flatMap(({ old, name, kind }) =>
        old && isNameable(old) && !(name === old.name && isNameable({ kind })) ? [old.key] : [],
      ),
    ),
  );

/** Whether a call of the family writes one of those names. */
export function isWrittenInCalls({ calls }: Family, shapes: readonly Shape[]): boolean {
  const lost = lostNames(shapes);
  return calls.some(({ marks, list }) =>
    list.items.some(({ parts }) => parts.label && lost.has(marks.text(parts.label))),
  );
}

/**
 * Whether the change takes away only names, and no code can pass an argument by one of those, except in the family's own
 * calls. It then needs no proof about the callers that the search has not found.
 */
export async function changesOnlyIdleNames(analysis: Analysis, family: Family, shapes: readonly [Shape, ...Shape[]]) {
  const lost = lostNames(shapes);
  if (lost.size === 0 || !shapes.every((shape) => stabilityOf(shape).positionsStay)) return false;
  const { marks } = shapes[0].signature;
  const { family: own } = marks.file.language;
  const { docTests } = conventionsOf(analysis, marks.source);
  const unread = family.others.filter(({ file }) => analysis.familyOf(file) !== own);
  for (const word of lost) {
    const asArgument = new RegExp(String.raw`[(,][\s.]*${escapeRegExp(word)}\s*=|["']${escapeRegExp(word)}["']`);
    if (unread.some(({ file }) => asArgument.test(file.text))) return false;
    for (const file of await analysis.project.containing(own, word)) {
      const examples = docTests === undefined ? [] : (file.source.text.match(new RegExp(docTests, 'gm')) ?? []);
      if (examples.some((code) => asArgument.test(code))) return false;
      for (const offset of wholeWordOffsets(file.source.text, word))
        if (await mayPassOn(analysis, family, file, offset, word)) return false;
    }
  }
  return true;
}
