import type { FileChange } from '../../workspace/state/journal.js';
import type { Span } from '../../workspace/text/source-file.js';

/** A place that a change leaves as it is, though it may need to change too. */
export interface Leftover extends Span {
  /** An `undecided` place may be a use, and an `unsafe` one is a use that could not be rewritten safely. */
  reason: 'undecided' | 'unsafe' | 'string' | 'comment';
  /** Why, as a clause without a full stop. */
  detail?: string;
}

export type Renamed = [oldName: string, newName: string];

/** What a changing request would do. Making one writes nothing, so plans can be previewed, tried and chained. */
export interface Plan {
  /** What it does, in a few words of plain text, such as `move rate to vat.py`. */
  title: string;
  /** From `Draft.changes`. Empty if there is nothing to do. */
  changes: FileChange[];
  /** Why it needs `force`, each as a whole sentence of plain text. */
  risks: string[];
  leftovers: Leftover[];
  /** It is meant to keep the code working, so unless it is forced, it is taken back if a server then finds errors. */
  mustNotBreak?: boolean;
  /** This tells which findings are old ones under a new name. */
  renamed?: Renamed;
}
