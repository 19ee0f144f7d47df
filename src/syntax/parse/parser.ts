import fs from 'node:fs';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Language as Grammar, Parser, Query, type Tree } from 'web-tree-sitter';
import { wasmFile } from '../../base/bundle.js';
import { dig, getOrCreate } from '../../base/collections.js';
import { messageOf } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import type { Extent } from '../../workspace/text/source-file.js';
import { withBlanks } from '../extract/blanks.js';
import { extractFacts } from '../extract/index.js';
import { extentOf } from '../extract/matches.js';
import { Queries } from '../extract/queries.js';
import { addressOf, startRuntime } from '../extract/runtime.js';
import { lowerFlow } from '../flow/lower.js';
import { flowRulesOf } from '../flow/rules.js';
import type { Embedding } from '../host/embedding.js';
import { hostedFacts, hostedFlow, noFacts } from '../host/hosted-facts.js';
import type { Language } from '../language/language.js';
import { flatten } from './flat-tree.js';
import { embeddingFor, extentsInFile, matchesInFile, treeInFile, validityTest } from './hosted.js';
import { pack } from './pack.js';
import { packFlow } from './packed-flow.js';
import type { Job, JobResults } from './parse-pool.js';
import { foldableNodes, nodesAround } from './tree-ranges.js';

interface Loaded {
  parser: Parser;
  grammar: Grammar;
  /** Each set of queries is compiled when a job first needs it. */
  queries: Partial<Record<'facts' | 'flow', Queries>>;
}

const runtime = startRuntime(wasmFile('web-tree-sitter', 'web-tree-sitter.wasm')).then((started) => {
  // A grammar's lexer is one huge function. Optimising it takes V8 up to many seconds, and the process cannot exit
  // before that ends. So only the runtime, which is compiled by now, is left to the optimiser.
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-wasm-tier-up');
  return started;
});
const loaded = new Map<string, Promise<Loaded>>();

async function load(language: Language): Promise<Loaded> {
  await runtime;
  const own = path.resolve(language.folder, language.wasm);
  const wasm = language.wasmPackage && !fs.existsSync(own) ? wasmFile(language.wasmPackage, language.wasm) : own;
  const grammar = await Grammar.load(fs.readFileSync(wasm));
  return { parser: new Parser().setLanguage(grammar), grammar, queries: {} };
}

/** A mistake is reported at its file and line. */
function compile(grammar: Grammar, files: readonly string[]): Query {
  const texts = files.map((file) => `${fs.readFileSync(file, 'utf8')}\n`);
  try {
    return new Query(grammar, texts.join(''));
  } catch (error) {
    let offset = Number(dig(error, 'index'));
    for (const [index, text] of texts.entries()) {
      if (offset < text.length) {
        const place = `${files[index] ?? ''}:${text.slice(0, offset).split('\n').length}`;
        throw new Error(`${place}: ${messageOf(error).replace(/ at offset \d+/, '')}`, { cause: error });
      }
      offset -= text.length;
    }
    throw error;
  }
}

const extraQueries = new WeakMap<Grammar, Map<string, Query>>();

function matchesIn({ language: grammar, rootNode }: Tree, files: readonly string[]): JobResults['matches'] {
  const compiled = getOrCreate(extraQueries, grammar, () => new Map<string, Query>());
  return getOrCreate(compiled, files.join(), () => compile(grammar, files))
    .matches(rootNode)
    .map(({ captures }) => Object.fromEntries(captures.map(({ name, node }) => [name, extentOf(node)])));
}

const tooSlow = () => new Error(`parsing took over ${limits.parseMilliseconds / 1000} s`);

/** Does one job in the calling thread. A grammar is loaded at its first job, and then kept. */
export async function runJob(job: Job): Promise<JobResults[Job['want']]> {
  const { language, want } = job;
  const { host } = language;
  // Grammars know only LF and CRLF. A lone CR has the same length as LF, so offsets hold.
  const text = job.text.replace(/\r(?!\n)/g, '\n');
  let embedding = host && embeddingFor(host, job, text);
  // Most pages hold no code, and their project may need the guest's grammar for nothing else.
  if (host && embedding?.text === '' && want === 'facts')
    return pack(hostedFacts(noFacts(text.length), embedding, host));
  const { parser, grammar, queries } = await getOrCreate(loaded, language.folder, () => load(language));
  if (want === 'facts' || want === 'flow') {
    const files = want === 'flow' ? flowRulesOf(language).queries : language.queries;
    queries[want] ??= new Queries(
      compile(
        grammar,
        files.map((file) => path.resolve(language.folder, file)),
      ),
    );
  }
  const deadline = performance.now() + limits.parseMilliseconds;
  // A grammar's scanner can take long for each token, so every call must look at the clock.
  const overdue = () => performance.now() > deadline;
  const parse = (code: string) => {
    const tree = parser.parse(code, null, { progressCallback: overdue });
    if (tree) return tree;
    parser.reset();
    throw tooSlow();
  };
  let parsable = embedding ? { text: embedding.text, hiddenNames: [] } : withBlanks(language, text);
  let tree = parse(parsable.text);
  if (host && tree.rootNode.hasError) {
    tree.delete();
    embedding = embeddingFor(host, job, text, validityTest(parse));
    parsable = { text: embedding.text, hiddenNames: [] };
    tree = parse(parsable.text);
  }
  try {
    if (want !== 'facts' && want !== 'flow') return shapesIn(tree, job, text, embedding);
    const handle = { ...(await runtime), address: addressOf(tree), text: parsable.text, places: embedding };
    const captures = queries[want]?.run(handle, overdue);
    if (!captures || overdue()) throw tooSlow();
    if (want === 'flow') {
      const flow = lowerFlow(captures, flowRulesOf(language));
      return packFlow(host && embedding ? hostedFlow(flow, embedding, host) : flow);
    }
    const facts = extractFacts(language, tree.rootNode, captures, text, parsable.hiddenNames);
    return pack(host && embedding ? hostedFacts(facts, embedding, host) : facts);
  } finally {
    tree.delete();
  }
}

/** The results that take no extraction. */
function shapesIn(tree: Tree, job: Job, text: string, embedding: Embedding | undefined): JobResults[Job['want']] {
  const inFile = (extents: Extent[]) => (embedding ? extentsInFile(extents, embedding) : extents);
  if (job.want === 'folds') return inFile(foldableNodes(tree));
  if (job.want === 'selections')
    return (job.offsets ?? []).map((offset) =>
      inFile(nodesAround(tree, embedding?.offsetOf(offset) ?? offset)).filter(
        ({ start, end }) => !embedding || (start <= offset && offset <= end),
      ),
    );
  if (job.want === 'tree') {
    const nodes = flatten(tree, embedding?.text ?? text, job.language);
    return embedding ? treeInFile(nodes, embedding) : nodes;
  }
  const matches = matchesIn(tree, job.queryFiles ?? []);
  return embedding ? matchesInFile(matches, embedding) : matches;
}
