import { roles, symbolKinds } from '../../protocol/kinds.js';
import type { Extent } from '../../workspace/text/source-file.js';
import { newScope } from '../extract/scopes.js';
import {
  keywords,
  regionKinds,
  scopeKinds,
  steps,
  traits,
  type Base,
  type Declaration,
  type Expression,
  type Facts,
  type Import,
  type Name,
  type Scope,
} from '../facts.js';
import { has, sections, type extentLists } from './pack.js';
import { PackedBindings } from './packed-bindings.js';
import type { Reader } from './stream.js';

/** Makes each object when it is first referred to, and reads it afterwards, since objects refer to each other. */
class Table<T> {
  private readonly items = new Map<number, T>();

  constructor(
    readonly positions: Uint32Array,
    private readonly blank: () => T,
    private readonly unread: Unread[],
    private readonly read: (item: T, index: number) => void,
  ) {}

  at(index: number): T {
    let item = this.items.get(index);
    if (item === undefined) {
      this.items.set(index, (item = this.blank()));
      this.unread.push({ table: this, index });
    }
    return item;
  }

  fill(index: number): void {
    this.read(this.at(index), index);
  }
}

interface Unread {
  table: Pick<Table<unknown>, 'positions' | 'fill'>;
  index: number;
}

/** Stands in until the field is read. With every common field there from the start, all objects share one shape. */
const unset = undefined as never;

// prettier-ignore
const blankName = (): Name => ({
  start: 0, end: 0, text: '', role: 'read', scope: unset, receiver: unset, call: unset, binds: unset, space: unset,
});

// prettier-ignore
const blankDeclaration = (): Required<Declaration> => ({
  is: 'declaration', start: 0, end: 0, name: unset, kind: 'variable', path: unset, parent: unset, scope: unset,
  body: unset, local: false, headStart: 0, bodyStart: unset, docString: unset, owner: unset, type: unset, value: unset,
  underlying: unset, location: unset, visible: unset, position: unset, conditional: false, bases: unset, parameters: unset, shape: unset,
  arity: unset, namespace: '', traits: unset,
});

// prettier-ignore
const blankImport = (): Required<Import> => ({
  is: 'import', alias: unset, source: unset, imported: unset, target: unset, scope: unset, exported: false, global: false,
});

const blankExpression = (): Expression => ({ name: unset, calls: 0, steps: unset });

/** Reads the parts of what pack.ts wrote for this text. Each part gives the same objects whenever it is read. */
export class Unpacker {
  /** Where the listed names start, in order. */
  readonly nameStarts: Uint32Array;
  /** For each listed declaration: twice the index of its name in `strings`, plus 1 if it is local. */
  readonly declaredNames: Uint32Array;
  readonly strings: readonly string[];
  private readonly sectionStarts: Uint32Array;
  private readonly names: Table<Name>;
  private readonly scopes: Table<Scope>;
  private readonly declarations: Table<Declaration>;
  private readonly imports: Table<Import>;
  private readonly extended: Table<Expression>;
  private readonly unread: Unread[] = [];

  constructor(
    private readonly from: Reader,
    private readonly text: string,
  ) {
    let taken = 0;
    const numbers = () => from.tables[taken++] ?? unset;
    const table = <T>(blank: () => T, read: (item: T, index: number) => void) =>
      new Table(numbers(), blank, this.unread, read);
    this.names = table(blankName, (name, index) => this.readName(name, index));
    this.scopes = table(
      () => newScope('file', 0, 0),
      (scope) => this.readScope(scope),
    );
    this.declarations = table<Declaration>(blankDeclaration, (declaration) => this.readDeclaration(declaration));
    this.imports = table<Import>(blankImport, (entry) => this.readImport(entry));
    this.extended = table(blankExpression, (type) => Object.assign(type, this.expression()));
    [this.sectionStarts, this.nameStarts, this.declaredNames] = [numbers(), numbers(), numbers()];
    this.strings = from.strings;
  }

