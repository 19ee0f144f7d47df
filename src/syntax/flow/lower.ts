import type { Extent } from '../../workspace/text/source-file.js';
import { extentOf, type Captures } from '../extract/matches.js';
import type { TreeNode } from '../extract/tree-node.js';
import { Builder, PLAIN } from './builder.js';
import { effectsOf } from './effects.js';
import { formsIn, type Form } from './forms.js';
import { HOLE, KEY, SPREAD, SPREAD_NAMED, type FlowFacts, type NodeData } from './nodes.js';
import { Patterns } from './patterns.js';
import type { FlowRules } from './rules.js';

/** Deeper expressions are generated code, and following them would overflow the stack. */
const MAX_DEPTH = 200;
/** A longer string is neither a key nor a name. */
const MAX_TEXT_LENGTH = 80;
/** These only give a value or a label to the code around them. */
const PASSIVE = new Set(['plain', 'text', 'named', 'spread', 'default', 'module', 'arguments']);

/** Turns the matches of a language's flow queries into nodes. The capture names are the contract; see docs/grammars.md. */
export const lowerFlow = (captures: Captures, rules: FlowRules): FlowFacts => new Lowering(captures, rules).run();

class Lowering {
  private readonly builder: Builder;
  private readonly forms: Map<number, Form>;
  private readonly patterns: Patterns;
  private readonly values = new Map<number, number>();
  /** For an assignment that always runs: where its block ends. */
  private readonly blockEnds = new Map<number, number>();
  private readonly yielded = new Map<Form, NodeData>();
  private readonly holes: RegExp | undefined;
  private depth = 0;

  constructor(
    private readonly captures: Captures,
    rules: FlowRules,
  ) {
    this.builder = new Builder(rules);
    this.forms = formsIn(captures);
    this.patterns = new Patterns(this.builder, this.forms, (node) => this.value(node));
    this.holes = rules.holes === undefined ? undefined : new RegExp(rules.holes, 'g');
    for (const { node, match } of captures.of('statement', ''))
      this.blockEnds.set(node.id, match.node('statement.block')?.endIndex ?? 0);
  }

  run(): FlowFacts {
    const { builder, captures } = this;
    for (const { kind, node } of this.forms.values())
      if (!PASSIVE.has(kind) && !this.patterns.targets.has(node.id)) this.value(node);
    for (const { node } of captures.of('unused'))
      if (this.forms.get(node.id)?.kind !== 'text') builder.unused(extentOf(node), [this.value(node)]);
    return { nodes: builder.nodes, loops: captures.extents('loop'), inert: captures.extents('inert') };
  }

  private value(node: TreeNode | undefined): number {
    if (!node) return PLAIN;
    const known = this.values.get(node.id);
    if (known !== undefined) return known;
    const form = this.forms.get(node.id);
    if (form && this.depth > MAX_DEPTH) return this.builder.add('name', form);
    this.depth++;
    const value = form ? this.lower(form) : this.builder.add('name', extentOf(node));
    this.depth--;
    this.values.set(node.id, value);
    return value;
  }

  private lower(form: Form): number {
    const { builder } = this;
    const part = (role: string) => this.value(form.part(role));
    switch (form.kind) {
      case 'plain':
        return form.end - form.start < 4 && /^\d+$/.test(form.node.text)
          ? builder.add('plain', form, [], { text: form.node.text })
          : PLAIN;
      case 'text':
        return this.text(form);
      case 'module':
        return builder.add('module', form);
      case 'either':
        return builder.either(
          form,
          form.all('option').map((option) => this.value(option)),
        );
      case 'member': {
        const name = form.part('name') ?? form.node;
        return builder.add('member', extentOf(name), [part('object')], { text: name.text });
      }
      case 'index': {
        const [object, key] = [part('object'), part('key')];
        const mode = builder.rules.keysAreMembers ? 'member' : undefined;
        const element = form.properties.has('slice')
          ? builder.add('collection', form, [object], { labels: [SPREAD] })
          : builder.add('element', form, [object, key], { text: builder.keyOf(key), mode });
        return builder.either(form, [element, ...builder.implicit(form, builder.rules.special?.get, object, key)]);
      }
      case 'operator':
        return this.operator(form);
      case 'call':
        return this.call(form);
      case 'raise':
        builder.unused(form, [builder.add('call', form, [part('value')], { mode: 'raise' })]);
        return PLAIN;
      case 'collection':
        return this.collection(form);
      case 'function':
        return this.function(form);
      case 'arguments':
        return form.owner
          ? builder.add('parameter', form, [this.value(form.owner.node)], { mode: 'rest', position: 0 })
          : PLAIN;
      case 'decorated':
        return this.decorated(form);
      case 'assign':
        return this.assignment(form);
      case 'return':
        if (form.owner) builder.add('return', form, [this.value(form.owner.node), part('value')]);
        return PLAIN;
      case 'yield':
        return this.yield(form);
      case 'export':
        builder.add('export', form, [part('value')]);
        return part('value');
      default:
        return builder.add('name', form);
    }
  }

