// What runs when a module is loaded, and so depends on who loads it, and in which order.
import { parse } from 'node:path';
import { headOf } from '../../../analysis/core/code-symbol.js';
import { isTestFile, matchesConvention } from '../../../analysis/core/conventions.js';
import { isData } from '../../../protocol/kinds.js';
import type { Name } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf } from '../../../syntax/resolve/meaning.js';
import { contains, type Extent } from '../../../workspace/text/source-file.js';
import { librariesOf } from '../../signature/read/libraries.js';
import type { Planner } from '../core/planner.js';
import { moveRulesOf, patternOf } from '../core/rules.js';
import type { SymbolMove } from '../core/style.js';
import {
  isEvaluatedOnLoad,
  isInAny,
  isTopLevelUse,
  spanIn,
  statementsOf,
  textIn,
  topBindings,
  type Node,
} from '../core/syntax.js';
import type { LoadGraph } from './load-graph.js';

interface Effect extends Extent {
  /** It changes only a value that its own file declares. */
  isLocal: boolean;
}

const rootOf = (name: Name): Name => (name.receiver ? rootOf(name.receiver.name) : name);

/** Whether a name means a function of its own file that neither calls nor assigns anything. */
function onlyComputes(file: ParsedFile, name: Name): boolean {
  const [callee, other] = isTopLevelUse(file, name) ? topBindings(file, name.text) : [];
  if (callee?.is !== 'declaration' || other || callee.kind !== 'function') return false;
  const isActive = ({ role }: Name) => role === 'call' || role === 'write';
  return (
    !file.namesIn(callee).some(isActive) && !/\]\s*[-+|]?=[^=>]|\b(del(ete)?|throw|raise)\b/.test(textIn(file, callee))
  );
}

/** The calls and decorators in an extent that run on loading, and that are not known to only make a value. */
function callsOnLoad(file: ParsedFile, extent: Extent): Name[] {
  const isPure = patternOf(file.language, 'pureCalls');
  const isDecorator = (name: Name) =>
    file.facts.attributes.some((one) => one.end === name.end && contains(one, name.start));
  return file
    .namesIn(extent)
    .filter((name) => (name.role === 'call' || isDecorator(name)) && isEvaluatedOnLoad(file, name))
    .filter((name) => !onlyComputes(file, name))
    .filter((name) => !isPure.test(textIn(file, { start: rootOf(name).start, end: name.end })));
}

