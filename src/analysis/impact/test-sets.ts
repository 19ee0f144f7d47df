import { getOrCreate } from '../../base/collections.js';
import type { Span } from '../../workspace/text/source-file.js';
import { symbolKey, type CodeSymbol } from '../core/code-symbol.js';

// Which tests can run a piece of code, as the least solution of a system of inclusions.

/** Sets of tests, one bit for each. -1 stands for all tests, including those that have not been met. */
export interface Reach {
  /** The tests that use the code. */
  used: bigint;
  /** The tests that load a module in which the code computes a declaration's value. */
  initialised: bigint;
  /** The tests that load a module whose top-level statements run the code, or pass it on. */
  loaded: bigint;
}

export const EVERYTHING = -1n;
const NOTHING: Reach = { used: 0n, initialised: 0n, loaded: 0n };

export const allOf = ({ used, initialised, loaded }: Reach) => used | initialised | loaded;

/** The tests that reach `from` also reach the code that has this link. A file stands for the loading of it. */
export interface Link<To = CodeSymbol> {
  from: To;
  certain: boolean;
  /** What those tests count as here. `closure` leaves out the ones that only made the code, while loading a module. */
  as?: 'initialised' | 'loaded' | 'closure';
  /** Only those count that also reach this, as a method needs an instance of its class. */
  within?: To;
}

/** What leads to one piece of code. */
export interface Leads {
  links: Link[];
  /** The tests that run it by themselves. */
  tests: CodeSymbol[];
  /** Why all tests do, if they do. */
  everything?: string;
  /** The places that name it in files which lsap cannot read. */
  unread: Span[];
  /** The places from which it may be reached without its name, and whose tests are left out. */
  unfollowed: Span[];
}

export interface Node {
  symbol: CodeSymbol;
  /** Absent until the node has been examined. */
  links?: Link<Node>[];
  own: bigint;
}

export class TestSets {
  readonly tests: CodeSymbol[] = [];
  private readonly nodes = new Map<string, Node>();
  private readonly bits = new Map<string, bigint>();

  node(symbol: CodeSymbol): Node {
    return getOrCreate(this.nodes, symbolKey(symbol), () => ({ symbol, own: 0n }));
  }

  record(node: Node, { links, tests, everything }: Leads): void {
    node.links = links.map((link) => ({
      ...link,
      from: this.node(link.from),
      within: link.within && this.node(link.within),
    }));
    node.own = everything === undefined ? tests.reduce((bits, test) => bits | this.bitOf(test), 0n) : EVERYTHING;
  }

  private bitOf(test: CodeSymbol): bigint {
    return getOrCreate(this.bits, symbolKey(test), () => 1n << BigInt(this.tests.push(test) - 1));
  }

  /** `unexamined` is what a node counts as while its links are not known. */
  solve(links: 'certain' | 'all', unexamined: bigint): (node: Node) => Reach {
    const reach = new Map<Node, Reach>();
    const of = (node: Node) => reach.get(node) ?? NOTHING;
    const dependents = new Map<Node, Node[]>();
    for (const node of this.nodes.values())
      for (const { from, within } of node.links ?? [])
        for (const source of within ? [from, within] : [from])
          getOrCreate(dependents, source, (): Node[] => []).push(node);
    // The nodes were met from the change outward, so the last ones are nearest to the tests.
    const pending = new Set([...this.nodes.values()].reverse());
    for (const node of pending) {
      pending.delete(node);
      const next = { ...NOTHING, used: node.links ? node.own : unexamined };
      for (const { from, certain, as, within } of node.links ?? []) {
        if (!certain && links === 'certain') continue;
        const [source, mask] = [of(from), within ? allOf(of(within)) : EVERYTHING];
        // An instance that a declaration holds is there only for the tests that use the declaration.
        const usable = within ? of(within).used | of(within).loaded : EVERYTHING;
        if (as === 'initialised' || as === 'loaded') next[as] |= allOf(source) & mask;
        else {
          next.used |= source.used & usable;
          next.loaded |= source.loaded & mask;
          if (as !== 'closure') next.initialised |= source.initialised & mask;
        }
      }
      const known = of(node);
      if (next.used === known.used && next.initialised === known.initialised && next.loaded === known.loaded) continue;
      reach.set(node, next);
      for (const dependent of dependents.get(node) ?? []) pending.add(dependent);
    }
    return of;
  }

  testsIn(bits: bigint): CodeSymbol[] {
    const digits = bits.toString(2);
    return this.tests.filter((_, index) => digits[digits.length - 1 - index] === '1');
  }
}
