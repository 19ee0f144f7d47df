// Rewrites the paths that lead to a module or an item.
import { getOrCreate, groupBy } from '../../../base/collections.js';
import type { Declaration, Name } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { contains, type Extent } from '../../../workspace/text/source-file.js';
import { editList, indentAt, type LineEditor } from '../core/line-editor.js';
import type { Planner } from '../core/planner.js';
import { descendants, spanIn, statementsOf, textIn, withoutComments, type Node } from '../core/syntax.js';
import { firstItemLine, modulePathOf, startsWith, type ModulePath } from './modules.js';

export const chainOf = (name: Name): Name[] => [...(name.receiver ? chainOf(name.receiver.name) : []), name];

const entriesOf = (list: Node) => list.children.filter(({ type }) => !/^[{},]$/.test(type));

/** A `use`, with the attributes above it. */
export interface Use extends Extent {
  node: Node;
  /** The lists around a name in it, the outermost first, each with the entry that holds the name. */
  lists: { list: Node; entry: Node }[];
}

export async function useAround({ analysis }: Planner, file: ParsedFile, offset: number): Promise<Use | undefined> {
  let siblings = await statementsOf(analysis, file);
  for (
    let node = siblings.find((one) => contains(one, offset));
    node;
    node = siblings.find((one) => contains(one, offset))
  ) {
    if (node.type === 'use_declaration') {
      let first = siblings.indexOf(node);
      while (siblings[first - 1]?.type === 'attribute_item') first--;
      const lists = [...descendants([node])].filter((one) => one.type === 'use_list' && contains(one, offset));
      return {
        start: siblings[first]?.start ?? node.start,
        end: node.end,
        node,
        lists: lists.map((list) => ({ list, entry: entriesOf(list).find((one) => contains(one, offset)) ?? list })),
      };
    }
    siblings = node.children;
  }
  return undefined;
}

/** The `use` statements of one file that lose entries, and the new ones. */
export class UseEditor {
  private readonly removed: Use[] = [];
  private readonly added = new Map<string, Use | undefined>();

  constructor(
    private readonly planner: Planner,
    private readonly file: ParsedFile,
  ) {}

  remove(use: Use): void {
    this.removed.push(use);
  }

  /** Beside another `use`, it gets the same attributes and visibility. */
  add(text: string, near?: Use): void {
    const head = near
      ? textIn(this.file, { start: near.start, end: near.node.start + textIn(this.file, near.node).search(/\buse\b/) })
      : '';
    this.addStatement(`${head}use ${text};`, near);
  }

  addStatement(statement: string, near?: Use): void {
    this.added.set(`${near?.start ?? ''}\0${statement}`, near);
  }

  async finish(): Promise<void> {
    const { file, planner } = this;
    const editor = planner.editor(file.source);
    for (const [, uses] of groupBy(this.removed, ({ start }) => start)) {
      const gone = new Set(uses.map(({ lists }) => lists.at(-1)?.entry));
      const isGone = (entry: Node): boolean => {
        const inner = entry.children.find(({ type }) => type === 'use_list');
        return gone.has(entry) || (inner !== undefined && entriesOf(inner).every(isGone));
      };
      const [first] = uses as [Use];
      const outermost = first.lists[0]?.list;
      if (!outermost || entriesOf(outermost).every(isGone)) editor.remove(first);
      else
        for (const list of new Set(uses.flatMap(({ lists }) => lists.map((one) => one.list))))
          if (!entriesOf(list).every(isGone)) editList(editor, entriesOf(list), isGone);
    }
    const last = (await statementsOf(planner.analysis, file)).findLast((node) => node.type === 'use_declaration');
    for (const [key, near] of this.added) {
      const text = key.slice(key.indexOf('\0') + 1);
      const anchor = near ?? last;
      if (anchor) editor.insertLines(editor.lineAfter(anchor), indentAt(file.source, anchor.start) + text);
      else editor.insertHead(await firstItemLine(planner, file), text);
    }
  }
}

export class Paths {
  private readonly editors = new Map<ParsedFile, UseEditor>();

  constructor(private readonly planner: Planner) {}

  editorOf(file: ParsedFile): UseEditor {
    return getOrCreate(this.editors, file, () => new UseEditor(this.planner, file));
  }

