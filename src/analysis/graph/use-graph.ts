import path from 'node:path';
import { pacer } from '../../base/async.js';
import { limits } from '../../base/limits.js';
import { isCallable } from '../../protocol/kinds.js';
import type { Name } from '../../syntax/facts.js';
import { Project } from '../../syntax/index/project.js';
import { contentHash, hashOf } from '../../syntax/index/versions.js';
import { isMinified } from '../../syntax/language/languages.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { declarationsOf } from '../../syntax/resolve/meaning.js';
import { Resolver } from '../../syntax/resolve/resolver.js';
import { hasReliableStamp, stampOf, withSlashes } from '../../workspace/paths.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { hasTrait, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { isTestFile } from '../core/conventions.js';
import { syntaxOutline } from '../core/outline.js';

/** Which files use which symbols, as far as syntax can prove it. It is plain data, so that it can be stored. */
export interface UseGraph {
  /** Each file, as `display` names it, with the indices of the symbols that it uses. */
  files: { path: string; isTest: boolean; uses: number[] }[];
  /** For each symbol: the index of its file, where its name starts, and the length of its path. */
  symbols: { files: number[]; starts: number[]; depths: number[] };
}

interface Stored extends UseGraph {
  /** The manifests and libraries that imports led to, each with the hash of its text. */
  read: [path: string, hash: string][];
  /** The paths at which modules were looked for, each with what was there. */
  probed: [path: string, kind: string][];
  minified: string[];
  skipped: [path: string, reason: string][];
}

/** What is resolved for this much text is dropped afterwards, which bounds the memory. */
const CHARACTERS_PER_RESOLVER = 8 * 1024 * 1024;

const isRanked = (symbol: CodeSymbol) =>
  symbol.declared?.declaration.local === false &&
  !symbol.isTest &&
  !(symbol.parent && isCallable(symbol.parent.kind)) &&
  !hasTrait(symbol, 'member') &&
  symbol.kind !== 'namespace';

const isLocalName = ({ receiver, scope, text }: Name) =>
  receiver === undefined && scope.kind === 'function' && scope.bindings?.get(text)?.[0]?.is === 'declaration';

const hashOfText = (content?: SourceFile | string) => (typeof content === 'object' ? contentHash(content) : '');

/** A key for the names of all files, and for the state of each that may be code. */
async function keyOf({ project, snapshot }: Analysis, stateOf: (file: string) => string): Promise<string> {
  const [pace, states] = [pacer(snapshot.signal), [] as string[]];
  for (const file of await project.paths()) {
    states.push(stateOf(file));
    const pause = pace();
    if (pause) await pause;
  }
  const listed = (await snapshot.paths()).map((file) => snapshot.workspace.display(file));
  return `uses/${hashOf(`${project.index.version} ${limits.fileBytes}`, listed.join('\0'), states.join())}`;
}

/** The project's graph. It is stored under the content of the files, and their status leads there without reading them. */
export async function useGraphOf(analysis: Analysis): Promise<UseGraph> {
  const { project, snapshot, languages } = analysis;
  const { store } = project.index;
  const contentOf = (file: string) => {
    const source = snapshot.file(file);
    return source ? `${languages.of(source)?.name} ${contentHash(source)}` : (snapshot.skipped.get(file) ?? '');
  };
  const shortcut = await keyOf(analysis, (file) => {
    const stat = snapshot.isAsSaved(file) ? snapshot.stat(file) : undefined;
    return stat && hasReliableStamp(stat) ? stampOf(stat) : contentOf(file);
  });
  const known = store.getText(`${shortcut}/key`);
  const key = known ?? (await keyOf(analysis, contentOf));
  if (known === undefined && snapshot.changedFile() === undefined) store.putText(`${shortcut}/key`, key);
  const stored = store.getJson<Stored>(key);
  const absolute = (name: string) => path.resolve(snapshot.workspace.root, name);
  if (
    stored?.probed.every(([name, kind]) => snapshot.probe(absolute(name)) === kind) &&
    stored.read.every(([name, hash]) => hashOfText(snapshot.file(absolute(name))) === hash)
  ) {
    for (const name of stored.minified) snapshot.minified.add(absolute(name));
    for (const [name, reason] of stored.skipped) snapshot.skipped.set(absolute(name), reason);
    return stored;
  }

  const isRead = (source: SourceFile) =>
    !isMinified(source, languages.of(source)) || (snapshot.minified.add(source.path), false);
  const { graph, isWhole } = await resolveUses(analysis, await snapshot.select(await project.sources(), isRead));
  const own = new Set(await project.paths());
  const relative = (file: string) => withSlashes(path.relative(snapshot.workspace.root, file));
  const named = <T>(entries: Iterable<[string, T]>, areOwn: boolean) =>
    [...entries].flatMap(([file, value]): [string, T][] => (own.has(file) === areOwn ? [[relative(file), value]] : []));
  const record: Stored = {
    ...graph,
    read: named(snapshot.usedFiles, false).map(([name, content]) => [name, hashOfText(content)]),
    probed: named(snapshot.probed, false),
    minified: Array.from(snapshot.minified, relative),
    skipped: named(snapshot.skipped, true),
  };
  // The key was made before the files were read.
  if (isWhole && snapshot.changedFile() === undefined) store.putJson(key, record);
  return graph;
}

