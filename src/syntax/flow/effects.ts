import { getOrCreate, oncePer } from '../../base/collections.js';
import type { Extent } from '../../workspace/text/source-file.js';
import { PLAIN, type Builder, type Details } from './builder.js';
import { INSTALLS, isSpread, KEY, SPREAD, type NodeKind } from './nodes.js';
import type { Effect, FlowRules } from './rules.js';

// What the well-known functions of a library do with values, spelled out as nodes.

export interface LibraryCall extends Extent {
  /** The callee as it is written, and where its name ends. */
  callee: string;
  nameEnd: number;
  /** For a callee that is a member: its object and its name. */
  receiver?: { object: number; name: string };
  values: number[];
  labels: (string | null)[];
}

const byName = oncePer((table: NonNullable<FlowRules['methods']>) => {
  const effects = new Map<string, Effect[]>();
  for (const [effect, names] of Object.entries(table))
    for (const name of names.split(' ')) getOrCreate(effects, name, (): Effect[] => []).push(effect as Effect);
  return effects;
});

/** The nodes that give the call's result, or undefined if nothing is known of the callee. */
export function effectsOf(builder: Builder, call: LibraryCall): number[] | undefined {
  const { functions, methods } = builder.rules;
  const { receiver, values, labels } = call;
  const ofFunction = functions && byName(functions).get(call.callee);
  const effects = ofFunction ?? (receiver && methods && byName(methods).get(receiver.name));
  // A router's `get` takes a handler, where that of a table takes only a key.
  if (!effects || (effects.includes('looksUp') && !effects.includes('defaults') && values.length > 1)) return undefined;
  const operands = ofFunction || !receiver ? values : [receiver.object, ...values];
  const spelling = new Spelling(builder, call, operands, ofFunction ? labels : [null, ...labels], !ofFunction);
  const implicit = builder.operator(
    call,
    ofFunction ? call.callee : `.${receiver?.name}`,
    operands[0] ?? PLAIN,
    operands[1],
  );
  return [...implicit, ...effects.flatMap((effect) => spelling.of(effect))];
}

class Spelling {
  private readonly subject: number;
  private readonly others: number[];

  constructor(
    private readonly builder: Builder,
    private readonly call: LibraryCall,
    private readonly operands: readonly number[],
    private readonly labels: readonly (string | null)[],
    private readonly isMethod: boolean,
  ) {
    [this.subject = PLAIN, ...this.others] = operands;
  }

