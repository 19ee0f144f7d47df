import path from 'node:path';
import { pacer } from '../../base/async.js';
import { isCallable } from '../../protocol/kinds.js';
import type { Name } from '../../syntax/facts.js';
import { Project } from '../../syntax/index/project.js';
import { contentHash, hashOf } from '../../syntax/index/versions.js';
import { isMinified } from '../../syntax/language/languages.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { declarationsOf } from '../../syntax/resolve/meaning.js';
import { Resolver } from '../../syntax/resolve/resolver.js';
import { withSlashes } from '../../workspace/paths.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { hasTrait, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { syntaxOutline } from '../core/outline.js';

/** Which files use which symbols, as far as syntax can prove it. It is plain data, so that it can be stored. */
export interface UseGraph {
  /** For each symbol: the index of its file, where its name starts, and the length of its path. */
  symbols: { files: number[]; starts: number[]; depths: number[] };
  /** For each file, the indices of the symbols that it uses. */
  uses: number[][];
}

interface Stored extends UseGraph {
  /** The manifests and libraries that imports led to, each with the hash of its text. */
  read: [path: string, hash: string][];
  /** The paths at which modules were looked for, each with what was there. */
  probed: [path: string, kind: string][];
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

/** The graph of the project's `files`. It is stored under the names of all files and the content of these. */
export async function useGraphOf(analysis: Analysis): Promise<{ files: SourceFile[]; graph: UseGraph }> {
  const { project, snapshot, languages } = analysis;
  const { store, version } = project.index;
  const relative = (file: string) => withSlashes(path.relative(snapshot.workspace.root, file));
  const hashes: string[] = [];
  const files = await snapshot.select(await project.sources(), (source) => {
    const language = languages.of(source);
    if (isMinified(source, language)) return (snapshot.minified.add(source.path), false);
    return hashes.push(`${language?.name} ${contentHash(source)}`) > 0;
  });
  const listed = (await snapshot.paths()).map((file) => snapshot.workspace.display(file));
  const key = `uses/${hashOf(version, listed.join('\0'), hashes.join())}`;
  const stored = store.getJson<Stored>(key);
  const absolute = (name: string) => path.resolve(snapshot.workspace.root, name);
  if (
    stored?.probed.every(([name, kind]) => snapshot.probe(absolute(name)) === kind) &&
    stored.read.every(([name, hash]) => hashOfText(snapshot.file(absolute(name))) === hash)
  )
    return { files, graph: stored };

  const { graph, isWhole } = await resolveUses(analysis, files);
  const own = new Set(files.map((file) => file.path));
  const others = <T>(entries: Iterable<[string, T]>) =>
    [...entries].flatMap(([file, value]) => (own.has(file) ? [] : [[relative(file), value] as const]));
  const read = others(snapshot.usedFiles).map(([name, content]) => [name, hashOfText(content)]);
  if (isWhole) store.putJson(key, { ...graph, read, probed: others(snapshot.probed) });
  return { files, graph };
}

async function resolveUses(analysis: Analysis, files: readonly SourceFile[]) {
  const { project, snapshot, deadline } = analysis;
  const graph: UseGraph = { symbols: { files: [], starts: [], depths: [] }, uses: files.map(() => []) };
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
    graph.uses[index] = [...used];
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
