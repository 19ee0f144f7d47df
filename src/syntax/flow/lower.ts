import type { Extent } from '../../workspace/text/source-file.js';
import { extentOf, type Captures } from '../extract/matches.js';
import type { TreeNode } from '../extract/tree-node.js';
import { bareCalls } from './bare-calls.js';
import { Builder, NULL, PLAIN } from './builder.js';
import { formsIn, type Form } from './forms.js';
import { Functions } from './functions.js';
import { Lists } from './lists.js';
import { HOLE, SPREAD, type FlowFacts } from './nodes.js';
import { Patterns, withoutSigil } from './patterns.js';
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
  private readonly lists: Lists;
  private readonly functions: Functions;
  private readonly bareCalls: ReadonlySet<number>;
  private readonly holes: RegExp | undefined;
  private depth = 0;

  constructor(
    private readonly captures: Captures,
    rules: FlowRules,
  ) {
    this.builder = new Builder(rules);
    this.forms = formsIn(captures);
    const valueOf = (node: TreeNode | undefined) => this.value(node);
    this.patterns = new Patterns(this.builder, this.forms, valueOf);
    this.lists = new Lists(this.builder, this.forms, valueOf);
    this.functions = new Functions(this.builder, this.patterns, valueOf);
    this.bareCalls = bareCalls(captures, this.forms);
    this.holes = rules.holes === undefined ? undefined : new RegExp(rules.holes, 'g');
    for (const { node, match } of captures.of('statement', ''))
      this.blockEnds.set(node.id, match.node('statement.block')?.endIndex ?? 0);
  }

  run(): FlowFacts {
    const { builder, captures } = this;
    // What is assigned to must be known first, since it gives no value of its own.
    for (const { kind, node } of this.forms.values()) if (kind === 'assign' || kind === 'function') this.value(node);
    for (const { kind, node } of this.forms.values())
      if (!PASSIVE.has(kind) && !this.patterns.targets.has(node.id)) this.value(node);
    for (const { node, variant } of captures.of('asked'))
      builder.unused(extentOf(node), builder.operator(extentOf(node), variant, this.value(node)));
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
    let value = form ? this.lower(form) : this.builder.add('name', extentOf(node));
    if (this.bareCalls.has(node.id)) value = this.builder.add('call', extentOf(node), [value]);
    this.depth--;
    this.values.set(node.id, value);
    return value;
  }

  private lower(form: Form): number {
    const { builder } = this;
    const part = (role: string) => this.value(form.part(role));
    switch (form.kind) {
      case 'plain':
        if (form.properties.has('null')) return NULL;
        return form.end - form.start < 4 && /^\d+$/.test(form.node.text)
          ? builder.add('plain', form, [], { text: form.node.text })
          : PLAIN;
      case 'text':
        return this.text(form);
      case 'module':
        return builder.add('module', form);
      case 'either':
        return this.either(form);
      case 'sequence':
        return this.sequence(form);
      case 'name':
        return builder.add('name', form, [], { mode: form.properties.has('bare') ? 'bare' : undefined });
      case 'member': {
        const name = form.part('name') ?? form.node;
        return builder.add('member', extentOf(name), [part('object')], { text: name.text.replace(/^:/, '') });
      }
      case 'index': {
        const [object, key] = [part('object'), part('key')];
        const mode = builder.rules.keysAreMembers || form.properties.has('fields') ? 'member' : undefined;
        const element = form.properties.has('slice')
          ? builder.add('collection', form, [object], { labels: [SPREAD] })
          : builder.add('element', form, [object, key], { text: builder.keyOf(key), mode });
        return builder.either(form, [element, ...builder.implicit(form, builder.rules.special?.get, object, key)]);
      }
      case 'operator':
        return this.operator(form);
      case 'call':
        return this.lists.call(form);
      case 'raise':
        builder.unused(form, [builder.add('call', form, [part('value')], { mode: 'raise' })]);
        return PLAIN;
      case 'collection':
        return this.lists.collection(form);
      case 'function':
        return this.function(form);
      case 'arguments':
        return this.functions.argument(form);
      case 'decorated':
        return this.decorated(form);
      case 'assign':
        return this.assignment(form);
      case 'return':
        return this.functions.return(form);
      case 'yield':
        return this.functions.yield(form);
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
    const kept = form.properties.has('combines') ? operands : [];
    const result = this.joined(form, operands) ?? builder.either(form, [...kept, ...calls, other]);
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

  private function(form: Form): number {
    const { builder } = this;
    const name = form.part('name');
    const position = name && name.endIndex - withoutSigil(name.text).length;
    const made = builder.add('function', form, [], { position });
    // Its own parts lead back to it.
    this.values.set(form.node.id, made);
    this.functions.describe(form, made);
    if (form.properties.has('exposes')) builder.add('return', form, [made, builder.unknown(form)]);
    return made;
  }

  private either(form: Form): number {
    const { builder } = this;
    const options = form.all('option').map((option) => this.value(option));
    // Whoever gets the address of a variable may write anything to it.
    for (const target of form.all('target')) this.patterns.assign(target, builder.unknown(form), [form.end, 0]);
    return builder.either(form, options);
  }

  private sequence(form: Form): number {
    const values = form.items.map((item) => this.value(item));
    this.builder.unused(form, values.slice(0, -1));
    return values.at(-1) ?? PLAIN;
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
    const source = form.properties.has('empty')
      ? builder.add('collection', form)
      : written
        ? this.value(written)
        : NULL;
    const through = form.properties.get('through');
    const at: Extent = written ? extentOf(written) : form;
    const value =
      through === 'each'
        ? builder.looped(at, source, form.properties.has('awaited'))
        : through === 'enter'
          ? builder.entered(at, source, form.properties.has('awaited'))
          : source;
    const until = through === 'each' ? (form.part('body')?.endIndex ?? 0) : (this.blockEnds.get(form.node.id) ?? 0);
    // In a comprehension, the variable is used before the place that binds it.
    const from = through === 'each' && until === 0 ? 0 : at.end;
    for (const target of form.all('target'))
      if (through || !this.patterns.copies(target, written)) this.patterns.assign(target, value, [from, until]);
    if (!form.parts.has('target')) builder.unused(form, [value]);
    return value;
  }
}
