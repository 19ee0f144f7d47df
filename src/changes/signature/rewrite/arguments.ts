import type { Item, Marks } from '../read/marks.js';
import { hasPosition, isNameable, isRest, type Parameter } from '../read/parameters.js';
import type { Snippet } from '../read/wanted.js';
import type { Cell } from './layout.js';
import type { Piece } from './pieces.js';
import { stabilityOf, type Shape, type Slot } from './shape.js';

/** Which parameter each argument of a call goes to. */
export interface Binding {
  byParameter: Map<Parameter, Item[]>;
  /** The arguments past the last parameter, where the language allows them. */
  surplus: Item[];
  /** A spread argument may fill any of several parameters. */
  open?: { byPosition: boolean; byName: boolean };
}

export interface Arranged {
  cells: Cell[];
  /** What the user gave, as far as this call now passes it. */
  inserted: Snippet[];
}

/** What a call passes for a parameter that it has no argument for. Undefined leaves it to the default. */
export type Filler = (slot: Slot) => Snippet | undefined;

interface Choices {
  fill: Filler;
  /** Whether every override has the same name for it, so that an argument can be given that name. */
  hasOneName: (slot: Slot) => boolean;
  /** Whether the named arguments that the call spreads are known to lack the names that go. */
  spreadsIdleNames: boolean;
}

/** Undefined if the call does not fit the old parameters. */
export function bind(marks: Marks, items: readonly Item[], parameters: readonly Parameter[]): Binding | undefined {
  const binding: Binding = { byParameter: new Map(), surplus: [] };
  const { byParameter } = binding;
  const give = (parameter: Parameter, item: Item) =>
    byParameter.set(parameter, [...(byParameter.get(parameter) ?? []), item]);
  const waiting = parameters.filter(hasPosition);
  const [rest, namedRest] = (['rest', 'named rest'] as const).map((kind) =>
    parameters.find((one) => one.kind === kind),
  );
  const isLenient = marks.rules.omitted !== undefined;
  let byPosition = false;
  for (const item of items.filter(({ parts }) => !parts.label && !parts['spread.named'])) {
    byPosition ||= item.parts.spread !== undefined && (waiting.length > 0 || !rest);
    const parameter = byPosition ? undefined : (waiting.shift() ?? rest);
    if (parameter) give(parameter, item);
    else if (isLenient || byPosition) binding.surplus.push(item);
    else return undefined;
  }
  for (const item of items) {
    const label = item.parts.label && marks.text(item.parts.label);
    if (label === undefined) continue;
    const parameter = parameters.find((one) => isNameable(one) && one.name === label) ?? namedRest;
    if (!parameter || (parameter !== namedRest && byParameter.has(parameter))) return undefined;
    give(parameter, item);
  }
  const unfilled = parameters.filter((one) => !isRest(one) && !byParameter.has(one));
  const spreads = items.filter(({ parts }) => parts['spread.named']);
  const byName = spreads.length > 0 && (!namedRest || unfilled.some(isNameable));
  if (namedRest) for (const item of spreads) give(namedRest, item);
  if (byPosition || byName) return { ...binding, open: { byPosition, byName } };
  return isLenient || unfilled.every(({ isOptional }) => isOptional) ? binding : undefined;
}

const valueOf = (item: Item): Piece => item.parts.value ?? item;

function labelled(marks: Marks, item: Item, name: string): Cell {
  const { label } = item.parts;
  if (!label) return { item, pieces: [name + (marks.rules.named?.separator ?? ''), item] };
  return { item, pieces: marks.text(label) === name ? [item] : [name, { start: label.end, end: item.end }] };
}

/** Whether each argument of a call with a spread, written or spread, would go to the same parameter as before. */
function staysBound({ before, slots, removed }: Shape, { byParameter, open }: Binding, spreadsIdleNames: boolean) {
  const positions = slots.filter(hasPosition);
  const stays = (slot: Slot) => {
    const { old } = slot;
    const [item] = (old && byParameter.get(old)) ?? [];
    if (isRest(slot)) return !slot.value;
    if (!old) return slot.isOptional && !slot.value;
    const keepsPosition = positions.indexOf(slot) === before.all.filter(hasPosition).indexOf(old);
    if (item) return item.parts.label ? isNameable(slot) : keepsPosition;
    const keepsName = !isNameable(old) || (isNameable(slot) && (slot.name === old.name || spreadsIdleNames));
    return !slot.value && (slot.isOptional || !old.isOptional) && (!open?.byName || keepsName);
  };
  return removed.length === 0 && slots.every(stays);
}

/** A call with a spread argument can only stay as it is, but for the names of its other arguments. */
function arrangeOpen(marks: Marks, items: readonly Item[], shape: Shape, binding: Binding, choices: Choices) {
  const { open, byParameter } = binding;
  const { positionsStay, takesMore } = stabilityOf(shape);
  const fillsAnyPosition = open?.byPosition === true || shape.before.all.some(({ kind }) => kind === 'rest');
  if ((fillsAnyPosition && !positionsStay) || takesMore || !staysBound(shape, binding, choices.spreadsIdleNames))
    return 'it spreads its arguments';
  const cells = items.map((item): Cell => {
    const slot = shape.slots.find((one) => one.old && !isRest(one) && byParameter.get(one.old)?.includes(item));
    return item.parts.label && slot?.name ? labelled(marks, item, slot.name) : { item, pieces: [item] };
  });
  return { cells, inserted: [] };
}

