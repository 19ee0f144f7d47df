// How close lsap comes to a real server without one. docs/accuracy.md has the method and the current figures.
// Usage: node test/bench/accuracy.js [rxjs django go rust c calls cpp java lua] [--seed N] [--symbols N] [--keep DIR] [--code DIR] [--faults]
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { Client, LSAP } from '../support/client.js';
import { removeFolder, scratchFolder } from '../support/project.js';
import { backendArguments } from '../support/servers.js';
import { scoreCalls } from './accuracy/calls.js';
import { corpora } from './accuracy/corpora.js';
import { scoreReferences } from './accuracy/references.js';
import { draw } from './accuracy/score.js';
import { Reader, Truth } from './accuracy/truth.js';

const CALLS_TARGET = 0.95;
const withTargets = Object.keys(corpora).filter((name) => corpora[name].target);

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: '8' },
    symbols: { type: 'string', default: '150' },
    keep: { type: 'string' },
    code: { type: 'string' },
    faults: { type: 'boolean' },
  },
});
const folder = options.keep ? path.resolve(options.keep) : scratchFolder();
const drawn = (symbols) => draw(symbols, options.seed, Number(options.symbols));

async function withCorpus(name, backend, measure) {
  const root = options.code ? path.resolve(options.code) : path.join(folder, name);
  if (!fs.existsSync(root)) {
    fs.mkdirSync(root, { recursive: true });
    corpora[name].copy(root);
  }
  const truth = new Truth(new Reader(corpora[name], root), path.join(folder, `${path.basename(root)}.json`));
  const lsap = new Client([...LSAP, ...backendArguments(backend)], { cwd: root });
  lsap.keepsMessages = false;
  try {
    await lsap.initialize();
    await measure(truth, lsap, await truth.symbols());
  } finally {
    await Promise.all([truth.close(), lsap.stop()]);
  }
}

/** A target is met by the certain results alone: an unsure one counts as not found. */
function report(title, score, target) {
  if (score.symbols === 0) return;
  const figures = ['certain', 'all'].flatMap((counting) => Object.values(score.figures(counting)));
  const isMet = figures.slice(0, 2).every((figure) => figure >= target);
  if (target && !isMet) process.exitCode = 1;
  const verdict = target ? `${target.toFixed(2)} ${isMet ? 'met' : 'MISSED'}` : '';
  const cells = [
    title,
    score.symbols,
    score.exact,
    score.expected,
    ...figures.map((figure) => figure.toFixed(3)),
    verdict,
  ];
  console.log(`| ${cells.join(' | ')} |`);
  if (options.faults) for (const { fault, label, key } of score.faults) console.log(`  ${fault} ${key} for ${label}`);
}

const measureReferences = (name) =>
  withCorpus(name, 'none', async (truth, lsap, { topLevel, methods }) => {
    report(`${name}, top level`, await scoreReferences(truth, lsap, drawn(topLevel)), corpora[name].target);
    report(`${name}, methods`, await scoreReferences(truth, lsap, drawn(methods)));
  });

const measureCalls = () =>
  withCorpus('django', 'pylsp', async (truth, lsap, { topLevel, methods }) => {
    const functions = drawn([...topLevel, ...methods].filter(({ isFunction }) => isFunction));
    report('django, calls over pylsp', await scoreCalls(truth, lsap, functions), CALLS_TARGET);
  });

console.log(
  '| Code | Symbols | Exact | Truth | Precision | Recall | Precision with unsure | Recall with unsure | Target |',
);
console.log(`|${' --- |'.repeat(9)}`);
try {
  for (const name of positionals.length > 0 ? positionals : [...withTargets, 'calls']) {
    if (name !== 'calls' && !(name in corpora)) throw new Error(`There is no corpus ${name}.`);
    await (name === 'calls' ? measureCalls() : measureReferences(name));
  }
} finally {
  if (!options.keep) removeFolder(folder);
}
