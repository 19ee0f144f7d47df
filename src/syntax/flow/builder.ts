import type { Extent } from '../../workspace/text/source-file.js';
import { HOLE, type NodeData, type NodeKind } from './nodes.js';
import type { FlowRules } from './rules.js';

export type Details = Omit<NodeData, 'kind' | 'inputs' | 'start' | 'end'>;

/** The first nodes of every file. */
export const [PLAIN, NULL] = [0, 1];

/** Collects the nodes of a file, and spells out the calls that the language makes by itself. */
export class Builder {
  readonly nodes: NodeData[] = [
    { kind: 'plain', start: 0, end: 0, inputs: [] },
    { kind: 'plain', start: 0, end: 0, inputs: [], mode: 'null' },
  ];

  constructor(readonly rules: FlowRules) {}

  add(kind: NodeKind, { start, end }: Extent, inputs: number[] = [], details?: Details): number {
    return this.nodes.push({ kind, start, end, inputs, ...details }) - 1;
  }

  /** A value of which nothing is known. It has no extent, so that it is taken for no name. */
  unknown({ start }: Extent): number {
    return this.add('name', { start, end: start }, [], { mode: 'implicit' });
  }

  /** The value goes to a place that is not followed. */
  lose(at: Extent, value: number): void {
    this.add('store', at, [this.unknown(at), value]);
  }

  either(at: Extent, options: readonly number[]): number {
    const distinct = [...new Set(options)];
    return distinct.length > 1 ? this.add('either', at, distinct) : (distinct[0] ?? PLAIN);
  }

  unused(at: Extent, values: readonly number[]): void {
    const moving = values.filter((value) => !this.isConstant(value));
    if (moving.length > 0) this.add('unused', at, moving);
  }

  isConstant(value: number): boolean {
    const kind = this.nodes[value]?.kind;
    return kind === 'plain' || kind === 'text';
  }

  /** The key that a literal stands for. */
  keyOf(value: number | undefined): string | undefined {
    const text = value !== undefined && this.isConstant(value) ? this.nodes[value]?.text : undefined;
    return text?.includes(HOLE) ? undefined : text;
  }

  /** The calls of methods that no name in the code asks for. Spaces separate their names. */
  implicit(at: Extent, methods: string | undefined, object: number, ...values: number[]): number[] {
    if (!methods || this.isConstant(object)) return [];
    return methods.split(' ').map((text) => {
      const callee = this.add('member', at, [object], { text, mode: 'implicit' });
      return this.add('call', at, [callee, ...values], { mode: 'implicit' });
    });
  }

  /** What iterating over a value gives. */
  each(at: Extent, value: number, details?: Details, isAwaited = false): number {
    const { special = {} } = this.rules;
    const [iterate, next] = isAwaited ? [special.iterateAwaited, special.nextAwaited] : [special.iterate, special.next];
    const iterators = this.implicit(at, iterate, value);
    return this.either(at, [
      ...[value, ...iterators].map((source) => this.add('element', at, [source], { mode: 'each', ...details })),
      ...iterators.flatMap((iterator) => this.implicit(at, next, iterator)),
    ]);
  }

  /** What a loop over a value gives, where that value may be an iterator or a function itself. */
  looped(at: Extent, value: number, isAwaited: boolean): number {
    const { loopsOver, special } = this.rules;
    const options = [this.each(at, value, undefined, isAwaited)];
    if (loopsOver === 'iterators') options.push(...this.implicit(at, special?.next, value));
    if (loopsOver === 'functions') options.push(this.add('call', at, [value, this.unknown(at)], { mode: 'callback' }));
    return this.either(at, options);
  }

  /** What a context manager gives. A generator that serves as one gives what it yields. */
  entered(at: Extent, value: number, isAwaited: boolean): number {
    const { special = {} } = this.rules;
    const [enter, exit] = isAwaited ? [special.enterAwaited, special.exitAwaited] : [special.enter, special.exit];
    this.unused(at, this.implicit(at, exit, value));
    if (enter === undefined) return value;
    return this.either(at, [...this.implicit(at, enter, value), this.add('element', at, [value], { mode: 'method' })]);
  }

  /** The calls that an operator, or a function such as `len`, makes on its operands. */
  operator(at: Extent, text: string, left: number, right?: number): number[] {
    const { operators = {} } = this.rules;
    const [methods, reflected] = Object.hasOwn(operators, text) ? (operators[text] ?? []) : [];
    const others = right === undefined ? [] : [right];
    return [
      ...this.implicit(at, methods, left, ...others),
      ...others.flatMap((other) => this.implicit(at, reflected, other, left)),
    ];
  }
}