/** A default that means the same wherever it is written. */
export function constantDefault(one: Parameter | undefined): string | undefined {
  const written = one?.item.parts.default;
  return written && one.marks.file.namesIn(written).length === 0 ? one.default : undefined;
}

/** The arguments for the new parameters, or why there are none. Each keeps its style where it can. */
export function arrange(
  marks: Marks,
  items: readonly Item[],
  shape: Shape,
  binding: Binding,
  choices: Choices,
): Arranged | string {
  if (binding.open) return arrangeOpen(marks, items, shape, binding, choices);
  const { fill, hasOneName } = choices;
  const { omitted, named } = marks.rules;
  const passed = shape.slots.map((slot) => {
    const old = (slot.old && binding.byParameter.get(slot.old)) ?? [];
    return { slot, old, value: old.length === 0 ? fill(slot) : undefined };
  });
  for (const one of passed) {
    const { slot, old, value } = one;
    if (old.length > 0 || value || slot.isOptional || isRest(slot) || !slot.old?.isOptional) continue;
    const text = slot.old.default === undefined ? omitted : constantDefault(slot.old);
    if (text === undefined) return `it relies on the default of ${slot.old.key}, which goes; give one in values`;
    one.value = { text, names: [] };
  }
  const extraNames = passed.flatMap(({ slot, old }) =>
    slot.kind === 'named rest' ? old.flatMap(({ parts }) => parts.label ?? []) : [],
  );
  const taken = extraNames
    .map((label) => marks.text(label))
    .find((label) => shape.slots.some((slot) => isNameable(slot) && slot.name === label));
  if (taken !== undefined) return `it passes ${taken} already, as one of the remaining arguments`;

  const isPassed = ({ old, value }: (typeof passed)[number]) => old.length > 0 || value !== undefined;
  const mayBeNamed = ({ slot, old: [item] }: (typeof passed)[number]) =>
    slot.kind === 'either'
      ? item?.parts.label !== undefined || hasOneName(slot)
      : !['positional', 'rest'].includes(slot.kind);
  const lastByPosition =
    binding.surplus.length > 0 ? Infinity : passed.findLastIndex((one) => isPassed(one) && !mayBeNamed(one));
  const [byPosition, byName]: [Cell[], Cell[]] = [[], []];
  let hasGap = false;
  for (const [index, one] of passed.entries()) {
    const { slot, old, value } = one;
    const [item] = old;
    const needsPosition = index <= lastByPosition && hasPosition(slot);
    if (isRest(slot)) {
      const cells: Cell[] = value ? [{ pieces: [value.text] }] : old.map((each) => ({ item: each, pieces: [each] }));
      (slot.kind === 'rest' ? byPosition : byName).push(...cells);
    } else if (!isPassed(one)) {
      const text = omitted ?? constantDefault(slot.defaultFrom ?? slot.old ?? slot.entry?.given);
      if (needsPosition && text === undefined)
        return `it would have to repeat the default of ${slot.name ?? 'a parameter'}; give one in values`;
      if (needsPosition) byPosition.push({ pieces: [text ?? ''] });
      else hasGap = true;
    } else {
      const isFollowed = passed
        .slice(index + 1)
        .some((other) => other.slot.kind === 'either' && other.old[0] && !other.old[0].parts.label);
      const prefersName = item ? item.parts.label !== undefined : slot.isOptional && !isFollowed;
      if (!needsPosition && (hasGap || prefersName || slot.kind === 'named')) {
        hasGap = true;
        const name = slot.name ?? '';
        byName.push(
          item ? labelled(marks, item, name) : { pieces: [name + (named?.separator ?? '') + (value?.text ?? '')] },
        );
      } else byPosition.push({ item, pieces: [item ? valueOf(item) : (value?.text ?? '')] });
    }
  }
  // Named arguments stay in their written order. New ones come last, but before a spread.
  const placeOf = ({ item }: Cell) => (item?.parts['spread.named'] ? 2 ** 31 + item.start : (item?.start ?? 2 ** 30));
  const surplus = binding.surplus.map((item): Cell => ({ item, pieces: [item] }));
  const cells = [...byPosition, ...surplus, ...byName.sort((a, b) => placeOf(a) - placeOf(b))];
  const isAsWritten =
    cells.length === items.length &&
    cells.every(({ item, pieces }) => item && pieces.length === 1 && pieces[0] === item);
  const keepsPositions = byPosition.every(
    ({ item }, index) => item === items.filter(({ parts }) => !parts.label)[index],
  );
  return {
    cells: isAsWritten && keepsPositions ? items.map((item) => ({ item, pieces: [item] })) : cells,
    inserted: passed.flatMap(({ value }) => value ?? []),
  };
}