  head(): Pick<Facts, 'top' | 'namespace' | 'isModule' | 'errors'> & { hasSpellings: boolean } {
    return this.section('head', () => ({
      top: this.scope() ?? unset,
      namespace: this.string(),
      isModule: this.flag(),
      hasSpellings: this.flag(),
      errors: this.all(() => ({ ...this.extent(), message: this.string() })),
    }));
  }

  importList(): Import[] {
    return this.section('imports', () => this.all(this.import));
  }

  extentList(list: (typeof extentLists)[number]): Extent[] {
    return this.section(list, () => this.all(this.extent));
  }

  testList(): Facts['tests'] {
    return this.section('tests', () => this.all(() => ({ ...this.extent(), title: this.extent() })));
  }

  extensionList(): Facts['extensions'] {
    return this.section('extensions', () =>
      this.all(() => ({ type: this.sharedExpression() ?? unset, bases: this.all(this.base) })),
    );
  }

  hosted(): Facts['hosted'] {
    return this.section('hosted', () => {
      const scripts = this.from.list(this.extent);
      return scripts && { scripts, regions: this.all(() => ({ ...this.extent(), is: this.oneOf(regionKinds) })) };
    });
  }

  nameAt(index: number): Name {
    return this.filled(this.names.at(index));
  }

  nameLength(index: number): number {
    this.from.position = this.names.positions[index] ?? 0;
    return this.from.number();
  }

  /** For a listed name, this follows the length, the role and the scope. */
  isBare(index: number): boolean {
    this.nameLength(index);
    this.from.number();
    this.from.number();
    return (this.from.number() & has.receiver) === 0;
  }

  declarationAt(index: number): Declaration {
    return this.filled(this.declarations.at(index));
  }

  /** For each name in the list of bindings at this position: where its own are written. */
  bindingPositions(position: number): Map<string, number> {
    const { from } = this;
    const positions = new Map<string, number>();
    from.position = position;
    for (let names = from.number() - 1; names > 0; names--) {
      positions.set(this.string(), from.position);
      for (let count = from.number() - 1; count > 0; count--) from.number();
    }
    return positions;
  }

  bindingsAt(position: number): (Declaration | Import)[] {
    this.from.position = position;
    return this.filled(this.all(this.binding));
  }

  private section<T>(section: (typeof sections)[number], read: () => T): T {
    this.from.position = this.sectionStarts[sections.indexOf(section)] ?? 0;
    return this.filled(read());
  }

  /** Reads the objects that were referred to in making `value`, and those that they refer to. */
  private filled<T>(value: T): T {
    for (let next = this.unread.pop(); next; next = this.unread.pop()) {
      this.from.position = next.table.positions[next.index] ?? 0;
      next.table.fill(next.index);
    }
    return value;
  }

  private readName(name: Name, index: number): void {
    const { from } = this;
    const length = from.number();
    name.start = index < this.nameStarts.length ? (this.nameStarts[index] ?? 0) : from.number();
    name.end = name.start + length;
    name.text = this.text.slice(name.start, name.end);
    name.role = this.oneOf(roles);
    name.scope = this.scope() ?? unset;
    const parts = from.number();
    if (parts & has.receiver) name.receiver = this.expression();
    if (parts & has.call) name.call = { end: from.number(), arguments: from.list(this.offset) };
    if (parts & has.binds) name.binds = this.binding();
    if (parts & has.space) name.space = from.string();
    if (!(parts & has.rarities)) return;
    if (this.flag()) name.absolute = true;
    if (this.flag()) name.attribute = true;
    if (this.flag()) name.shorthand = true;
    if (this.flag()) name.text = '';
    const isPast = this.flag();
    name.keyword = keywords[from.loose() ?? -1];
    name.narrowed = this.expression() ?? undefined;
    const past = { type: this.expression() ?? undefined, instance: this.expression() ?? undefined };
    if (isPast) name.past = past;
    const spelled = this.optionalExtent();
    if (spelled) [name.spelling, name.text] = [{ ...spelled, form: this.string() }, this.string()];
  }

