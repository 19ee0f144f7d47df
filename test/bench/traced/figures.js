// Asks timed questions, and prints figures.
import { keyOf } from './places.js';

/** A request that fails counts as an empty answer that does not claim to be complete. */
export async function timedAnswer(lsap, name, symbol, params) {
  const start = performance.now();
  const all = { locate: keyOf(symbol), format: 'json', max_tokens: 1e7, ...params };
  const { result, error } = await lsap.reply(`lsap/${name}`, all);
  return { symbol, result, error, complete: result?.meta.complete === true, time: performance.now() - start };
}

export const sum = (items, valueOf) => items.reduce((total, item) => total + Number(valueOf(item)), 0);

export const share = (part, whole) => (whole === 0 ? 'none' : `${(part / whole).toFixed(3)} (${part}/${whole})`);

export const shareOf = (items, test) => share(items.filter(test).length, items.length);

export const mean = (items, valueOf) => (items.length === 0 ? 'none' : (sum(items, valueOf) / items.length).toFixed(3));

function times(answers) {
  const sorted = answers.map(({ time }) => Math.round(time)).sort((a, b) => a - b);
  const at = (rank) => sorted[Math.ceil(sorted.length * rank) - 1];
  return [Math.round(answers[0].time), at(0.5), at(0.95), at(1)].join(', ');
}

/** `columns` maps each heading to its answers, and each row's function turns those into a cell. */
export function printTable(title, columns, rows) {
  const allRows = {
    ...rows,
    'Answers that say complete': (answers) => shareOf(answers, ({ complete }) => complete),
    'Requests that failed': (answers) => sum(answers, ({ error }) => error !== undefined),
    'Milliseconds: first, median, 95th percentile, most': times,
  };
  const lines = [
    [title, ...Object.keys(columns)],
    Array(Object.keys(columns).length + 1).fill('---'),
    ...Object.entries(allRows).map(([label, cellOf]) => [label, ...Object.values(columns).map(cellOf)]),
  ];
  console.log(`\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}

/** Prints what each answer lacks. Those that say complete come first, because their misses are the worst. */
export function printMisses(what, answers, missesOf) {
  for (const complete of [true, false]) {
    const lacking = answers.filter((one) => one.complete === complete && (one.error || missesOf(one).length > 0));
    if (lacking.length > 0) console.log(`\n${what} missing from answers that say ${complete ? '' : 'in'}complete:`);
    for (const answer of lacking) {
      const { symbol, error } = answer;
      console.log(`${symbol.title} at ${keyOf(symbol)}${error ? ` failed: ${error.message}` : ''}`);
      for (const miss of missesOf(answer)) console.log(`  ${miss}`);
    }
  }
}
