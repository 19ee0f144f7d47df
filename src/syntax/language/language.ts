import type { HostRules } from './host.js';

/** How the text of an import becomes files; each style has a file in modules/. */
export interface ModuleRules {
  style: 'paths' | 'dotted' | 'folders' | 'tree' | 'includes' | 'files';
  /** Tried after the path, in order. */
  extensions: string[];
  /** Files that stand for their folder. */
  indexNames: string[];
  /** Endings that an import may write for a file that really ends otherwise, such as `.js` for `.ts`. */
  droppedExtensions?: string[];
  /** Whether what a module imports can be imported from it in turn. */
  importsAreExported?: boolean;
  /** What a module does not export is visible only to itself and the modules below it. */
  privateToSubtree?: boolean;
  /** The file at the root of a package, which gives its name. */
  manifest?: string;
  /** A regular expression for a module that the manifest declares, with the groups `name` and `path`. */
  manifestModules?: string;
  /** The files that may map a dotted package name to a folder of another name. */
  packageMaps?: string[];
  /** From the ending of a file that only declares types, to that of the file with its code. */
  stubs?: Record<string, string>;
  /** The standard library's top-level modules, separated by spaces. */
  standard?: string;
}

export interface ResolutionRules {
  /** Which files see each other's top-level names without an import. Default: none. */
  sharing?: 'folder' | 'namespace' | 'scripts';
  /** Where a bare name can mean a member of the class around it: only directly in its body, or in its methods too. */
  bareMembers?: 'body' | 'methods';
  /**
   * How a namespace sees others. `nested`, the default: it sees into all that its name implies. Otherwise it sees only
   * its own names, and a path starts in it (`relative`) or at the root (`absolute`). With `lexical`, a path starts
   * at the root, and a bare name means only what the scopes around it bind.
   */
  namespaces?: 'nested' | 'relative' | 'absolute' | 'lexical';
  /** Names are bound in more ways than the queries describe, so what is not proved to mean one declaration is unsure. */
  openNames?: boolean;
  /** A local that has no value yet, or is called and holds no function, gives way to an outer namesake. */
  localsFallThrough?: boolean;
  /** The member that runs when a type or a value is called. */
  callMember?: string;
  /** Code may run with an instance that no scope shows, so a bare name that nothing binds may be any type's member. */
  implicitReceivers?: boolean;
  /** A regular expression for files with `global` imports, and the ending of the file that marks how far those hold. */
  globalImports?: { declared: string; projectFile: string };
  /** The ending that an attribute may leave off its type's name. */
  attributeSuffix?: string;
  /** A local is visible only after its declaration, and a later one of the same name is another variable. */
  sequentialLocals?: boolean;
  /** Functions of one name in one scope are different symbols, told apart by their parameters. */
  overloading?: boolean;
  /** A call also chooses the overload whose parameters have exactly the types of its arguments, as C++ writes them. */
  exactOverloads?: boolean;
  /** A call chooses among overloads by the labels of its arguments. */
  argumentLabels?: boolean;
  /** A type can gain members and bases in other files than its own. */
  membersApart?: boolean;
  /** Bases are searched in the C3 order, not depth first. */
  linearized?: boolean;
  /** Which overriding or overridden members' uses count as uses of a member; see docs/grammars.md. */
  overrides?: 'below' | 'all' | 'calls';
  /**
   * Set if a type implements every interface whose methods it has. Two regular expressions spare parsing every file:
   * one finds an interface with methods, and the first group of the other may be an embedded type.
   */
  implicitInterfaces?: { declared: string; embedded: string };
  /** A method with the name of its type is a constructor, and that name is a use of the type. */
  constructorsNamedAfterType?: boolean;
  /** Regular expressions for the name or text of a file that only some builds use. Names in `except` have no twins. */
  conditionalFiles?: { name?: string; text?: string; except?: string[] };
  /** A regular expression for a file that may bind a name once for each of several builds. */
  conditionalItems?: string;
  /** A regular expression for the macros whose arguments are ordinary code. Others may make anything of a word. */
  plainMacros?: string;
  /** A variable without a written type may be given a value of another type later. */
  untypedVariables?: boolean;
  /** A function whose `prototype` is given members is a type. */
  prototypes?: boolean;
  /** A regular expression for the library types whose values may have anyone's members, such as Python's `Any`. */
  openTypes?: string;
  /** The objects whose members are the top-level names of scripts. */
  globalObjects?: string[];
  modules?: ModuleRules;
}

/** How to outline and edit a format that has sections or keys, and no code. */
export interface DocumentRules {
  /** A reader that is built in, and takes the place of a parser and its queries. */
  reader?: 'commonmark';
  /** A regular expression for what is left out of a name, such as its quotes. */
  markup?: string;
  /** New text is not indented to fit its place. */
  verbatim?: boolean;
  /** No two keys of one parent may have the same name. */
  uniqueKeys?: boolean;
  /** A strict parser, which must accept the file after an edit if it did before. */
  validator?: 'json' | 'toml';
}

/** A `language.json`. docs/grammars.md describes each key. */
export interface LanguageFile {
  name: string;
  /** Languages of one family can refer to each other's code. Default: the name. */
  family?: string;
  /** The language needs another server than the rest of its family. */
  ownServer?: boolean;
  wasm: string;
  /** The npm package that a shipped grammar's `wasm` comes from. */
  wasmPackage?: string;
  /** From extension to LSP language id. */
  extensions: Record<string, string>;
  /** From another language's extension to a regular expression: a file whose text matches is in this language. */
  claims?: Record<string, string>;
  fileNames?: string[];
  shebangs?: string[];
  /** Further ids that editors use for this language. */
  languageIds?: string[];
  /** Extensions whose files are often minified. */
  minifiable?: string[];
  /** Regular expressions for text that the grammar cannot read, which is parsed as spaces. */
  blanks?: string[];
  /** Types of node that indentation delimits. An edit may not leave one empty, or its statements out of line. */
  indentedBlocks?: string[];
  /** For a type of node that the grammar accepts anywhere: the types of which one must be around it. */
  requiredAncestors?: Record<string, string[]>;
  queries: string[];
  /** What the name of a member starts with if only its own file can use it. */
  privatePrefix?: string;
  /** The families whose functions this language can call, or be called by, under their own names. */
  linksWith?: string[];
  /** Names that make a method a constructor. */
  constructorNames?: string[];
  resolution?: ResolutionRules;
  /** Set for a format that only has an outline. */
  document?: DocumentRules;
}

export interface Language extends LanguageFile {
  family: string;
  folder: string;
  /** For a host format. All else but the name and the extensions is then that of its guest, whose files end in `guest`. */
  host?: HostRules & { guest: string };
  resolution: ResolutionRules;
}
