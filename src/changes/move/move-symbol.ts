import path from 'node:path';
import { accountFor } from '../../analysis/account/occurrences.js';
import { LOADED, UNCONFIRMED, undecidedIn, withUses, type Undecided } from '../../analysis/core/account.js';
import type { Analysis, Search } from '../../analysis/core/analysis.js';
import { symbolOf, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import { conventionsOf } from '../../analysis/core/conventions.js';
import { locateName } from '../../analysis/locate/identifier.js';
import { requireSymbol } from '../../analysis/navigate/definitions.js';
import { referencesTo } from '../../analysis/navigate/references.js';
import { uniqueBy } from '../../base/collections.js';
import { Failure, invalidParams } from '../../base/errors.js';
import type { Locate } from '../../protocol/locate.js';
import { isComponent, type Declared, type ParsedFile } from '../../syntax/parse/parsed-file.js';
import { isBuilt } from '../../syntax/resolve/modules/built-copies.js';
import { pairedWith } from '../../syntax/resolve/twins.js';
import { isIndex, moduleNameOf } from '../../syntax/resolve/uses/importers.js';
import { spanKey, type Span } from '../../workspace/text/source-file.js';
import type { Plan } from '../plan/plan.js';
import { requireWritable } from '../plan/writable.js';
import { checkEffects } from './checks/effects.js';
import { checkLoading } from './checks/loading.js';
import { checkMeanings } from './checks/meanings.js';
import { concluded } from './conclude.js';
import { LineEditor } from './core/line-editor.js';
import { Planner, refusal } from './core/planner.js';
import type { MoveStyle, SymbolMove } from './core/style.js';
import { isInAny, spanIn, stringAround } from './core/syntax.js';
import { planMoves } from './move-files.js';
import { styleOf } from './styles.js';
import { hiddenUses } from './symbol/needs.js';
import { checkLeavingHost } from './symbol/hosts.js';
import { checkSurroundings } from './symbol/surroundings.js';
import { declarationsNamed, movedCode, transferCode } from './symbol/transfer.js';

/** Moves a top-level symbol to another file, and updates the imports of both files and of all its users. */
export const planSymbolMove = async (analysis: Analysis, where: Locate, destination: string): Promise<Plan> =>
  (await analysis.search((search) => planWithAccount(search, where, destination))).plan;

async function planWithAccount(analysis: Search, where: Locate, destination: string) {
  const symbol = await requireSymbol(analysis, await nameAt(analysis, where));
  const { source, style } = await movable(analysis, symbol);
  if (conventionsOf(analysis, source.source).fileNamedAfterType && path.parse(source.path).name === symbol.name)
    return planMoveOfType(analysis, source, destination);
  const planner = new Planner(analysis, /\r\n?|\n/.exec(source.source.text)?.[0]);
  const { target, placed } = await targetOf(planner, source, destination);
  const { name } = symbol;
  const code = await movedCode(analysis, style, source, name);

  const references = [];
  for (const declaration of code.declarations)
    references.push(...(await referencesTo(analysis, symbolOf({ file: source, declaration }).nameSpan)));
  const found = await accountFor(analysis, symbol, uniqueBy(references, spanKey));
  const uses = found.filter(({ verdict }) => verdict === 'use');
  const move: SymbolMove = {
    planner,
    symbol,
    name,
    source,
    target,
    placed,
    uses,
    ...code,
    copy: new LineEditor(source.source),
  };
  checkLeavingHost(move);
  const outcome = await style.moveSymbol(move);
  await checkSurroundings(move);

  await transferCode(move, outcome, style.loading !== undefined);
  await verify(move, style);

  const settled = new Set<Span>();
  for (const one of undecidedIn(found))
    if (outcome.isStillExported || (await isUnaffected(move, one))) settled.add(one);
  const title = `move ${name} to ${planner.display(target.path)}`;
  return concluded(analysis, planner, title, { found: withUses(found, (one) => settled.has(one)) });
}

/** A class and its interface, or a value and its type, have one name and move together, so either will do. */
function nameAt(analysis: Analysis, where: Locate): Promise<Span> {
  const [name, ...more] = where.scope && 'symbol_path' in where.scope ? where.scope.symbol_path : [];
  return locateName(analysis, where).catch(async (error: unknown) => {
    const isShared =
      error instanceof Failure && error.kind === 'ambiguous' && more.length === 0 && where.find === undefined;
    const file =
      isShared && where.file_path
        ? await analysis.project.parsePath(analysis.snapshot.namedPath(where.file_path))
        : undefined;
    const [first] = file ? declarationsNamed(file, name ?? '') : [];
    if (file && first) return spanIn(file, first.name);
    throw error;
  });
}

/** Only a way through the source can break, and the style has dealt with every place that loads the source or passes it on. */
async function isUnaffected({ planner, source, target, name }: SymbolMove, place: Undecided): Promise<boolean> {
  const { file, start, reason } = place;
  if (reason === LOADED || planner.at(place).some(({ is }) => is === 'use')) return true;
  const { sharing } = source.language.resolution;
  if ((sharing === 'folder' || sharing === 'namespace') && path.dirname(source.path) === path.dirname(target.path))
    return true;
  if (file === source.source) return isInAny(hiddenUses(source, name), start);
  if (reason === UNCONFIRMED) return false;
  const parsed = await planner.analysis.project.parse(file);
  // A tool may import the name from the source's folder.
  if (parsed?.nameAt(start) && parsed.regionAt(start)) return false;
  const isOwnString = parsed?.language.family === source.language.family && stringAround(parsed, start) !== undefined;
  if (isOwnString) return !/[.:#]/.test(file.text.charAt(start - 1));
  return !isIndex(source) && !file.text.includes(moduleNameOf(source));
}

async function movable(analysis: Analysis, symbol: CodeSymbol): Promise<{ source: ParsedFile; style: MoveStyle }> {
  const { file, name, declared, kind } = symbol;
  const place = analysis.display(file);
  if (kind === 'file' || (declared && isComponent(declared)))
    throw invalidParams(`${symbol.path.join('.')} is a module. Give ${place} as path to move it.`);
  requireWritable(analysis, file.path, `the declaration in ${place}`);
  const style = styleOf(declared?.file.language);
  if (!declared || !style) throw refusal(`lsap cannot update the imports of the language of ${place}.`);
  const { scope, local, owner } = declared.declaration;
  if (scope.kind !== 'file' || local || (owner && !declared.file.language.resolution.membersApart))
    throw refusal(`${symbol.path.join('.')} is not a top-level declaration, and only those can move.`);
  if (await isBuilt(analysis.project, file)) throw refusal(`${place} is a built copy. Move ${name} in its source.`);
  return { source: declared.file, style };
}

/** A type that gives its file its name moves with that file. */
function planMoveOfType(analysis: Search, source: ParsedFile, destination: string) {
  const to = analysis.snapshot.namedPath(destination);
  if (path.basename(to) !== path.basename(source.path) || analysis.snapshot.exists(to))
    throw invalidParams(
      `This type needs a file of its own named ${path.basename(source.path)}. Give a new path with that name in to.`,
    );
  return planMoves(analysis, [{ from: source.path, to }], false);
}

async function targetOf(planner: Planner, source: ParsedFile, destination: string) {
  const { analysis } = planner;
  const { snapshot, languages } = analysis;
  const to = requireWritable(analysis, snapshot.namedPath(destination));
  if (to === source.path) throw invalidParams(`The symbol is in ${destination} already. Give another file in to.`);
  if (snapshot.probe(to) === 'folder' || /[\\/]$/.test(destination))
    throw invalidParams(`${destination} is a folder. Give the file that receives the symbol in to.`);
  if (languages.ofPath(to)?.family !== source.language.family)
    throw invalidParams(
      `${destination} is not in the language of the symbol. Give a file such as ${path.parse(to).name}${path.extname(source.path)}.`,
    );
  if (languages.ofPath(to)?.host) throw refusal(`${destination} is no plain module, so no symbol can move into it.`);
  if (snapshot.exists(to)) await snapshot.namedFile(destination);
  else planner.draft.create(to);
  const placed = snapshot.exists(to) ? analysis : planner.world();
  const target = await placed.project.parsePath(to);
  if (!target) throw refusal(`${destination} cannot be parsed.`);
  for (const file of [source, target]) {
    const [stub] = await pairedWith(analysis.project, file);
    if (stub)
      planner.doubt(
        { file: stub.source, start: 0, end: 0 },
        `this file describes ${analysis.display(file.source)}, and is not changed with it`,
      );
  }
  return { target, placed };
}

async function verify(move: SymbolMove, style: MoveStyle): Promise<void> {
  const { planner, source, target, extents, uses } = move;
  const { analysis, draft } = planner;
  const after = planner.world();
  const edited = draft.files.flatMap(({ source: file, isNew }) => (isNew ? [] : [file]));
  // A wildcard import of the target brings the name now, and may hide another.
  const holders = await analysis.project.containing(source.language.family, move.name);
  edited.push(...holders.filter(({ facts }) => facts.top.wildcards?.length).map((file) => file.source));
  const others = (await analysis.project.parseAll([...new Set([...edited, ...uses.map(({ file }) => file)])])).filter(
    ({ path, language }) => path !== source.path && path !== target.path && language.family === source.language.family,
  );
  const groups = [
    { before: [source, ...(analysis.snapshot.exists(target.path) ? [target] : [])], after: [source.path, target.path] },
    ...others.map((file) => ({ before: [file], after: [file.path] })),
  ];
  const placeOf = ({ file, declaration }: Declared) =>
    file.path === source.path && isInAny(extents, declaration.name.start) ? target.path : undefined;
  await checkMeanings(planner, after, groups, { placeOf });
  const changed = [source.path, target.path, ...others.map(({ path }) => path)];
  await style.checkImports?.(planner, after, source.language, changed);
  if (!style.loading) return;
  const formerly = (file: string) => (analysis.snapshot.exists(file) ? file : source.path);
  const graphs = await checkLoading(planner, style.loading, after, changed, formerly);
  await checkEffects(move, changed, graphs.before, graphs.after);
}
