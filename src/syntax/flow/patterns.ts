import { extentOf } from '../extract/matches.js';
import type { TreeNode } from '../extract/tree-node.js';
import type { Builder, Details } from './builder.js';
import type { Form } from './forms.js';
import { KEY, resultKey, SPREAD, type NodeData } from './nodes.js';

export const withoutSigil = (text: string) => text.replace(/^[:@$]+/, '');

/** The key of an item in a list. */
export const keyAt = ({ properties }: Form, position: number) =>
  properties.has('several') ? resultKey(position) : String(position + Number(properties.get('first') ?? 0));

/** Spells out what an assignment or a parameter does with its value: it binds, stores or unpacks it. */
export class Patterns {
  /** The syntax nodes that are written to, and so give no value of their own. */
  readonly targets = new Set<number>();
  /** The fields that generated methods read and write under another name. */
  private readonly exposed: ReadonlySet<string>;

  constructor(
    private readonly builder: Builder,
    private readonly forms: ReadonlyMap<number, Form>,
    private readonly valueOf: (node: TreeNode | undefined) => number,
  ) {
    const accessors = [...forms.values()].filter(({ properties }) => properties.has('exposes'));
    this.exposed = new Set(
      accessors.map(({ node, properties }) => (properties.get('exposes') ?? '') + withoutSigil(node.text)),
    );
  }

  /** A parameter's name, and whether it collects other arguments. */
  describe(node: TreeNode): Details {
    const form = this.forms.get(node.id);
    if (!form) return { text: withoutSigil(node.text) };
    if (form.kind === 'spread') return { mode: form.properties.has('named') ? 'keywords' : 'rest' };
    const inner = form.part('target') ?? form.part('option');
    return inner ? this.describe(inner) : {};
  }

  assign(target: TreeNode | undefined, value: number, holds: NodeData['holds']): void {
    if (!target) return;
    const { builder, valueOf } = this;
    const form = this.forms.get(target.id);
    this.targets.add(target.id);
    switch (form?.kind) {
      case undefined: {
        const at = extentOf(target);
        const isExposed = this.exposed.size > 0 && this.exposed.has(target.text);
        if (isExposed) builder.lose(at, value);
        builder.add('bind', at, [isExposed ? builder.either(at, [value, builder.unknown(at)]) : value], { holds });
        break;
      }
      case 'either':
        if (form.properties.has('pointer')) {
          builder.unused(form, form.all('option').map(valueOf));
          builder.lose(form, value);
        } else for (const option of form.all('option')) this.assign(option, value, holds);
        break;
      case 'call':
        builder.unused(form, [valueOf(target)]);
        builder.lose(form, value);
        break;
      case 'spread':
        this.assign(form.part('value'), value, holds);
        break;
      case 'default':
        this.assign(form.part('target'), builder.either(form, [value, valueOf(form.part('value'))]), holds);
        break;
      case 'member': {
        const name = form.part('name') ?? target;
        builder.add('store', extentOf(name), [valueOf(form.part('object')), value], {
          text: name.text,
          mode: 'member',
        });
        break;
      }
      case 'index':
        this.storeElement(form, value);
        break;
      case 'collection':
        this.unpack(form, value, holds);
        break;
      case 'module':
        builder.add('export', form, [value]);
        break;
      default:
        builder.unused(extentOf(target), [value]);
    }
  }

  /** `a[key] = b[key]` is how code copies one value's members onto another, and each keeps its name. Returns whether it is that. */
  copies(target: TreeNode, value: TreeNode | undefined): boolean {
    const { builder, valueOf } = this;
    const [to, from] = [this.forms.get(target.id), value && this.forms.get(value.id)];
    if (!builder.rules.keysAreMembers || to?.kind !== 'index' || from?.kind !== 'index') return false;
    const key = to.part('key');
    if (!key || this.forms.has(key.id) || key.text !== from.part('key')?.text) return false;
    this.targets.add(target.id);
    const source = valueOf(from.part('object'));
    builder.add('store', to, [valueOf(to.part('object')), source], { text: SPREAD });
    // The spread carries only what a collection holds. The members of other values go through this element.
    this.storeElement(to, builder.add('element', from, [source, valueOf(key)], { mode: 'member', labels: [SPREAD] }));
    builder.unused(to, [valueOf(value)]);
    return true;
  }

  private storeElement(form: Form, value: number): void {
    const { builder, valueOf } = this;
    const [object, key] = [valueOf(form.part('object')), valueOf(form.part('key'))];
    const { keysAreMembers, special } = builder.rules;
    builder.add('store', form, [object, value], {
      text: builder.keyOf(key),
      mode: keysAreMembers ? 'member' : undefined,
    });
    if (keysAreMembers) builder.unused(form, [key]);
    else builder.add('store', form, [object, key], { text: KEY, mode: 'method' });
    builder.unused(form, builder.implicit(form, special?.set, object, key, value));
  }

  private unpack(form: Form, value: number, holds: NodeData['holds']): void {
    const { builder } = this;
    const isRecord = form.properties.has('record');
    builder.unused(form, [value, ...(isRecord ? [] : builder.operator(form, 'unpack', value))]);
    let isInOrder = true;
    for (const [position, item] of form.items.entries()) {
      const inner = this.forms.get(item.id);
      const at = extentOf(item);
      if (inner?.kind === 'spread') {
        isInOrder = false;
        const rest = builder.add('collection', at, [value], {
          labels: [SPREAD],
          mode: isRecord ? 'record' : undefined,
        });
        this.assign(item, rest, holds);
      } else if (form.properties.has('results')) {
        const taken = position === 0 ? value : builder.add('element', at, [value], { text: resultKey(position) });
        this.assign(item, taken, holds);
      } else if (isRecord) {
        const key = inner?.part('name') ?? (inner ? inner.part('target') : item);
        const taken = key
          ? builder.add('member', extentOf(key), [value], { text: key.text, mode: 'unpacked' })
          : builder.add('element', at, [value, this.valueOf(inner?.part('key'))], { mode: 'member' });
        this.assign(inner?.kind === 'named' ? inner.part('value') : item, taken, holds);
      } else {
        const text = isInOrder ? keyAt(form, position) : undefined;
        const mode = form.properties.has('fields') ? 'member' : undefined;
        this.assign(item, builder.add('element', at, [value], { text, mode }), holds);
      }
    }
  }
}
