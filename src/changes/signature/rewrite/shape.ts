import type { List, Signature } from '../read/marks.js';
import { hasPosition, isNameable, isRest, KINDS, parametersOf, squeezed } from '../read/parameters.js';
import type { Kind, Parameter, Parameters } from '../read/parameters.js';
import { orderFault, type Entry, type Snippet, type Wanted } from '../read/wanted.js';

/** One parameter of a signature after the change. */
export interface Slot {
  /** The signature's own parameter that it continues. */
  old?: Parameter;
  /** Absent for a parameter that only this signature has. */
  entry?: Entry;
  name?: string;
  kind: Kind;
  isOptional: boolean;
  /** It is optional by a mark, and not by a default. */
  hasMark: boolean;
  /** Set if the type or the default becomes that of this parameter. */
  typeFrom?: Parameter;
  defaultFrom?: Parameter;
  value?: Snippet;
}

/** What the change makes of one signature. An override may name, extend or shorten the list in its own way. */
export interface Shape {
  signature: Signature;
  before: Parameters;
  slots: Slot[];
  removed: Parameter[];
  /** Why the signature cannot follow the change. It then stays as it is. */
  fault?: string;
  /** Set if it can stay as it is, since it only hands the changed arguments to its base, in these lists. */
  passesThrough?: List[];
}

const rank = ({ kind }: { kind: Kind }) => KINDS.indexOf(kind);

/** For each parameter of the named signature, the one that stands for it in another. */
function counterparts(main: Parameters, own: Parameters): Map<Parameter, Parameter> {
  const [theirs, mine] = [main.all.filter(hasPosition), own.all.filter(hasPosition)];
  const pairs = new Map(theirs.flatMap((one, index) => (mine[index] ? [[one, mine[index]] as const] : [])));
  for (const one of main.all.filter((other) => !pairs.has(other))) {
    const free = own.all.filter((other) => ![...pairs.values()].includes(other));
    const match = free.find((other) =>
      isRest(one) ? other.kind === one.kind : isNameable(other) && other.name === one.name,
    );
    if (match) pairs.set(one, match);
  }
  return pairs;
}

function keptSlot(wanted: Wanted, signature: Signature, entry: Entry, main: Parameter, old: Parameter): Slot {
  const { given, value } = entry;
  const { rules } = signature.marks;
  const isMain = signature === wanted.signature;
  // Another signature follows only where it agreed with the named one.
  const follows = (part: 'type' | 'default') => squeezed(old[part]) === squeezed(main[part]);
  const hasNewType =
    given?.type !== undefined && squeezed(given.type) !== squeezed(main.type) && follows('type') && !rules.untyped;
  const hasNewDefault =
    given !== undefined &&
    (squeezed(given.default) !== squeezed(main.default) || given.isOptional !== main.isOptional) &&
    (follows('default') || given.isOptional !== old.isOptional);
  const source = hasNewDefault ? given : old;
  const takesNoDefault = rules.optionalMark !== undefined && !signature.body;
  return {
    old,
    entry,
    value,
    name: old.name === main.name ? entry.name : old.name,
    kind: isMain || entry.kind !== main.kind ? entry.kind : old.kind,
    isOptional: source.isOptional,
    hasMark: source.isOptional && rules.optionalMark !== undefined && (source.default === undefined || takesNoDefault),
    typeFrom: hasNewType ? given : undefined,
    defaultFrom: hasNewDefault ? given : undefined,
  };
}

function newSlot({ marks, body }: Signature, entry: Entry, given: Parameter): Slot {
  const hasMark = given.isOptional && marks.rules.optionalMark !== undefined && (given.default === undefined || !body);
  return { entry, name: entry.name, kind: entry.kind, isOptional: given.isOptional, hasMark, value: entry.value };
}

const ownSlot = (old: Parameter): Slot => ({ ...old, old, hasMark: old.item.parts.optional !== undefined });

export function shapeOf(wanted: Wanted, signature: Signature): Shape {
  const before = signature === wanted.signature ? wanted.before : parametersOf(signature);
  const { rules } = signature.marks;
  const pairs = counterparts(wanted.before, before);
  const kept = new Set(wanted.entries.map(({ old }) => old));
  const removed = [...pairs].flatMap(([main, own]) => (kept.has(main) ? [] : [own]));
  const extras = before.all.filter((one) => ![...pairs.values()].includes(one));
  const unchanged = (fault?: string) => ({ signature, before, slots: before.all.map(ownSlot), removed: [], fault });

  const slots: Slot[] = [];
  let lacking: Parameter | undefined;
  for (const entry of wanted.entries) {
    const own = entry.old && pairs.get(entry.old);
    if (entry.old && !own) lacking ??= hasPosition(entry.old) ? entry.old : undefined;
    else if (lacking && hasPosition(entry)) {
      // A shorter list can do without a parameter that no call passes.
      if (own !== undefined || entry.value || entry.given?.isOptional !== true)
        return unchanged(`it lacks the parameter ${lacking.key}, so the ones after that have no place`);
    } else if (entry.old && own) slots.push(keptSlot(wanted, signature, entry, entry.old, own));
    else if (entry.given) slots.push(newSlot(signature, entry, entry.given));
  }
  if (signature === wanted.signature) return { signature, before, slots, removed };

  const absorbs = wanted.before.all.some((one) => !pairs.has(one)) && extras.some(isRest);
  if (absorbs) return unchanged('it takes some of the parameters as remaining arguments');
  const isNewAndIdle = (slot: Slot) => !slot.old && slot.isOptional && !slot.value;
  slots.push(...extras.map(ownSlot));
  const lastPositional = slots.findLastIndex(({ kind }) => kind === 'positional');
  for (const slot of slots.slice(0, Math.max(0, lastPositional))) if (slot.kind === 'either') slot.kind = 'positional';
  slots.sort((a, b) => rank(a) - rank(b));
  const fault = orderFault(slots, rules);
  if (fault === undefined) return { signature, before, slots, removed };
  return unchanged(slots.some(isNewAndIdle) ? `with the new parameter, ${fault}` : fault);
}

/** How far the calls that fit a signature today still fit it, and mean the same, without being rewritten. */
export function stabilityOf({ before, slots, removed, signature }: Shape) {
  const added = slots.filter(({ old }) => !old);
  const positions = slots.filter(hasPosition);
  const addsPosition = added.some(hasPosition);
  const needsArgument = (slot: Slot) => !isRest(slot) && !slot.isOptional && (!slot.old || slot.old.isOptional);
  const keepsAll = removed.length === 0 && !slots.some((slot) => needsArgument(slot) || slot.value);
  const positionsStay =
    keepsAll &&
    before.all.filter(hasPosition).every((old, index) => positions[index]?.old === old) &&
    !(positions.length > before.all.filter(hasPosition).length && before.all.some(({ kind }) => kind === 'rest'));
  const namesStay =
    keepsAll &&
    slots.every((slot) => !slot.old || !isNameable(slot.old) || (isNameable(slot) && slot.name === slot.old.name));
  // Where a call may pass too many arguments, as `map` does to its callback, a new parameter would get one.
  const takesMore = addsPosition && signature.marks.rules.omitted !== undefined;
  return { positionsStay, namesStay, takesMore };
}
