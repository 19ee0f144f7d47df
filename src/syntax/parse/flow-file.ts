import { getOrCreate, groupBy, lastAtMost } from '../../base/collections.js';
import { contains, startOf, type Extent, type Span } from '../../workspace/text/source-file.js';
import type { Declaration, Name } from '../facts.js';
import type { ParsedFile } from './parsed-file.js';
import { isSpread, type FlowFacts, type NodeData } from '../flow/nodes.js';
import { flowRulesOf, type FlowRules } from '../flow/rules.js';

/** A node with its links in both directions. */
export interface FlowNode extends Omit<NodeData, 'inputs'>, Span {
  /** It is unique among all files. */
  id: number;
  owner: FlowFile;
  inputs: FlowNode[];
  /** The nodes that take this one, each with the place among its inputs. */
  consumers: [FlowNode, number][];
}

/** A value that is written under a key: by a store, or as an item of a record. */
export interface KeyedWrite {
  /** The store or the record. */
  at: FlowNode;
  holder: FlowNode;
  value: FlowNode;
}

let nextId = 0;

/** The flow facts of a file, and ways to look them up. */
export class FlowFile {
  readonly nodes: FlowNode[];
  readonly rules: FlowRules;
  /** The stores that copy all members of one value onto another. */
  readonly merges: FlowNode[];
  private readonly reads = new Map<number, FlowNode>();
  private readonly writes = new Map<number, FlowNode>();
  private readonly functions: FlowNode[];
  private declarations: Map<FlowNode, Declaration> | undefined;
  private byKey: { loads: Map<string | undefined, FlowNode[]>; writes: Map<string, KeyedWrite[]> } | undefined;

  constructor(
    readonly parsed: ParsedFile,
    readonly facts: Omit<FlowFacts, 'nodes'>,
    nodes: readonly NodeData[],
  ) {
    this.rules = flowRulesOf(parsed.language);
    // prettier-ignore
    this.nodes = nodes.map(({ kind, start, end, text, mode, labels, position, holds, effectOf }) => ({
      id: nextId++, owner: this, file: parsed.source, kind, start, end, text, mode, labels, position, holds, effectOf,
      inputs: [], consumers: [],
    }));
    for (const [number, node] of this.nodes.entries()) {
      node.inputs = nodes[number]?.inputs.map((input) => this.nodes[input] as FlowNode) ?? [];
      for (const [index, input] of node.inputs.entries())
        if (input.kind !== 'plain') input.consumers.push([node, index]);
      // What the queries do not describe may end where a name does.
      const known = this.reads.get(node.end);
      if (isRead(node) && !(known && known.start > node.start)) this.reads.set(node.end, node);
      if (node.kind === 'bind' || (node.kind === 'store' && node.effectOf === undefined))
        this.writes.set(node.end, node);
    }
    this.merges = this.nodes.filter(({ kind, text, mode }) => kind === 'store' && isSpread(text) && !mode);
    this.functions = this.nodes.filter(({ kind }) => kind === 'function').sort((a, b) => a.start - b.start);
  }

  /** The name that a node reads or writes. It may start after a sigil. */
  nameOf({ start, end }: Extent): Name | undefined {
    const name = this.parsed.nameAt(end - 1);
    return name?.end === end && Math.abs(name.start - start) <= 1 ? name : undefined;
  }

  readOf(name: Name): FlowNode | undefined {
    const node = this.reads.get(name.end);
    return node && node.start >= name.start - 1 ? node : undefined;
  }

  readAt(end: number): FlowNode | undefined {
    return this.reads.get(end);
  }

  writeOf(name: Name): FlowNode | undefined {
    return this.writes.get(name.end);
  }

  isInert({ start }: Extent): boolean {
    return this.facts.inert.some((extent) => contains(extent, start));
  }

  /** The innermost function around an offset. */
  functionAround(offset: number): FlowNode | undefined {
    for (let index = lastAtMost(this.functions, offset, startOf); index >= 0; index--) {
      const node = this.functions[index] as FlowNode;
      if (offset < node.end) return node;
    }
    return undefined;
  }

  /** A function expression's own name is a local without a body, and stands for the function too. */
  functionOf({ body, name }: Declaration): FlowNode | undefined {
    const node = this.functionAround(body?.kind === 'function' ? body.start : name.start);
    return (body ? body.kind === 'function' && node?.end === body.end : node?.position === name.start)
      ? node
      : undefined;
  }

  declarationOf(node: FlowNode): Declaration | undefined {
    this.declarations ??= new Map(
      this.parsed.facts.declarations
        .toSorted((a, b) => Number(!!a.body) - Number(!!b.body))
        .flatMap((declaration) => {
          const own = this.functionOf(declaration);
          return own ? [[own, declaration] as const] : [];
        }),
    );
    return this.declarations.get(node);
  }

  /** The nodes that read a member of this name. Without one, those that compute the name. */
  loadsOf(key: string | undefined): FlowNode[] {
    return this.keyed().loads.get(key) ?? [];
  }

  writesOf(key: string): KeyedWrite[] {
    return this.keyed().writes.get(key) ?? [];
  }

  private keyed() {
    if (this.byKey) return this.byKey;
    const isLoad = ({ kind, mode }: FlowNode) => kind === 'member' || (kind === 'element' && mode === 'member');
    const writes = new Map<string, KeyedWrite[]>();
    const add = (key: string | null | undefined, at: FlowNode, holder?: FlowNode, value?: FlowNode) => {
      if (typeof key === 'string' && !isSpread(key) && holder && value)
        getOrCreate(writes, key, (): KeyedWrite[] => []).push({ at, holder, value });
    };
    for (const node of this.nodes) {
      if (node.kind === 'store' && node.mode === 'member') add(node.text, node, node.inputs[0], node.inputs[1]);
      if (node.kind !== 'collection' || node.mode !== 'record') continue;
      for (const [index, item] of node.inputs.entries()) add(node.labels?.[index], node, node, item);
    }
    return (this.byKey = { loads: groupBy(this.nodes.filter(isLoad), ({ text }) => text), writes });
  }
}

const isRead = ({ kind, mode, effectOf }: FlowNode) =>
  kind === 'name' || (kind === 'member' && mode !== 'implicit' && effectOf === undefined);

export const partsOf = (owner: FlowNode, kind: 'parameter' | 'return') =>
  owner.consumers.filter(([node, index]) => node.kind === kind && index === 0).map(([node]) => node);
