import type { Analysis } from '../../../analysis/core/analysis.js';
import { isData } from '../../../protocol/kinds.js';
import { functionScopeOf } from '../../../syntax/extract/scopes.js';
import { isMember, type Name } from '../../../syntax/facts.js';
import { declarationsOf } from '../../../syntax/resolve/meaning.js';
import type { Extent } from '../../../workspace/text/source-file.js';
import type { Item, Marks } from '../read/marks.js';
import { freeNames } from '../read/wanted.js';
import type { Cell } from '../rewrite/layout.js';
import { covers } from '../../../workspace/text/source-file.js';

/** Whether evaluating the item runs this part of it. The body of a function literal runs later. */
const runs = (marks: Marks, item: Extent, part: Extent) =>
  covers(item, part) && !marks.all('deferred').some((one) => covers(item, one) && covers(one, part));

const has = (marks: Marks, item: Extent, capture: string) => marks.all(capture).some((one) => runs(marks, item, one));

const variablesIn = (marks: Marks, item: Extent) =>
  marks.file.namesIn(item).filter((name) => name.receiver === undefined && runs(marks, item, name));

/** Whether the code in `other` could give the name another value. Only an assignment there or in another function can. */
async function mayChange(analysis: Analysis, { file }: Marks, name: Name, other: Extent): Promise<boolean> {
  if (name.keyword) return false;
  return declarationsOf(await analysis.resolver.meaningOf(file, name)).some(({ file: home, declaration }) => {
    if (!isData(declaration.kind)) return false;
    if (isMember(declaration)) return declaration.kind !== 'constant';
    const owner = functionScopeOf(declaration.name);
    return home.named(name.text).some((one) => {
      const isWrite = one.receiver === undefined && (one.role === 'write' || one.binds !== undefined);
      if (isWrite && home === file && covers(other, one)) return true;
      return isWrite && !one.binds && functionScopeOf(one) !== owner && covers(owner, one);
    });
  });
}

/** Whether `effectful` may change what `item` does or gives. */
async function affects(analysis: Analysis, marks: Marks, effectful: Item, item: Item): Promise<boolean> {
  if (!has(marks, effectful, 'effect')) return false;
  if (has(marks, item, 'effect') || has(marks, item, 'read')) return true;
  const changes = variablesIn(marks, item).map((name) => mayChange(analysis, marks, name, effectful));
  return (await Promise.all(changes)).includes(true);
}

/** Why passing the arguments as these cells could change what the program does. */
export async function effectFault(analysis: Analysis, marks: Marks, items: readonly Item[], cells: readonly Cell[]) {
  const kept = cells.flatMap(({ item }) => item ?? []);
  if (items.some((item) => !kept.includes(item) && has(marks, item, 'effect')))
    return 'an argument that goes may have a side effect';
  const called = new Set(
    kept.flatMap((item) => marks.file.namesIn(item)).flatMap(({ role, text }) => (role === 'call' ? [text] : [])),
  );
  // A name with a capital is a type or a constant, which nothing moves.
  const variables = (item: Item) =>
    freeNames(marks, item)
      .concat(marks.text(item).match(/\bself\b/) ?? [])
      .filter((text) => !called.has(text) && !/^[A-Z]/.test(text));
  for (const [index, first] of kept.entries()) {
    for (const second of kept.slice(index + 1).filter(({ start }) => start < first.start)) {
      if ((await affects(analysis, marks, first, second)) || (await affects(analysis, marks, second, first)))
        return 'arguments that may have side effects would run in another order';
      const shared = marks.rules.ownership && variables(first).find((text) => variables(second).includes(text));
      if (shared) return `two arguments that swap places both use ${shared}, which one of them may move or borrow`;
    }
  }
  return undefined;
}

/** A compiler infers the types of function literals from left to right, so a generic function's later one may need an earlier. */
export function inferenceFault(marks: Marks, cells: readonly Cell[]): string | undefined {
  const literals = cells.flatMap(({ item }) =>
    item && marks.all('inferred').some((one) => covers(item, one)) ? [item] : [],
  );
  const areSwapped = literals.some(({ start }, index) => start < (literals[index - 1]?.start ?? 0));
  return areSwapped ? 'functions whose types are inferred in order would swap places' : undefined;
}
