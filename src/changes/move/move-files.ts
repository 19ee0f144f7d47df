import fs from 'node:fs';
import path from 'node:path';
import type { Analysis, Search } from '../../analysis/core/analysis.js';
import { isPresent, uniqueBy } from '../../base/collections.js';
import { Failure, invalidParams } from '../../base/errors.js';
import { plainText } from '../../base/markdown.js';
import type { Language } from '../../syntax/language/language.js';
import { isInPackageFolder } from '../../workspace/ignore-rules.js';
import { entriesOf, isWithin } from '../../workspace/paths.js';
import { exists } from '../../workspace/state/files.js';
import { wordsIn } from '../../workspace/text/words.js';
import type { Plan } from '../plan/plan.js';
import { requireWritable } from '../plan/writable.js';
import { checkLoading } from './checks/loading.js';
import { checkMeanings } from './checks/meanings.js';
import { concluded } from './conclude.js';
import { Planner, refusal } from './core/planner.js';
import { Relocation, type Move } from './core/relocation.js';
import { moveRulesOf } from './core/rules.js';
import { checkUnnamedUsers } from './files/unnamed-users.js';
import { checkLocations } from './files/locations.js';
import { updatePathMentions } from './files/path-mentions.js';
import { includeServerEdits } from './files/server-edits.js';
import { styleOf } from './styles.js';

/** Moves a file or a folder, and updates everything that names it. */
export async function planFileMove(analysis: Analysis, source: string, destination: string): Promise<Plan> {
  const { snapshot, resources } = analysis;
  const [from, named] = [snapshot.namedPath(source), snapshot.namedPath(destination)];
  const spelled = path.resolve(resources.workspace.root, source);
  if (exists(spelled) && fs.lstatSync(spelled).isSymbolicLink())
    throw refusal(`${source} is a link, which lsap does not move.`);
  const isFolder = snapshot.probe(from) === 'folder';
  // This fails, with the paths that may be meant.
  if (!isFolder && !snapshot.exists(from)) await snapshot.namedFile(source);
  const isInto = /[\\/]$/.test(destination) || (!isFolder && snapshot.probe(named) === 'folder');
  const to = isInto ? path.join(named, path.basename(from)) : named;
  if (to === from) throw invalidParams(`${source} is there already. Give another path in to.`);
  if (isWithin(from, to)) throw invalidParams(`${source} cannot move into itself.`);
  if (snapshot.exists(to) || snapshot.probe(to) !== 'absent') {
    const advice = isFolder ? ' To move a folder into another, end to with a slash.' : '';
    throw invalidParams(`${resources.workspace.display(to)} exists already, and a move overwrites nothing.${advice}`);
  }
  return (await planMoves(analysis, [{ from, to }], false)).plan;
}

/** With `isByEditor`, the plan's text edits are for an editor that is about to move the files itself. */
export const planMoves = (analysis: Analysis, moves: readonly Move[], isByEditor: boolean) =>
  analysis.search((search) => planWithAccount(search, moves, isByEditor));

async function planWithAccount(analysis: Search, asked: readonly Move[], isByEditor: boolean) {
  const { languages, project, snapshot } = analysis;
  const planner = new Planner(analysis);
  const companions = (isByEditor ? [] : asked).flatMap((move) =>
    uniqueBy(languages.all.filter(styleOf), ({ family }) => family).flatMap((language) => [
      ...stubMoves(analysis, language, move),
      ...keptFor(analysis, language, move),
      ...(styleOf(language)?.companionsOf?.(analysis, language, move) ?? []),
    ]),
  );
  const relocation = new Relocation(uniqueBy([...asked, ...companions], ({ from }) => from));
  for (const move of relocation.moves) addMove(planner, move);
  for (const { from } of companions) analysis.report.remark(`${plainText(planner.display(from))} moves along.`);

  const listed = await snapshot.list();
  const own = new Set([...listed, ...relocation.moves.map(({ from }) => from)]);
  const paths = planner.draft.files.map(({ source }) => source.path).filter((file) => own.has(file));
  const movedLanguages = paths.map((file) => languageOfMoved(planner, file, relocation.after(file)));
  const parsed = await project.parseAll(paths.map((file) => snapshot.file(file)).filter(isPresent));

  await updatePathMentions(planner, relocation, paths, 'configuration');
  const placed = planner.world();
  // Code in any language that imports by path may name a file that is no code.
  const importing = languages.all.filter((one) => moveRulesOf(one)?.embeddedIn);
  const concerned = uniqueBy([...movedLanguages.filter(isPresent), ...importing], ({ family }) => family);
  for (const language of concerned) {
    const files = parsed.filter((file) => file.language.family === language.family);
    await styleOf(language)?.moveFiles({ planner, relocation, language, paths, files, placed, isByEditor });
  }
  await updatePathMentions(planner, relocation, paths, 'the rest');
  await checkLocations(planner, relocation, parsed);
  await checkUnnamedUsers(planner, parsed);
  analysis.report.basedOn('syntax');
  if (!isByEditor) await includeServerEdits(planner, relocation, parsed);

  const after = planner.world();
  for (const language of concerned) {
    const style = styleOf(language);
    if (!style || !movedLanguages.some((one) => one?.family === language.family)) continue;
    const changed = planner.draft.files.flatMap(({ source, isNew }) => (isNew ? [] : [source]));
    const files = (await project.parseAll(changed)).filter((file) => file.language.family === language.family);
    const groups = files.map((file) => ({ before: [file], after: [relocation.after(file.path)] }));
    await checkMeanings(planner, after, groups, { relocation, onlySyntax: style.verifiesFileMoves });
    const now = files.map((file) => relocation.after(file.path));
    await style.checkImports?.(planner, after, language, now);
    if (style.loading && !style.verifiesFileMoves)
      await checkLoading(planner, style.loading, after, now, relocation.before);
  }
  const stems = asked.map(({ from }) => path.parse(from).name);
  const words = stems.flatMap((stem) =>
    wordsIn(stem, { start: 0, end: stem.length })
      .slice(0, 1)
      .map(({ start, end }) => stem.slice(start, end)),
  );
  const title = asked.map(({ from, to }) => `move ${planner.display(from)} to ${planner.display(to)}`).join(', ');
  return concluded(analysis, planner, title, { words: [...new Set(words)] });
}

