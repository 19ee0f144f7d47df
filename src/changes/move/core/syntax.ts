// What all styles need to know about a file: its statements, and which names mean its top-level bindings.
import { extentAround } from '../../../analysis/account/strings.js';
import type { Analysis } from '../../../analysis/core/analysis.js';
import { oncePer } from '../../../base/collections.js';
import { inOneSpace, outward, type Name, type Scope } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import type { Binding } from '../../../syntax/resolve/context.js';
import { contains, type Extent, type Span } from '../../../workspace/text/source-file.js';

export interface Node extends Extent {
  type: string;
  /** Without comments. */
  children: Node[];
}

/** The top-level statements of a file. */
export function statementsOf(analysis: Analysis, { language, source }: ParsedFile): Promise<Node[]> {
  return analysis.once('statements', source, async () => {
    const nodes: Node[] = [];
    const flat = await analysis.resources.index.pool.run({ want: 'tree', language, text: source.text });
    for (const { type, start, end, parent, isExtra } of flat) {
      const node = { type, start, end, children: [] };
      nodes.push(node);
      if (!isExtra) nodes[parent]?.children.push(node);
    }
    return nodes[0]?.children.filter(({ start, end }) => source.text.slice(start, end).trim() !== '') ?? [];
  });
}

export function* descendants(nodes: readonly Node[]): Generator<Node> {
  for (const node of nodes) {
    yield node;
    yield* descendants(node.children);
  }
}

export const spanIn = ({ source }: ParsedFile, { start, end }: Extent): Span => ({ file: source, start, end });
export const textIn = ({ source }: ParsedFile, { start, end }: Extent) => source.text.slice(start, end);
export const isInAny = (extents: readonly Extent[], offset: number) => extents.some((one) => contains(one, offset));
export const isInComment = ({ facts }: ParsedFile, offset: number) => !!extentAround(facts.comments, offset);
export const stringAround = ({ facts }: ParsedFile, offset: number) =>
  facts.strings.findLast((one) => contains(one, offset));

/** Whether the offset is neither in a comment nor in the text of a string. */
export const isCodeAt = (file: ParsedFile, offset: number) =>
  !isInComment(file, offset) &&
  (file.nameAt(offset)?.start === offset || !(stringAround(file, offset) ?? file.regionAt(offset)));

/** The extent of a group of a match, whose expression must have the flag `d`. */
export function groupOf(match: RegExpMatchArray, group: number | string, shift = 0): Extent | undefined {
  const found = typeof group === 'number' ? match.indices?.[group] : match.indices?.groups?.[group];
  return found && { start: found[0] + shift, end: found[1] + shift };
}

export const extentOf = ({ index, 0: text }: RegExpExecArray, shift = 0): Extent => ({
  start: index + shift,
  end: index + shift + text.length,
});

/** The text with spaces in place of its comments, and of what a host format has besides code. */
export const withoutComments = oncePer(({ facts, source: { text } }: ParsedFile): string => {
  let [result, at] = ['', 0];
  const others = facts.hosted?.regions.filter(({ is }) => is !== 'unbound') ?? [];
  const blanks = [...facts.comments, ...others].sort((a, b) => a.start - b.start);
  for (const { start, end } of blanks.filter(({ start }, index, all) => start >= (all[index - 1]?.end ?? 0))) {
    result += text.slice(at, start) + text.slice(start, end).replace(/[^\r\n]/g, ' ');
    at = end;
  }
  return result + text.slice(at);
});

/** The scope whose binding a bare name sees. Without any, that is the file's. */
export function bindingScopeOf(file: ParsedFile, name: Name): Scope {
  const { bareMembers, sequentialLocals } = file.language.resolution;
  const isVisible = (binding: Binding, scope: Scope) => {
    if (binding.is === 'import') return true;
    if (!inOneSpace(binding.name, name)) return false;
    if (scope.kind === 'class' && binding.kind !== 'typeParameter' && bareMembers !== 'methods')
      return (
        bareMembers === 'body' &&
        name.scope === scope &&
        !binding.traits.includes('member') &&
        (binding.end <= name.start || name.role === 'write')
      );
    if (!sequentialLocals || !binding.local || binding.kind !== 'variable') return true;
    return binding.visible ? contains(binding.visible, name.start) : binding.end <= name.start;
  };
  const holds = (scope: Scope) => scope.bindings?.get(name.text)?.some((binding) => isVisible(binding, scope));
  return [...outward(name.scope)].find(holds) ?? file.facts.top;
}

/** A name without a receiver that declares and imports nothing. */
export const isBareUse = (name: Name) =>
  name.receiver === undefined && !name.keyword && !name.binds && name.role !== 'import';

/** Whether a name means a top-level binding of its file, or something that the file does not bind at all. */
export const isTopLevelUse = (file: ParsedFile, name: Name) =>
  isBareUse(name) && bindingScopeOf(file, name).kind === 'file';

export const topLevelUses = (file: ParsedFile, text: string) =>
  file.named(text).filter((name) => isTopLevelUse(file, name));

export const topBindings = ({ facts }: ParsedFile, text: string): Binding[] => facts.top.bindings?.get(text) ?? [];

/** Whether a new top-level binding of this text could neither be hidden nor hide anything. */
export const isFreeIn = (file: ParsedFile, text: string) =>
  topBindings(file, text).length === 0 && file.named(text).every(({ receiver }) => receiver !== undefined);

/** The name that follows this one after a dot. */
export function memberAfter(file: ParsedFile, name: Name): Name | undefined {
  const [next] = file.namesIn({ start: name.end, end: name.end + 200 });
  return next?.receiver?.name === name && next.receiver.calls === 0 && !next.receiver.steps ? next : undefined;
}

/** Whether the name is evaluated when its file is loaded, as opposed to when a function is called. */
export function isEvaluatedOnLoad(file: ParsedFile, name: Name): boolean {
  if (name.space === 'type' || [...outward(name.scope)].some(({ kind }) => kind === 'function')) return false;
  const type = [...outward(name.scope)].find(({ kind }) => kind === 'class');
  if (!type || file.language.resolution.bareMembers === 'body') return true;
  // Where a class's body is not run as code, a field gets its value with each instance.
  const field = file.declaredIn(type).findLast((one) => one.kind === 'field' && contains(one, name.start));
  return !field || /\bstatic\s|@/.test(textIn(file, { start: field.start, end: field.name.start }));
}