  private text(form: Form): number {
    if (form.end - form.start > MAX_TEXT_LENGTH) return PLAIN;
    const inside = form.node.text.replace(/^[\w@$]*(["'`])(?:\1\1)?([^]*?)\1+$|^:(.*)/, '$2$3');
    return this.builder.add('text', form, [], { text: this.holes ? inside.replace(this.holes, HOLE) : inside });
  }

  private operator(form: Form): number {
    const { builder } = this;
    const operands = ['left', 'right'].flatMap((role) => form.all(role)).map((node) => this.value(node));
    const [left = PLAIN, right] = operands;
    const sign = form.properties.get('operator') ?? form.part('operator')?.text ?? '';
    builder.unused(form, operands);
    const calls = builder.operator(form, sign, left, right);
    const mayJoin =
      form.properties.get('joins') === 'lists' && !operands.some((operand) => builder.isConstant(operand));
    const other = mayJoin
      ? builder.add('collection', form, operands, { labels: operands.map(() => SPREAD), mode: 'joined' })
      : PLAIN;
    const result = this.joined(form, operands) ?? builder.either(form, [...calls, other]);
    this.patterns.assign(form.part('target'), result, [form.end, 0]);
    return sign === '%' && builder.nodes[left]?.kind === 'text' ? left : result;
  }

  /** What `+` makes of a string or a list that is written out. */
  private joined(form: Form, operands: number[]): number | undefined {
    const { builder } = this;
    const nodes = form.properties.has('joins') ? operands.map((operand) => builder.nodes[operand]) : [];
    if (nodes.some((node) => node?.kind === 'text')) {
      const text = nodes.map((node) => (node?.kind === 'text' ? node.text : HOLE)).join('');
      return text.length > MAX_TEXT_LENGTH ? PLAIN : builder.add('text', form, [], { text });
    }
    if (!nodes.some((node) => node?.kind === 'collection')) return undefined;
    return builder.add('collection', form, operands, { labels: operands.map(() => SPREAD) });
  }

  /** The values and labels of arguments or items. In a record, a name or a method is its own label. */
  private items(nodes: readonly TreeNode[], within: 'call' | 'table' | 'record') {
    const [values, labels] = [[] as number[], [] as (string | null)[]];
    const add = (value: number, label: string | null | undefined) => (labels[values.push(value) - 1] = label ?? null);
    for (const node of nodes) {
      const form = this.forms.get(node.id);
      if (form?.kind === 'spread')
        add(this.value(form.part('value')), form.properties.has('named') ? SPREAD_NAMED : SPREAD);
      else if (form?.kind === 'named') {
        const key = form.part('key') && this.value(form.part('key'));
        add(this.value(form.part('value')), form.part('name')?.text ?? this.builder.keyOf(key));
        if (key !== undefined && within !== 'call') add(key, KEY);
      } else add(this.value(node), within === 'record' ? (form ? form.part('name')?.text : node.text) : null);
    }
    return { values, labels };
  }

  private collection(form: Form): number {
    const isRecord = form.properties.has('record');
    const nodes = form.parts.has('item') ? form.all('item') : form.node.items;
    const { values, labels } = this.items(nodes, isRecord ? 'record' : 'table');
    const isInOrder = !isRecord && !form.parts.has('item') && labels.every((label) => label === null);
    return this.builder.add('collection', form, values, {
      labels: isInOrder
        ? labels.map((_, position) => String(position + Number(form.properties.get('first') ?? 0)))
        : labels,
      mode: isRecord ? 'record' : undefined,
    });
  }

  private call(form: Form): number {
    const { builder } = this;
    const written = form.part('callee');
    const callee = this.value(written);
    const nodes = [...form.all('arguments').flatMap((list) => list.items), ...form.all('argument')];
    let { values, labels } = this.items(nodes, 'call');
    if (form.properties.has('record'))
      [values, labels] = [[builder.add('collection', form, values, { labels, mode: 'record' })], [null]];
    const { kind, inputs = [], text = '', end: nameEnd = 0 } = builder.nodes[callee] ?? {};
    const receiver = kind === 'member' ? { object: inputs[0] ?? PLAIN, name: text } : undefined;
    const name = written && written.endIndex - written.startIndex < MAX_TEXT_LENGTH ? written.text : '';
    const { start, end } = form;
    const results = effectsOf(builder, {
      start,
      end,
      callee: name.replace(/<.*/, ''),
      nameEnd,
      receiver,
      values,
      labels,
    });
    const call = builder.add('call', form, [callee, ...values], {
      labels: labels.some((label) => label !== null) ? labels : undefined,
      mode: results ? 'modelled' : form.properties.has('new') ? 'new' : undefined,
    });
    return builder.either(form, [call, ...(results ?? [])]);
  }

  private function(form: Form): number {
    const { builder, patterns } = this;
    const made = builder.add('function', form, [], { position: form.part('name')?.startIndex });
    // Its own parts lead back to it.
    this.values.set(form.node.id, made);
    for (const [position, node] of form.all('parameter').entries()) {
      const parameter = builder.add('parameter', extentOf(node), [made], { position, ...patterns.describe(node) });
      patterns.assign(node, parameter, [form.start, form.end]);
    }
    for (const result of form.all('result')) builder.add('return', extentOf(result), [made, this.value(result)]);
    return made;
  }

  /** The name keeps meaning the declaration, and also gets what the decorators make of it. */
  private decorated(form: Form): number {
    const { builder } = this;
    const name = form.part('name');
    let value = this.value(form.part('value') ?? name);
    const passive = new RegExp(builder.rules.passiveDecorators ?? '^$');
    for (const decorator of form.all('decorator').reverse())
      if (passive.test(decorator.text)) builder.unused(form, [this.value(decorator)]);
      else value = builder.add('call', extentOf(decorator), [this.value(decorator), value], { mode: 'decorator' });
    if (name) builder.add('bind', extentOf(name), [value], { mode: 'decorated' });
    return value;
  }

  private assignment(form: Form): number {
    const { builder } = this;
    const written = form.part('value');
    const [source, through] = [this.value(written), form.properties.get('through')];
    const at: Extent = written ? extentOf(written) : form;
    const value =
      through === 'each' ? builder.each(at, source) : through === 'enter' ? builder.entered(at, source) : source;
    const until = through === 'each' ? (form.part('body')?.endIndex ?? 0) : (this.blockEnds.get(form.node.id) ?? 0);
    // In a comprehension, the variable is used before the place that binds it.
    const from = through === 'each' && until === 0 ? 0 : at.end;
    for (const target of form.all('target')) this.patterns.assign(target, value, [from, until]);
    if (!form.parts.has('target')) builder.unused(form, [value]);
    return value;
  }

  /** A generator returns a collection of what it yields. What a yield itself gives is not followed. */
  private yield(form: Form): number {
    const { builder, yielded } = this;
    const { owner } = form;
    if (owner && !yielded.has(owner)) {
      const collection = builder.add('collection', form, [], { labels: [] });
      builder.add('return', form, [this.value(owner.node), collection]);
      yielded.set(owner, builder.nodes[collection] as NodeData);
    }
    const value = this.value(form.part('value'));
    const collection = owner && yielded.get(owner);
    collection?.inputs.push(form.properties.has('all') ? builder.each(form, value) : value);
    collection?.labels?.push(null);
    return builder.add('name', form);
  }
}
