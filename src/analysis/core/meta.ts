import { groupBy } from '../../base/collections.js';
import { plainText, plural, someOf } from '../../base/markdown.js';
import type { Meta } from '../../protocol/shapes.js';
import { cellField, cellLabel } from '../../workspace/text/notebook.js';
import { undecidedIn, UNCONFIRMED, type Account, type Occurrence } from './account.js';
import type { RequestContext } from './context.js';

const LISTED = { undecided: 20, skipped: 50 };

function countsOf(account: Account): Meta['accounted'] {
  const count = (wanted: Occurrence['verdict']) => account.filter(({ verdict }) => verdict === wanted).length;
  return {
    occurrences: account.length,
    uses: count('use'),
    other_symbols: count('other symbol'),
    text: count('text'),
    undecided: count('undecided'),
  };
}

/** The one place that says whether an answer is complete: nothing is undecided, nothing was skipped, and no step failed. */
export function metaOf({ report, snapshot }: RequestContext): Meta {
  const { account: given, meta } = report;
  const account = typeof given === 'string' ? undefined : given;
  const display = (file: string) => snapshot.workspace.display(file);
  const names = (paths: Iterable<string>) => someOf(Array.from(paths, (file) => plainText(display(file))));
  const undecided = (account ? undecidedIn(account) : []).map(({ file, start, reason }) => ({
    file_path: display(file.path),
    line: file.positionAt(start).line + 1,
    reason,
    ...cellField(file, start),
  }));
  const missed = [...snapshot.skipped].filter(([file]) => report.misses(file));
  const notes = [...meta.notes];
  if (given === 'missing') notes.push('Nothing checked the other occurrences of the name. Ask for its references.');
  for (const [reason, entries] of groupBy(missed, ([, why]) => why))
    notes.push(`Skipped ${names(entries.map(([file]) => file))}: ${plainText(reason)}.`);
  if (snapshot.minified.size > 0)
    notes.push(`Passed over ${plural(snapshot.minified.size, 'minified file')}: ${names(snapshot.minified)}.`);
  // An answer that marks identifiers as unsure has named those places, and has a note of its own for them.
  const unnamed = undecided.filter(({ reason }) => reason !== UNCONFIRMED || meta.complete);
  for (const [reason, places] of groupBy(unnamed, (place) => place.reason)) {
    const lines = new Set(
      places.map(({ file_path, line, cell }) => plainText(`${file_path}:${cell ? cellLabel(cell) : line}`)),
    );
    notes.push(`Undecided at ${someOf([...lines])}: ${plainText(reason)}.`);
  }
  if (undecided.length > LISTED.undecided || unnamed.length > 3)
    notes.push('The request references lists every undecided place, marked unsure.');
  const skipped = missed.map(([file, reason]) => ({ path: display(file), reason }));
  return {
    basis: meta.basis,
    complete: meta.complete && given !== 'missing' && undecided.length === 0 && skipped.length === 0,
    notes: [...new Set(notes)],
    ...(account && { accounted: countsOf(account), undecided: undecided.slice(0, LISTED.undecided) }),
    ...((account ?? skipped.length > 0) && { skipped: skipped.slice(0, LISTED.skipped) }),
  };
}
