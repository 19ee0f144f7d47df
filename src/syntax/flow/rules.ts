import fs from 'node:fs';
import path from 'node:path';
import { getOrCreate } from '../../base/collections.js';
import type { Language } from '../language/language.js';

/** What a library's function does with its subject, which is its receiver or else its first argument. */
export type Effect =
  | 'inspects'
  | 'same'
  | 'casts'
  | 'combines'
  | 'lists'
  | 'appends'
  | 'takes'
  | 'looksUp'
  | 'defaults'
  | 'adds'
  | 'sets'
  | 'merges'
  | 'keeps'
  | 'joins'
  | 'tabulates'
  | 'nests'
  | 'inherits'
  | 'pairs'
  | 'visits'
  | 'maps'
  | 'passes'
  | 'calls'
  | 'callsOn'
  | 'applies'
  | 'binds'
  | 'bindsOn'
  | 'getsMember'
  | 'setsMember'
  | 'defines'
  | 'installs'
  | 'classOf';

type Special =
  | 'call'
  | 'get'
  | 'set'
  | 'iterate'
  | 'next'
  | 'iterateAwaited'
  | 'nextAwaited'
  | 'enter'
  | 'exit'
  | 'enterAwaited'
  | 'exitAwaited'
  | 'missing'
  | 'read'
  | 'write'
  | 'readOfField'
  | 'writeOfField'
  | 'subclassed';

/** A language's `flow.json`. docs/flow-queries.md describes each key. */
export interface FlowRules {
  queries: string[];
  /** For each effect, the names of the library's methods and functions that have it, separated by spaces. */
  methods?: Partial<Record<Effect, string>>;
  functions?: Partial<Record<Effect, string>>;
  /** From an operator, or a function such as `len`, to the methods that it calls on its first and on its second operand. */
  operators?: Record<string, string[]>;
  /** The methods that the language calls for its own constructs. */
  special?: Partial<Record<Special, string>>;
  /** A regular expression for the names of all methods that the language or its library may call by itself. */
  implicitMethods?: string;
  /** A regular expression that the head of such a method must match, together with the head of the block around it. */
  implicitHeads?: string;
  /** A regular expression for those of them that only the constructs in the queries call. */
  syntaxMethods?: string;
  /** A regular expression for those that so much code may call that a value of unknown type is no reason for doubt. */
  everydayMethods?: string;
  /** A regular expression for the decorators that neither call nor keep what they decorate. */
  passiveDecorators?: string;
  /** A regular expression for the library's classes that call no method which a subclass adds. */
  passiveBases?: string;
  /** Regular expressions for a computed lookup in the module that the group `module` names, and in the file's own. */
  moduleLookups?: string;
  ownModuleLookups?: string;
  /** The member of a class that lists its subclasses, and a regular expression for a class that hears of each. */
  subclassesMember?: string;
  subclassHooks?: string;
  /** Regular expressions for what stands before a class's name: where it is a metaclass, and in the type of the class itself. */
  metaclasses?: string;
  classTypes?: string;
  /** A regular expression for the library's classes that a metaclass extends. */
  metaclassBases?: string;
  /** Methods that run when a class is called, besides its constructor. */
  allocators?: string[];
  /** The member of an instance that is its class, and the member of a class that stands for its instances. */
  classMember?: string;
  prototypeMember?: string;
  /** A class can be passed around and called, as a function can. */
  classesAreValues?: boolean;
  /** The names of a first parameter that holds the class. */
  classParameters?: string[];
  /** `value[key]` reads a member. */
  keysAreMembers?: boolean;
  /** A function is called through a method of whatever interface it is given as. */
  anyMemberCalls?: boolean;
  /** A regular expression for the head of a method that takes its instance first when it is named through its type. */
  instanceHeads?: string;
  /** What a loop can run over, besides collections and what gives an iterator. */
  loopsOver?: 'iterators' | 'functions';
  /** A class is only a name for another type, so calling it converts a value. */
  classesConvert?: boolean;
  /** A function may have several results, of which its written type is only the first. */
  severalResults?: boolean;
  /** A literal inside another need not name its type. */
  nestedLiterals?: boolean;
  /** A string or a list can be called, and then names a function. */
  textsAreCalled?: boolean;
  /** What follows a function's name where that is written like a call, but only takes the function as a value. */
  referenceSuffix?: string;
  /** A regular expression for the names of the types whose values hold nothing of the project's. */
  plainTypes?: string;
  /** A regular expression for code that gives a value in place of a module's names. */
  wholeExports?: string;
  /** A regular expression for what is filled into a string. */
  holes?: string;
  /** A regular expression for code that may look up a member of its own instance by a computed name. */
  ownLookups?: string;
}

export const isLibraryMethod = ({ methods = {} }: FlowRules, name: string) =>
  Object.values(methods).some((names) => names.split(' ').includes(name));

const loaded = new Map<string, FlowRules>();

function rulesIn(folder: string): FlowRules | undefined {
  const file = path.join(folder, 'flow.json');
  if (!fs.existsSync(file)) return undefined;
  const {
    sameAs,
    queries = [],
    ...own
  } = JSON.parse(fs.readFileSync(file, 'utf8')) as Partial<FlowRules> & { sameAs?: string };
  const base = sameAs === undefined ? undefined : rulesIn(path.resolve(folder, '..', sameAs));
  return { ...base, ...own, queries: queries.map((name) => path.resolve(folder, name)) };
}

/** A language without rules has no queries, so every value that its code passes on is lost. */
export const flowRulesOf = ({ folder }: Language) =>
  getOrCreate(loaded, folder, (): FlowRules => rulesIn(folder) ?? { queries: [] });

/** Whether calling this member of a function calls the function. Those that only inspect or rewrap it do not. */
export const callsThrough = ({ anyMemberCalls, methods: { inspects, same, combines } = {} }: FlowRules, member = '') =>
  anyMemberCalls === true && ![inspects, same, combines].some((names) => names?.split(' ').includes(member));
