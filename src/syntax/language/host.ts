// A `host.json`: a format whose files hold code of another language, its guest. docs/components.md describes each key.

/** What the groups of a rule's regular expressions become. */
export interface Translation {
  /** Code of the guest, in which `$group` stands for the text of a group. Without it, the match is plain text. */
  code?: string;
  /** The code that ends the block which `code` opens. */
  close?: string;
  /** It ends the innermost block before its own code. */
  ends?: boolean;
  /** The group `names` is declared for the element's content, or also for its other attributes. */
  binds?: 'content' | 'element';
  /** What replaces the whole match if its name is renamed. It may have groups, `$&`, `NAME` and `KEBAB`. */
  renamed?: string;
}

export interface AttributeRule extends Translation {
  name: string;
  /** With `null`, the attribute must have no value. */
  value?: string | null;
  /** The value must be one expression in the format's delimiters, which are left out of it. */
  isExpression?: boolean;
  /** It may hold code that the rules cannot read. */
  isUnread?: boolean;
}

export interface ExpressionRule extends Translation {
  match: string;
}

export interface ElementRule {
  /** It is tested against the whole opening tag. */
  match: string;
  /** The rule holds only outside all other elements. */
  isTop?: boolean;
  /** A `script` shares the file's top level, and a `module` has a scope of its own. */
  holds: 'script' | 'module' | 'text' | 'unread';
  /** What the script exports is set or read by name, without an import. */
  exposes?: boolean;
}

export interface HostRules {
  syntax: 'markup' | 'cells';
  /** It also takes the files whose name ends so. */
  fileEnding?: string;
  /** Each file is a module whose default export is a component. */
  isComponent?: boolean;
  /** Text that is not read, wherever it stands outside code. A script that has some is not read either. */
  placeholders?: string;
  /** Its first group is a script at the start of the file. */
  frontMatter?: string;
  delimiters?: [open: string, close: string];
  /** The head of a block, which starts with `@` and is an expression without delimiters. */
  heads?: string;
  /** An expression may hold elements. */
  nestsMarkup?: boolean;
  elements?: ElementRule[];
  attributes?: AttributeRule[];
  expressions?: ExpressionRule[];
  /** The tags that are names in the code, and the other tags whose attributes may be keys. */
  componentTags?: string;
  tagsWithProps?: string;
  /** Below a folder of this name, a tool may join a component's path to a tag, with one of the prefixes or none. */
  componentFolder?: string;
  tagPrefixes?: string[];
  /** A tag may write `MyButton` as `my-button`. */
  kebabCase?: boolean;
  /** Unless the file matches this, its template does not see what its scripts declare. */
  seesScripts?: string;
  /** A name in the template that nothing binds may be a member of the component. */
  bareMembers?: boolean;
  /** Every name is a member of the class whose decorator has the file's path after this text. */
  ownedBy?: string;
  /** Its groups are the names that such a template declares. They stay undecided in the whole file. */
  locals?: string;
  /** This prefix makes of a variable the value that it holds. */
  sigil?: string;
  /** The names that the format's compiler provides, tested against the name and the text after it. */
  builtIns?: string;
  /** With this, a template sees no other global names of its guest. */
  globals?: string;
  /** The top-level names that the framework looks for. */
  entryPoints?: string;
  /** The members that a component is given without their names. */
  implicitProps?: string;
  /** With this, an outline lists these tags by their text, and other elements by their id. */
  headings?: string;
  /** The tags whose element ends where the next of its kind starts. */
  unclosedTags?: string;
  /** These are tested against a cell's language, or else its type. Any other cell is not read. */
  codeCells?: string;
  textCells?: string;
  /** The text of a code cell that is in another language. */
  unreadCells?: string;
  /** The parts of a cell that are not code of the guest. Code follows one that has the group `prefix`. */
  magics?: string;
  /** It stands in for a magic. */
  emptyStatement?: string;
  /** A line that runs another file in the notebook's own scope. */
  runsOthers?: string;
}

export interface HostFile extends HostRules {
  name: string;
  extensions: Record<string, string>;
  /** It takes the files of another host format that match. */
  claims?: Record<string, string>;
  /** These words stand for parts that several regexes have. */
  terms?: Record<string, string>;
  /** The first language whose `when` matches the file's text is its guest. The last needs no `when`. */
  guests: { language: string; when?: string }[];
}
