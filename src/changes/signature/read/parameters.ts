import type { Extent } from '../../../workspace/text/source-file.js';
import type { Item, Marks, Signature } from './marks.js';
import { matches } from './rules.js';
import { covers } from '../../../workspace/text/source-file.js';

/** How a parameter gets its argument, in the order in which a list must have them. */
export const KINDS = ['positional', 'either', 'rest', 'named', 'named rest'] as const;
export type Kind = (typeof KINDS)[number];

export const hasPosition = ({ kind }: { kind: Kind }) => kind === 'positional' || kind === 'either';
export const isNameable = ({ kind }: { kind: Kind }) => kind === 'either' || kind === 'named';
export const isRest = ({ kind }: { kind: Kind }) => kind === 'rest' || kind === 'named rest';

export interface Parameter {
  marks: Marks;
  item: Item;
  /** Absent if it is a pattern, or only a type. */
  name?: string;
  /** Its name, or else the text by which it is recognised in another list. */
  key: string;
  type?: string;
  default?: string;
  kind: Kind;
  isOptional: boolean;
}

export interface Parameters {
  /** What holds the instance. It is not among `all`. */
  receiver?: Parameter;
  all: Parameter[];
}

export const squeezed = (text: string | undefined) => text?.replace(/\s+/g, '');

/** The decorators directly before an offset, nearest first. */
export function decoratorsBefore({ file, source }: Marks, offset: number): Extent[] {
  const { attributes, comments } = file.facts;
  const found: Extent[] = [];
  let edge = offset;
  for (const one of [...attributes, ...comments].filter(({ end }) => end <= offset).sort((a, b) => b.end - a.end)) {
    if (one.end > edge) continue;
    // Modifiers such as `export` may stand between a decorator and the name.
    if (!/^[\w\s]*$/.test(source.text.slice(one.end, edge).replace(/\([\w: ]*\)/, ''))) break;
    if (/\S[^]*\n/.test(source.text.slice(one.end, edge))) break;
    if (attributes.includes(one)) found.push(one);
    edge = one.start;
  }
  return found;
}

export function decoratorExtents({ marks, start, names }: Signature): Extent[] {
  const first = Math.min(...names.map((name) => name.start));
  const inHead = marks.file.facts.attributes.filter((one) => covers({ start, end: first }, one));
  return [...decoratorsBefore(marks, Math.min(start, first)), ...inHead];
}

export const decoratorsOf = (signature: Signature) =>
  decoratorExtents(signature).map((one) => signature.marks.text(one));

/** Whether the first parameter holds the instance or the class, in a language that does not mark it. */
function hasPlainReceiver(signature: Signature): boolean {
  const { marks, names } = signature;
  const { receivers } = marks.rules;
  const isMethod = names.some(({ start }) => marks.file.nameAt(start)?.binds?.scope.kind === 'class');
  return receivers !== undefined && isMethod && !decoratorsOf(signature).some((one) => matches(receivers.static, one));
}

export function parametersOf(signature: Signature): Parameters {
  const { marks, list } = signature;
  const lastPositional = list.items.findIndex(({ parts }) => parts['marker.positional']);
  const beforeNamed = list.items.findIndex(({ parts }) => parts['marker.named'] ?? parts.rest);
  const kindAt = ({ parts }: Item, index: number): Kind => {
    if (parts.rest ?? parts['rest.named']) return parts.rest ? 'rest' : 'named rest';
    if (!marks.rules.named || index < lastPositional) return 'positional';
    return beforeNamed >= 0 && index > beforeNamed ? 'named' : 'either';
  };
  const all = list.items.flatMap((item, index): Parameter[] => {
    const { parts } = item;
    if (parts['marker.positional'] ?? parts['marker.named']) return [];
    const [name, type, value] = [parts.name, parts.type, parts.default].map((part) => part && marks.text(part));
    const key = name ?? squeezed(marks.text(parts.pattern ?? item)) ?? '';
    const isOptional = (parts.default ?? parts.optional) !== undefined;
    return [{ marks, item, name, key, type, default: value, kind: kindAt(item, index), isOptional }];
  });
  const [first] = all;
  const isReceiver = first && (first.item.parts.receiver ?? (hasPosition(first) && hasPlainReceiver(signature)));
  return isReceiver ? { receiver: first, all: all.slice(1) } : { all };
}
