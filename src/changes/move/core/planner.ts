import type { Analysis } from '../../../analysis/core/analysis.js';
import { getOrCreate } from '../../../base/collections.js';
import { Failure } from '../../../base/errors.js';
import type { Project } from '../../../syntax/index/project.js';
import type { Resolver } from '../../../syntax/resolve/resolver.js';
import type { SourceFile, Span } from '../../../workspace/text/source-file.js';
import { Draft } from '../../plan/draft.js';
import type { Leftover } from '../../plan/plan.js';
import { withBreaks } from '../../plan/text-edits.js';
import { afterChanges } from '../../verify/after-changes.js';
import { LineEditor } from './line-editor.js';

/** The code in one state: as it is, or as it would be after a move. */
export interface World {
  project: Project;
  resolver: Resolver;
}

/** What a move has found out about a place. A `use` is right after the move, and an `other` means something else. */
export type Finding = Span & ({ is: 'use' | 'other' } | { is: 'leftover'; leftover: Leftover });

export const refusal = (problem: string) => new Failure('unsupported', `${problem} Nothing was changed.`);

/** Collects the edits of a move, and a verdict on each place that it has looked at. */
export class Planner {
  readonly draft: Draft;
  private readonly editors = new Map<string, LineEditor>();
  private readonly findings = new Map<string, Finding[]>();

  /** An empty file gets `lineBreak`, and any other keeps its own. */
  constructor(
    readonly analysis: Analysis,
    private readonly lineBreak = '\n',
  ) {
    this.draft = new Draft(analysis);
  }

  editor(file: SourceFile): LineEditor {
    return getOrCreate(this.editors, file.path, () => new LineEditor(file));
  }

  rewrite(place: Span, text: string): void {
    this.editor(place.file).replace(place, text);
    this.note(place, 'use');
  }

  note({ file, start, end }: Span, is: 'use' | 'other'): void {
    this.findingsIn(file).push({ file, start, end, is });
  }

  /** The move cannot be proved right here, so it needs `force`. */
  doubt(place: Span, detail: string): void {
    this.leave(place, 'undecided', detail);
  }

  /** Text that names the old place, and that no program is known to read. */
  mention(place: Span, reason: 'string' | 'comment'): void {
    this.leave(place, reason, undefined);
  }

  /** The findings that overlap a place. */
  at({ file, start, end }: Span): Finding[] {
    return this.findingsIn(file).filter((one) => one.start < Math.max(end, start + 1) && start < one.end);
  }

  isJudged(place: Span): boolean {
    return this.at(place).length > 0 || this.editors.get(place.file.path)?.changes(place.start) === true;
  }

  forget(finding: Finding): void {
    const all = this.findingsIn(finding.file);
    all.splice(all.indexOf(finding), 1);
  }

  get all(): Finding[] {
    return [...this.findings.values()].flat();
  }

  /** Puts the edits so far into the draft. */
  flush(): Draft {
    for (const editor of this.editors.values()) {
      const edits = editor.edits().map((edit) => ({ ...edit, text: withBreaks(edit.text, this.lineBreak) }));
      const created = this.draft.files.find(({ isNew, target }) => isNew && target === editor.file.path);
      if (edits.length > 0) (created ?? this.draft.of(editor.file)).edits = edits;
    }
    return this.draft;
  }

  /** The code with what has been planned so far. */
  world(): World {
    const files = this.flush()
      .changes()
      .filter(({ isFolder }) => !isFolder);
    return afterChanges(this.analysis, files);
  }

  display(file: string): string {
    return this.analysis.resources.workspace.display(file);
  }

  private leave({ file, start, end }: Span, reason: Leftover['reason'], detail: string | undefined): void {
    const known = this.findingsIn(file);
    if (!known.some((one) => one.is === 'leftover' && one.start === start && one.leftover.reason === reason))
      known.push({ file, start, end, is: 'leftover', leftover: { file, start, end, reason, detail } });
  }

  private findingsIn(file: SourceFile): Finding[] {
    return getOrCreate(this.findings, file.path, (): Finding[] => []);
  }
}
