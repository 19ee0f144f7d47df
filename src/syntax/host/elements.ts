// The elements of a page that have a name: its headings, and those with an id.
import type { Extent } from '../../workspace/text/source-file.js';
import type { HostRules } from '../language/host.js';
import { scanMarkup, type Tag } from './markup.js';
import { matches } from './template.js';

export interface NamedElement extends Extent {
  name: string;
  nameExtent: Extent;
  isHeading: boolean;
  /** The end of its opening tag. */
  headEnd: number;
}

interface Element extends Extent {
  tag: Tag;
  contentEnd: number;
}

/** In the order of the text. An element without a closing tag ends at the next of its kind, or with its parent. */
function elementsIn(text: string, rules: HostRules): { elements: Element[]; isWhole: boolean } {
  const { tokens, isWhole } = scanMarkup(text, 0, rules);
  const nameOf = ({ name }: Tag) => text.slice(name.start, name.end).toLowerCase();
  const [elements, open]: [Element[], Element[]] = [[], []];
  const endFrom = (index: number, end: number) => {
    const ended = index < 0 ? [] : open.splice(index);
    for (const element of ended) element.end = element.contentEnd = end;
    return ended[0];
  };
  for (const tag of tokens) {
    if (tag.is === 'text' || tag.is === 'expression') continue;
    const index = open.findLastIndex((one) => nameOf(one.tag) === nameOf(tag));
    if (tag.is === 'close') {
      const closed = endFrom(index, tag.start);
      if (closed) closed.end = tag.end;
      continue;
    }
    if (index === open.length - 1 && matches(rules.unclosedTags, nameOf(tag))) endFrom(index, tag.start);
    const element = { tag, start: tag.start, end: tag.end, contentEnd: tag.end };
    elements.push(element);
    if (!tag.isWhole) open.push(element);
  }
  endFrom(0, text.length);
  return { elements, isWhole };
}

export function namedElements(text: string, rules: HostRules): { named: NamedElement[]; isWhole: boolean } {
  const textOf = ({ start, end }: Extent) => text.slice(start, end);
  const { elements, isWhole } = elementsIn(text, rules);
  const named = elements.flatMap(({ tag, start, end, contentEnd }): NamedElement[] => {
    const place = { start, end: start + textOf({ start, end }).trimEnd().length, headEnd: tag.end };
    const content = { start: tag.end, end: contentEnd };
    const title = matches(rules.headings, textOf(tag.name)) ? textOf(content).replace(/<[^<>]*>/g, '') : '';
    const name = title.replace(/\s+/g, ' ').trim();
    if (name) return [{ ...place, name, nameExtent: content, isHeading: true }];
    const id = tag.attributes.find((attribute) => textOf(attribute.name).toLowerCase() === 'id')?.value;
    return id && id.end > id.start ? [{ ...place, name: `#${textOf(id)}`, nameExtent: id, isHeading: false }] : [];
  });
  return { named, isWhole };
}
