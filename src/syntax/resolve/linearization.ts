import { getOrCreate, uniqueBy } from '../../base/collections.js';
import type { Declaration } from '../facts.js';
import { combine, declarationsOf, UNKNOWN, type Meaning, type LookupPath } from './meaning.js';
import type { MemberLookup } from './context.js';
import { declaredKey, type Declared } from '../parse/parsed-file.js';

/** A class of the project, or a base that syntax cannot see into. */
type Ancestor = Declared | 'opaque';

/** Looks up members in the C3 order, in which a shared base comes after every class that extends it. */
export class Linearization {
  private readonly orders = new Map<Declaration, Ancestor[]>();
  private readonly found = new Map<string, Meaning | undefined>();

  constructor(private readonly members: MemberLookup) {}

  /** The first member of this name that follows `after` among the ancestors of `type`. */
  member(type: Declared, after: Declared, text: string, lookups: LookupPath): Promise<Meaning | undefined> {
    const key = `${declaredKey(type)} ${after === type ? '' : declaredKey(after)} ${text}`;
    return lookups.remember(this.found, key, (own) => this.find(type, after, text, own));
  }

  private async find(type: Declared, after: Declared, text: string, lookups: LookupPath) {
    const order = await this.order(type, lookups, new Map());
    const index = order.findIndex((one) => one !== 'opaque' && declaredKey(one) === declaredKey(after));
    if (index < 0) return this.member(after, after, text, lookups);
    const rest = order.slice(index + 1);
    for (const one of rest) {
      const found = one !== 'opaque' && (await this.members.own({ is: 'declared', all: [one] }, text, lookups));
      if (found) return found;
    }
    return rest.includes('opaque') ? UNKNOWN : undefined;
  }

  async memberOfAny(types: readonly Declared[], text: string, lookups: LookupPath): Promise<Meaning | undefined> {
    return combine(await Promise.all(types.map((type) => this.member(type, type, text, lookups))));
  }

  /** In a cycle of bases nothing is remembered for later, so `known` keeps this look-up from taking exponential time. */
  private order(type: Declared, lookups: LookupPath, known: Map<string, Ancestor[]>): Promise<Ancestor[]> {
    return lookups.remember(this.orders, type.declaration, (own) => this.linearize(type, own, known));
  }

  private async linearize(type: Declared, lookups: LookupPath, known: Map<string, Ancestor[]>): Promise<Ancestor[]> {
    const next = lookups.enter(type.declaration, 'order');
    if (!next) return [type];
    const supertypes = await this.members.supertypes(type, next);
    const bases = supertypes.flatMap(({ meaning }) => declarationsOf(meaning));
    const lines: Ancestor[][] = [];
    for (const base of bases) {
      const earlier = this.orders.has(base.declaration) ? undefined : known.get(declaredKey(base));
      if (earlier) next.cutShort();
      const line = earlier ?? (await this.order(base, next, known));
      lines.push(getOrCreate(known, declaredKey(base), () => line));
    }
    const isOpen = supertypes.some(({ meaning }) => meaning.is !== 'declared') || lines.flat().includes('opaque');
    const seen = lines.map((line) => line.filter((one) => one !== 'opaque'));
    return [type, ...merged([...seen, bases]), ...(isOpen ? ['opaque' as const] : [])];
  }
}

function merged(lines: Declared[][]): Declared[] {
  const order: Declared[] = [];
  for (;;) {
    const waiting = new Set(lines.flatMap((line) => line.slice(1)).map(declaredKey));
    const head = lines.flatMap((line) => line.slice(0, 1)).find((one) => !waiting.has(declaredKey(one)));
    // What is left contradicts itself, and keeps the order in which it is written.
    if (!head) return [...order, ...uniqueBy(lines.flat(), declaredKey)];
    order.push(head);
    lines = lines.map((line) => line.filter((one) => declaredKey(one) !== declaredKey(head)));
  }
}
