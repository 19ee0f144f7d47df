import { counted, printTable, titleOf } from './report.js';

const SHOWN_REASONS = 5;

function reasonsOf({ undecided = [], skipped = [], notes }) {
  const reasons = [...undecided, ...skipped].map(({ reason }) => reason);
  return [...new Set(reasons.length > 0 ? reasons : notes.map((note) => note.replace(/\d+/g, 'N')))];
}

/** Prints the share of complete answers. An error counts as an incomplete answer. */
export async function measureReferences(lsap, symbols, [Project, Server], { verbose }) {
  const answers = [];
  for (const symbol of symbols) {
    const { result, error } = await lsap.reply('lsap/references', { locate: symbol.locate, format: 'json' });
    const complete = result?.meta.complete === true;
    answers.push({ group: symbol.group, complete, reasons: error ? [error.message] : reasonsOf(result.meta) });
    if (!verbose || complete) continue;
    const places = result?.meta.undecided?.slice(0, 3).map((one) => `${one.file_path}:${one.line}`) ?? [];
    console.log(`Incomplete: ${titleOf(symbol)}: ${answers.at(-1).reasons.join('; ')} ${places.join(' ')}`);
  }
  const share = (group) => {
    const all = answers.filter((answer) => answer.group === group);
    const { length } = all.filter(({ complete }) => complete);
    return all.length === 0 ? 'none' : `${length} of ${all.length} (${Math.floor((100 * length) / all.length)}%)`;
  };
  printTable({ Project, Server, 'Complete, top level': share('top level'), 'Complete, members': share('member') });
  const reasons = answers.flatMap((answer) => (answer.complete ? [] : answer.reasons));
  for (const line of counted(reasons).slice(0, SHOWN_REASONS)) console.log(`- ${line}`);
  return 0;
}
