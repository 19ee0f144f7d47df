import type { Analysis } from '../../analysis/core/analysis.js';
import type { FlatNode } from '../../syntax/parse/flat-tree.js';
import { covers, SourceFile, type Extent, type Span } from '../../workspace/text/source-file.js';

/** A file's new text, which differs from the old only inside `replaced`. */
export interface Replacement {
  /** In the old text. It is empty for an insertion. */
  replaced: Span;
  after: string;
}

export interface StructureFault {
  kind: 'syntax error' | 'neighbour changed';
  /** Where it is: a syntax error in the new text, and a changed neighbour in the old. */
  place: Span;
}

/** A node, reduced to its tokens outside the edit. Offsets leave the edit out, so both versions of the file share them. */
interface Remainder extends Extent {
  node: FlatNode;
  depth: number;
  /** It also has tokens inside the edit. */
  reachesEdit: boolean;
}

/** A separator may pass from one statement to the next without changing either. */
const SEPARATOR = /^[\s;,]*$/;

const overlaps = (a: Extent, b: Extent) => a.start < b.end && b.start < a.end;

/** Where the new code stands in the new text. */
export const insertedBy = ({ replaced: { file, start, end }, after }: Replacement): Extent => ({
  start,
  end: end + after.length - file.text.length,
});

/** Undefined if the file has no grammar, or if parsing fails. */
function treeOf(analysis: Analysis, file: SourceFile, text: string): Promise<FlatNode[] | undefined> {
  const language = analysis.languages.of(file);
  return analysis.once('tree', `${file.path}\0${text}`, async () =>
    language ? analysis.resources.index.pool.run({ want: 'tree', language, text }).catch(() => undefined) : undefined,
  );
}

/**
 * Compares the syntax trees before and after an edit. Outside the edit, every token must sit in the same nodes as
 * before, and only the nodes around `target` may hold new code. This shows statements that merge for lack of a
 * semicolon, code that a comment or a string swallows, and blocks that indentation gives to another owner.
 */
export async function structureFault(
  analysis: Analysis,
  replacement: Replacement,
  target: Extent,
): Promise<StructureFault | undefined> {
  const { file } = replacement.replaced;
  const edited = new SourceFile(file.path, replacement.after);
  const [before, after] = await Promise.all([treeOf(analysis, file, file.text), treeOf(analysis, file, edited.text)]);
  if (!before) return undefined;
  if (!after) return { kind: 'syntax error', place: { file: edited, ...insertedBy(replacement) } };

  const [oldErrors = [], newErrors = []] = [before, after].map((tree) => tree.filter(({ isError }) => isError));
  if (newErrors.length > oldErrors.length) {
    const lineAt = (source: SourceFile, { start }: Extent) => source.lineText(source.lineOf(start));
    const known = new Set(oldErrors.map((error) => lineAt(file, error)));
    const { start, end } = newErrors.find((error) => !known.has(lineAt(edited, error))) ?? insertedBy(replacement);
    return { kind: 'syntax error', place: { file: edited, start, end } };
  }
  // Mending a syntax error rightly changes how the code after it is read.
  if (
    newErrors.length < oldErrors.length &&
    oldErrors.some((error) => overlaps(error, target) || covers(target, error))
  )
    return undefined;
  const changed = changedNeighbour(before, after, replacement, target);
  return changed && { kind: 'neighbour changed', place: { file, start: changed.start, end: changed.end } };
}

/** The first node of the old tree that the new tree reads differently. */
function changedNeighbour(before: FlatNode[], after: FlatNode[], replacement: Replacement, target: Extent) {
  const { replaced } = replacement;
  const isIgnored = misreadTest(before, replaced, target);
  const old = remainders(before, replaced.file.text, replaced, isIgnored);
  const now = remainders(after, replacement.after, insertedBy(replacement), isIgnored);
  const isKept = (one: Remainder, other: Remainder | undefined) =>
    other?.node.type === one.node.type &&
    (['start', 'end', 'depth'] as const).every((key) => other[key] === one[key]) &&
    (!other.reachesEdit || one.reachesEdit || covers(one.node, target));
  return (old.find((one, index) => !isKept(one, now[index])) ?? (now.length > old.length ? old.at(-1) : undefined))
    ?.node;
}

const withoutEdit = (offset: number, edit: Extent) => (offset < edit.end ? offset : offset - (edit.end - edit.start));

/** Tests for the statements that had a syntax error already. How the parser recovers there says nothing of the edit. */
function misreadTest(tree: readonly FlatNode[], edit: Extent, target: Extent): (offset: number) => boolean {
  const isApart = (node: FlatNode | undefined): node is FlatNode => node !== undefined && !overlaps(node, target);
  const misread = new Set<FlatNode>();
  for (let node of tree.filter((one) => one.isError && isApart(one))) {
    for (let outer = tree[node.parent]; isApart(outer); outer = tree[outer.parent]) node = outer;
    misread.add(node);
  }
  const extents = Array.from(misread, ({ start, end }) => [withoutEdit(start, edit), withoutEdit(end, edit)] as const);
  return (offset) => extents.some(([start, end]) => start <= offset && offset < end);
}

function remainders(tree: readonly FlatNode[], text: string, edit: Extent, isIgnored: (offset: number) => boolean) {
  const all = tree.map((node): Remainder => ({ node, depth: 0, start: Infinity, end: -1, reachesEdit: false }));
  // Children come after their parents, so a pass from the end has finished each node before it gets to the parent.
  for (const one of all.toReversed()) {
    const { node } = one;
    if (node.isToken && !SEPARATOR.test(text.slice(node.start, node.end))) {
      const start = withoutEdit(node.start, edit);
      if (overlaps(node, edit)) one.reachesEdit = true;
      // Some grammars end a line comment with its line break, if it has one.
      else if (!isIgnored(start))
        [one.start, one.end] = [start, start + text.slice(node.start, node.end).trimEnd().length];
    }
    // Grammars attach a comment to whichever node happens to be open, so it counts for none of them.
    const parent = node.isExtra ? undefined : all[node.parent];
    if (!parent) continue;
    parent.start = Math.min(parent.start, one.start);
    parent.end = Math.max(parent.end, one.end);
    parent.reachesEdit ||= one.reachesEdit;
  }
  for (const one of all) if (!one.node.isExtra) one.depth = (all[one.node.parent]?.depth ?? -1) + 1;
  const left = all.filter(({ end, node }) => end >= 0 && node.parent >= 0);
  return [...left.filter(({ node }) => !node.isExtra), ...left.filter(({ node }) => node.isExtra)];
}
