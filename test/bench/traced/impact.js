// Scores impact as a selector of tests.
import { mean, printMisses, printTable, share, shareOf, sum, timedAnswer } from './figures.js';
import { isBetween } from './places.js';
import { placeIn } from './symbols.js';

/** An entry selects only tests that its own file runs, so a base class in another file does not select its heirs. */
function selects({ kind, file_path: file, range, path }, test) {
  if (file !== test.file) return false;
  if (kind === 'file' || (kind === 'class' && path.every((name, at) => test.path[at] === name))) return true;
  return Boolean(test.site) && isBetween(placeIn(file, range.start), placeIn(file, range.end), test.site);
}

/** The functions from which traced calls lead to a symbol. No call into a test file counts, since that would join the tests. */
function leadingTo(trace, symbol) {
  const testFiles = new Set(trace.tests.map(({ file }) => file));
  const found = new Set(symbol.functions);
  for (const index of found)
    for (const { caller, callee } of testFiles.has(trace.functions[index].file) ? [] : trace.calls)
      if (callee === index && caller !== null && !testFiles.has(trace.functions[caller].file)) found.add(caller);
  return found;
}

async function judged(lsap, trace, symbol) {
  const answer = await timedAnswer(lsap, 'impact', symbol);
  const { tests: entries = [], run_everything: everything = false } = answer.result ?? {};
  const isSelected = (test) => everything || entries.some((entry) => selects(entry, test));
  const has = (functions) => symbol.functions.some((index) => functions.includes(index));
  const executing = trace.tests.filter(({ functions }) => has(functions));
  const others = trace.tests.filter(({ functions }) => !has(functions));
  const leading = leadingTo(trace, symbol);
  return {
    ...answer,
    result: undefined,
    everything,
    atImport: has(trace.at_import),
    executing: executing.length,
    missed: executing.filter((test) => !isSelected(test)),
    others: others.length,
    needless: others.filter(isSelected).length,
    reaching: others.filter(({ functions }) => functions.some((index) => leading.has(index))).length,
  };
}

const meanNeedless = (answers) =>
  mean(
    answers.filter(({ others }) => others > 0),
    ({ needless, others }) => needless / others,
  );

const ofExecuting = (answers, countOf) =>
  share(
    sum(answers, countOf),
    sum(answers, ({ executing }) => executing),
  );

const ROWS = {
  'Executing tests that are selected': (answers) => ofExecuting(answers, (one) => one.executing - one.missed.length),
  'Mean share selected for one function': (answers) =>
    mean(
      answers.filter(({ executing }) => executing > 0),
      ({ missed, executing }) => 1 - missed.length / executing,
    ),
  'Executing tests missing from a complete answer': (answers) =>
    ofExecuting(answers, ({ complete, missed }) => complete && missed.length),
  'Mean share of other tests selected': meanNeedless,
  'The same, without functions that run at import': (answers) => meanNeedless(answers.filter((one) => !one.atImport)),
  'The same, for a selector that knew the traced calls': (answers) =>
    meanNeedless(answers.map((one) => ({ ...one, needless: one.reaching }))),
  'Functions that run at import': (answers) => shareOf(answers, ({ atImport }) => atImport),
  'Answers that say to run everything': (answers) => shareOf(answers, ({ everything }) => everything),
};

export async function scoreImpact(lsap, trace, symbols, sample, { verbose }) {
  const answers = [];
  for (const symbol of sample) answers.push(await judged(lsap, trace, symbol));
  printTable('impact', { [`${trace.tests.length} tests`]: answers }, ROWS);
  const quote = ({ file, path, site }) => `${path.join(' > ')}  ${site ? symbols.quote(site) : file}`;
  if (verbose) printMisses('Tests', answers, ({ missed }) => missed.map(quote));
}