/** The statements of a file that do more than declare and import. */
async function effectsOf({ analysis }: Planner, file: ParsedFile): Promise<Effect[]> {
  const { expressions = [], blocks = [] } = moveRulesOf(file.language) ?? {};
  const isOwn = (name: Name | undefined) =>
    name !== undefined && topBindings(file, name.text).some(({ is }) => is === 'declaration');
  const visit = (node: Node): Effect[] => {
    const text = textIn(file, node);
    if (patternOf(file.language, 'inertBlocks').test(text)) return [];
    if (blocks.includes(node.type)) return node.children.flatMap(visit);
    const [first] = file.namesIn(node);
    const isBareImport = isInAny(file.facts.importStatements, node.start) && /^\w+\s*["']/.test(text);
    const isDecorated = (name: Name) => name.scope.kind === 'file' && isInAny(file.facts.attributes, name.start);
    const decorator = callsOnLoad(file, node).find(isDecorated);
    // A decorator that is a member of something, as in `@app.route`, usually registers what it decorates.
    if (isBareImport || decorator?.receiver) return [{ ...node, isLocal: isOwn(decorator && rootOf(decorator)) }];
    if (!expressions.includes(node.type) || first?.binds) return [];
    const isExport = patternOf(file.language, 'importWords').test(first?.text ?? '') && first?.role !== 'call';
    const isAssignment = /^[\w$.]+(\[[^\n]*?\])*\s*[-+|]?=(?!=)/.test(text);
    if (isExport || (!isAssignment && callsOnLoad(file, node).length === 0 && !/^(!|\(|require\()/.test(text)))
      return [];
    return [{ ...node, isLocal: isOwn(first) && first?.role !== 'call' }];
  };
  return (await statementsOf(analysis, file)).flatMap(visit);
}

/** A module that no other names, such as a plug-in, may import a library that is not installed where the symbol is used. */
async function checkNewLibraries(
  { planner, target }: SymbolMove,
  changed: readonly string[],
  before: LoadGraph,
  after: LoadGraph,
) {
  const { analysis } = planner;
  const needed = before.modules.has(target.path) ? await librariesOf(analysis, target) : [];
  if (needed.length === 0) return;
  const naming = await analysis.project.containing(target.language.family, parse(target.path).name);
  if (naming.some(({ path }) => path !== target.path)) return;
  for (const path of changed.filter((one) => before.modules.has(one) && after.reachedFrom(one).has(target.path))) {
    const loaded = [...before.reachedFrom(path)].flatMap((one) => before.modules.get(one)?.file ?? []);
    const known = (await Promise.all(loaded.map((file) => librariesOf(analysis, file)))).flat();
    const library = needed.find((name) => !known.includes(name));
    const statement = target.facts.importStatements.find((one) => library && textIn(target, one).includes(library));
    if (!statement) continue;
    planner.doubt(spanIn(target, statement), `loading ${planner.display(path)} would now need ${library}`);
    return;
  }
}

/** Doubts a move that changes whether some code runs, or in which order. */
export async function checkEffects(move: SymbolMove, changed: readonly string[], before: LoadGraph, after: LoadGraph) {
  const { planner, source, target, extents, symbol } = move;
  const { analysis } = planner;
  const isMoved = (file: ParsedFile, { start }: Extent) => file.path === source.path && isInAny(extents, start);
  for (const path of changed.filter((one) => before.modules.has(one))) {
    const [old, now] = [before.reachedFrom(path), after.reachedFrom(path)];
    for (const module of [...old, ...now].filter((one) => old.has(one) !== now.has(one))) {
      const file = await analysis.project.parsePath(module);
      const effect = file && (await effectsOf(planner, file)).find((one) => !one.isLocal && !isMoved(file, one));
      const how = old.has(module) ? 'no longer' : 'now';
      if (effect) planner.doubt(spanIn(file, effect), `loading ${planner.display(path)} would ${how} run this code`);
    }
  }

  await checkNewLibraries(move, changed, before, after);

  const isStillLoaded = after.reachedFrom(source.path).has(target.path);
  const calls = extents.flatMap((extent) => callsOnLoad(source, extent));
  const isUsed = move.uses.some((use) => use.file !== source.source || !isInAny(extents, use.start));
  const decorator = calls.find((name) => name.scope.kind === 'file' && isInAny(source.facts.attributes, name.start));
  const unrun = isStillLoaded ? undefined : isUsed && !decorator?.receiver ? undefined : (decorator ?? calls[0]);
  if (unrun)
    planner.doubt(spanIn(source, unrun), `loading ${analysis.display(source.source)} would no longer run this code`);

  const isState = (name: Name) =>
    isTopLevelUse(source, name) &&
    isEvaluatedOnLoad(source, name) &&
    topBindings(source, name.text).some(
      (one) => one.is === 'declaration' && isData(one.kind) && !isInAny(extents, one.start),
    );
  const reads = extents.flatMap((extent) => source.namesIn(extent)).filter(isState);
  const others = (await effectsOf(planner, source)).filter((one) => !isMoved(source, one));
  const start = extents[0]?.start ?? 0;
  const changedRead = reads.find((name) =>
    others.some((one) => one.start > start && source.namesIn(one).some(({ text }) => text === name.text)),
  );
  // The target runs wholly before the source or wholly after it, unless it does not load the source at all.
  const loadsSource = after.reachedFrom(target.path).has(source.path);
  const crossed = others.some((one) => !one.isLocal && (loadsSource ? one.start > start : one.start < start));
  const reordered = changedRead ?? (crossed && !isTestFile(analysis, source.source) ? calls[0] : undefined);
  if (reordered)
    planner.doubt(spanIn(source, reordered), 'this would run in another order with the other statements of its file');

  const { importStatements } = source.facts;
  const isTopImport = ({ start: at }: Extent) => source.source.lineStart(source.source.lineOf(at)) === at;
  const lastImport = importStatements.findLast(isTopImport)?.start ?? 0;
  const setup = others.find((one) => !one.isLocal && one.start < lastImport && !isInAny(importStatements, one.start));
  if (setup)
    planner.doubt(
      spanIn(source, setup),
      'the imports of this file may rely on this code, which would not run before the new ones',
    );

  const [base] = symbol.declared?.declaration.bases ?? [];
  const isOwnBase = base && declarationsOf(await analysis.resolver.meaningOf(source, base.type.name)).length > 0;
  const lookups = patternOf(source.language, 'subclassLookups');
  if (isOwnBase && !isStillLoaded && (await analysis.project.anyMatches(source.language.family, lookups)))
    planner.doubt(
      symbol.nameSpan,
      'a base class may keep a list of its subclasses, which has this one only once it is loaded',
    );
  if (matchesConvention(analysis, source.source, 'injected', headOf(symbol)))
    planner.doubt(symbol.nameSpan, 'a framework finds it by its name and file, and passes it to tests');
}
