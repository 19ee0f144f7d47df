import type { Extent } from '../../../workspace/text/source-file.js';
import type { Item } from '../read/marks.js';
import { isRest, squeezed, type Parameter } from '../read/parameters.js';
import type { Wanted } from '../read/wanted.js';
import { relaid, type Cell } from './layout.js';
import type { Piece, Rewrite } from './pieces.js';
import type { Shape, Slot } from './shape.js';
import { covers } from '../../../workspace/text/source-file.js';

/** A parameter's text in four stretches, where the type follows the name. The last two start with their punctuation. */
function stretchesOf({ item }: Parameter): Record<'modifiers' | 'name' | 'type' | 'default', Extent> {
  const { name, pattern, optional, type } = item.parts;
  const head = name ?? pattern ?? { start: item.start, end: item.start };
  const typeStart = (optional ?? head).end;
  const typeEnd = type && covers(item, type) ? Math.max(type.end, typeStart) : typeStart;
  return {
    modifiers: { start: item.start, end: head.start },
    name: head,
    type: { start: typeStart, end: typeEnd },
    default: { start: typeEnd, end: item.end },
  };
}

const writtenIn = (one: Parameter, stretch: keyof ReturnType<typeof stretchesOf>) =>
  one.marks.text(stretchesOf(one)[stretch]);
const sharesType = ({ item }: Parameter) => item.parts.type !== undefined && !covers(item, item.parts.type);
const typeOf = ({ old, entry, typeFrom }: Slot) => (typeFrom ?? old ?? entry?.given)?.type;

/** A type that is written once for several names stays so for as long as the next parameter has it too. */
function typeAfterName(slot: Slot, next: Slot | undefined): string {
  return next && !isRest(next) && squeezed(typeOf(next)) === squeezed(typeOf(slot)) ? '' : ` ${typeOf(slot) ?? ''}`;
}

function keptPieces({ signature }: Shape, isMain: boolean, slot: Slot, old: Parameter, next?: Slot): Piece[] {
  const { item } = old;
  const { typeFrom, defaultFrom, hasMark, entry } = slot;
  if (sharesType(old)) return typeAfterName(slot, next) === '' ? [item] : [item, typeAfterName(slot, next)];
  const given = isMain ? entry?.given : undefined;
  const { type } = item.parts;
  const own = stretchesOf(old);
  const isTypeFirst = type !== undefined && type.start < own.name.start;
  const modifiers = given && !isTypeFirst && !isRest(old) ? writtenIn(given, 'modifiers') : '';
  const hasNewModifiers = modifiers !== '' && squeezed(modifiers) !== squeezed(writtenIn(old, 'modifiers'));
  if (!typeFrom && !defaultFrom && !hasNewModifiers) return [item];
  const retyped = (around: Extent): Piece[] =>
    type && typeFrom
      ? [{ start: around.start, end: type.start }, typeFrom.type ?? '', { start: type.end, end: around.end }]
      : [around];
  if (isTypeFirst) return retyped(item);
  const written = defaultFrom && !hasMark ? writtenIn(defaultFrom, 'default') : '';
  return [
    hasNewModifiers ? modifiers : own.modifiers,
    own.name,
    hasMark ? (signature.marks.rules.optionalMark?.text ?? '') : '',
    ...(type || !typeFrom ? retyped(own.type) : [writtenIn(typeFrom, 'type')]),
    defaultFrom ? (type ? written.replace(/^=(?=\S)/, ' = ') : written) : own.default,
  ];
}

/** The user's text, fitted to a signature that takes no default, no type or no name. */
function newText({ signature, before }: Shape, slot: Slot, given: Parameter, next?: Slot): string {
  const { optionalMark, untyped, blankName } = signature.marks.rules;
  const whole = given.marks.text(given.item);
  if (blankName !== undefined) {
    const hasNames = before.all[0] ? before.all[0].name !== undefined : given.name !== undefined;
    if (given.name === undefined) return hasNames ? `${blankName} ${whole}` : whole;
    if (sharesType(given)) return hasNames ? whole + typeAfterName(slot, next) : (given.type ?? '');
    return hasNames ? whole : writtenIn(given, 'type').trim();
  }
  const name = (isRest(given) ? writtenIn(given, 'modifiers') : '') + writtenIn(given, 'name');
  if (untyped) return name + writtenIn(given, 'default');
  if (!optionalMark || signature.body) return whole;
  const [, implied] =
    Object.entries(optionalMark.types).find(([pattern]) => new RegExp(pattern).test(given.default ?? '')) ?? [];
  const type = given.type === undefined && !isRest(given) ? `: ${implied ?? ''}` : writtenIn(given, 'type');
  return name + (slot.hasMark ? optionalMark.text : '') + type;
}

function receiverCell({ receiver: given, before: main }: Wanted, { receiver }: Shape['before']): Cell[] {
  if (!receiver) return [];
  const [text, was, own] = [given, main.receiver, receiver].map((one) => one && one.marks.text(one.item));
  // A name alone leaves a receiver as it is.
  const isNew =
    text !== undefined &&
    (text !== given?.key || given.item.parts.receiver !== undefined) &&
    squeezed(own) === squeezed(was);
  return [{ item: receiver.item, pieces: [isNew && squeezed(text) !== squeezed(own) ? text : receiver.item] }];
}

/** The rewrites of one list of parameters. A new name is written with the uses of the parameter, and not here. */
export function rewriteDeclaration(wanted: Wanted, shape: Shape): Rewrite[] {
  const { signature, slots, before } = shape;
  const { marks, list } = signature;
  const { named } = marks.rules;
  const marker = (capture: string, text: string): Cell => {
    const item: Item | undefined = list.items.find(({ parts }) => parts[capture]);
    return { item, pieces: [item ?? text] };
  };
  const cells = receiverCell(wanted, before);
  const isMain = signature === wanted.signature;
  const lastPositional = slots.findLastIndex(({ kind }) => kind === 'positional');
  const receiver = (isMain ? wanted.receiver : undefined) ?? before.receiver;
  const isOnlyForReceiver = lastPositional < 0 && receiver?.kind === 'positional';
  if (named && isOnlyForReceiver) cells.push(marker('marker.positional', named.afterPositional));
  for (const [index, slot] of slots.entries()) {
    const { old, entry, kind } = slot;
    const [previous, next] = [slots[index - 1], slots[index + 1]];
    if (named && kind === 'named' && previous?.kind !== 'named' && previous?.kind !== 'rest')
      cells.push(marker('marker.named', named.beforeNamed));
    if (old) cells.push({ item: old.item, pieces: keptPieces(shape, isMain, slot, old, next) });
    else if (entry?.given) cells.push({ pieces: [newText(shape, slot, entry.given, next)] });
    if (named && index === lastPositional) cells.push(marker('marker.positional', named.afterPositional));
  }
  return relaid(marks, list, cells, { endsInRest: slots.at(-1)?.kind === 'rest' });
}
