import type { Analysis } from '../../../analysis/core/analysis.js';
import { isType } from '../../../protocol/kinds.js';
import { isInParameters } from '../../../syntax/facts.js';
import type { Declared, ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf } from '../../../syntax/resolve/meaning.js';
import { contains } from '../../../workspace/text/source-file.js';
import { wholeWordOffsets } from '../../../workspace/text/words.js';
import { isNameable } from '../read/parameters.js';
import type { Shape } from '../rewrite/shape.js';
import type { Family } from '../search/family.js';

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
  const takesIt = ({ declaration: { kind, body } }: Declared) =>
    isType(kind) || body?.bindings?.get(word)?.some((one) => one.is === 'declaration' && isInParameters(one));
  return meant.length === 0 || !meant.every(takesIt);
}

/** Whether code that gets the function as a value may pass one of the arguments by a name that the change takes away. */
export async function mayUseLostName(analysis: Analysis, family: Family, shapes: readonly Shape[]): Promise<boolean> {
  for (const { slots, signature } of shapes) {
    for (const { old, name, kind } of slots) {
      if (!old || !isNameable(old) || (name === old.name && isNameable({ kind }))) continue;
      for (const file of await analysis.project.containing(signature.marks.file.language.family, old.key))
        for (const offset of wholeWordOffsets(file.source.text, old.key))
          if (await mayPassOn(analysis, family, file, offset, old.key)) return true;
    }
  }
  return false;
}
