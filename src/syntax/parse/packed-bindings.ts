import type { Bindings, Declaration, Import } from '../facts.js';

type Bound = (Declaration | Import)[];

interface Source {
  bindingPositions(position: number): Map<string, number>;
  bindingsAt(position: number): Bound;
}

/** A scope leads to all that is declared in it, so the bindings of a name are unpacked only when it is looked up. */
export class PackedBindings implements Bindings {
  /** For each name, its bindings or the position at which they are written. */
  private known: Map<string, Bound | number> | undefined;

  constructor(
    private readonly from: Source,
    private readonly position: number,
  ) {}

  get(text: string): Bound | undefined {
    let bound = this.entries().get(text);
    if (typeof bound === 'number') this.entries().set(text, (bound = this.from.bindingsAt(bound)));
    return bound;
  }

  has(text: string): boolean {
    return this.entries().has(text);
  }

  *[Symbol.iterator](): Iterator<[string, Bound]> {
    for (const text of this.entries().keys()) yield [text, this.get(text) ?? []];
  }

  private entries(): Map<string, Bound | number> {
    return (this.known ??= this.from.bindingPositions(this.position));
  }
}
