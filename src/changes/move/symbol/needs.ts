// What the moved code and the rest of its file need from each other, in styles where a file is a module.
import type { Name } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import type { Binding } from '../../../syntax/resolve/context.js';
import { declarationsOf, LookupPath, type Meaning } from '../../../syntax/resolve/meaning.js';
import { groupBy } from '../../../base/collections.js';
import type { Extent } from '../../../workspace/text/source-file.js';
import { escapeRegExp } from '../../../workspace/text/words.js';
import { refusal } from '../core/planner.js';
import { moveRulesOf, patternOf } from '../core/rules.js';
import type { SymbolMove } from '../core/style.js';
import { extentOf, isInAny, isTopLevelUse, topBindings, topLevelUses } from '../core/syntax.js';

/** A name in the moved code that it does not declare itself. */
export interface Need {
  text: string;
  /** Empty if it is used only where the grammar sees no name, as in a type in a comment. */
  uses: Name[];
  /** At the top of the source. Empty for what the language or a wildcard brings. */
  bindings: Binding[];
  /** The rest of the source needs it too, though no name there shows that. */
  isStillUsed?: boolean;
}

/** The places where a name is used inside strings or comments that a compiler reads. */
export function hiddenUses({ language, source }: ParsedFile, text: string): Extent[] {
  const pattern = moveRulesOf(language)?.hiddenUses?.replaceAll('NAME', () => escapeRegExp(text));
  if (pattern === undefined || !source.text.includes(text)) return [];
  return Array.from(source.text.matchAll(new RegExp(pattern, 'g')), (match) => extentOf(match));
}

export function needsOf({ source, extents, name }: SymbolMove): Need[] {
  const names = extents.flatMap((extent) => source.namesIn(extent)).filter((one) => isTopLevelUse(source, one));
  const uses = groupBy(names, ({ text }) => text);
  for (const [text] of source.facts.top.bindings ?? [])
    if (!uses.has(text) && hiddenUses(source, text).some(({ start }) => isInAny(extents, start))) uses.set(text, []);
  uses.delete(name);
  return Array.from(uses, ([text, all]) => ({ text, uses: all, bindings: topBindings(source, text) }));
}

/** Whether a top-level name is still used in a file once some extents are gone. */
export const isUsedOutside = (file: ParsedFile, text: string, gone: readonly Extent[]) =>
  [
    ...topLevelUses(file, text).map(({ start }) => start),
    ...file.facts.imports.flatMap(({ target }) =>
      target?.name.text === text && !target.name.receiver ? [target.name.start] : [],
    ),
    ...hiddenUses(file, text).map(({ start }) => start),
  ].some((offset) => !isInAny(gone, offset));

export const writesTo = (file: ParsedFile, text: string) =>
  topLevelUses(file, text).filter(({ role }) => role === 'write');

/** A module cannot assign to another's variable through an import, and may not even see it change. */
export function requireNoSharedState(move: SymbolMove, needs: readonly Need[], importsAreCopies: boolean): void {
  const { planner, source, extents, name } = move;
  const refuse = (write: Name, why: string) =>
    refusal(`${write.text} is assigned at ${planner.analysis.place({ file: source.source, ...write })}, and ${why}.`);
  const outside = writesTo(source, name).find(({ start }) => !isInAny(extents, start));
  if (outside) throw refuse(outside, 'that code could not assign to it from another module');
  for (const { text } of needs) {
    const writes = writesTo(source, text);
    const inside = writes.find(({ start }) => isInAny(extents, start));
    if (inside) throw refuse(inside, `${name} could not assign to it from another module`);
    const later = importsAreCopies ? writes.find(({ scope }) => scope.kind !== 'file') : undefined;
    if (later) throw refuse(later, `in another module ${name} would keep its first value`);
  }
}

function keyOf(meaning: Meaning | undefined, bindings: readonly Binding[]): string {
  if (meaning?.is === 'module') return [...meaning.files, meaning.folder].join();
  const [declared] = declarationsOf(meaning);
  if (declared) return `${declared.file.path} ${declared.declaration.path.join('.')}`;
  return (
    bindings.map((one) => (one.is === 'import' ? `${one.source ?? ''} ${one.imported ?? ''}` : '')).sort()[0] ?? ''
  );
}

export const meaningIn = ({ planner }: SymbolMove, file: ParsedFile, text: string) =>
  planner.analysis.resolver.meaningOfBindings(file, topBindings(file, text), new LookupPath());

export const clash = ({ planner, target }: SymbolMove, text: string, why: string) => {
  const [first = { start: 0 }] = target.named(text).filter(({ receiver }) => receiver === undefined);
  return refusal(
    `${why} would clash with the ${text} at ${planner.analysis.place({ file: target.source, ...first })}. Rename one of them first.`,
  );
};

/** Whether the target has the name already, with the meaning that it has in the source. Another meaning is a clash. */
export async function isInTarget(move: SymbolMove, text: string): Promise<boolean> {
  const { source, target, name } = move;
  const [own, theirs] = [topBindings(source, text), topBindings(target, text)];
  const why = text === name ? name : `The ${text} that ${name} uses`;
  const { resolver } = move.planner.analysis;
  const meaningOf = async (file: ParsedFile) => {
    const [use] = topLevelUses(file, text);
    return (await meaningIn(move, file, text)) ?? (use && (await resolver.meaningOf(file, use)));
  };
  if (theirs.length === 0 && (own.length === 0 || topLevelUses(target, text).length === 0)) return false;
  if (keyOf(await meaningOf(source), own) !== keyOf(await meaningOf(target), theirs)) throw clash(move, text, why);
  return theirs.length > 0;
}

/** The lines that say how the source is to be read, for a target that is new. */
export function headersFor({ source, target }: SymbolMove): string[] {
  if (target.source.text.trim() !== '') return [];
  return Array.from(source.source.text.matchAll(patternOf(source.language, 'headers', 'gm')), ([text]) => text.trim());
}
