import type { Role, SymbolKind } from '../protocol/kinds.js';
import { contains, type Extent } from '../workspace/text/source-file.js';

// What one parse yields. Offsets are UTF-16 units. A new field needs its place in pack/ too.

/** An expression, reduced to its last name and how often that is called: `a.b()` is `b`, called once. */
export interface Expression {
  name: Name;
  calls: number;
  /** What happens to the name's value, in order, when that is more than its calls. */
  steps?: Step[];
}

/**
 * - `collection`: a list, option or the like of it, which has a library's members.
 * - `element`: what such a collection holds.
 * - `pointee`: the same, but anything else stays as it is, since pointers are not told from what they point to.
 * - `class`: the class that it is an instance of.
 */
export const steps = ['call', 'collection', 'element', 'pointee', 'class'] as const;
export type Step = (typeof steps)[number];

/** Words for the instance, its bases, and the module that holds the word, the one above that, and the topmost. */
export const keywords = ['self', 'super', 'module', 'parent', 'root'] as const;

/** How a host format writes a name: a rename replaces the extent with `form`, which has `NAME` or `KEBAB` in it. */
export interface Spelling extends Extent {
  form: string;
}

/**
 * The parts of a host file that its names do not account for.
 * - `unread`: it may be code of any kind.
 * - `text`: it is no code.
 * - `key`: it may name a member or a component's prop, as an attribute does.
 * - `unbound`: a name that nothing in the file binds, and that may still mean another file's export.
 */
export const regionKinds = ['unread', 'text', 'key', 'unbound'] as const;

export interface Region extends Extent {
  is: (typeof regionKinds)[number];
}

/** One identifier in code. */
export interface Name extends Extent {
  text: string;
  role: Role;
  /** Where the search for its declaration starts. */
  scope: Scope;
  /** What it is a member of; null when that cannot be told from syntax. Absent for a bare name. */
  receiver?: Expression | null;
  /** It is looked up in the root namespace, whatever is around it. */
  absolute?: boolean;
  /** It names an attribute, and may leave off the language's suffix for those. */
  attribute?: boolean;
  /** It names a key and a value at once, as in `{ total }`. */
  shorthand?: boolean;
  keyword?: (typeof keywords)[number];
  /** For a `super` that says where to look: past which class, among the ancestors of which value. */
  past?: { type?: Expression; instance?: Expression };
  /** Names in different spaces never mean each other, as a field and a method may not. Absent: any. */
  space?: string;
  /** The type that a test around it has proved it to have. */
  narrowed?: Expression;
  /** Set when this name declares or imports something. */
  binds?: Declaration | Import;
  /** For a callee: where the call ends, and where each of its arguments starts. */
  call?: { end: number; arguments?: number[] };
  /** With this, `text` may differ from what the file has. */
  spelling?: Spelling;
}

export const scopeKinds = ['file', 'namespace', 'class', 'function', 'block'] as const;

/** What each name is bound to in one scope. */
export interface Bindings extends Iterable<[string, (Declaration | Import)[]]> {
  get(text: string): (Declaration | Import)[] | undefined;
  has(text: string): boolean;
}

export interface Scope extends Extent {
  kind: (typeof scopeKinds)[number];
  parent?: Scope;
  /** It holds only the parameters of a template; what else is declared in it binds around it. */
  onlyParameters?: boolean;
  /** It has no instance of its own: a closure, or a literal outside its methods. */
  transparent?: boolean;
  /** The declaration whose body this is. */
  declaration?: Declaration;
  /** The type that this block adds members to, as Rust's `impl` does. */
  extended?: Expression;
  /** The value that is the instance in this block; null when that cannot be told from syntax. */
  receiver?: Expression | null;
  bindings?: Bindings;
  wildcards?: Import[];
}

/** A scope, and then each one around it. */
export function* outward(innermost: Scope): Generator<Scope> {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) yield scope;
}

export interface Base {
  type: Expression;
  relation: 'extends' | 'implements';
  /** It is also a field, under the base's own name. */
  embedded?: boolean;
}

/** The extent is the whole declaration, with decorators and `export` but without the comment above it. */
export interface Declaration extends Extent {
  is: 'declaration';
  name: Name;
  kind: SymbolKind;
  path: string[];
  parent?: Declaration;
  /** The scope that it binds in. */
  scope: Scope;
  /** Its own scope, which holds its members or its parameters. */
  body?: Scope;
  /** A parameter or local variable, which no outline lists. */
  local: boolean;
  /** Where the signature starts: after any others that only announce it. */
  headStart: number;
  bodyStart?: number;
  docString?: Extent;
  /** The type that it is a member of, when it is declared outside that type's body. */
  owner?: Expression;
  /** Its written type, or a function's return type. */
  type?: Expression;
  value?: Expression;
  /** For a type that is defined as a collection: that collection. */
  underlying?: Expression;
  /** For a module whose code is in another file: that file's path, if it is written. */
  location?: string;
  /** For a local: where it can be used, if not from its end on. */
  visible?: Extent;
  /** For a parameter: its place in the list. */
  position?: number;
  /** Whether it is compiled depends on a condition. */
  conditional?: boolean;
  bases: Base[];
  parameters?: Extent[];
  /** The written types of a method's parameters and results, where types fit interfaces by shape. */
  shape?: { takes: Extent[]; gives: Extent[] };
  /** The fewest and most arguments that it takes. */
  arity?: [number, number];
  /** The namespace that it is declared in, dotted, where the language has those. */
  namespace: string;
  traits: Trait[];
}

