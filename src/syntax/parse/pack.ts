import { roles, symbolKinds } from '../../protocol/kinds.js';
import type { Extent } from '../../workspace/text/source-file.js';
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
import { Writer, type Packed } from './stream.js';

/** Which parts of a name follow its extent, role and scope. */
export const has = { receiver: 1, call: 2, binds: 4, space: 8, rarities: 16 };

/** The lists that can be read apart from each other, in the order in which they are written. */
export const extentLists = ['importStatements', 'comments', 'attributes', 'strings'] as const;
export const sections = ['head', 'imports', ...extentLists, 'tests', 'extensions', 'hosted'] as const;

/** Numbers objects as they are met, and remembers where each is written. */
class Table<T> {
  readonly positions: number[] = [];
  private readonly indices = new Map<T, number>();
  private readonly items: T[] = [];

  constructor(
    private readonly out: Writer,
    private readonly write: (item: T) => void,
  ) {}

  indexOf(item: T): number {
    let index = this.indices.get(item);
    if (index === undefined) this.indices.set(item, (index = this.items.push(item) - 1));
    return index;
  }

  /** Writes the objects that have been met since the last call, and returns whether there were any. */
  writeNew(): boolean {
    const { positions, items } = this;
    const hasNew = positions.length < items.length;
    while (positions.length < items.length) this.write(items[positions.push(this.out.position) - 1] as T);
    return hasNew;
  }
}

/**
 * Facts as bytes, which take a twentieth of the memory and can be stored. Each object is a record that unpack.ts can
 * read alone, in the order that this writes.
 */
export function pack(facts: Facts): Packed {
  return new Packer(new Writer(facts.names.length * 16)).facts(facts);
}

class Packer {
  private readonly names: Table<Name>;
  private readonly scopes: Table<Scope>;
  private readonly declarations: Table<Declaration>;
  private readonly imports: Table<Import>;
  private readonly extended: Table<Expression>;
  private listedNames = 0;

  constructor(private readonly out: Writer) {
    this.names = new Table(out, (name) => this.writeName(name));
    this.scopes = new Table(out, (scope) => this.writeScope(scope));
    this.declarations = new Table(out, (declaration) => this.writeDeclaration(declaration));
    this.imports = new Table(out, (entry) => this.writeImport(entry));
    this.extended = new Table(out, (type) => this.expression(type));
  }

  facts(facts: Facts): Packed {
    const { out } = this;
    this.listedNames = facts.names.length;
    // These are numbered first, so that an index into their table is also one into their list.
    for (const name of facts.names) this.names.indexOf(name);
    for (const declaration of facts.declarations) this.declarations.indexOf(declaration);
    const sectionStarts = sections.map((section) => {
      const { position } = out;
      this.writeSection(facts, section);
      return position;
    });
    const tables = [this.names, this.scopes, this.declarations, this.imports, this.extended];
    while (tables.some((table) => table.writeNew()));
    return out.finish([
      ...tables.map(({ positions }) => positions),
      sectionStarts,
      facts.names.map(({ start }) => start),
      facts.declarations.map(({ name, local }) => out.idOf(name.text) * 2 + Number(local)),
    ]);
  }

  private writeSection(facts: Facts, section: (typeof sections)[number]): void {
    const { out } = this;
    switch (section) {
      case 'head':
        this.scope(facts.top);
        out.string(facts.namespace);
        out.number(+facts.isModule);
        out.number(facts.hosted && facts.names.some(({ spelling }) => spelling) ? 1 : 0);
        return out.list(facts.errors, (error) => {
          this.extent(error);
          out.string(error.message);
        });
      case 'imports':
        return out.list(facts.imports, this.import);
      case 'tests':
        return out.list(facts.tests, (test) => [test, test.title].forEach(this.extent));
      case 'extensions':
        return out.list(facts.extensions, ({ type, bases }) => {
          this.sharedExpression(type);
          out.list(bases, this.base);
        });
      case 'hosted':
        out.list(facts.hosted?.scripts, this.extent);
        return out.list(facts.hosted?.regions, (region) => {
          this.extent(region);
          out.number(regionKinds.indexOf(region.is));
        });
      default:
        return out.list(facts[section], this.extent);
    }
  }

