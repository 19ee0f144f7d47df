import { getOrCreate } from '../../base/collections.js';
import { isAccessor, isMember } from '../../syntax/facts.js';
import type { FlowFile } from '../../syntax/parse/flow-file.js';
import { declaredKey, type Declared, type ParsedFile } from '../../syntax/parse/parsed-file.js';
import { declarationsOf, type Use } from '../../syntax/resolve/meaning.js';
import { allSupertypes } from '../../syntax/resolve/types/inheritance.js';
import { escapeRegExp } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';
import { symbolOf } from '../core/code-symbol.js';
import { tracedUses } from '../navigate/references.js';
import { allSubtypes } from '../navigate/types.js';
import type { Solver } from './solver.js';

/** What work costs, in the steps that the budget counts. A step is the look at one node. */
const COSTS = { flowCharacter: 1 / 800, searchedFile: 6 };

/** A name that more files hold is not searched for, since the search would use up the budget of all other work. */
const MOST_SEARCHED_FILES = 120;

/** The searches of one flow question. Each is charged by its size, and not by whether its result was cached. */
export class Lookups {
  private readonly opened = new Set<ParsedFile>();
  private readonly holders = new Map<string, Promise<boolean>>();

  constructor(
    private readonly analysis: Analysis,
    private readonly solver: Solver,
  ) {}

  /** Undefined if the budget is used up, or the file could not be parsed. */
  async flowOf(file: ParsedFile): Promise<FlowFile | undefined> {
    if (!this.opened.has(file) && !this.solver.affords(file.source.text.length * COSTS.flowCharacter)) return undefined;
    this.opened.add(file);
    return this.analysis.project.flowOf(file);
  }

  /** The uses of a declaration. Undefined if its name is too common. */
  async usesOf(declared: Declared): Promise<Use[] | undefined> {
    const { file, declaration } = declared;
    const isInFile = declaration.local && !isMember(declaration);
    const { text } = declaration.name;
    if (!isInFile && !(await this.maySearch(file, text))) return undefined;
    const holders = isInFile ? [file] : await this.analysis.project.containing(file.language.family, text);
    const unread = holders.flatMap((one) => one.unreadNames(text).map((name) => ({ file: one, name, certain: false })));
    return [...(await tracedUses(this.analysis, declared)), ...unread];
  }

  /** The files that may read, or write, a member of this name. If the name is too common, only `near` is searched. */
  async filesWith(key: string, access: 'read' | 'write', near: readonly ParsedFile[]) {
    const { project } = this.analysis;
    const [first] = near;
    const isWhole = first !== undefined && (await this.maySearch(first, key));
    const written = new RegExp(
      `${escapeRegExp(key)}["']?\\]?\\s*(\\?\\?=|\\+=|\\|\\|=|[=:,}](?!=)|\\([^()]*\\)\\s*\\{)`,
    );
    const mayAccess = access === 'write' ? project.index.textFilter(written) : () => true;
    const holders = isWhole ? await project.containing(first.language.family, key) : [];
    const wanted = [...new Set([...near, ...holders])].filter(
      ({ source }) => mayAccess(source) && source.text.includes(key),
    );
    const isRead = holders.every((file) => file.unreadNames(key).length === 0);
    const files = await Promise.all(wanted.map((file) => this.flowOf(file)));
    return {
      files: files.filter((file) => file !== undefined),
      isWhole: isWhole && isRead && !files.includes(undefined),
    };
  }

  /** The members of this name that types declare. */
  namesakes(from: ParsedFile, key: string): Promise<Declared[]> {
    const { family } = from.language;
    return this.analysis.once('member namesakes', `${family} ${key}`, async () =>
      (await this.analysis.project.declaring(family, key)).flatMap((file) =>
        file.declared(key).flatMap((declaration) => (isMember(declaration) ? [{ file, declaration }] : [])),
      ),
    );
  }

  /** The properties of this name that run code. */
  accessors(from: ParsedFile, key: string): Promise<Declared[]> {
    const { family } = from.language;
    return this.analysis.once('accessors', `${family} ${key}`, async () =>
      (await this.namesakes(from, key)).filter(({ declaration }) => isAccessor(declaration)),
    );
  }

  /** A type and all its bases, by their keys. */
  ancestors(type: Declared): Promise<Map<string, Declared>> {
    return this.analysis.once('flow ancestors', type.declaration, async () => {
      const bases = await allSupertypes(this.analysis.resolver, type);
      const all = [type, ...bases.flatMap(({ meaning }) => declarationsOf(meaning))];
      return new Map(all.map((one) => [declaredKey(one), one]));
    });
  }

  /** All types below one. Undefined if its name is too common. */
  async subtypes(type: Declared): Promise<Declared[] | undefined> {
    if (!(await this.maySearch(type.file, type.declaration.name.text))) return undefined;
    return (await allSubtypes(this.analysis, symbolOf(type), 'traced')).flatMap(({ symbol }) => symbol.declared ?? []);
  }

  /** The files whose text matches a pattern that holds a word. There are none if the word is too common. */
  async filesMatching({ language: { family } }: ParsedFile, word: string, pattern: RegExp): Promise<FlowFile[]> {
    const { project } = this.analysis;
    if ((await project.pathsHolding(family, [word], MOST_SEARCHED_FILES)).length > MOST_SEARCHED_FILES) return [];
    const [holds, matches] = [project.index.wordFilter(word), project.index.textFilter(pattern)];
    const parsed = await project.parseMatching(family, (source) => holds(source) && matches(source), { words: [word] });
    return (await Promise.all(parsed.map((file) => this.flowOf(file)))).filter((file) => file !== undefined);
  }

  async isSubtype(type: Declared, base: Declared): Promise<boolean> {
    return (await this.ancestors(type)).has(declaredKey(base));
  }

  private maySearch({ language: { family } }: ParsedFile, word: string): Promise<boolean> {
    return getOrCreate(this.holders, `${family} ${word}`, async () => {
      const { length: count } = await this.analysis.project.pathsHolding(family, [word], MOST_SEARCHED_FILES);
      return count <= MOST_SEARCHED_FILES && this.solver.affords(count * COSTS.searchedFile);
    });
  }
}