  private readScope(scope: Scope): void {
    const { from } = this;
    scope.start = from.number();
    scope.end = scope.start + from.number();
    scope.kind = this.oneOf(scopeKinds);
    scope.parent = this.scope();
    scope.onlyParameters = this.flag() || undefined;
    scope.transparent = this.flag() || undefined;
    scope.declaration = this.declaration();
    scope.extended = this.sharedExpression();
    scope.receiver = this.expression();
    scope.wildcards = from.list(this.import);
    const { position } = from;
    if (from.number() > 0) scope.bindings = new PackedBindings(this, position);
  }

  private readDeclaration(declaration: Declaration): void {
    const { from } = this;
    declaration.start = from.number();
    declaration.end = declaration.start + from.number();
    declaration.name = this.name();
    declaration.kind = this.oneOf(symbolKinds);
    declaration.path = this.all(this.string);
    declaration.parent = this.declaration();
    declaration.scope = this.scope() ?? unset;
    declaration.body = this.scope();
    declaration.local = this.flag();
    declaration.headStart = declaration.start + from.number();
    declaration.bodyStart = from.loose();
    declaration.docString = this.optionalExtent();
    declaration.owner = this.sharedExpression();
    declaration.type = this.expression() ?? undefined;
    declaration.value = this.expression() ?? undefined;
    declaration.underlying = this.expression() ?? undefined;
    declaration.location = from.string();
    declaration.visible = this.optionalExtent();
    declaration.position = from.loose();
    declaration.conditional = this.flag();
    declaration.bases = this.all(this.base);
    declaration.parameters = from.list(this.extent);
    const takes = from.list(this.extent);
    if (takes) declaration.shape = { takes, gives: this.all(this.extent) };
    const fewest = from.loose();
    if (fewest !== undefined) declaration.arity = [fewest, from.loose() ?? unset];
    declaration.namespace = this.string();
    declaration.traits = this.all(this.trait);
  }

  private readImport(entry: Import): void {
    entry.alias = this.from.string();
    entry.source = this.from.string();
    entry.imported = this.from.string();
    entry.target = this.expression() ?? undefined;
    entry.scope = this.scope() ?? unset;
    entry.exported = this.flag();
    entry.global = this.flag();
  }

  private expression(): Expression | null | undefined {
    const calls = this.from.number() - 2;
    if (calls < 0) return calls === -1 ? null : undefined;
    return { name: this.name(), calls, steps: this.from.list(this.step) };
  }

  private sharedExpression(): Expression | undefined {
    return this.optional(this.extended);
  }

  private optionalExtent(): Extent | undefined {
    const start = this.from.loose();
    return start === undefined ? undefined : { start, end: this.from.number() };
  }

  private scope(): Scope | undefined {
    return this.optional(this.scopes);
  }

  private declaration(): Declaration | undefined {
    return this.optional(this.declarations);
  }

  private optional<T>(table: Table<T>): T | undefined {
    const index = this.from.number();
    return index === 0 ? undefined : table.at(index - 1);
  }

  private all<T>(read: () => T): T[] {
    return this.from.list(read) ?? [];
  }

  private oneOf<T>(choices: readonly T[]): T {
    return choices[this.from.number()] as T;
  }

  private flag(): boolean {
    return this.from.number() === 1;
  }

  private readonly name = () => this.names.at(this.from.number());
  private readonly import = () => this.imports.at(this.from.number());
  private readonly binding = () => {
    const number = this.from.number();
    return number % 2 === 1 ? this.imports.at(number >>> 1) : this.declarations.at(number >>> 1);
  };

  private readonly base = (): Base => ({
    type: this.expression() ?? unset,
    relation: this.flag() ? 'extends' : 'implements',
    embedded: this.flag(),
  });

  private readonly extent = (): Extent => {
    const start = this.from.number();
    return { start, end: start + this.from.number() };
  };

  private readonly offset = () => this.from.number();
  private readonly string = () => this.from.string() ?? '';
  private readonly step = () => this.oneOf(steps);
  private readonly trait = () => this.oneOf(traits);
}
