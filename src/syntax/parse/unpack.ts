import { roles, symbolKinds } from '../../protocol/kinds.js';
import type { Extent } from '../../workspace/text/source-file.js';
import { newScope } from '../extract/scopes.js';
import {
  keywords,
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
import { has } from './pack.js';
import { Reader, type Packed } from './stream.js';

/** Makes each object when it is first referred to, and remembers which are still blank. */
class Table<T> {
  private readonly items: T[] = [];
  private filled = 0;

  constructor(private readonly blank: () => T) {}

  at(index: number): T {
    if (index === this.items.length) this.items.push(this.blank());
    return this.items[index] as T;
  }

  next(): T | undefined {
    return this.filled < this.items.length ? this.items[this.filled++] : undefined;
  }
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

/** The facts that pack.ts wrote for this text. */
export function unpack(packed: Packed, text: string): Facts {
  return new Unpacker(new Reader(packed), text).facts();
}

class Unpacker {
  private readonly names = new Table(blankName);
  private readonly scopes = new Table(() => newScope('file', 0, 0));
  private readonly declarations = new Table<Declaration>(blankDeclaration);
  private readonly imports = new Table<Import>(blankImport);
  private readonly extended = new Table((): Expression => ({ name: unset, calls: 0, steps: unset }));

  constructor(
    private readonly from: Reader,
    private readonly text: string,
  ) {}

  facts(): Facts {
    const facts: Facts = {
      top: this.scope() ?? unset,
      names: this.all(this.name),
      declarations: this.all(() => this.declaration() ?? unset),
      imports: this.all(this.import),
      importStatements: this.all(this.extent),
      comments: this.all(this.extent),
      attributes: this.all(this.extent),
      strings: this.all(this.extent),
      tests: this.all(() => ({ ...this.extent(), title: this.extent() })),
      extensions: this.all(() => ({ type: this.sharedExpression() ?? unset, bases: this.all(this.base) })),
      namespace: this.string(),
      isModule: this.flag(),
      errors: this.all(() => ({ ...this.extent(), message: this.string() })),
    };
    while (this.readNext());
    return facts;
  }

  private readNext(): boolean {
    const name = this.names.next();
    if (name) return (this.readName(name), true);
    const declaration = this.declarations.next();
    if (declaration) return (this.readDeclaration(declaration), true);
    const scope = this.scopes.next();
    if (scope) return (this.readScope(scope), true);
    const entry = this.imports.next();
    if (entry) return (this.readImport(entry), true);
    const type = this.extended.next();
    if (type) Object.assign(type, this.expression());
    return type !== undefined;
  }

  private readName(name: Name): void {
    const { from } = this;
    name.start = from.number();
    name.end = name.start + from.number();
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
    for (let count = from.number(); count > 0; count--)
      (scope.bindings ??= new Map()).set(this.string(), this.all(this.binding));
    scope.wildcards = from.list(this.import);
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
  private readonly binding = () => this.declaration() ?? this.import();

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
