import type { Extent, SourceFile, Span } from '../../workspace/text/source-file.js';
import type { FlowFacts, Mode, NodeData, NodeKind } from '../flow/nodes.js';
import { Reader, Writer, type Packed } from './stream.js';

// Flow facts as bytes. A search looks at a few nodes in each of many files, so a node becomes an object only when it is met.

/**
 * The tables, in order. The first six have an entry for each node. `consumers` has a pair of a node and an input's place
 * for each use of a node, from its `firstConsumer` on. `reads` and `writes` are nodes in the order of their ends.
 */
const TABLES = [
  'kinds',
  'starts',
  'ends',
  'texts',
  'records',
  'firstConsumer',
  'consumers',
  'reads',
  'writes',
] as const;
type Tables = Record<(typeof TABLES)[number], Uint32Array>;

const isRead = ({ kind, mode, effectOf }: NodeData) =>
  (kind === 'name' || (kind === 'member' && effectOf === undefined)) && mode !== 'implicit';

const isWrite = ({ kind, effectOf }: NodeData) => kind === 'bind' || (kind === 'store' && effectOf === undefined);

export function packFlow({ nodes, loops, inert }: FlowFacts): Packed {
  const writer = new Writer(nodes.length * 8);
  for (const extents of [loops, inert])
    writer.list(
      extents.flatMap(({ start, end }) => [start, end]),
      (offset) => writer.number(offset),
    );
  const uses = nodes.map((): number[] => []);
  const records = nodes.map(({ inputs, mode, labels, position, holds, effectOf }, number) => {
    const at = writer.position;
    writer.string(mode);
    writer.loose(position);
    writer.loose(effectOf);
    writer.list(labels, (label) => writer.string(label ?? undefined));
    for (const list of [holds, inputs]) writer.list(list, (value) => writer.number(value));
    for (const [index, input] of inputs.entries()) if (nodes[input]?.kind !== 'plain') uses[input]?.push(number, index);
    return at;
  });
  // What the queries do not describe may end where a name does, so the shortest node comes last.
  const byEnd = (test: (node: NodeData) => boolean) =>
    [...nodes.entries()]
      .filter(([, node]) => test(node))
      .sort(([, a], [, b]) => a.end - b.end || a.start - b.start)
      .map(([number]) => number);
  let count = 0;
  return writer.finish([
    nodes.map(({ kind }) => writer.idOf(kind)),
    nodes.map(({ start }) => start),
    nodes.map(({ end }) => end),
    nodes.map(({ text }) => (text === undefined ? 0 : writer.idOf(text) + 1)),
    records,
    [0, ...uses.map(({ length }) => (count += length))],
    uses.flat(),
    byEnd(isRead),
    byEnd(isWrite),
  ]);
}

let nextId = 0;

/** A node with its links in both directions. `Owner` is the file that offers the look-ups around it. */
export class Node<Owner> implements Span {
  /** It is unique among all files. */
  readonly id = nextId++;
  readonly file: SourceFile;
  readonly kind: NodeKind;
  readonly start: number;
  readonly end: number;
  readonly text: string | undefined;
  readonly mode: Mode | undefined;
  readonly position: number | undefined;
  readonly effectOf: number | undefined;
  readonly labels: NodeData['labels'];
  readonly holds: NodeData['holds'];
  readonly owner: Owner;
  private readonly inputNumbers: number[];
  private knownInputs: Node<Owner>[] | undefined;
  private knownConsumers: [Node<Owner>, number][] | undefined;

  constructor(
    private readonly all: PackedFlow<Owner>,
    private readonly number: number,
  ) {
    const { reader, tables } = all;
    ({ owner: this.owner, file: this.file } = all);
    this.kind = reader.strings[tables.kinds[number] ?? 0] as NodeKind;
    this.start = tables.starts[number] ?? 0;
    this.end = tables.ends[number] ?? 0;
    this.text = tables.texts[number] ? reader.strings[tables.texts[number] - 1] : undefined;
    reader.position = tables.records[number] ?? 0;
    this.mode = reader.string() as Mode | undefined;
    this.position = reader.loose();
    this.effectOf = reader.loose();
    this.labels = reader.list(() => reader.string() ?? null);
    this.holds = reader.list(() => reader.number()) as NodeData['holds'];
    this.inputNumbers = reader.list(() => reader.number()) ?? [];
  }

  get inputs(): Node<Owner>[] {
    return (this.knownInputs ??= this.inputNumbers.map((input) => this.all.at(input)));
  }

  /** The nodes that take this one, each with the place among its inputs. */
  get consumers(): [Node<Owner>, number][] {
    if (this.knownConsumers) return this.knownConsumers;
    const { firstConsumer, consumers } = this.all.tables;
    const found: [Node<Owner>, number][] = [];
    for (let at = firstConsumer[this.number] ?? 0; at < (firstConsumer[this.number + 1] ?? 0); at += 2)
      found.push([this.all.at(consumers[at] ?? 0), consumers[at + 1] ?? 0]);
    return (this.knownConsumers = found);
  }
}

export class PackedFlow<Owner> {
  readonly reader: Reader;
  readonly tables: Tables;
  readonly loops: Extent[];
  readonly inert: Extent[];
  private readonly nodes = new Map<number, Node<Owner>>();

  constructor(
    packed: Packed,
    readonly owner: Owner,
    readonly file: SourceFile,
  ) {
    const reader = (this.reader = new Reader(packed));
    this.tables = Object.fromEntries(TABLES.map((name, index) => [name, reader.tables[index]])) as Tables;
    const extents = () => {
      const offsets = reader.list(() => reader.number()) ?? [];
      return offsets.flatMap((start, index) => (index % 2 === 0 ? [{ start, end: offsets[index + 1] ?? 0 }] : []));
    };
    [this.loops, this.inert] = [extents(), extents()];
  }

  at(number: number): Node<Owner> {
    let node = this.nodes.get(number);
    if (!node) this.nodes.set(number, (node = new Node(this, number)));
    return node;
  }

  ofKind(kind: NodeKind): Node<Owner>[] {
    return this.having(this.tables.kinds, this.reader.strings.indexOf(kind));
  }

  withText(text: string): Node<Owner>[] {
    const id = this.reader.strings.indexOf(text);
    return id < 0 ? [] : this.having(this.tables.texts, id + 1);
  }

  startingIn({ start, end }: Extent): Node<Owner>[] {
    const found: Node<Owner>[] = [];
    this.tables.starts.forEach((offset, number) => start <= offset && offset < end && found.push(this.at(number)));
    return found;
  }

  endingAt(access: 'reads' | 'writes', end: number): Node<Owner> | undefined {
    const { ends, [access]: sorted } = this.tables;
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((ends[sorted[middle] ?? 0] ?? 0) <= end) low = middle + 1;
      else high = middle;
    }
    const number = sorted[low - 1];
    return number !== undefined && ends[number] === end ? this.at(number) : undefined;
  }

  private having(table: Uint32Array, value: number): Node<Owner>[] {
    const found: Node<Owner>[] = [];
    for (let at = table.indexOf(value); at >= 0; at = table.indexOf(value, at + 1)) found.push(this.at(at));
    return found;
  }
}
