import type { Analysis } from '../../../analysis/core/analysis.js';
import { isType } from '../../../protocol/kinds.js';
import { isMember, type Name } from '../../../syntax/facts.js';
import { declarationsOf } from '../../../syntax/resolve/meaning.js';
import { aliasedName } from '../../../syntax/resolve/types/inheritance.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { covers, contains, type Extent } from '../../../workspace/text/source-file.js';
import { scopeBinding } from '../check/names.js';
import type { Item } from '../read/marks.js';
import { decoratorsOf, isRest } from '../read/parameters.js';
import { matches } from '../read/rules.js';
import type { Call } from '../search/uses.js';
import { arrange, bind, type Arranged, type Filler } from './arguments.js';
import type { Cell } from './layout.js';
import type { Shape, Slot } from './shape.js';

export interface NewCall extends Arranged {
  /** The required parameters that have no argument, because the user gave none. */
  missing: Slot[];
  /** The new parameters that the function around the call passes on to its base. */
  forwarded: Slot[];
}

async function namesType(analysis: Analysis, file: ParsedFile, name: Name, depth = 0): Promise<boolean> {
  const [meant] = declarationsOf(await analysis.resolver.meaningOf(file, name));
  if (!meant || isType(meant.declaration.kind)) return meant !== undefined;
  const alias = depth < 5 && !meant.declaration.local ? aliasedName(meant.declaration) : undefined;
  return alias !== undefined && namesType(analysis, meant.file, alias, depth + 1);
}

/** Whether a method is reached through its type, so that the instance is the first argument. */
async function passesReceiver(
  analysis: Analysis,
  { marks, callee, lendsReceiver }: Call,
  shape: Shape,
): Promise<boolean> {
  if (lendsReceiver === true || !callee) return lendsReceiver === true;
  const { rules, source, file } = marks;
  const { signature, before } = shape;
  if (rules.unboundCalls !== undefined)
    return (
      before.receiver !== undefined &&
      matches(rules.unboundCalls, source.text.slice(Math.max(0, callee.start - 40), callee.start))
    );
  const declaration = signature.marks.file.nameAt(signature.names[0]?.start ?? 0)?.binds;
  const takesOne = rules.receivers
    ? before.receiver !== undefined && !decoratorsOf(signature).some((one) => matches(rules.receivers?.class, one))
    : file.language.resolution.membersApart === true && declaration?.is === 'declaration' && isMember(declaration);
  const { receiver } = callee;
  if (!takesOne || !receiver) return takesOne && receiver === undefined;
  if (receiver.steps?.at(-1) === 'class') return true;
  if (receiver.calls > 0 || receiver.name.keyword === 'super') return false;
  // To a metaclass, a class is an instance.
  if (matches(rules.receivers?.classValues, receiver.name.text))
    return !matches(rules.receivers?.classValues, before.receiver?.key ?? '');
  const isDirect = /^\)?(\[.*\])?\s*\.\s*$/.test(source.text.slice(receiver.name.end, callee.start));
  return isDirect && !receiver.name.keyword && namesType(analysis, file, receiver.name);
}

/** The signatures that a call may be written against: those that its name leads to, and then the others. */
async function candidatesFor(analysis: Analysis, { marks, callee }: Call, shapes: readonly Shape[]): Promise<Shape[]> {
  const meant = callee ? declarationsOf(await analysis.resolver.meaningOf(marks.file, callee)) : [];
  const isMeant = ({ signature }: Shape) =>
    meant.some(
      ({ file, declaration }) =>
        file.source === signature.marks.source && signature.names.some(({ start }) => contains(declaration, start)),
    );
  const usable = shapes.filter(({ fault }, index) => index === 0 || fault === undefined);
  const own = usable.filter(isMeant).sort((a, b) => Number(!a.signature.body) - Number(!b.signature.body));
  return [...new Set([...own, ...usable])];
}

/** Whether an argument spreads the remaining named arguments of a function around it, and not some other table. */
function passesOwnRest({ marks }: Call, item: Item): boolean {
  const [name, other] = marks.file.namesIn(item);
  const [binding, again] = (name && scopeBinding(name.scope, name.text)?.bindings?.get(name.text)) ?? [];
  if (binding?.is !== 'declaration' || again || other || name?.end !== item.end) return false;
  const isRestOf = (list: Extent) =>
    marks
      .listAt(list.start)
      ?.items.some(({ parts }) => parts['rest.named'] && parts.name?.start === binding.name.start);
  return marks.all('parameters').some((list) => covers(list, binding.name) && isRestOf(list));
}

/**
 * The arguments of a call after the change, or why they cannot be told. Undefined if it fits no old signature. With
 * `onlyIdleNames`, the change takes away only names that no code passes on.
 */
export async function rewriteCall(
  analysis: Analysis,
  call: Call,
  shapes: readonly Shape[],
  onlyIdleNames: boolean,
): Promise<NewCall | string | undefined> {
  const { marks, list, callee, doubt, isInferred } = call;
  const around = shapes.findLast(
    ({ signature }) => signature.marks === marks && signature.body && covers(signature.body, list),
  );
  const spreadsIdleNames =
    onlyIdleNames && list.items.every((item) => !item.parts['spread.named'] || passesOwnRest(call, item));
  for (const shape of await candidatesFor(analysis, call, shapes)) {
    const isUnbound = await passesReceiver(analysis, call, shape);
    // Without optional parameters, the number of arguments shows whether the instance is among them.
    const mayDiffer =
      doubt !== undefined || isInferred ? shape.before.receiver !== undefined : marks.rules.blankName !== undefined;
    for (const skips of mayDiffer ? [isUnbound, !isUnbound] : [isUnbound]) {
      const [first] = list.items;
      const isPlain = (item: Item) => !(item.parts.label ?? item.parts.spread ?? item.parts['spread.named']);
      const instance: Cell[] = skips && first && isPlain(first) ? [{ item: first, pieces: [first] }] : [];
      const items = list.items.slice(instance.length);
      const binding = skips && !instance[0] && !first?.parts.spread ? undefined : bind(marks, items, shape.before.all);
      if (!binding) continue;

      const [missing, forwarded]: [Slot[], Slot[]] = [[], []];
      const callsBase = around && around !== shape && (callee?.receiver?.name.keyword === 'super' || skips);
      const fill: Filler = (slot) => {
        const own =
          callsBase && !slot.old && !isRest(slot) ? around.slots.find(({ entry }) => entry === slot.entry) : undefined;
        if (own?.name !== undefined) forwarded.push(own);
        if (own?.name !== undefined) return { text: own.name, names: [] };
        if (!slot.value && !slot.old && !slot.isOptional && !isRest(slot)) missing.push(slot);
        // A recursive call may pass the new parameter itself.
        const isParameter = (text: string) => around?.slots.some(({ name }) => name === text);
        return slot.value && { ...slot.value, names: slot.value.names.filter((text) => !isParameter(text)) };
      };
      const hasOneName = ({ entry, name }: Slot) =>
        !entry || shapes.every(({ slots }) => slots.every((one) => one.entry !== entry || one.name === name));
      const arranged = arrange(marks, items, shape, binding, { fill, hasOneName, spreadsIdleNames });
      return typeof arranged === 'string'
        ? arranged
        : { ...arranged, cells: [...instance, ...arranged.cells], missing, forwarded };
    }
  }
  return undefined;
}
