import type { Analysis } from '../../../analysis/core/analysis.js';
import { getOrCreate, groupBy, uniqueBy } from '../../../base/collections.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { editList, indentAt, ownsLines, type LineEditor } from '../core/line-editor.js';
import { isInAny, statementsOf, textIn, topLevelUses, withoutComments } from '../core/syntax.js';
import { firstCodeLine } from '../symbol/transfer.js';
import {
  entriesBinding,
  importsOf,
  printEntry,
  WILDCARD,
  type Entry,
  type Statement,
  type Written,
} from './statements.js';

export interface Addition extends Entry {
  /** Absent for a plain `import`. */
  from?: string;
  /** The statement that it comes from, and that a new one follows. */
  near?: Statement;
  /** It belongs under `if TYPE_CHECKING:`. */
  isTyping?: boolean;
}

const TYPE_CHECKING = 'TYPE_CHECKING';

const print = (group: readonly Addition[]) =>
  `${group[0]?.from === undefined ? '' : `from ${group[0].from} `}import ${group.map(printEntry).join(', ')}`;

/** Adds names to one file's imports and removes others, with as few changes to its lines as that takes. */
export class ImportEditor {
  private readonly removed = new Set<Written>();
  private readonly additions: Addition[] = [];

  constructor(
    private readonly analysis: Analysis,
    private readonly file: ParsedFile,
    private readonly editor: LineEditor,
  ) {}

  remove(entry: Written): void {
    this.removed.add(entry);
  }

  add(addition: Addition): void {
    this.additions.push(addition);
  }

  async finish(): Promise<void> {
    const statements = importsOf(this.file);
    const typing = statements.findLast(({ runs, scope }) => runs === 'typing' && scope.kind === 'file');
    const wanted = this.additions.map((one) =>
      one.isTyping && typing ? { ...one, near: typing, isTyping: false } : one,
    );
    const guarded = wanted.filter(({ isTyping }) => isTyping);
    if (guarded.length > 0 && entriesBinding(this.file, TYPE_CHECKING).length === 0)
      wanted.splice(wanted.findLastIndex(({ from }) => from === undefined) + 1, 0, {
        from: 'typing',
        name: TYPE_CHECKING,
      });

    const appended = new Map<Statement, Addition[]>();
    const fresh: Addition[] = [];
    for (const addition of uniqueBy(wanted, (one) => `${print([one])} ${one.near?.header ?? ''}`).filter(
      ({ isTyping }) => !isTyping,
    )) {
      const peers = statements.filter(
        (one) =>
          one.header === addition.near?.header &&
          one.from?.text === addition.from &&
          (one.start <= (addition.near?.start ?? Infinity) || this.areAdjacent(addition.near, one)) &&
          (addition.near !== undefined || this.isLeading(one)),
      );
      const same = peers.flatMap(({ entries }) => entries).find((entry) => printEntry(entry) === printEntry(addition));
      const host = peers.find(
        ({ from, entries }) => from && addition.name !== WILDCARD && entries[0]?.name !== WILDCARD,
      );
      if (same) this.removed.delete(same);
      else if (host) getOrCreate(appended, host, (): Addition[] => []).push(addition);
      else fresh.push(addition);
    }
    const keyOf = (one: Addition) => [one.from ?? `import ${one.name}`, one.near?.start, one.name === WILDCARD].join();
    const groups = [...groupBy(fresh, keyOf).values()];
    const emptied: Statement[] = [];
    for (const statement of statements) {
      const { entries, from } = statement;
      const added = appended.get(statement) ?? [];
      const isRemoved = (entry: Written) => this.removed.has(entry);
      const isEmptied = entries.every(isRemoved) && added.length === 0;
      const successor = isEmptied ? groups.find((group) => group[0]?.near === statement) : undefined;
      if (successor) groups.splice(groups.indexOf(successor), 1);
      if (successor?.[0]?.from !== undefined && from) {
        this.editor.replace(from, successor[0].from);
        if (successor.map(printEntry).join() !== entries.map(printEntry).join())
          editList(this.editor, entries, isRemoved, successor.map(printEntry));
      } else if (successor) this.editor.replace(statement, print(successor));
      else if (isEmptied) emptied.push(statement);
      else if (added.length > 0 || entries.some(isRemoved))
        editList(this.editor, entries, isRemoved, added.map(printEntry));
    }
    for (const statement of emptied)
      this.removeStatement(
        statement,
        emptied,
        guarded.length > 0 || groups.some((group) => group[0]?.near?.header === statement.header),
      );
    for (const group of groups) await this.insert(print(group), group[0]?.near, group[0]?.from === '__future__');
    const lines = Array.from(groupBy(guarded, keyOf).values(), (group) => `    ${print(group)}`);
    if (lines.length > 0) await this.insert(`\nif ${TYPE_CHECKING}:\n${lines.join('\n')}`, undefined, false);
  }

