import type { FlowNode } from '../../syntax/parse/flow-file.js';
import { declaredKey, type Declared, type ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { Meaning } from '../../syntax/resolve/meaning.js';
import type { Span } from '../../workspace/text/source-file.js';
import type { Step } from './step.js';

// What an expression can be, and what becomes of a value.

export interface FunctionValue {
  is: 'function';
  /** An anonymous function has only a node. */
  declared?: Declared;
  node?: FlowNode;
  /** How many arguments it has been given already. It is -1 for a method that still needs its instance. */
  shift: number;
  /** It stands in for another function, which is followed itself, so its arguments and results are not. */
  isWrapper?: boolean;
  /** The member of a base that the code names, where this one overrides it. */
  via?: Declared;
}

/** Unless it `isExact`, it may be of a subclass. All instances of a class count as one value. */
export interface TypeValue {
  is: 'class' | 'instance';
  type: Declared;
  isExact: boolean;
  /** A call that makes the instance. Only a search that separates instances finds all of them. */
  site?: FlowNode;
}

/** All that one place in the code makes count as one value. */
export interface CollectionValue {
  is: 'collection';
  node: FlowNode;
}

export type Value =
  | FunctionValue
  | TypeValue
  | CollectionValue
  | { is: 'module'; meaning: Meaning; from: ParsedFile }
  | { is: 'text'; node: FlowNode }
  /** It is a constant or a library's own, and nothing of the project's. With `isNull`, it only holds the place of a value. */
  | { is: 'plain'; isNull?: boolean }
  /** A library gave it, so it may be anything that the library was given. */
  | { is: 'foreign'; call?: FlowNode }
  /** Code outside the workspace may pass it. With `isAlone`, no code inside it passes anything. */
  | { is: 'outside'; isAlone?: boolean }
  | { is: 'unknown' };

export const [PLAIN, NULL, FOREIGN, OUTSIDE, UNKNOWN] = [
  { is: 'plain' },
  { is: 'plain', isNull: true },
  { is: 'foreign' },
  { is: 'outside' },
  { is: 'unknown' },
] as const;

/** A place at which a value goes into an instance, or comes out of one, by way of a call or a member. */
export interface Crossing {
  /** It gives the instance, if there is one. */
  node: FlowNode;
  isEntry: boolean;
}

/** Only the latest are kept, since a value can go round in a loop. */
const MOST_CROSSINGS = 8;

/** How a conclusion was reached. It is not `sure` if some link on the way is only a matching name. */
export interface Evidence {
  sure: boolean;
  step?: Step;
  crossings?: readonly Crossing[];
}

export interface Fact extends Evidence {
  value: Value;
}

/** What becomes of a value at a node. */
export interface Use extends Evidence {
  /**
   * - `called`: the node is its call, or binds its first arguments.
   * - `accessed`: the node reads or writes the property that it is installed as.
   * - `opened`: the node reads from it, writes into it or spreads it. `index` is its place among the node's inputs.
   * - `key`: it names the member that the node reads.
   * - `exported`: it stands for the node's module.
   * - `handed`: the node gives it to a library.
   * - `lost`: nobody can tell where it goes from there.
   */
  is: 'called' | 'accessed' | 'opened' | 'key' | 'exported' | 'handed' | 'lost';
  at: Span;
  node?: FlowNode;
  index?: number;
  shift: number;
}

export const SURE: Evidence = { sure: true };

/** The evidence for what follows from two findings. The first one's step is nearer to the value's origin. */
export const both = (first: Evidence, second: Evidence): Evidence => ({
  sure: first.sure && second.sure,
  step: first.step ?? second.step,
  crossings:
    first.crossings && second.crossings
      ? [...first.crossings, ...second.crossings].slice(-MOST_CROSSINGS)
      : (first.crossings ?? second.crossings),
});

/** What the way of a collection says about the values in it. Its step is not theirs. */
export const carried = ({ sure, crossings }: Evidence): Evidence => ({ sure, crossings });

/** How a value has come to a node, and how many arguments it has been given on the way. */
export interface Arrival extends Evidence {
  shift: number;
}

export function after(arrival: Arrival, evidence: Evidence): Arrival {
  const { sure, step, crossings } = both(arrival, evidence);
  return { sure, step, crossings, shift: arrival.shift };
}

export const functionAt = (node: FlowNode): FunctionValue => {
  const declaration = node.owner.declarationOf(node);
  return { is: 'function', node, declared: declaration && { file: node.owner.parsed, declaration }, shift: 0 };
};

/** The same for all forms of one function, class or collection. */
export function identityOf(value: Value): string {
  switch (value.is) {
    case 'function':
      return value.declared ? declaredKey(value.declared) : String(value.node?.id);
    case 'class':
    case 'instance':
      return `${value.is} ${declaredKey(value.type)}`;
    case 'collection':
    case 'text':
      return String(value.node.id);
    case 'module': {
      const { meaning } = value;
      if (meaning.is === 'declared') return `module ${meaning.all.map(declaredKey).join()}`;
      return meaning.is === 'module'
        ? `module ${meaning.files[0] ?? meaning.folder}`
        : `module ${JSON.stringify(meaning)}`;
    }
    case 'foreign':
      return `foreign ${value.call?.id}`;
    case 'plain':
      return value.isNull ? 'null' : value.is;
    case 'outside':
      return value.isAlone ? 'alone' : value.is;
    default:
      return value.is;
  }
}

/** A value goes to many places, and building its key at each would take much of a search's time. */
const keys = new WeakMap<Value, string>();

export function keyOf(value: Value): string {
  let key = keys.get(value);
  if (key !== undefined) return key;
  key = identityOf(value);
  if (value.is === 'function') key += ` ${value.shift}${value.isWrapper ? 'w' : ''}${value.via ? 'v' : ''}`;
  else if ('isExact' in value && value.isExact) key += '!';
  keys.set(value, key);
  return key;
}

export const isNull = (value: Value) => value.is === 'plain' && value.isNull === true;

/** Whether it only says that a function is public, while the workspace's own calls of it are known. */
export const isBesideKnown = (value: Value) => value.is === 'outside' && !value.isAlone;

/** Whether it says nothing about what the workspace's own code puts in a place. */
export const isPlaceholder = (value: Value) => isNull(value) || isBesideKnown(value);

/** Whether it may be any of the project's values. */
export const isOpen = ({ is }: Value) => is === 'unknown' || is === 'foreign' || is === 'outside';
