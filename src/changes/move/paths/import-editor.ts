import { getOrCreate, groupBy } from '../../../base/collections.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { editList, indentAt, ownsLines, type LineEditor } from '../core/line-editor.js';
import {
  importsOf,
  NAMESPACE,
  printSpecifier,
  type Format,
  type Specifier,
  type Statement,
  type Written,
} from './statements.js';

export interface Addition extends Specifier, Pick<Statement, 'form' | 'keyword' | 'loader'> {
  source: string;
  /** The whole statement has the word `type`. */
  isTypeOnly?: boolean;
  /** A default import that is written without braces. */
  isBare?: boolean;
  attributes?: string;
  /** The statement that it comes from, and that a new one follows. */
  near?: Statement;
}

const isUnbraced = (one: Addition) => one.imported === NAMESPACE || one.isBare === true;

/** Adds names to one file's imports and removes others, with as few changes to its lines as that takes. */
export class ImportEditor {
  private readonly removed = new Set<Written>();
  private readonly additions: Addition[] = [];

  /** `firstLine` is where imports go if the file has none. */
  constructor(
    private readonly file: ParsedFile,
    private readonly editor: LineEditor,
    private readonly format: Format,
    private readonly firstLine: number,
  ) {}

  remove(specifier: Written): void {
    this.removed.add(specifier);
  }

  add(addition: Addition): void {
    const isSame = (one: Addition) =>
      one.local === addition.local &&
      one.form === addition.form &&
      (one.near?.isTop === false ? one.near === addition.near : addition.near?.isTop !== false);
    if (!this.additions.some(isSame)) this.additions.push(addition);
  }

  /** Whether any statement of an ES module is left or added. */
  get hasAny(): boolean {
    const remains = ({ specifiers }: Statement) =>
      specifiers.length === 0 || specifiers.some((one) => !this.removed.has(one));
    return this.additions.length > 0 || importsOf(this.file).some(remains);
  }

  finish(): void {
    const statements = importsOf(this.file);
    const appended = new Map<Statement, Addition[]>();
    const fresh: Addition[] = [];
    for (const addition of this.additions) {
      const host = statements.find((statement) => this.canTake(statement, addition));
      if (host) getOrCreate(appended, host, (): Addition[] => []).push(addition);
      else fresh.push(addition);
    }
    const keyOf = (one: Addition) =>
      [
        one.form,
        one.source,
        one.isTypeOnly === true,
        one.imported === NAMESPACE || (one.isBare && one.form === 'require') ? one.local : '',
        one.near?.isTop === false ? one.near.start : '',
      ].join();
    const groups = [...groupBy(fresh, keyOf).values()];
    for (const statement of statements) {
      const gone = statement.specifiers.filter((one) => this.removed.has(one));
      const added = appended.get(statement) ?? [];
      if (gone.length + added.length === 0) continue;
      const isEmptied = gone.length === statement.specifiers.length && added.length === 0;
      const successor = isEmptied ? groups.find((group) => replaces(group, statement)) : undefined;
      if (successor?.[0] && statement.source) {
        this.editor.replace(statement.source, successor[0].source);
        groups.splice(groups.indexOf(successor), 1);
      } else if (isEmptied) this.editor.remove(statement);
      else this.editSpecifiers(statement, added);
    }
    for (const group of groups) this.insert(group);
  }

  private canTake(statement: Statement, addition: Addition): boolean {
    const { form, source, isType, isTop, specifiers, loader } = statement;
    return (
      isTop &&
      addition.near?.isTop !== false &&
      !isUnbraced(addition) &&
      specifiers.some(({ isBraced }) => isBraced) &&
      form === addition.form &&
      source?.text === addition.source &&
      isType === (addition.isTypeOnly === true) &&
      (form !== 'require' ||
        (loader === (addition.loader ?? 'require') && statement.start <= (addition.near?.start ?? Infinity)))
    );
  }

  private editSpecifiers({ form, specifiers, braces }: Statement, added: readonly Addition[]): void {
    const isRemoved = (one: Written) => this.removed.has(one);
    const listed = specifiers.filter(({ isBraced }) => isBraced);
    const [first, second] = specifiers;
    const rest = braces ?? second;
    if (first && !first.isBraced && rest) {
      if (isRemoved(first)) this.editor.replace({ start: first.start, end: rest.start }, '');
      else if (added.length === 0 && specifiers.slice(1).every(isRemoved))
        return this.editor.replace({ start: first.end, end: rest.end }, '');
    }
    editList(
      this.editor,
      listed,
      isRemoved,
      added.map((one) => printSpecifier(form, one)),
    );
  }

  private insert(group: readonly Addition[]): void {
    const { editor, file } = this;
    const text = this.print(group);
    const near = group[0]?.near;
    if (near && !ownsLines(file.source, near)) return editor.insertAt(near.start, `${text.replace(/;?$/, ';')} `);
    if (near) return editor.insertLines(editor.lineAfter(near), indentAt(file.source, near.start) + text);
    // A `require` must come before the code that needs it, so only the first run of them counts.
    const leading = importsOf(file).filter(
      ({ form, isTop, source }) => isTop && source && (form !== 'export' || group[0]?.form === 'export'),
    );
    const isBroken = (one: Statement, index: number) =>
      one.form === 'require' &&
      file
        .declaredIn({ start: leading[index - 1]?.end ?? 0, end: one.start })
        .some((other) => other.body !== undefined);
    const broken = leading.findIndex(isBroken);
    const last = (broken < 0 ? leading : leading.slice(0, broken)).at(-1);
    const bare = file.facts.importStatements.findLast(({ start }) =>
      /^import\s*['"]/.test(file.source.text.slice(start, start + 9)),
    );
    const anchor = bare && bare.start > (last?.start ?? -1) ? bare : last;
    if (anchor) editor.insertLines(editor.lineAfter(anchor), text);
    else editor.insertHead(this.firstLine, text);
  }

  private print(group: readonly Addition[]): string {
    const { quote, semicolon, padding } = this.format;
    const [{ form, source, isTypeOnly, attributes = '', keyword = this.format.keyword, loader = 'require' }] =
      group as [Addition];
    const listed = group.filter((one) => !isUnbraced(one)).map((one) => printSpecifier(form, one));
    const braces = listed.length > 0 ? [`{${padding}${listed.join(', ')}${padding}}`] : [];
    const single = group.filter(isUnbraced);
    if (form === 'require') {
      const member = single[0] && single[0].imported !== NAMESPACE ? `.${single[0].imported}` : '';
      return `${keyword} ${single[0]?.local ?? braces.join('')} = ${loader}(${quote}${source}${quote})${member}${semicolon}`;
    }
    const names = [
      ...single.map(({ imported, local }) => (imported === NAMESPACE ? `* as ${local}` : local)),
      ...braces,
    ];
    return `${form} ${isTypeOnly ? 'type ' : ''}${names.join(', ')} from ${quote}${source}${quote}${attributes}${semicolon}`;
  }
}

/** Whether the new statement is the old one with another path. */
const replaces = (group: readonly Addition[], statement: Statement) =>
  group.length === statement.specifiers.length &&
  group.every(
    (one) =>
      one.near === statement &&
      one.form === statement.form &&
      statement.specifiers.some(({ imported, local }) => imported === one.imported && local === one.local),
  );