/**
 * - `self`: a parameter that holds the instance.
 * - `signature`: one of several signatures of the next declaration with this name.
 * - `prototype`: announces a symbol that is defined elsewhere.
 * - `private`: invisible to other files.
 * - `hoisted`: binds in the enclosing function, or in a block on the way there that has its name already.
 * - `member`: binds in the enclosing class wherever it is written, as `self.x = 1` does.
 * - `parameter`: a member that is also visible by its bare name where it is written.
 * - `argument`: a parameter in a type's head. It is no member, and methods do not see it.
 * - `captured`: an `argument` that methods do see, unless a member has its name.
 * - `partial`: one type with all the others that have this trait and its full name.
 * - `leaks`: its members are visible around it too, as a C enum's are.
 * - `redeclares`: in a scope that has a variable of this name already, it is that variable.
 * - `yields`: a namesake wins over it wherever a use does not ask for its space, as a typedef does over a C tag.
 * - `global`: other files can use it without an import. A module with this trait gives its macros to its parent.
 * - `ambient`: only describes what other code defines, perhaps outside the workspace.
 * - `augments`: in a block that adds to what is declared elsewhere.
 * - `dispatched`: a callback or an implementation, which a call of any namesake may reach.
 * - `specialization`: takes the place of a template for some of its arguments.
 * - `exported`: marked as part of the file's public face.
 * - `exposed`: a framework, or the users of a component, reach it by its name without an import.
 * - `test`: a test function.
 * - `typeOnly`: a member that only a type checker sees, so that the inherited one runs in its place.
 */
export const traits = [
  'self',
  'signature',
  'prototype',
  'private',
  'hoisted',
  'member',
  'parameter',
  'argument',
  'captured',
  'partial',
  'leaks',
  'redeclares',
  'yields',
  'global',
  'exported',
  'test',
  'typeOnly',
  'ambient',
  'augments',
  'exposed',
  'dispatched',
  'specialization',
] as const;
export type Trait = (typeof traits)[number];

/** An import or export: a local or exported name for something declared elsewhere. */
export interface Import {
  is: 'import';
  /** The name that it goes by here; absent for a wildcard. */
  alias?: string;
  /** The module, as written. */
  source?: string;
  /** What is taken from the module; absent for the module itself. */
  imported?: string;
  /** In place of a source: the expression that it stands for. */
  target?: Expression;
  scope: Scope;
  /** Visible to importers of this file. */
  exported: boolean;
  /** It holds in every file of the project. */
  global: boolean;
}

export interface Test extends Extent {
  title: Extent;
}

export interface Facts {
  top: Scope;
  /** All of these are in the order of the text. */
  names: Name[];
  declarations: Declaration[];
  imports: Import[];
  importStatements: Extent[];
  comments: Extent[];
  /** Decorators, annotations and the like. */
  attributes: Extent[];
  strings: Extent[];
  /** Tests that are not declarations, such as `test("title", …)`. */
  tests: Test[];
  /** Bases given apart from their type's declaration, as in Rust's `impl Trait for Type`. */
  extensions: { type: Expression; bases: Base[] }[];
  /** The namespace that the whole file declares, dotted. */
  namespace: string;
  /** Whether it imports or exports anything. */
  isModule: boolean;
  errors: (Extent & { message: string })[];
  /** For a file of a host format. The regions are in order and do not overlap. */
  hosted?: { regions: Region[]; scripts: Extent[] };
}

/** An offset past every file's end. Infinity would make the engine store all offsets as boxed floats. */
export const NO_END = 2 ** 30 - 1;

/** The export that stands for the module itself, as `module.exports = f` gives. */
export const WHOLE_MODULE = '=';

export const DEFAULT_EXPORT = 'default';

export const inOneSpace = (a: Name, b: Name) => a.space === undefined || b.space === undefined || a.space === b.space;

export const isArgument = (binding: Declaration | Import) =>
  binding.is === 'declaration' && binding.local && binding.traits.includes('argument');

export const isInParameters = ({ scope, name }: Declaration) =>
  scope.declaration?.parameters?.some((one) => contains(one, name.start)) === true;

/** Also true for what an anonymous function takes, and for a receiver or a named result. */
export const isInFunctionHead = ({ local, scope, name, traits, value }: Declaration) =>
  local &&
  scope.kind === 'function' &&
  name.start < (scope.declaration?.bodyStart ?? (traits.includes('hoisted') || value ? 0 : NO_END));

/** A module that is mixed into classes holds members too, though it is a namespace. */
export const isMember = (declaration: Declaration) => {
  const { scope, owner, kind } = declaration;
  if (scope.kind === 'class') return !isArgument(declaration);
  return owner !== undefined || kind === 'method' || (kind === 'property' && scope.kind === 'namespace');
};

/** A property whose code runs when it is read or written. */
export const isAccessor = ({ kind, body }: Declaration) => kind === 'property' && body?.kind === 'function';
