import { extentOf } from '../extract/matches.js';
import type { TreeNode } from '../extract/tree-node.js';
import { PLAIN, type Builder } from './builder.js';
import { effectsOf } from './effects.js';
import type { Form } from './forms.js';
import { BLOCK, KEY, resultKey, SPREAD, SPREAD_NAMED, type Mode } from './nodes.js';
import { keyAt } from './patterns.js';

/** A longer callee is no name of a library's function. */
const MAX_NAME_LENGTH = 80;
/** A call that gives another its arguments is taken to have no more results than this. */
const MOST_RESULTS = 6;

/** Spells out the forms that have a list of values: collections and calls. */
export class Lists {
  constructor(
    private readonly builder: Builder,
    private readonly forms: ReadonlyMap<number, Form>,
    private readonly valueOf: (node: TreeNode | undefined) => number,
  ) {}

  collection(form: Form): number {
    const { builder } = this;
    const { properties } = form;
    const isRecord = properties.has('record');
    const { values, labels } = this.items(form.items, isRecord ? 'record' : 'table');
    if (properties.has('results')) return this.results(form, values, labels);
    const isListed = !form.parts.has('item') || properties.has('listed');
    const isInOrder = !isRecord && isListed && labels.every((label) => label === null);
    return builder.add('collection', form, values, {
      labels: isInOrder ? labels.map((_, position) => keyAt(form, position)) : labels,
      mode: isRecord ? 'record' : undefined,
    });
  }

  call(form: Form): number {
    const { builder, valueOf } = this;
    const { properties, start, end } = form;
    const written = form.part('callee');
    const callee = written ? valueOf(written) : builder.unknown(form);
    const nodes = [...form.all('arguments').flatMap((list) => list.items), ...form.all('argument')];
    let { values, labels } = this.items(properties.has('skipsFirst') ? nodes.slice(1) : nodes, 'call');
    for (const block of form.all('block')) labels[values.push(valueOf(block)) - 1] = BLOCK;
    const held = properties.has('holds')
      ? [builder.add('collection', form, values, { labels: values.map((_, position) => String(position)) })]
      : [];
    if (held.length > 0) [values, labels] = [[], []];
    if (properties.has('record'))
      [values, labels] = [[builder.add('collection', form, values, { labels, mode: 'record' })], [null]];
    const { kind, inputs = [], text = '', end: nameEnd = 0 } = builder.nodes[callee] ?? {};
    const receiver = kind === 'member' ? { object: inputs[0] ?? PLAIN, name: text } : undefined;
    const name = this.nameOf(written);
    const call = { start, end, callee: name.replace(/(::)?<.*/, ''), nameEnd, receiver, values, labels };
    const results = effectsOf(builder, call);
    const mode: Mode | undefined = results
      ? 'modelled'
      : (['literal', 'new'] as const).find((one) => properties.has(one));
    if (properties.has('expands') && !results) this.expand(form, values, labels);
    const made = builder.add('call', form, [callee, ...values], {
      labels: labels.some((label) => label !== null) ? labels : undefined,
      mode,
    });
    const result = builder.either(form, [made, ...held, ...(results ?? [])]);
    this.fill(form, result, properties.has('literal') ? nodes : []);
    return result;
  }

  /** The last argument is a call, each of whose results is an argument. */
  private expand(form: Form, values: number[], labels: (string | null)[]): void {
    const { builder } = this;
    const last = values.pop();
    if (last === undefined) return;
    const result = (position: number) => builder.add('element', form, [last], { text: resultKey(position) });
    values.push(builder.either(form, [last, result(0)]));
    for (let position = 1; position < MOST_RESULTS; position++) labels[values.push(result(position)) - 1] = null;
  }

  /** A callee as the rules name it. Where no node covers a member and its object, a dot joins the two. */
  private nameOf(callee: TreeNode | undefined): string {
    if (!callee || callee.endIndex - callee.startIndex > MAX_NAME_LENGTH) return '';
    const form = this.forms.get(callee.id);
    const isApart = form?.kind === 'member' && !form.parts.has('name');
    return isApart ? `${this.nameOf(form.part('object'))}.${callee.text}` : callee.text;
  }

  /** What a literal or an initializer puts into a new value. A search for a field finds these stores by its name. */
  private fill(form: Form, made: number, fields: readonly TreeNode[]): void {
    const { builder, valueOf } = this;
    const elements = form.all('item');
    for (const node of [...fields, ...elements]) {
      const item = this.forms.get(node.id);
      const name = item?.kind === 'named' ? item.part('name') : undefined;
      if (name)
        builder.add('store', extentOf(name), [made, valueOf(item?.part('value'))], { text: name.text, mode: 'member' });
      else if (elements.includes(node)) {
        const { values, labels } = this.items([node], 'table');
        for (const [index, value] of values.entries())
          builder.add('store', extentOf(node), [made, value], { text: labels[index] ?? undefined });
      }
    }
  }

  /** Several results, of which code that takes only one gets the first. */
  private results(form: Form, values: number[], written: (string | null)[]): number {
    const { builder } = this;
    const each = values.map((value, at) => (written[at] === SPREAD ? builder.add('element', form, [value]) : value));
    const [first = PLAIN] = each;
    const others = [...each.slice(1), ...(written[0] === SPREAD ? [first] : [])];
    if (others.every((value) => builder.isConstant(value))) return first;
    const labels = others.map((_, index) => (written.includes(SPREAD) ? null : resultKey(index + 1)));
    return builder.either(form, [first, builder.add('collection', form, others, { labels, mode: 'record' })]);
  }

  /** The values and labels of arguments or items. In a record, a name or a method is its own label. */
  private items(nodes: readonly TreeNode[], within: 'call' | 'table' | 'record') {
    const { builder, valueOf } = this;
    const [values, labels] = [[] as number[], [] as (string | null)[]];
    const add = (value: number, label: string | null | undefined) => (labels[values.push(value) - 1] = label ?? null);
    for (const node of nodes) {
      const form = this.forms.get(node.id);
      if (form?.kind === 'spread')
        add(valueOf(form.part('value')), form.properties.has('named') ? SPREAD_NAMED : SPREAD);
      else if (form?.properties.has('spread')) add(valueOf(node), SPREAD);
      else if (form?.kind === 'named') {
        const key = form.part('key') && valueOf(form.part('key'));
        const name = key === undefined ? form.part('name')?.text : builder.keyOf(key);
        const label = form.properties.has('block') ? BLOCK : name;
        add(valueOf(form.part('value')), label);
        if (key !== undefined && within !== 'call') add(key, KEY);
      } else add(valueOf(node), within === 'record' ? (form ? form.part('name')?.text : node.text) : null);
    }
    return { values, labels };
  }
}
