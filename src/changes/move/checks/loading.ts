// Runs the imports of the code before and after a move in thought, to find a name that would be used before it exists.
import { getOrCreate, oncePer } from '../../../base/collections.js';
import { isCallable } from '../../../protocol/kinds.js';
import type { Declaration, Name } from '../../../syntax/facts.js';
import type { Declared, ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf } from '../../../syntax/resolve/meaning.js';
import { contains, type Span } from '../../../workspace/text/source-file.js';
import { textBefore } from '../../plan/comments.js';
import { refusal, type Planner, type World } from '../core/planner.js';
import { patternOf } from '../core/rules.js';
import type { Loading } from '../core/style.js';
import {
  isEvaluatedOnLoad,
  isInAny,
  isTopLevelUse,
  memberAfter,
  spanIn,
  stringAround,
  topBindings,
} from '../core/syntax.js';
import { LoadGraph } from './load-graph.js';

/** A value that must exist by the time that some code runs. */
interface Need {
  name: string;
  place: Span;
  module: string;
  /** How far the module must have run. */
  offset: number;
  /** The needs of the function or class, if the code may call it. */
  called?: Need[];
}

type Step = { at: number; load: string } | { at: number; need: Need };

interface Fault {
  need: Need;
  /** It is not inside a function that may or may not be called. */
  isCertain: boolean;
  /** The modules that are being loaded, the first one first. */
  chain: string[];
}

const hasLazyAnnotations = oncePer(({ language, source }: ParsedFile) =>
  patternOf(language, 'lazyAnnotations', 'm').test(source.text),
);

