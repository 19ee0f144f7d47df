import type { Extent } from '../../workspace/text/source-file.js';

// The flow facts of a file: each way in which its code makes, moves or uses a value, reduced to a few kinds of node.

/**
 * Each kind with its inputs.
 * - `plain`: a value that holds nothing of the project's, such as a number.
 * - `text`: a short string, in which `HOLE` stands for what is filled in.
 * - `name`: what a name means. If the extent is no name, it is an expression that the queries do not describe.
 * - `module`: the exports of the file itself.
 * - `either` (options): any of them.
 * - `member` (object) and `element` (object, key): what is read from a value, under the key `text` if that is known.
 * - `store` (object, value): the same for writing.
 * - `collection` (items): a new list, table or record, with a label for each item.
 * - `function`, `parameter` (function) and `return` (function, value).
 * - `call` (callee, arguments) and `bound` (callee, arguments): a call, and a function with its first arguments given.
 * - `bind` (value): a variable gets a value.
 * - `export` (value): the value stands for the module.
 * - `unused` (values): they go no further.
 */
export type NodeKind =
  | 'plain'
  | 'text'
  | 'name'
  | 'module'
  | 'either'
  | 'member'
  | 'element'
  | 'store'
  | 'collection'
  | 'function'
  | 'parameter'
  | 'return'
  | 'call'
  | 'bound'
  | 'bind'
  | 'export'
  | 'unused';

/**
 * - `null`: a plain value that stands for the lack of one.
 * - `implicit`: a member that the language looks up by itself, or the call of one.
 * - `unpacked`: a member that a pattern takes.
 * - `member`: an element or a store whose key names a member.
 * - `each`: an element that iteration gives.
 * - `method`: an element or a store that a collection's own method makes, which means nothing for other values.
 * - `record`: a collection whose keys are its members.
 * - `joined`: a collection that an operator makes, if its operands are collections.
 * - `rest` and `keywords`: a parameter that collects the other positional or named arguments.
 * - `new`, `raise`, `decorator` and `callback`: how a call is made.
 * - `literal`: a construction that lists fields, and is no call to the reader.
 * - `bare`: a name that is looked up as if it had no receiver.
 * - `modelled`: a call whose effect is spelled out by other nodes, in case the callee is a library's.
 * - `decorated`: a binding of what a decorator made of a declaration.
 */
export type Mode =
  | 'null'
  | 'implicit'
  | 'unpacked'
  | 'member'
  | 'each'
  | 'method'
  | 'record'
  | 'joined'
  | 'rest'
  | 'keywords'
  | 'new'
  | 'literal'
  | 'bare'
  | 'raise'
  | 'decorator'
  | 'callback'
  | 'modelled'
  | 'decorated';

export interface NodeData extends Extent {
  kind: NodeKind;
  /** The numbers of other nodes. */
  inputs: number[];
  text?: string;
  mode?: Mode;
  /** For each argument or item: its name or key, one of the labels below, or null. An element with `SPREAD` reads no collection. */
  labels?: (string | null)[];
  /** For a parameter: its place in the list. For a function: where its name starts. */
  position?: number;
  /** For a binding: where it takes effect, and up to where it has certainly happened. */
  holds?: [from: number, until: number];
  /** For the effect of a library's function: where the name of that function ends. */
  effectOf?: number;
}

export interface FlowFacts {
  nodes: NodeData[];
  loops: Extent[];
  /** Code whose names never run, such as written types. */
  inert: Extent[];
}

export const HOLE = '\0';

/** The labels of what is spread by position, of what is spread by name, and of a table's key itself. */
export const SPREAD = '\0*';
export const SPREAD_NAMED = '\0**';
export const KEY = '\0key';

/** The label of a block that is written after a call's arguments. */
export const BLOCK = '&';

/** The key of one of a function's several results. */
export const resultKey = (position: number) => `\0result ${position}`;

export const isResultKey = (key: string | null | undefined) => key?.startsWith('\0result') === true;

/** The text of the node that holds the object, the key and the descriptor of a property that code installs. */
export const INSTALLS = '\0installs';

export const isSpread = (label: string | null | undefined) => label === SPREAD || label === SPREAD_NAMED;
