import path from 'node:path';
import { accountFor } from '../../analysis/account/occurrences.js';
import { LOADED, UNCONFIRMED, withUses, type Occurrence } from '../../analysis/core/account.js';
import type { Analysis, Search } from '../../analysis/core/analysis.js';
import { symbolOf, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import { locateName } from '../../analysis/locate/identifier.js';
import { requireSymbol } from '../../analysis/navigate/definitions.js';
import { referencesTo } from '../../analysis/navigate/references.js';
import { uniqueBy } from '../../base/collections.js';
import { invalidParams } from '../../base/errors.js';
import type { Locate } from '../../protocol/locate.js';
import type { Declared, ParsedFile } from '../../syntax/parse/parsed-file.js';
import { isBuilt } from '../../syntax/resolve/modules/built-copies.js';
import { pairedWith } from '../../syntax/resolve/twins.js';
import { isIndex, moduleNameOf } from '../../syntax/resolve/uses/importers.js';
import { spanKey } from '../../workspace/text/source-file.js';
import type { Plan } from '../plan/plan.js';
import { requireWritable } from '../plan/writable.js';
import { checkEffects } from './checks/effects.js';
import { checkLoading } from './checks/loading.js';
import { checkMeanings } from './checks/meanings.js';
import { concluded } from './conclude.js';
import { LineEditor } from './core/line-editor.js';
import { Planner, refusal } from './core/planner.js';
import type { MoveStyle, SymbolMove } from './core/style.js';
import { isInAny } from './core/syntax.js';
import { styleOf } from './styles.js';
import { checkSurroundings } from './symbol/surroundings.js';
import { movedCode, transferCode } from './symbol/transfer.js';

/** Moves a top-level symbol to another file, and updates the imports of both files and of all its users. */
export const planSymbolMove = async (analysis: Analysis, where: Locate, destination: string): Promise<Plan> =>
  (await analysis.search((search) => planWithAccount(search, where, destination))).plan;

async function planWithAccount(analysis: Search, where: Locate, destination: string) {
  const symbol = await requireSymbol(analysis, await locateName(analysis, where));
  const { source, style } = await movable(analysis, symbol);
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
  const outcome = await style.moveSymbol(move);
  await checkSurroundings(move);
  await transferCode(move, outcome, style.loading !== undefined);
  await verify(move, style);

  // Only a way through the source can break, and the style has dealt with every load of that.
  const isUnaffected = (one: Occurrence) =>
    one.verdict === 'undecided' &&
    (outcome.isStillExported === true ||
      one.reason === LOADED ||
      planner.at(one).some(({ is }) => is === 'use') ||
      (one.reason !== UNCONFIRMED &&
        one.file !== source.source &&
        !isIndex(source) &&
        !one.file.text.includes(moduleNameOf(source))));
  const settled = new Set(found.filter(isUnaffected));
  const title = `move ${name} to ${planner.display(target.path)}`;
  return concluded(analysis, planner, title, { found: withUses(found, (one) => settled.has(one as Occurrence)) });
}

async function movable(analysis: Analysis, symbol: CodeSymbol): Promise<{ source: ParsedFile; style: MoveStyle }> {
  const { file, name, declared, kind } = symbol;
  const place = analysis.display(file);
  if (kind === 'file') throw invalidParams(`${name} is a module. Give ${place} as path to move it.`);
  requireWritable(analysis, file.path, `the declaration in ${place}`);
  const style = styleOf(declared?.file.language);
  if (!declared || !style) throw refusal(`lsap cannot update the imports of the language of ${place}.`);
  const { scope, local, owner } = declared.declaration;
  if (scope.kind !== 'file' || local || (owner && !declared.file.language.resolution.membersApart))
    throw refusal(`${symbol.path.join('.')} is not a top-level declaration, and only those can move.`);
  if (await isBuilt(analysis.project, file)) throw refusal(`${place} is a built copy. Move ${name} in its source.`);
  return { source: declared.file, style };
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
  if (!style.loading) return;
  const changed = [source.path, target.path, ...others.map(({ path }) => path)];
  const formerly = (file: string) => (analysis.snapshot.exists(file) ? file : source.path);
  const graphs = await checkLoading(planner, style.loading, after, changed, formerly);
  await checkEffects(move, changed, graphs.before, graphs.after);
}
