// The outline of a document: a file with sections or keys and no code, such as Markdown or JSON.
import { getOrCreate, lastAtMost } from '../../base/collections.js';
import { isSymbolKind, type SymbolKind } from '../../protocol/kinds.js';
import { contains, startOf, type Extent } from '../../workspace/text/source-file.js';
import type { DocumentRules } from '../language/language.js';
import { outerFirst } from './matches.js';

/** A section, a key, a rule, or an item of a list. */
export interface Entry extends Extent {
  kind: SymbolKind;
  /** An item's name is its index. */
  name: string;
  nameExtent: Extent;
  parent?: Entry;
  /** Which of the file's independent parts it is in, counted from 0. */
  part: number;
  isItem: boolean;
  isSection: boolean;
  /** Commas stand between it and its neighbours. */
  isSeparated: boolean;
}

export interface DocumentFacts {
  /** All of these are in the order of the text. */
  entries: Entry[];
  comments: Extent[];
  errors: Extent[];
  /** The aliases for which no anchor comes before them. */
  looseAliases: Extent[];
}

/** The nodes of one match, by the names of their captures. */
export type DocumentMatch = Partial<Record<string, Extent>>;

/** What all patterns say about one node. */
interface Node extends Extent {
  kind?: SymbolKind;
  name?: Extent;
  level?: number;
  isSeparated?: boolean;
}

const extentsOf = (matches: readonly DocumentMatch[], capture: string) =>
  matches.flatMap((match) => match[capture] ?? []).sort(outerFirst);

function around(sorted: readonly Extent[], offset: number): Extent | undefined {
  const extent = sorted[lastAtMost(sorted, offset, startOf)];
  return extent && contains(extent, offset) ? extent : undefined;
}

function nodesIn(matches: readonly DocumentMatch[]): Node[] {
  const nodes = new Map<string, Node>();
  for (const match of matches) {
    for (const [capture, extent] of Object.entries(match)) {
      const [group = '', variant = ''] = capture.split('.');
      if (!extent || !['definition', 'section', 'separated'].includes(group)) continue;
      const node = getOrCreate(nodes, `${extent.start} ${extent.end}`, (): Node => ({ ...extent }));
      if (group === 'separated') node.isSeparated = true;
      else if (group === 'section') node.level = Number(variant);
      else {
        // `key` says least, so any other kind replaces it.
        if (isSymbolKind(variant) && (node.kind ?? 'key') === 'key') node.kind = variant;
        node.name ??= match.name ?? (match.body && { start: extent.start, end: match.body.start });
      }
    }
  }
  return [...nodes.values()].filter(({ start, end }) => end > start).sort(outerFirst);
}

/** A section reaches to the next one of its own or a higher level. */
function extendSections(nodes: readonly Node[], textLength: number): void {
  let open: Node[] = [];
  for (const node of nodes) {
    const { level } = node;
    if (level === undefined) continue;
    for (const section of open) if ((section.level ?? 0) >= level) section.end = node.start;
    open = [...open.filter((section) => (section.level ?? 0) < level), node];
  }
  for (const section of open) section.end = textLength;
}

function trimmed(text: string, { start, end }: Extent): Extent {
  end = Math.min(end, text.length);
  while (end > start && /\s/.test(text.charAt(end - 1))) end--;
  while (start < end && /\s/.test(text.charAt(start))) start++;
  return { start, end };
}

const columnOf = (text: string, offset: number) => offset - text.lastIndexOf('\n', offset - 1) - 1;

/** A grammar takes the comments that follow a node into it. Only those that are inside its block are its own. */
function withoutLastComments(text: string, comments: readonly Extent[], node: Extent): Extent {
  const extent = trimmed(text, node);
  const comment = around(comments, extent.end - 1);
  if (!comment) return extent;
  const before = trimmed(text, { start: extent.start, end: comment.start });
  const isOwn = text.slice(before.end, comment.start).includes('\n')
    ? columnOf(text, comment.start) > columnOf(text, extent.start)
    : text.slice(before.start, before.end).includes('\n');
  return isOwn ? extent : withoutLastComments(text, comments, before);
}

function nameOf(written: string, { markup }: DocumentRules): string {
  const plain = markup === undefined ? written : written.replace(new RegExp(markup, 'g'), '');
  // Without its quotes, the key "." would be no step of a path.
  return (/[^\s./:]/.test(plain) ? plain : written).replace(/\s+/g, ' ').trim();
}

function looseAliases(text: string, matches: readonly DocumentMatch[], parts: readonly Extent[]): Extent[] {
  const keyOf = ({ start, end }: Extent) => `${lastAtMost(parts, start, startOf)} ${text.slice(start, end)}`;
  const firstAnchors = new Map(
    extentsOf(matches, 'anchor')
      .reverse()
      .map((anchor) => [keyOf(anchor), anchor.start]),
  );
  return extentsOf(matches, 'alias').filter((alias) => (firstAnchors.get(keyOf(alias)) ?? Infinity) > alias.start);
}

/** Turns the matches of a document's queries into facts. docs/grammars.md describes the captures. */
export function extractDocument(rules: DocumentRules, text: string, matches: readonly DocumentMatch[]): DocumentFacts {
  const comments = extentsOf(matches, 'comment');
  const parts = extentsOf(matches, 'part');
  const nodes = nodesIn(matches);
  extendSections(nodes, text.length);
  const entries: Entry[] = [];
  const itemCounts = new Map<Entry | number, number>();
  let parent: Entry | undefined;
  for (const node of nodes) {
    const { start, end } = withoutLastComments(text, comments, node);
    const nameExtent = trimmed(text, node.name ?? { start, end: start + 1 });
    if (!node.kind || nameExtent.start === nameExtent.end) continue;
    while (parent && !contains(parent, start)) parent = parent.parent;
    const part = Math.max(0, lastAtMost(parts, start, startOf));
    const index = itemCounts.get(parent ?? part) ?? 0;
    if (!node.name) itemCounts.set(parent ?? part, index + 1);
    const name = node.name ? nameOf(text.slice(nameExtent.start, nameExtent.end), rules) : String(index);
    const traits = { isItem: !node.name, isSection: node.level !== undefined, isSeparated: node.isSeparated === true };
    parent = { start, end, kind: node.kind, name, nameExtent, parent, part, ...traits };
    entries.push(parent);
  }
  return { entries, comments, errors: extentsOf(matches, 'error'), looseAliases: looseAliases(text, matches, parts) };
}
