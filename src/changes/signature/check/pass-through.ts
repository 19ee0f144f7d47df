import { covers } from '../../../workspace/text/source-file.js';
import type { List } from '../read/marks.js';
import { hasPosition, isRest } from '../read/parameters.js';
import type { Wanted } from '../read/wanted.js';
import type { Shape } from '../rewrite/shape.js';
import type { Call } from '../search/uses.js';

/**
 * An override such as `m(self, a, *args, **kwargs)` takes any list that starts as its own does. If it does nothing with
 * the remaining arguments but give them to its base, this returns the lists in which it does so.
 */
export function listsPassedThrough(
  wanted: Wanted,
  { signature, before }: Shape,
  calls: readonly Call[],
): List[] | undefined {
  const { marks, body } = signature;
  const [own, rests] = [before.all.filter((one) => !isRest(one)), before.all.filter(isRest)];
  const staysAt = (index: number) => {
    const entry = wanted.entries[index];
    return (
      entry?.old !== undefined &&
      entry.old === wanted.before.all[index] &&
      entry.name === entry.old.name &&
      entry.kind === entry.old.kind &&
      (entry.given?.isOptional ?? entry.old.isOptional) === entry.old.isOptional
    );
  };
  if (!body || rests.length < 2 || !own.every((one, index) => hasPosition(one) && staysAt(index))) return undefined;
  const spreads = rests.map(({ item }) => marks.text(item.parts.rest ?? item.parts['rest.named'] ?? item));
  const handsOn = ({ callee, list, marks: home }: Call) =>
    home === marks &&
    covers(body, list) &&
    callee?.receiver?.name.keyword === 'super' &&
    list.items
      .slice(own.length)
      .map((item) => marks.text(item))
      .join() === spreads.join() &&
    list.items.slice(0, own.length).every(({ parts }) => !parts.label && !parts.spread);
  const lists = calls.filter(handsOn).map(({ list }) => list);
  const passed = lists.flatMap(({ items }) => items.slice(own.length));
  const uses = marks.file
    .namesIn(body)
    .filter(({ text, receiver }) => receiver === undefined && rests.some(({ key }) => key === text));
  const reflects = marks.all('reflection').some((one) => covers(body, one));
  return !reflects && uses.every((name) => passed.some((item) => covers(item, name))) ? lists : undefined;
}
