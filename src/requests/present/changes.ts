import { structuredPatch } from 'diff';
import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import type { Finding } from '../../analysis/describe/diagnostics.js';
import type { Leftover } from '../../changes/plan/plan.js';
import { tryChanges, type DiagnosticsDelta } from '../../changes/verify/diagnostics-delta.js';
import { applyChanges, requireApplicable, type ApplyOptions } from '../../changes/write/apply.js';
import { notClean } from '../../changes/write/previews.js';
import { hunksOf, linesOf, withBreaks } from '../../changes/plan/text-edits.js';
import { isPresent } from '../../base/collections.js';
import { plural, someOf } from '../../base/markdown.js';
import { severities } from '../../protocol/kinds.js';
import { Cell, Range } from '../../protocol/shapes.js';
import type { FileChange } from '../../workspace/state/journal.js';
import { isNotebook, shownLine } from '../../workspace/text/notebook.js';
import { SourceFile } from '../../workspace/text/source-file.js';
import { excerpt, shownLineOf, locationOf } from './present.js';

// Changes and findings in the contract's shapes.

export const Diagnostic = z
  .object({
    file_path: z.string(),
    range: Range,
    cell: Cell.optional(),
    severity: z.enum(severities),
    message: z.string(),
    source: z.string().nullable(),
    code: z.union([z.string(), z.number()]).nullable(),
  })
  .meta({ id: 'Diagnostic' });

/** What every request that can write returns. */
export const appliedFields = {
  applied: z.boolean(),
  undo_id: z.string().optional(),
  diagnostics: z
    .object({
      introduced: z.array(Diagnostic),
      resolved: z.array(Diagnostic),
      unchanged: z.int(),
      checked_files: z.int(),
      syntax_only_paths: z.array(z.string()).describe('In these checked files, nothing looked at names or types.'),
      unchecked_paths: z
        .array(z.string())
        .describe('These files changed or name what changed, and nothing checked them.'),
    })
    .optional(),
};

export function diagnosticOf(analysis: Analysis, finding: Finding) {
  const { severity, message, source = null, code = null } = finding;
  const origin = [source, code].filter(isPresent).join(' ');
  return { ...locationOf(analysis, finding), severity, message, source, code, origin, line: shownLineOf(finding) };
}

/** What every request that can write takes. */
export const trialParams = {
  dry_run: z.boolean().default(false).describe('Show the diff, but write nothing.'),
  check: z.boolean().default(false).describe('In a dry run, report the errors that it would cause.'),
  require_clean: z.boolean().default(false).describe('Apply it only if it adds no error.'),
};

export type TrialOptions = z.output<z.ZodObject<typeof trialParams>>;

function diagnosticsOf(analysis: Analysis, delta: DiagnosticsDelta) {
  const { introduced, resolved, unchanged, checkedFiles, syntaxOnly, unchecked } = delta;
  const paths = (files: string[]) => files.map((file) => analysis.resources.workspace.display(file));
  const shown = (findings: Finding[]) => findings.map((finding) => diagnosticOf(analysis, finding));
  return {
    introduced: shown(introduced),
    resolved: shown(resolved),
    unchanged,
    checkedFiles,
    checked_files: checkedFiles,
    syntax_only_paths: paths(syntaxOnly),
    unchecked_paths: paths(unchecked),
  };
}

function requireClean(analysis: Analysis, delta: DiagnosticsDelta): void {
  const errors = delta.introduced.filter(({ severity }) => severity === 'Error');
  const data = { diagnostics: appliedFields.diagnostics.parse(diagnosticsOf(analysis, delta)) };
  const listed = errors.map((one) => `${analysis.place(one)} (${one.message.split('\n', 1)[0] ?? ''})`);
  if (errors.length > 0)
    throw notClean(`The change would add ${plural(errors.length, 'error')}: ${someOf(listed)}.`, data);
  if (delta.unanswered > 0)
    throw notClean(`${plural(delta.unanswered, 'affected file')} went unchecked. Ask again, or raise timeout.`, data);
}

/** Applies the changes, or only tries them, as the options say. Every request that writes ends here. */
export async function concluded(
  analysis: Analysis,
  changes: readonly FileChange[],
  { dry_run, check, require_clean }: TrialOptions,
  options: ApplyOptions = {},
) {
  const isUnknown = changes.length === 0 && options.write !== undefined;
  if ((changes.length === 0 && (dry_run || !isUnknown)) || (dry_run && !check && !require_clean))
    return { applied: false };
  if (dry_run || (require_clean && !isUnknown)) {
    requireApplicable(analysis, changes);
    const trial = () => tryChanges(analysis, changes, options.renamed);
    if (dry_run) return { applied: false, diagnostics: diagnosticsOf(analysis, await trial()) };
    // The check after writing sees what a trial cannot.
    requireClean(analysis, await analysis.report.ignoring(trial));
  }
  const { undo_id, delta } = await applyChanges(analysis, changes, { ...options, mustBeClean: require_clean });
  return { applied: true, undo_id, diagnostics: diagnosticsOf(analysis, delta) };
}

export const leftoverOf = <One extends Leftover>(analysis: Analysis, place: One) => ({
  location: locationOf(analysis, place),
  code: excerpt(place, 0).code,
  reason: place.reason as One['reason'],
  detail: place.detail,
  file_path: analysis.display(place.file),
  line: shownLineOf(place),
});

export const pathOf = ({ resources }: Analysis, file: string | undefined) => file && resources.workspace.display(file);

export function unifiedDiff(analysis: Analysis, changes: readonly FileChange[], context = 2): string {
  const files = changes.map(({ from, to, before, after }) => {
    const [old, now] = [withBreaks(before, '\n'), withBreaks(after, '\n')];
    const hunks = structuredPatch('', '', old, now, '', '', { context, maxEditLength: 4000 })?.hunks;
    const file = new SourceFile(from ?? '', old);
    const body = hunks?.flatMap((hunk) => [
      isNotebook(from)
        ? `@@ ${shownLine(file, file.lineStart(hunk.oldStart - 1))} @@`
        : `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
      ...hunk.lines,
    ]);
    const header = [`--- ${pathOf(analysis, from) ?? '/dev/null'}`, `+++ ${pathOf(analysis, to) ?? '/dev/null'}`];
    return [...header, ...(body ?? ['@@ too many changed lines to show @@'])].join('\n');
  });
  return files.join('\n');
}

/** The changed lines alone, one entry each where the old and new lines pair up. */
export function changedLines({ before, after }: FileChange) {
  const [old, now] = [linesOf(before), linesOf(after)];
  const text = (lines: string[], start: number, end: number) =>
    lines
      .slice(start, end)
      .join('')
      .replace(/[\r\n]+$/, '');
  return hunksOf(old, now).flatMap((hunk) => {
    const count = hunk.old.end - hunk.old.start;
    const pairs = count === hunk.new.end - hunk.new.start;
    return Array.from({ length: pairs ? count : 1 }, (_, index) => {
      const [from, to] = [hunk.old.start + index, hunk.new.start + index];
      return {
        line: from + 1,
        original: text(old, from, pairs ? from + 1 : hunk.old.end),
        modified: text(now, to, pairs ? to + 1 : hunk.new.end),
      };
    });
  });
}
