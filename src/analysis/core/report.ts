import type { Failure } from '../../base/errors.js';
import type { Meta } from '../../protocol/shapes.js';

/** What stands behind one answer, and what it lacks. It becomes the result's `meta`. */
export class Report {
  /** Why a server gave no answer; thrown if syntax cannot stand in. */
  serverFailure: Failure | undefined;
  private readonly bases = new Set<Meta['basis']>();
  private readonly notes = new Set<string>();
  private complete = true;

  basedOn(basis: Meta['basis']): void {
    this.bases.add(basis);
  }

  /** Something is missing. The note, in Markdown, says what, and what to do. */
  gap(note: string): void {
    this.complete = false;
    this.notes.add(note);
  }

  remark(note: string): void {
    this.notes.add(note);
  }

  include({ basis, complete, notes }: Meta): void {
    this.bases.add(basis);
    this.complete &&= complete;
    for (const note of notes) this.notes.add(note);
  }

  get meta(): Meta {
    const [only = 'syntax'] = this.bases;
    return { basis: this.bases.size > 1 ? 'composed' : only, complete: this.complete, notes: [...this.notes] };
  }
}
