import { getOrCreate } from '../../base/collections.js';
import { extentOf } from '../extract/matches.js';
import type { TreeNode } from '../extract/tree-node.js';
import { PLAIN, type Builder } from './builder.js';
import type { Form } from './forms.js';
import { BLOCK, type NodeData } from './nodes.js';
import type { Patterns } from './patterns.js';

/** A block is passed by its label, so its parameter has a place that no other argument reaches. */
const BLOCK_POSITION = 1000;

/** The function around a form. If that is a block, also those around it, up to the first that is none. */
function ownersOf({ owner }: Form): Form[] {
  return owner ? [owner, ...(owner.properties.has('block') ? ownersOf(owner) : [])] : [];
}

/** Spells out what functions take and give. */
export class Functions {
  private readonly yielded = new Map<Form, NodeData>();
  private readonly blocks = new Map<Form, number>();

  constructor(
    private readonly builder: Builder,
    private readonly patterns: Patterns,
    private readonly valueOf: (node: TreeNode | undefined) => number,
  ) {}

  /** Adds the parameters and results of the function whose node is `made`. */
  describe(form: Form, made: number): void {
    const { builder, patterns } = this;
    const parameters = form.all('parameter');
    for (const [position, node] of parameters.entries()) {
      const parameter = builder.add('parameter', extentOf(node), [made], { position, ...patterns.describe(node) });
      const blocks = form.properties.has('trailing') && node === parameters.at(-1) ? [this.block(form)] : [];
      patterns.assign(node, builder.either(extentOf(node), [parameter, ...blocks]), [form.start, form.end]);
    }
    for (const result of form.all('result')) builder.add('return', extentOf(result), [made, this.valueOf(result)]);
  }

  /** A parameter that is not declared. Syntax cannot tell which of several nested blocks it belongs to. */
  argument(form: Form): number {
    const { builder } = this;
    const owners = ownersOf(form);
    const [outermost] = owners.slice(-1);
    if (!outermost) return PLAIN;
    if (form.properties.has('block')) return builder.add('either', form, [this.block(outermost)]);
    const parameter = (owner: Form, mode?: 'rest') =>
      builder.add('parameter', form, [this.valueOf(owner.node)], { mode, position: 0 });
    if (form.properties.has('spread')) {
      const position = outermost.all('parameter').length;
      return builder.add('parameter', form, [this.valueOf(outermost.node)], { mode: 'rest', position });
    }
    if (!form.properties.has('first')) return parameter(outermost, 'rest');
    const takers = owners.filter(({ properties, parts }) => properties.has('block') && !parts.has('parameter'));
    return takers.length > 0
      ? builder.either(
          form,
          takers.map((owner) => parameter(owner)),
        )
      : builder.unknown(form);
  }

  return(form: Form): number {
    const value = this.valueOf(form.part('value'));
    for (const owner of ownersOf(form)) this.builder.add('return', form, [this.valueOf(owner.node), value]);
    return PLAIN;
  }

  /** A generator returns a collection of what it yields. What a yield itself gives is not followed. */
  yield(form: Form): number {
    const { builder, yielded, valueOf } = this;
    const { owner } = form;
    if (owner && !yielded.has(owner)) {
      const collection = builder.add('collection', form, [], { labels: [] });
      builder.add('return', form, [valueOf(owner.node), collection]);
      yielded.set(owner, builder.nodes[collection] as NodeData);
    }
    const value = valueOf(form.part('value'));
    const collection = owner && yielded.get(owner);
    collection?.inputs.push(form.properties.has('all') ? builder.each(form, value) : value);
    collection?.labels?.push(null);
    return builder.add('name', form);
  }

  private block(owner: Form): number {
    const made = this.valueOf(owner.node);
    return getOrCreate(this.blocks, owner, () =>
      this.builder.add('parameter', owner, [made], { text: BLOCK, position: BLOCK_POSITION }),
    );
  }
}