  private writeName(name: Name): void {
    const { out } = this;
    const { receiver, call, binds, space, absolute, attribute, shorthand, keyword, past, narrowed, spelling } = name;
    const isRare = absolute ?? attribute ?? shorthand ?? keyword ?? past ?? narrowed ?? spelling;
    out.number(name.end - name.start);
    // The start of a listed name stands in a table.
    if (this.names.positions.length > this.listedNames) out.number(name.start);
    out.number(roles.indexOf(name.role));
    this.scope(name.scope);
    out.number(
      (receiver === undefined ? 0 : has.receiver) |
        (call ? has.call : 0) |
        (binds ? has.binds : 0) |
        (space === undefined ? 0 : has.space) |
        (isRare ? has.rarities : 0),
    );
    if (receiver !== undefined) this.expression(receiver);
    if (call) {
      out.number(call.end);
      out.list(call.arguments, this.offset);
    }
    if (binds) this.binding(binds);
    if (space !== undefined) out.string(space);
    if (!isRare) return;
    for (const flag of [absolute, attribute, shorthand, name.text === '', past]) out.number(flag ? 1 : 0);
    out.loose(keyword && keywords.indexOf(keyword));
    for (const expression of [narrowed, past?.type, past?.instance]) this.expression(expression);
    this.optionalExtent(spelling);
    if (spelling) for (const text of [spelling.form, name.text]) out.string(text);
  }

  private writeScope(scope: Scope): void {
    const { out } = this;
    this.extent(scope);
    out.number(scopeKinds.indexOf(scope.kind));
    this.scope(scope.parent);
    out.number(scope.onlyParameters ? 1 : 0);
    out.number(scope.transparent ? 1 : 0);
    this.declaration(scope.declaration);
    this.sharedExpression(scope.extended);
    this.expression(scope.receiver);
    out.list(scope.wildcards, this.import);
    out.list(scope.bindings && [...scope.bindings], ([text, bindings]) => {
      out.string(text);
      out.list(bindings, this.binding);
    });
  }

  private writeDeclaration(declaration: Declaration): void {
    const { out } = this;
    const { arity, shape } = declaration;
    this.extent(declaration);
    this.name(declaration.name);
    out.number(symbolKinds.indexOf(declaration.kind));
    out.list(declaration.path, this.string);
    this.declaration(declaration.parent);
    this.scope(declaration.scope);
    this.scope(declaration.body);
    out.number(+declaration.local);
    out.number(declaration.headStart - declaration.start);
    out.loose(declaration.bodyStart);
    this.optionalExtent(declaration.docString);
    this.sharedExpression(declaration.owner);
    this.expression(declaration.type);
    this.expression(declaration.value);
    this.expression(declaration.underlying);
    out.string(declaration.location);
    this.optionalExtent(declaration.visible);
    out.loose(declaration.position);
    out.number(declaration.conditional ? 1 : 0);
    out.list(declaration.bases, this.base);
    out.list(declaration.parameters, this.extent);
    out.list(shape?.takes, this.extent);
    if (shape) out.list(shape.gives, this.extent);
    out.loose(arity?.[0]);
    if (arity) out.loose(arity[1]);
    out.string(declaration.namespace);
    out.list(declaration.traits, this.trait);
  }

  private writeImport(entry: Import): void {
    for (const text of [entry.alias, entry.source, entry.imported]) this.out.string(text);
    this.expression(entry.target);
    this.scope(entry.scope);
    this.out.number(+entry.exported);
    this.out.number(+entry.global);
  }

  private expression(expression: Expression | null | undefined): void {
    const { out } = this;
    if (!expression) return out.number(expression === null ? 1 : 0);
    out.number(expression.calls + 2);
    this.name(expression.name);
    out.list(expression.steps, this.step);
  }

  /** A block's members, its scope and its extension all hold the one object for the type that it extends. */
  private sharedExpression(type: Expression | undefined): void {
    this.out.number(type ? this.extended.indexOf(type) + 1 : 0);
  }

  private optionalExtent(extent: Extent | undefined): void {
    this.out.loose(extent?.start);
    if (extent) this.out.number(extent.end);
  }

  private scope(scope: Scope | undefined): void {
    this.out.number(scope ? this.scopes.indexOf(scope) + 1 : 0);
  }

  private readonly name = (name: Name) => this.out.number(this.names.indexOf(name));
  private readonly import = (entry: Import) => this.out.number(this.imports.indexOf(entry));
  private readonly declaration = (declaration: Declaration | undefined) =>
    this.out.number(declaration ? this.declarations.indexOf(declaration) + 1 : 0);

  private readonly binding = (binding: Declaration | Import) => {
    this.out.number(
      binding.is === 'import' ? this.imports.indexOf(binding) * 2 + 1 : this.declarations.indexOf(binding) * 2,
    );
  };

  private readonly base = ({ type, relation, embedded }: Base) => {
    this.expression(type);
    this.out.number(relation === 'extends' ? 1 : 0);
    this.out.number(embedded ? 1 : 0);
  };

  private readonly extent = ({ start, end }: Extent) => {
    this.out.number(start);
    this.out.number(end - start);
  };

  private readonly offset = (offset: number) => this.out.number(offset);
  private readonly string = (text: string) => this.out.string(text);
  private readonly step = (step: (typeof steps)[number]) => this.out.number(steps.indexOf(step));
  private readonly trait = (trait: (typeof traits)[number]) => this.out.number(traits.indexOf(trait));
}
