import fs from 'node:fs';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Language as Grammar, Parser, Query, type Tree } from 'web-tree-sitter';
import { wasmFile } from '../../base/bundle.js';
import { dig, getOrCreate } from '../../base/collections.js';
import { messageOf } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { withBlanks } from '../extract/blanks.js';
import { extractFacts } from '../extract/index.js';
import { extentOf } from '../extract/matches.js';
import { Queries } from '../extract/queries.js';
import { addressOf, startRuntime } from '../extract/runtime.js';
import { lowerFlow } from '../flow/lower.js';
import { flowRulesOf } from '../flow/rules.js';
import type { Language } from '../language/language.js';
import { flatten } from './flat-tree.js';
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
  const { parser, grammar, queries } = await getOrCreate(loaded, job.language.folder, () => load(job.language));
  // Grammars know only LF and CRLF. A lone CR has the same length as LF, so offsets hold.
  const text = job.text.replace(/\r(?!\n)/g, '\n');
  const parsable = withBlanks(job.language, text);
  const { language, want } = job;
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
  const tree: Tree | null = parser.parse(parsable.text, null, { progressCallback: overdue });
  if (!tree) {
    parser.reset();
    throw tooSlow();
  }
  try {
    if (job.want === 'tree') return flatten(tree, text, job.language);
    if (job.want === 'folds') return foldableNodes(tree);
    if (job.want === 'selections') return (job.offsets ?? []).map((offset) => nodesAround(tree, offset));
    if (job.want === 'matches') return matchesIn(tree, job.queryFiles ?? []);
    const captures = queries[job.want]?.run(
      { ...(await runtime), address: addressOf(tree), text: parsable.text },
      overdue,
    );
    if (!captures || overdue()) throw tooSlow();
    if (job.want === 'flow') return packFlow(lowerFlow(captures, flowRulesOf(language)));
    return pack(extractFacts(job.language, tree.rootNode, captures, text, parsable.hiddenNames));
  } finally {
    tree.delete();
  }
}
