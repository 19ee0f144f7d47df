import { uniqueBy } from '../../base/collections.js';
import type { Name } from '../facts.js';
import { declaredKey, type Declared, type ParsedFile } from '../parse/parsed-file.js';

/** A module: its files, and the folder that holds its submodules. */
export interface Module {
  is: 'module';
  files: string[];
  folder?: string;
  /** Further such folders, for a package that is spread over several source roots. */
  portions?: string[];
}

/** A dotted name under which files declare things. */
export interface Namespace {
  is: 'namespace';
  name: string;
  /** For a path that may be relative: the full names to try before `name`, innermost first. */
  nearer?: string[];
}

/** What syntax can tell of a name or an expression. */
export type Meaning =
  /** With `isSelf`, the value has the type of a method's own instance, which may be a subclass. */
  | { is: 'declared'; all: Declared[]; isSelf?: boolean }
  | Module
  | Namespace
  /** A list, option or the like. Its own members are a library's. */
  | { is: 'collection'; of: Meaning }
  /** Known to come from outside the workspace: a library, or the language itself. */
  | { is: 'external' }
  | { is: 'unknown' };

/** A name that is a use of the symbol, or, unless `certain`, one that syntax cannot rule out. */
export interface Use {
  file: ParsedFile;
  name: Name;
  certain: boolean;
}

export const EXTERNAL: Meaning = { is: 'external' };
export const UNKNOWN: Meaning = { is: 'unknown' };

export function declared(all: readonly Declared[]): Meaning | undefined {
  if (all.length === 0) return undefined;
  return { is: 'declared', all: all.length === 1 ? [...all] : uniqueBy(all, declaredKey) };
}

export const declarationsOf = (meaning: Meaning | undefined) => (meaning?.is === 'declared' ? meaning.all : []);

export const isAmong = (one: Declared, meaning: Meaning) =>
  declarationsOf(meaning).some((other) => declaredKey(other) === declaredKey(one));

export const isSelf = (value: Meaning) => value.is === 'declared' && value.isSelf === true;

/** One meaning for a name that is bound several times, as in `try: import a; except: def a()`. */
export function combine(meanings: readonly (Meaning | undefined)[]): Meaning | undefined {
  const [first] = meanings;
  if (meanings.length < 2 && !(first && isSelf(first))) return first;
  const ranked = ['module', 'namespace', 'collection', 'unknown', 'external'].map((is) =>
    meanings.find((meaning) => meaning?.is === is),
  );
  return declared(meanings.flatMap(declarationsOf)) ?? ranked.find(Boolean);
}

/** One module with the files and folders of all the modules among these. */
export function joinModules(meanings: readonly (Meaning | undefined)[]): Module | undefined {
  const modules = meanings.filter((meaning) => meaning?.is === 'module');
  if (modules.length < 2) return modules[0];
  const [folder, ...portions] = new Set(modules.flatMap(foldersOf));
  return { is: 'module', files: [...new Set(modules.flatMap(({ files }) => files))], folder, portions };
}

export const foldersOf = ({ folder, portions = [] }: Module) => (folder === undefined ? [] : [folder, ...portions]);

const MAX_DEPTH = 48;

/** The steps that led to a look-up, so that cycles of imports, bases or assignments end. */
export class LookupPath {
  private wasCutShort = false;

  constructor(
    private readonly step?: unknown,
    private readonly label?: string,
    private readonly previous?: LookupPath,
    private readonly depth = 0,
  ) {}

  /**
   * Gives the result that `known` holds for a key, or works it out. A result is kept only if no step on its way was
   * refused, since it would otherwise depend on where the look-up began.
   */
  async remember<Key, T>(known: Map<Key, T>, key: Key, work: (lookups: LookupPath) => Promise<T>): Promise<T> {
    if (known.has(key)) return known.get(key) as T;
    const own = new LookupPath(undefined, undefined, this, this.depth);
    const result = await work(own);
    if (!own.wasCutShort) known.set(key, result);
    return result;
  }

  /** Undefined if this step is already under way. */
  enter(step: unknown, label = ''): LookupPath | undefined {
    if (this.depth < MAX_DEPTH && !this.holds(step, label)) return new LookupPath(step, label, this, this.depth + 1);
    this.cutShort();
    return undefined;
  }

  isFollowing(step: unknown): boolean {
    const isFollowing = this.holds(step, '');
    if (isFollowing) this.cutShort();
    return isFollowing;
  }

  /** Marks the look-ups under way as resting on an unfinished one. */
  cutShort(): void {
    this.wasCutShort = true;
    this.previous?.cutShort();
  }

  private holds(step: unknown, label: string): boolean {
    return (this.step === step && this.label === label) || (this.previous?.holds(step, label) ?? false);
  }
}
