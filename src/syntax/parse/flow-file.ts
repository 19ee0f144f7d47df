import { getOrCreate, lastAtMost } from '../../base/collections.js';
import { contains, startOf, type Extent } from '../../workspace/text/source-file.js';
import type { Declaration, Name } from '../facts.js';
import { SPREAD } from '../flow/nodes.js';
import { flowRulesOf, type FlowRules } from '../flow/rules.js';
import { PackedFlow, type Node } from './packed-flow.js';
import type { ParsedFile } from './parsed-file.js';
import type { Packed } from './stream.js';

export type FlowNode = Node<FlowFile>;

/** A value that is written under a key: by a store, or as an item of a record. */
export interface KeyedWrite {
  /** The store or the record. */
  at: FlowNode;
  holder: FlowNode;
  value: FlowNode;
}

/** Most names of a function stand this near to its start, and finding them there spares unpacking its body. */
const HEAD_CHARACTERS = 200;

/** The flow facts of a file, and ways to look them up. */
export class FlowFile {
  readonly nodes: PackedFlow<FlowFile>;
  readonly rules: FlowRules;
  private functions: FlowNode[] | undefined;
  private records: FlowNode[] | undefined;
  private readonly declarations = new Map<FlowNode, { declaration: Declaration | undefined }>();

  constructor(
    readonly parsed: ParsedFile,
    packed: Packed,
  ) {
    this.rules = flowRulesOf(parsed.language);
    this.nodes = new PackedFlow<FlowFile>(packed, this, parsed.source);
  }

  /** The stores that copy all members of one value onto another. */
  get merges(): FlowNode[] {
    return this.nodes.withText(SPREAD).filter(({ kind, mode }) => kind === 'store' && !mode);
  }

  /** The name that a node reads or writes. It may start after a sigil. */
  nameOf({ start, end }: Extent): Name | undefined {
    const name = end > start ? this.parsed.nameAt(end - 1) : undefined;
    return name?.end === end && Math.abs(name.start - start) <= 1 ? name : undefined;
  }

  readOf(name: Name): FlowNode | undefined {
    const node = this.readAt(name.end);
    return node && node.start >= name.start - 1 ? node : undefined;
  }

  readAt(end: number): FlowNode | undefined {
    return this.nodes.endingAt('reads', end);
  }

  writeOf(name: Name): FlowNode | undefined {
    return this.nodes.endingAt('writes', name.end);
  }

  isInert({ start }: Extent): boolean {
    return this.nodes.inert.some((extent) => contains(extent, start));
  }

  /** The innermost function around an offset. */
  functionAround(offset: number): FlowNode | undefined {
    this.functions ??= this.nodes.ofKind('function').sort((a, b) => a.start - b.start);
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

  /** A function that has both a declaration and a name of its own counts as the declaration. */
  declarationOf(node: FlowNode): Declaration | undefined {
    return getOrCreate(this.declarations, node, () => {
      const head = {
        start: node.start - HEAD_CHARACTERS,
        end: Math.min(node.end, (node.position ?? node.start) + HEAD_CHARACTERS),
      };
      const all = this.parsed.declaredIn(head).filter((one) => this.functionOf(one) === node);
      const far = () =>
        this.parsed.declaredIn(node).find((one) => one.body !== undefined && this.functionOf(one) === node);
      return { declaration: all.find(({ body }) => body) ?? all[0] ?? (node.end > head.end ? far() : undefined) };
    }).declaration;
  }

  /** The nodes that read a member of this name. Without one, those that compute the name. */
  loadsOf(key: string | undefined): FlowNode[] {
    const isLoad = ({ kind, mode, text }: FlowNode) =>
      text === key && (kind === 'member' || (kind === 'element' && mode === 'member'));
    return (key === undefined ? this.nodes.ofKind('element') : this.nodes.withText(key)).filter(isLoad);
  }

  /** The stores under a key. With `withRecords`, the items of records too. */
  writesOf(key: string, withRecords = false): KeyedWrite[] {
    const stores = this.nodes.withText(key).filter(({ kind, mode }) => kind === 'store' && mode === 'member');
    const records = withRecords
      ? (this.records ??= this.nodes.ofKind('collection').filter(({ mode }) => mode === 'record'))
      : [];
    return [
      ...stores.flatMap((at) =>
        at.inputs[0] && at.inputs[1] ? [{ at, holder: at.inputs[0], value: at.inputs[1] }] : [],
      ),
      ...records.flatMap((at) =>
        (at.labels?.includes(key) ? at.inputs.filter((_, index) => at.labels?.[index] === key) : []).map((value) => ({
          at,
          holder: at,
          value,
        })),
      ),
    ];
  }
}

export const partsOf = (owner: FlowNode, kind: 'parameter' | 'return') =>
  owner.consumers.filter(([node, index]) => node.kind === kind && index === 0).map(([node]) => node);