  /** Whether only imports lie between two statements. */
  private areAdjacent(first: Statement | undefined, second: Statement): boolean {
    const { importStatements } = this.file.facts;
    return this.file
      .namesIn({ start: first?.end ?? 0, end: second.start })
      .every(({ start }) => isInAny(importStatements, start));
  }

  /** Whether it comes before every function, class and call of its file. */
  private isLeading(statement: Statement): boolean {
    return this.file
      .namesIn({ start: 0, end: statement.start })
      .every(({ role, binds }) => role !== 'call' && (binds?.is !== 'declaration' || binds.name.text.startsWith('__')));
  }

  private removeStatement(statement: Statement, emptied: readonly Statement[], isRefilled: boolean): void {
    const { editor, file } = this;
    const { source } = file;
    const { header } = statement;
    if (!ownsLines(source, statement)) return editor.replace(statement, 'pass');
    if (header === undefined || isRefilled) return editor.removeLines(statement);
    const code = (line: number) => withoutComments(file).slice(source.lineStart(line), source.lineEnd(line));
    const depth = indentAt(source, source.lineStart(header)).length;
    let end = header + 1;
    while (end < source.lineCount && (code(end).trim() === '' || code(end).search(/\S/) > depth)) end++;
    const isGone = (line: number) =>
      code(line).trim() === '' ||
      emptied.some((one) => source.lineOf(one.start) <= line && line < editor.lineAfter(one));
    const isLast = emptied.findLast((one) => one.header === header) === statement;
    const isBlockEmpty = Array.from({ length: end - header - 1 }, (_, index) => header + 1 + index).every(isGone);
    if (!isBlockEmpty || !isLast) return editor.removeLines(statement);
    if (statement.runs !== 'typing' || /^\s*el(se|if)\b/.test(code(end))) return editor.replace(statement, 'pass');
    editor.removeLines({ start: source.lineStart(header), end: statement.end });
    const [flag] = entriesBinding(file, TYPE_CHECKING);
    if (
      !flag ||
      topLevelUses(file, TYPE_CHECKING).length > 1 ||
      flag.statement.entries.some((entry) => this.removed.has(entry))
    )
      return;
    if (flag.statement.entries.length === 1) editor.remove(flag.statement);
    else editList(editor, flag.statement.entries, (entry) => entry === flag.entry);
  }

  private async insert(text: string, near: Statement | undefined, isFirst: boolean): Promise<void> {
    const { editor, file } = this;
    if (near && !ownsLines(file.source, near)) {
      editor.insertAt(near.end, `; ${text}`);
      return;
    }
    const leading = importsOf(file).filter((one) => one.header === undefined && this.isLeading(one));
    const anchor = near ?? (isFirst ? undefined : leading.at(-1));
    const isSetOff = !near && anchor?.from?.text === '__future__';
    if (anchor && !isSetOff) {
      editor.insertLines(editor.lineAfter(anchor), indentAt(file.source, anchor.start) + text);
      return;
    }
    const all = await statementsOf(this.analysis, file);
    const first = all.find(
      (node, index) => node.start >= (anchor?.end ?? 0) && !(index === 0 && /^\w?["']/.test(textIn(file, node))),
    );
    const isDefinition = !first || /^(@|(async\s+)?def\b|class\b)/.test(textIn(file, first));
    editor.insertHead(firstCodeLine(this.analysis, file, first), text, isDefinition ? 2 : 1);
  }
}
