// The safety net of every move: each name and import is resolved again in the moved code, and must mean what it meant.
import { getOrCreate, isPresent } from '../../../base/collections.js';
import type { Name } from '../../../syntax/facts.js';
import type { Declared, ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath } from '../../../syntax/resolve/meaning.js';
import type { Span } from '../../../workspace/text/source-file.js';
import { refusal, type Planner, type World } from '../core/planner.js';
import type { Relocation } from '../core/relocation.js';
import { patternOf } from '../core/rules.js';
import { bindingScopeOf, isBareUse, spanIn } from '../core/syntax.js';

/** Files between which code moves, so that they are compared as one. `after` has their paths after the move. */
export interface Group {
  before: readonly ParsedFile[];
  after: readonly string[];
}

interface Options {
  relocation?: Relocation;
  /** The new path of a declaration that moves without its file. */
  placeOf?: (declared: Declared) => string | undefined;
  onlySyntax?: boolean;
}

type PlaceOf = (declared: Declared) => string;

export async function checkMeanings(planner: Planner, after: World, groups: readonly Group[], options: Options) {
  const { analysis } = planner;
  const placeBefore: PlaceOf = (one) =>
    options.placeOf?.(one) ?? options.relocation?.after(one.file.path) ?? one.file.path;
  for (const group of groups) {
    const files = (await Promise.all(group.after.map((file) => after.project.parsePath(file)))).filter(isPresent);
    requireSyntax(planner, group.before, files);
    if (options.onlySyntax) continue;
    const [old, now] = [
      await usesIn(analysis, group.before, placeBefore),
      await usesIn(after, files, ({ file }) => file.path),
    ];
    for (const [meaning, places] of old) {
      const [first] = places;
      if (
        first &&
        (now.get(meaning)?.length ?? 0) < places.length &&
        !places.some((one) => planner.at(one).some(({ is }) => is === 'leftover'))
      )
        planner.doubt(first, 'after the move, a use of this name would mean something else, or nothing');
    }
    const [was, is] = [await importsIn(analysis, group.before), await importsIn(after, files)];
    for (const [alias, state] of is) {
      const isNewlyLost =
        state === 'unknown' ? (was.get(alias) ?? 'own') === 'own' : state === 'external' && was.get(alias) === 'own';
      const file = group.before.find((one) => one.named(alias).length > 0) ?? group.before[0];
      if (file && isNewlyLost)
        planner.doubt(
          spanIn(file, file.named(alias)[0] ?? { start: 0, end: 0 }),
          `after the move, the import of ${alias} would lead nowhere`,
        );
    }
  }
}

function requireSyntax({ analysis }: Planner, before: readonly ParsedFile[], after: readonly ParsedFile[]): void {
  const errorsOf = (files: readonly ParsedFile[]) =>
    files.flatMap((file) => file.facts.errors.map((error) => spanIn(file, error)));
  const [error] = errorsOf(after).slice(errorsOf(before).length);
  if (error) throw refusal(`The move would leave a syntax error at ${analysis.place(error)}.`);
}

/** The uses of top-level symbols, by what they mean. Imports and lists of exports are not uses. */
async function usesIn(world: World, files: readonly ParsedFile[], placeOf: PlaceOf): Promise<Map<string, Span[]>> {
  const uses = new Map<string, Span[]>();
  for (const file of files) {
    const { text } = file.source;
    const exported = new Set(file.facts.imports.map(({ target }) => target?.name));
    const isListed = ({ start, end, scope }: Name) =>
      scope.kind === 'file' && /^["']{2}$/.test(text.charAt(start - 1) + text.charAt(end));
    const isImportWord = patternOf(file.language, 'importWords');
    for (const name of file.facts.names) {
      if (isImportWord.test(name.text)) continue;
      if (name.binds || name.keyword || name.role === 'import' || exported.has(name) || isListed(name)) continue;
      const meaning = await describe(world, file, name, placeOf);
      if (meaning !== undefined) getOrCreate(uses, meaning, (): Span[] => []).push(spanIn(file, name));
    }
  }
  return uses;
}

async function isInModule({ resolver }: World, file: ParsedFile, { receiver }: Name): Promise<boolean> {
  if (!receiver || receiver.calls > 0) return false;
  const meaning = await resolver.meaningOf(file, receiver.name);
  return meaning.is === 'module' || meaning.is === 'namespace' || declarationsOf(meaning).some(isModule);
}

const isModule = ({ declaration }: Declared) => declaration.kind === 'module';

/** Undefined for a local, a member of a value, and the name of a module. */
async function describe(world: World, file: ParsedFile, name: Name, placeOf: PlaceOf): Promise<string | undefined> {
  const scope = isBareUse(name) ? bindingScopeOf(file, name) : undefined;
  const [binding] = scope?.bindings?.get(name.text) ?? [];
  if (scope ? scope.kind !== 'file' && binding?.is !== 'import' : !(await isInModule(world, file, name)))
    return undefined;
  const meaning = await world.resolver.meaningOf(file, name);
  if (meaning.is === 'declared') {
    const all = meaning.all.filter((one) => !isModule(one));
    return all.map((one) => `${placeOf(one)} ${one.declaration.path.join('.')}`).sort()[0];
  }
  if (!scope || meaning.is === 'module' || meaning.is === 'namespace') return undefined;
  return `${binding ? 'imported' : 'unbound'} ${name.text}`;
}

/** Where each import leads, by the name that it gives. Of several, the one that is known least counts. */
async function importsIn({ resolver }: World, files: readonly ParsedFile[]) {
  const states = new Map<string, 'own' | 'external' | 'unknown'>();
  for (const file of files) {
    for (const entry of file.facts.imports) {
      if (
        entry.alias === undefined ||
        (entry.exported && entry.source === undefined && entry.target?.name.receiver === undefined)
      )
        continue;
      const { is } = await resolver.modules.follow(file, entry, new LookupPath());
      if ((states.get(entry.alias) ?? 'own') === 'own')
        states.set(entry.alias, is === 'external' || is === 'unknown' ? is : 'own');
    }
  }
  return states;
}
