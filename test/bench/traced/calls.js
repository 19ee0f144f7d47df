// Scores the first level of callHierarchy. A traced call is a pair of caller and callee, however many sites it has.
import { mean, printMisses, printTable, share, shareOf, sum, timedAnswer } from './figures.js';
import { isBetween } from './places.js';
import { drawPlaces, placeIn } from './symbols.js';

const CONSTRUCTORS = ['__init__', '__new__', 'constructor'];

/** The other end of each edge in an answer, with the places of its calls. */
function entriesOf({ result, symbol }, direction, symbols) {
  return Object.values(result?.[`edges_${direction}`] ?? {})
    .flat()
    .map(({ from_node_id, to_node_id, call_sites, unsure }) => {
      const other = symbols.ofNode(result.nodes[direction === 'incoming' ? from_node_id : to_node_id]);
      const { file } = direction === 'incoming' ? other : symbol;
      return { other, sure: !unsure, sites: call_sites.map(({ position }) => placeIn(file, position)) };
    });
}

const sharesLine = (entry, sites) =>
  entry.sites.some(({ file, line }) => sites.some((site) => site.file === file && site.line === line));

function pairsOf(calls, otherOf) {
  const pairs = new Map();
  for (const call of calls) {
    const other = otherOf(call);
    if (other) (pairs.get(other.id) ?? pairs.set(other.id, { other, sites: [] }).get(other.id)).sites.push(call);
  }
  return [...pairs.values()];
}

/** For each direction: the traced pairs of a symbol, and whether an entry of the answer stands for a pair. */
const directions = ({ calls }, symbols) => ({
  incoming: {
    traced: (symbol) =>
      pairsOf(
        calls.filter(({ callee }) => symbol.functions.includes(callee)),
        (site) => symbols.ownersOf(site).at(-1),
      ),
    // A decorator's line lies in the function below it, but the code around that function applies it.
    matches: (entry, { sites }) =>
      sharesLine(entry, sites) || sites.some((site) => symbols.ownersOf(site).some(({ id }) => id === entry.other.id)),
  },
  outgoing: {
    // The range includes the inner functions, whose calls lsap counts for the outer one too.
    // It starts at the name, because the code around the function applies its decorators.
    traced: (symbol) =>
      pairsOf(
        calls.filter((site) => isBetween(symbol, symbol.end, site)),
        ({ callee }) => symbols.ofFunction[callee],
      ),
    matches(entry, { other: callee, sites }) {
      const { id, kind } = entry.other;
      if (id === callee.id) return true;
      if (kind !== 'class' || !CONSTRUCTORS.includes(callee.name)) return false;
      // A class stands for its own constructor, or, on the line of the call, for one that it inherits.
      const isIn = (member) => symbols.around(member).find((outer) => outer.kind === 'class')?.id === id;
      const hasOwn = symbols.outlines.get(entry.other.file)?.some((one) => one.name === callee.name && isIn(one));
      return isIn(callee) || (!hasOwn && sharesLine(entry, sites));
    },
  },
});

async function judged(lsap, symbols, symbol, direction, { traced, matches }) {
  const answer = await timedAnswer(lsap, 'callHierarchy', symbol, { direction, depth: 1 });
  const [entries, pairs] = [entriesOf(answer, direction, symbols), traced(symbol)];
  for (const pair of pairs) {
    const listed = entries.filter((entry) => matches(entry, pair));
    for (const entry of listed) entry.confirmed = true;
    Object.assign(pair, { listed: listed.length > 0, sure: listed.some(({ sure }) => sure) });
  }
  return { ...answer, result: undefined, entries, pairs };
}

const pairsIn = (answers) => answers.flatMap(({ pairs }) => pairs);
const missed = ({ pairs }) => pairs.filter(({ listed }) => !listed);
const entriesIn = (answers, sure) => answers.flatMap(({ entries }) => entries).filter((entry) => entry.sure === sure);

const ROWS = {
  'Traced calls that are listed': (answers) => shareOf(pairsIn(answers), ({ listed }) => listed),
  'Traced calls that are listed as sure': (answers) => shareOf(pairsIn(answers), ({ sure }) => sure),
  'Mean share listed for one function': (answers) =>
    mean(
      answers.filter(({ pairs }) => pairs.length > 0),
      (answer) => 1 - missed(answer).length / answer.pairs.length,
    ),
  'Missing from a complete answer, of all traced calls': (answers) =>
    share(
      sum(answers, (answer) => answer.complete && missed(answer).length),
      pairsIn(answers).length,
    ),
  'Missing from a complete answer, of the calls of those answers': (answers) =>
    shareOf(pairsIn(answers.filter(({ complete }) => complete)), ({ listed }) => !listed),
  'Sure entries that the trace confirms': (answers) => shareOf(entriesIn(answers, true), (one) => one.confirmed),
  'Unsure entries that the trace confirms': (answers) => shareOf(entriesIn(answers, false), (one) => one.confirmed),
};

function printUnconfirmed(answers, symbols, { seed, 'sample-callers': count }) {
  const all = answers.flatMap(({ symbol, entries }) =>
    entries
      .filter(({ sure, confirmed }) => sure && !confirmed)
      .map(({ other, sites }) => ({ ...(sites[0] ?? other), caller: other, callee: symbol })),
  );
  const drawn = drawPlaces(all, seed, Number(count));
  console.log(`\n${drawn.length} of the ${all.length} sure callers that the trace does not confirm:`);
  for (const { caller, callee, ...site } of drawn)
    console.log(`${caller.title} calls ${callee.title} at ${callee.file}:${callee.line}\n  ${symbols.quote(site)}`);
}

export async function scoreCalls(lsap, trace, symbols, sample, options) {
  const columns = {};
  for (const [direction, rules] of Object.entries(directions(trace, symbols))) {
    if ((options.direction ?? direction) !== direction) continue;
    columns[direction] = [];
    for (const symbol of sample) columns[direction].push(await judged(lsap, symbols, symbol, direction, rules));
  }
  printTable('callHierarchy', columns, ROWS);
  if (options.verbose) {
    const missesOf = (answer) => missed(answer).map(({ other, sites }) => `${other.title}  ${symbols.quote(sites[0])}`);
    printMisses('Callers', columns.incoming ?? [], missesOf);
    printMisses('Callees', columns.outgoing ?? [], missesOf);
  }
  if (Number(options['sample-callers']) > 0) printUnconfirmed(columns.incoming ?? [], symbols, options);
}