  of(effect: Effect): number[] {
    const { builder, subject, others, labels } = this;
    const [first = PLAIN, second = PLAIN] = others;
    const mode = this.isMethod ? 'method' : undefined;
    switch (effect) {
      case 'inspects':
        return [PLAIN];
      case 'same':
        return [this.add('either', [subject])];
      case 'casts':
        return [this.add('either', [first])];
      case 'combines':
        return [this.add('either', [...this.operands])];
      case 'lists':
        return [this.add('collection', [...this.operands], { labels: this.spreadLabels() })];
      case 'appends':
        return [this.add('collection', [...this.operands], { labels: [SPREAD, ...this.spreadLabels().slice(1)] })];
      case 'takes':
        return [this.element(subject)];
      case 'looksUp':
        // Without a key, the same name takes a value from a holder or calls a supplier.
        if (others.length === 0 && builder.rules.anyMemberCalls)
          return [this.element(subject), this.add('call', [subject], { mode: 'callback' })];
        return [this.add('element', [subject], { mode, text: builder.keyOf(first) })];
      case 'defaults':
        return others.length > 1 ? [this.add('either', [second])] : [];
      case 'adds':
        for (const [index, value] of others.entries())
          this.add('store', [subject, value], { mode, text: isSpread(labels[index + 1]) ? SPREAD : undefined });
        return [];
      case 'sets':
        this.add('store', [subject, first], { mode, text: KEY });
        this.add('store', [subject, second], { mode, text: builder.keyOf(first) });
        return [];
      case 'merges':
        for (const [index, value] of others.entries())
          this.add('store', [subject, value], { mode, text: labels[index + 1]?.replace(/^\0.*/, SPREAD) ?? SPREAD });
        return this.isMethod ? [] : [this.add('either', [subject])];
      case 'keeps':
        return [this.kept([subject])];
      case 'joins':
        return [this.kept(this.operands)];
      case 'inherits':
        return [this.add('collection', [subject], { labels: [SPREAD], mode: 'record' })];
      case 'nests':
        return [this.add('collection', [this.add('collection', []), first], { labels: [null, SPREAD] })];
      case 'tabulates': {
        // The subject is a list of pairs, or another table.
        const entry = this.element(subject);
        const values = [entry, this.add('element', [entry], { text: '1' })];
        return this.operands.length > 0 ? [this.add('collection', values)] : [];
      }
      case 'pairs': {
        const sources = this.isMethod || others.length === 0 ? [subject, subject] : this.operands;
        const parts = sources.map((source) => this.element(source));
        return [this.add('collection', [this.add('collection', parts, { labels: parts.map((_, at) => String(at)) })])];
      }
      case 'visits':
        builder.unused(this.call, this.callbacks());
        return [];
      case 'maps':
        return [this.add('collection', this.callbacks())];
      case 'passes':
        return others.map((callback) => this.add('call', [callback, subject], { mode: 'callback' }));
      case 'calls':
      case 'binds':
        return [this.add(effect === 'calls' ? 'call' : 'bound', [subject, ...others], { labels: labels.slice(1) })];
      case 'callsOn':
      case 'bindsOn': {
        const kind = effect === 'callsOn' ? 'call' : 'bound';
        return [this.add(kind, [subject, ...others.slice(1)], { labels: labels.slice(2) })];
      }
      case 'applies':
        return [this.add('call', [subject, second], { labels: [SPREAD] })];
      case 'getsMember': {
        const member = this.add('element', [subject, first], { mode: 'member', text: builder.keyOf(first) });
        return [member, this.add('either', [second])];
      }
      case 'setsMember':
        this.add('store', [subject, second], { mode: 'member', text: builder.keyOf(first) });
        return [PLAIN];
      case 'defines':
        // Its functions run when a member is read or written, which nothing here follows.
        for (const value of others.slice(-1)) this.add('store', [builder.unknown(this.call), value]);
        return [this.add('either', [subject])];
      case 'installs':
        this.add('unused', [subject, first, second], { text: INSTALLS });
        return [];
      case 'classOf':
        return [this.add('member', [subject], { text: builder.rules.classMember, mode: 'unpacked' })];
    }
  }

  private add(kind: NodeKind, inputs: number[], details?: Details): number {
    return this.builder.add(kind, this.call, inputs, { ...details, effectOf: this.call.nameEnd });
  }

  private spreadLabels(): (string | null)[] {
    return this.labels.map((label) => (isSpread(label) ? SPREAD : null));
  }

  private element(source: number): number {
    if (!this.isMethod) return this.builder.each(this.call, source, { effectOf: this.call.nameEnd });
    return this.add('element', [source], { mode: 'method' });
  }

  /** A new collection with the elements of the operands. An argument with a name is an item of its own. */
  private kept(operands: readonly number[]): number {
    const labels = operands.map((_, index) => this.labels[index]?.replace(/^\0.*/, SPREAD) ?? SPREAD);
    const iterate = this.isMethod ? undefined : this.builder.rules.special?.iterate;
    const iterators = this.builder.implicit(this.call, iterate, this.subject);
    return this.add('collection', [...operands, ...iterators], {
      labels: [...labels, ...iterators.map(() => SPREAD)],
      mode: this.isMethod ? 'method' : undefined,
    });
  }

  /** The calls of a callback for each element. A method takes it first; a function takes it by name, or first of two. */
  private callbacks(): number[] {
    const { operands, labels, isMethod } = this;
    const named = labels.findIndex((label) => label !== null && !isSpread(label));
    const callback = isMethod ? 1 : named >= 0 ? named : operands.length > 1 ? 0 : -1;
    const [callee, source] = [operands[callback], operands[callback === 0 ? 1 : 0]];
    if (callee === undefined || source === undefined || this.builder.isConstant(callee)) return [];
    return [this.add('call', [callee, this.element(source)], { mode: 'callback' })];
  }
}