async function resolveUses(analysis: Analysis, files: readonly SourceFile[]) {
  const { project, snapshot, deadline } = analysis;
  const graph: UseGraph = {
    files: files.map((file) => ({ path: analysis.display(file), isTest: isTestFile(analysis, file), uses: [] })),
    symbols: { files: [], starts: [], depths: [] },
  };
  const declared = new Set<string>();
  const outlines = await project.mapParsed(files, (file) => {
    const symbols = syntaxOutline(file).filter(isRanked);
    for (const { name } of symbols) declared.add(name);
    return [file.source, symbols.map(({ nameSpan, path }) => [nameSpan.start, path.length] as const)] as const;
  });
  const numbers = new Map(files.map((file, index) => [file, index]));
  const ids = new Map<SourceFile, Map<number, number>>();
  for (const [file, symbols] of outlines) {
    ids.set(file, new Map(symbols.map(([start], index) => [start, graph.symbols.files.length + index])));
    for (const [start, depth] of symbols) {
      graph.symbols.files.push(numbers.get(file) ?? 0);
      graph.symbols.starts.push(start);
      graph.symbols.depths.push(depth);
    }
  }

  const pace = pacer(snapshot.signal);
  let [resolver, room] = [analysis.resolver, 0];
  for (const [index, source] of files.entries()) {
    if (deadline.asking.aborted) {
      analysis.report.gap(`The ranking rests on ${index} of ${files.length} files. Raise timeout.`);
      return { graph, isWhole: false };
    }
    await pace();
    if (index % 100 === 0) analysis.caller.progress(`Ranking: ${index} of ${files.length} files`);
    if ((room -= source.text.length) < 0)
      [resolver, room] = [new Resolver(new Project(snapshot, project.index)), CHARACTERS_PER_RESOLVER];
    const file = await resolver.project.parse(source);
    const used = new Set<number>();
    for (const name of file ? distinctNames(file, declared) : []) {
      for (const one of declarationsOf(await resolver.meaningOf(file as ParsedFile, name))) {
        const id = ids.get(one.file.source)?.get(symbolOf(one).nameSpan.start);
        if (id !== undefined) used.add(id);
      }
    }
    for (const id of used) graph.files[index]?.uses.push(id);
  }
  return { graph, isWhole: outlines.length === files.length };
}

/** Each spelling is resolved once in a file. It rarely has two meanings there, and a ranking need not be exact. */
function distinctNames({ facts }: ParsedFile, declared: ReadonlySet<string>): Name[] {
  const bySpelling = new Map<string, Name>();
  for (const name of facts.namesWhere((text, isBare) => !(isBare && bySpelling.has(text)) && declared.has(text))) {
    const { role, receiver, text } = name;
    if (role === 'declaration' || receiver === null || isLocalName(name)) continue;
    const spelling = receiver ? `${receiver.name.text}.${text}` : text;
    if (!bySpelling.has(spelling)) bySpelling.set(spelling, name);
  }
  return [...bySpelling.values()];
}