function isInLazyAnnotation(file: ParsedFile, { start }: Name): boolean {
  const before = hasLazyAnnotations(file) ? textBefore(file.source, start) : '';
  return /(\w\s*:|->)[\w.[\], |]*$/.test(before) && !/[{]|\b(lambda|if|else)\b/.test(before);
}

class Simulation {
  private readonly steps = new Map<string, Step[]>();
  private readonly bodies = new Map<Declaration, Need[]>();

  /** Only the modules in `watched` can be unfinished when they are used, so the others' code is not looked at. */
  private constructor(
    private readonly graph: LoadGraph,
    private readonly watched: ReadonlySet<string>,
  ) {}

  static async of(graph: LoadGraph, watched: ReadonlySet<string>): Promise<Simulation> {
    const simulation = new Simulation(graph, watched);
    for (const path of graph.modules.keys()) simulation.steps.set(path, await simulation.stepsOf(path));
    return simulation;
  }

  /** What goes wrong if this module is the first to be loaded. */
  faultsFrom(entry: string): Fault[] {
    const faults: Fault[] = [];
    const progress = new Map<string, number>();
    const chain: string[] = [];
    const checked = new Set<Need[]>();
    const check = (first: Need) => {
      const pending = [first];
      for (const need of pending) {
        if ((progress.get(need.module) ?? -Infinity) < need.offset)
          faults.push({ need, isCertain: need === first, chain: [...chain] });
        else if (need.called && !checked.has(need.called)) {
          checked.add(need.called);
          pending.push(...need.called);
        }
      }
    };
    const load = (path: string) => {
      for (const parent of progress.has(path) ? [] : (this.graph.modules.get(path)?.parents ?? [])) load(parent);
      if (progress.has(path)) return;
      chain.push(path);
      for (const step of this.steps.get(path) ?? []) {
        progress.set(path, step.at);
        if ('load' in step) load(step.load);
        else check(step.need);
      }
      progress.set(path, Infinity);
      chain.pop();
    };
    load(entry);
    return faults;
  }

  private async stepsOf(path: string): Promise<Step[]> {
    const { modules, loading } = this.graph;
    const module = modules.get(path);
    if (!module) return [];
    const { file, loads } = module;
    const steps = loads.flatMap((load): Step[] => {
      const at = load.isHoisted ? -1 : load.start;
      const provider = modules.get(load.module)?.file;
      const needs = load.takes.flatMap((name) => {
        const offset = provider && loading.offeredFrom(provider, name);
        return offset === undefined ? [] : [{ at, need: { name, place: load, module: load.module, offset } }];
      });
      return [{ at, load: load.module }, ...needs];
    });
    const types = file.facts.declarations.filter(({ kind }) => kind === 'interface');
    const inert = patternOf(file.language, 'inertBlocks', 'm').exec(file.source.text);
    for (const name of this.watched.has(path) ? file.facts.names : []) {
      if (!isEvaluatedOnLoad(file, name) || isInAny(types, name.start) || (inert && name.start > inert.index)) continue;
      const isCalled = isInAny(file.facts.attributes, name.start);
      for (const need of await this.needsOf(file, name, isCalled)) steps.push({ at: name.start, need });
    }
    return steps.sort((a, b) => a.at - b.at);
  }

  private async needsOf(file: ParsedFile, first: Name, isCalled: boolean): Promise<Need[]> {
    const { world, loading } = this.graph;
    const { text } = file.source;
    if (first.space === 'type' || first.role === 'write' || !isTopLevelUse(file, first)) return [];
    const isQuoted = stringAround(file, first.start) !== undefined && text[first.start - 1] !== '{';
    if (isQuoted || isInLazyAnnotation(file, first)) return [];
    let [name, meaning] = [first, await world.resolver.meaningOf(file, first)];
    for (let next = memberAfter(file, name); next && meaning.is === 'module'; next = memberAfter(file, name))
      [name, meaning] = [next, await world.resolver.meaningOf(file, next)];
    const declared = declarationsOf(meaning).find(({ declaration }) => declaration.kind !== 'interface');
    if (!declared || !this.watched.has(declared.file.path)) return [];
    const { declaration } = declared;
    if (declared.file === file && contains(declaration, name.start)) return [];

    const place = spanIn(file, name);
    const isCopied =
      file.language.resolution.modules?.importsAreExported &&
      topBindings(file, first.text).some(({ is }) => is === 'import');
    const offered = isCopied ? loading.offeredFrom(file, first.text) : undefined;
    // Only a type checker runs this import, so the name is not evaluated.
    if (isCopied && offered === undefined) return [];
    const mayRun = isCalled || name.role === 'call' || memberAfter(file, name)?.role === 'call';
    const need = {
      name: name.text,
      place,
      module: declared.file.path,
      offset: loading.isHoisted(declared, file) ? -Infinity : declaration.end,
      called: mayRun ? await this.bodyOf(declared) : undefined,
    };
    return offered !== undefined ? [{ name: first.text, place, module: file.path, offset: offered }, need] : [need];
  }

  private async bodyOf({ file, declaration }: Declared): Promise<Need[] | undefined> {
    if (!isCallable(declaration.kind) && !declaration.body) return undefined;
    const isKnown = this.bodies.has(declaration);
    const needs = getOrCreate(this.bodies, declaration, (): Need[] => []);
    for (const name of isKnown ? [] : file.namesIn(declaration)) {
      const isBase = declaration.bases.some(({ type }) => type.name === name);
      needs.push(...(await this.needsOf(file, name, isBase)));
    }
    return needs;
  }
}

/**
 * Refuses a move after which some module could no longer be loaded, and doubts one that may have that effect. `changed`
 * has the paths after the move, and `formerly` gives the module whose loading stood for each before it.
 */
export async function checkLoading(
  planner: Planner,
  loading: Loading,
  world: World,
  changed: readonly string[],
  formerly: (path: string) => string,
): Promise<{ before: LoadGraph; after: LoadGraph }> {
  const { analysis } = planner;
  const after = await LoadGraph.from(world, loading, changed);
  const entries = after.reaching(changed);
  const old = [...entries].map(formerly);
  const before = await LoadGraph.from(analysis, loading, old);
  const [was, is] = [await Simulation.of(before, new Set(old)), await Simulation.of(after, entries)];
  for (const entry of entries) {
    const faults = is.faultsFrom(entry);
    const known = faults.length > 0 ? was.faultsFrom(formerly(entry)) : [];
    const fresh = faults.filter(
      ({ need, isCertain }) => !known.some((one) => one.need.name === need.name && (one.isCertain || !isCertain)),
    );
    const fault = fresh.find(({ isCertain }) => isCertain) ?? fresh[0];
    if (!fault) continue;
    const { need, chain } = fault;
    const names = [...chain.slice(Math.max(0, chain.indexOf(need.module))), need.module].map((one) =>
      planner.display(one),
    );
    const isCycle = chain.at(-1) !== need.module;
    const problem = `${isCycle ? `in the import cycle ${names.join(' -> ')}, ` : ''}${analysis.display(need.place.file)} would use ${need.name === '*' || need.name === '=' ? planner.display(need.module) : need.name} before it is defined`;
    // A module that could not be loaded first anyway may fail for a reason that is only in this simulation.
    if (fault.isCertain && !known.some(({ isCertain }) => isCertain))
      throw refusal(`The move would fail at load time: ${problem}. First move what both files need to a third one.`);
    const file = before.modules.get(formerly(need.place.file.path))?.file;
    const place = file && spanIn(file, file.named(need.name)[0] ?? { start: 0, end: 0 });
    if (place) planner.doubt(place, `the move may fail at load time: ${problem}`);
    break;
  }
  return { before, after };
}
