import { getOrCreate, uniqueBy } from '../../base/collections.js';

export interface Arrow {
  from: { id: string; title: string };
  to: { id: string; title: string };
  /** A dotted arrow with this word on it. */
  note?: string;
}

/** Only letters, digits and a few marks stand for themselves, so that no name can become syntax or HTML. */
const label = (text: string) => `"${text.replace(/[^\p{L}\p{N} ._]/gu, (mark) => `#${mark.codePointAt(0) ?? 0};`)}"`;

/** The lines of a Mermaid flowchart. Each declares the nodes that it is the first to name, so the list can be cut. */
export function mermaid(arrows: readonly Arrow[], direction: 'LR' | 'BT'): string {
  const names = new Map<string, string>();
  const node = ({ id, title }: Arrow['from']) => {
    const known = names.get(id);
    return known ?? `${getOrCreate(names, id, () => `n${names.size}`)}[${label(title)}]`;
  };
  const lines = uniqueBy(arrows, ({ from, to }) => `${from.id} ${to.id}`).map(
    ({ from, to, note }) => `  ${node(from)} ${note ? `-. ${label(note)} .->` : '-->'} ${node(to)}`,
  );
  return [`flowchart ${direction}`, ...lines].join('\n');
}