  /** The word at which an absolute path starts in this file: `crate`, or the name that another crate knows it by. */
  async rootWord(file: ParsedFile, name: Name, target: ModulePath): Promise<string> {
    const [first = name] = chainOf(name);
    if (file.source.text.startsWith('$', first.start)) return '$crate';
    return (await modulePathOf(this.planner.analysis, file)).root === target.root ? 'crate' : first.text;
  }

  /** Makes the path that ends in `name` lead to `target`. What follows the name stays. */
  async redirect(
    file: ParsedFile,
    name: Name,
    target: ModulePath,
    editor: LineEditor = this.planner.editor(file.source),
  ) {
    const { planner } = this;
    const absolute = [await this.rootWord(file, name, target), ...target.parts].join('::');
    const use = await useAround(planner, file, name.start);
    const inner = use?.lists.at(-1);
    const [first = name] = chainOf(name).filter(({ start }) => start >= (inner?.entry.start ?? 0));
    planner.note(spanIn(file, name), 'use');
    if (!use || !inner || !first.receiver) {
      editor.replace({ start: first.start, end: name.end }, absolute);
      return;
    }
    const prefix = await this.moduleAt(file, first.receiver.name);
    if (prefix && startsWith(target.parts, prefix.parts) && target.parts.length > prefix.parts.length) {
      editor.replace({ start: first.start, end: name.end }, target.parts.slice(prefix.parts.length).join('::'));
      return;
    }
    const rest = textIn(file, { start: name.end, end: inner.entry.end });
    if (editor !== planner.editor(file.source)) {
      planner.doubt(spanIn(file, name), 'lsap cannot split a list of imports inside the moved code');
      return;
    }
    this.editorOf(file).remove(use);
    this.editorOf(file).add(absolute + rest, use);
  }

  /** The module that a name in a path means. */
  async moduleAt(file: ParsedFile, name: Name): Promise<ModulePath | undefined> {
    const { analysis } = this.planner;
    const meaning = await analysis.resolver.meaningOf(file, name);
    const code = meaning.is === 'module' ? await analysis.project.parsePath(meaning.files[0] ?? '') : undefined;
    if (code) return modulePathOf(analysis, code);
    const [declared] =
      meaning.is === 'declared' ? meaning.all.filter(({ declaration }) => declaration.kind === 'module') : [];
    const outer = declared && (await modulePathOf(analysis, declared.file, declared.declaration.scope));
    return declared && outer && { root: outer.root, parts: [...outer.parts, declared.declaration.name.text] };
  }

  async finish(): Promise<void> {
    for (const editor of this.editors.values()) await editor.finish();
  }
}

/** The visibility before a declaration's keywords, which is empty if it has none. */
export function visibilityOf(file: ParsedFile, { start, name }: Declaration): Extent & { text: string } {
  const code = withoutComments(file);
  let at = start;
  for (const one of file.facts.attributes) if (one.start >= start && one.end <= name.start) at = one.end;
  at += /^\s*/.exec(code.slice(at, name.start))?.[0].length ?? 0;
  const [text = ''] = /^pub\b\s*(\([^)]*\)\s*)?/.exec(code.slice(at, name.start)) ?? [];
  return { start: at, end: at + text.length, text };
}

/** Whether a declaration is visible in the whole crate, or has no visibility of its own. */
export function isWidelyVisible(file: ParsedFile, declaration: Declaration): boolean {
  const { scope, kind, parent } = declaration;
  const isOfTrait =
    scope.kind === 'class' &&
    (parent?.kind === 'interface' || /^(unsafe\s+)?impl\b[^{]*\bfor\s/.test(textIn(file, scope)));
  const isOfEnum = kind === 'enumMember' || parent?.kind === 'enumMember';
  return (
    isOfTrait || isOfEnum || declaration.local || /^pub(\s*\(crate\))?\s+$/.test(visibilityOf(file, declaration).text)
  );
}

export function widen(editor: LineEditor, file: ParsedFile, declaration: Declaration): void {
  if (!isWidelyVisible(file, declaration)) editor.replace(visibilityOf(file, declaration), 'pub(crate) ');
}