/** A file and the one that declares its types are one module. */
function stubMoves({ snapshot }: Analysis, language: Language, { from, to }: Move): Move[] {
  const pairs = Object.entries(language.resolution.modules?.stubs ?? {}).flatMap(
    ([stub, code]) =>
      [
        [stub, code],
        [code, stub],
      ] as const,
  );
  return pairs
    .filter(([own]) => from.endsWith(own) && to.endsWith(own))
    .map(([own, other]) => ({ from: from.slice(0, -own.length) + other, to: to.slice(0, -own.length) + other }))
    .filter((move) => snapshot.exists(move.from));
}

/** A test runner finds a file's mock and snapshots by their place beside it. */
function keptFor({ snapshot }: Analysis, language: Language, { from, to }: Move): Move[] {
  const beside = (file: string, pattern: string) =>
    path.join(
      path.dirname(file),
      pattern.replace('NAME', () => path.basename(file)),
    );
  return (moveRulesOf(language)?.companions ?? [])
    .map((pattern) => ({ from: beside(from, pattern), to: beside(to, pattern) }))
    .filter((move) => snapshot.exists(move.from));
}

/** What tools have installed or cached in a folder is not the project's to write, so it stays behind. */
function addMove(planner: Planner, { from, to }: Move): void {
  const { analysis, draft } = planner;
  const { snapshot, report } = analysis;
  for (const file of [from, to]) requireWritable(analysis, file);
  const entries = (folder: string) => entriesOf(folder).map(({ name }) => path.join(folder, name));
  const isForeign = (file: string) => snapshot.isExternal(file);
  const holdsForeign = (folder: string): boolean =>
    entriesOf(folder).some((entry) => {
      const file = path.join(folder, entry.name);
      return isForeign(file) || (entry.isDirectory() && holdsForeign(file));
    });
  if (!holdsForeign(from)) return draft.move(from, to);
  for (const file of entries(from)) {
    const name = planner.display(file);
    if (!isForeign(file)) addMove(planner, { from: file, to: path.join(to, path.basename(file)) });
    else if (!isInPackageFolder(name)) report.remark(`The cache ${plainText(name)} stays behind.`);
    else report.gap(`${plainText(name)} is not the project's own, and stays behind. Move it by hand.`);
  }
}

/** Undefined for a file that is no code. Code that lsap cannot move refuses the whole move. */
function languageOfMoved(planner: Planner, file: string, to: string): Language | undefined {
  const { languages, snapshot } = planner.analysis;
  const host = languages.all.find((one) => moveRulesOf(one)?.embeddedIn?.includes(path.extname(file)));
  const source = snapshot.file(file);
  const language = host ?? (source && languages.of(source));
  const name = language?.name ?? languages.familyOf(file);
  if (name !== undefined && !styleOf(language)) {
    const known = languages.all.filter(styleOf).map((one) => one.name);
    throw new Failure(
      'unsupported',
      `${planner.display(file)} is ${name} code, whose imports lsap cannot update. It moves ${known.join(', ')}. Nothing was changed.`,
    );
  }
  if (!host && languages.ofPath(file)?.family !== languages.ofPath(to)?.family)
    throw invalidParams(
      `${planner.display(to)} would be in another language. Give a file's whole new path in to, or end a folder's with a slash.`,
    );
  return language;
}
