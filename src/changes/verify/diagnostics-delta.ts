import { analyse, type Analysis } from '../../analysis/core/analysis.js';
import {
  diagnose,
  isCheckable,
  syntaxErrorsOf,
  type Check,
  type Finding,
} from '../../analysis/describe/diagnostics.js';
import { groupBy, isPresent, lastAtMost } from '../../base/collections.js';
import { messageOf } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { plainText, plural } from '../../base/markdown.js';
import { profileOf } from '../../servers/process/startup.js';
import type { FileChange } from '../../workspace/state/journal.js';
import { textOf, type SourceFile } from '../../workspace/text/source-file.js';
import { hunksOf, linesOf, type Hunk } from '../plan/text-edits.js';
import type { Renamed } from '../plan/plan.js';
import { affectedFiles, isCode, renameIn } from './affected-files.js';
import { inTrial } from './trial.js';
import { importsUnseenFile } from './unseen-files.js';

/** What a change did to the errors and warnings of the files that it can affect. */
export interface DiagnosticsDelta {
  introduced: Finding[];
  resolved: Finding[];
  /** How many were there before, and still are. */
  unchanged: number;
  checkedFiles: number;
  /** The paths of the checked files in which nothing looked at names or types. */
  syntaxOnly: string[];
  /** The paths of the affected files that nothing checked. */
  unchecked: string[];
  /** How many files a server or a grammar should have checked, and did not. */
  unanswered: number;
}

const emptyDelta = (): DiagnosticsDelta => ({
  introduced: [],
  resolved: [],
  unchanged: 0,
  checkedFiles: 0,
  syntaxOnly: [],
  unchecked: [],
  unanswered: 0,
});

/** An affected file before the change, and its path afterwards. */
interface Pair {
  old?: SourceFile;
  /** Absent if nothing checked it. */
  check?: Check;
  to: string | undefined;
}

const NEW_FILE: Check = { findings: [], isSyntaxOnly: false };

/** Where a line is, in terms that both texts share: its old number, or the hunk that rewrote it. */
function placeOf(line: number, hunks: readonly Hunk[], side: keyof Hunk): string {
  const index = lastAtMost(hunks, line, (hunk) => hunk[side].start);
  const hunk = hunks[index];
  if (!hunk) return String(line);
  return line < hunk[side].end ? `hunk ${index}` : String(line - hunk[side].end + hunk.old.end);
}

/** Drops the findings that have a partner on the other side. */
function withoutPairs(sides: Finding[][], keyOf: (finding: Finding, side: keyof Hunk) => string): Finding[][] {
  const [before = [], after = []] = sides;
  const waiting = groupBy(before, (finding) => keyOf(finding, 'old'));
  const introduced = after.filter((finding) => !waiting.get(keyOf(finding, 'new'))?.shift());
  return [[...waiting.values()].flat(), introduced];
}

/** As `[resolved, introduced]`. A finding that only moved, or only has the new name in it, is neither. */
function compare(before: Finding[], after: Finding[], [oldName, newName] = ['', '']): Finding[][] {
  const hunks = before[0] && after[0] ? hunksOf(linesOf(before[0].file.text), linesOf(after[0].file.text)) : [];
  const lineOf = ({ file, start }: Finding) => file.lineOf(start);
  const withoutNames = (text: string) => text.replaceAll(newName, '').replaceAll(oldName, '');
  const what = ({ severity, code, message }: Finding) =>
    `${severity} ${code ?? ''} ${withoutNames(message).replace(/(line |:)\d+/g, '')}`;
  // A rename changes no meaning, but an old error may gain a suggestion, and with it another code.
  const subject = (one: Finding) => (oldName === '' ? what(one) : `${one.severity} ${withoutNames(textOf(one))}`);
  const moved = withoutPairs([before, after], (one, side) => `${what(one)} ${placeOf(lineOf(one), hunks, side)}`);
  const reworded = withoutPairs(moved, (one, side) => `${subject(one)} ${placeOf(lineOf(one), hunks, side)}`);
  return withoutPairs(reworded, (one) => `${what(one)} ${one.file.lineText(lineOf(one)).trim()}`);
}

const serious = (findings: readonly Finding[] = []) =>
  findings.filter(({ severity }) => severity === 'Error' || severity === 'Warning');

/** The files that a change can affect, with their findings before it. */
async function lookBefore(analysis: Analysis, changes: readonly FileChange[], known?: Renamed) {
  const { deadline } = analysis;
  const renamed = known ?? (await renameIn(analysis, changes));
  const { own, others } = await affectedFiles(analysis, changes, renamed);
  // The look before must leave time for the change itself.
  const enough = AbortSignal.any([deadline.waiting, AbortSignal.timeout(deadline.seconds * 400)]);
  // A mere word is too little reason to start the server of another language.
  const checkable = own.filter((file) => isCheckable(analysis, file));
  const before = await diagnose(analysis, checkable.slice(0, limits.affectedFiles), enough);
  const targets = new Map(changes.map(({ from, to }) => [from, to]));
  const pairs: Pair[] = [
    ...[...own, ...others].map((old) => ({
      to: targets.has(old.path) ? targets.get(old.path) : old.path,
      old,
      check: before.get(old),
    })),
    ...changes
      .filter(({ from, isFolder }) => from === undefined && !isFolder)
      .map(({ to }) => ({ to, check: NEW_FILE })),
  ];
  return { pairs, renamed };
}

/** What a change would do to the findings. Both texts go to the same servers, which nobody else uses. */
export async function tryChanges(analysis: Analysis, changes: readonly FileChange[], known?: Renamed) {
  const { pairs, renamed } = await inTrial(analysis, [], (now) => lookBefore(now, changes, known));
  for (const family of new Set(pairs.map(({ old }) => old && analysis.familyOf(old)).filter(isPresent))) {
    for (const [startup] of analysis.resources.servers.startupsFor(family)) {
      const profile = startup && profileOf(startup);
      if (profile?.check)
        analysis.report.gap(
          `${plainText(profile.name)} finds some errors only once the change is written and compiled.`,
        );
    }
  }
  return inTrial(analysis, changes, (later) => deltaOf(later, pairs, renamed));
}

/** Notes the findings before a change. The returned function, called after it, compares; it never fails. */
export async function watchFindings(
  analysis: Analysis,
  changes: readonly FileChange[],
  known?: Renamed,
): Promise<() => Promise<DiagnosticsDelta>> {
  const { resources, caller, deadline, report } = analysis;
  const { pairs, renamed } = await lookBefore(analysis, changes, known);
  return () =>
    analyse(resources, caller, deadline.seconds, (later) => deltaOf(later, pairs, renamed)).then(
      ({ value, meta }) => {
        report.include(meta);
        return value;
      },
      (error: unknown) => {
        report.gap(`The change is applied, but its diagnostics are unknown. ${plainText(messageOf(error))}`);
        return { ...emptyDelta(), unchecked: pairs.map(({ to }) => to).filter(isPresent) };
      },
    );
}

async function deltaOf(analysis: Analysis, pairs: readonly Pair[], renamed?: Renamed) {
  const files = pairs.map(({ to }) => (to === undefined ? undefined : analysis.snapshot.file(to)));
  const wanted = files.filter((file, index): file is SourceFile => !!file && !!pairs[index]?.check);
  const checkable = wanted.filter((file) => isCheckable(analysis, file));
  const after = await diagnose(analysis, checkable, analysis.deadline.waiting);
  const delta = emptyDelta();
  let [unanswered, withoutChecker, misled] = [0, 0, 0];
  for (const [index, { old, check }] of pairs.entries()) {
    const file = files[index];
    if (!file) delta.resolved.push(...serious(check?.findings));
    if (!file || !isCode(analysis, file)) continue;
    const now = after.get(file);
    if (!check || !now) {
      delta.unchecked.push(file.path);
      if (isCheckable(analysis, file)) unanswered++;
      else withoutChecker++;
      continue;
    }
    // If a server answered only once, the grammar is all that saw both texts.
    const isUnanswered = check.isUnanswered === true || now.isUnanswered === true;
    const unseen =
      analysis.snapshot.proposed.size > 0 ? now.findings.map((one) => importsUnseenFile(analysis, one)) : [];
    const isMisled = (await Promise.all(unseen)).includes(true);
    const [earlier, later] =
      isUnanswered || isMisled
        ? [old && (await syntaxErrorsOf(analysis, old)), await syntaxErrorsOf(analysis, file)]
        : [check.findings, now.findings];
    const [resolved = [], introduced = []] = compare(serious(earlier), serious(later), renamed);
    delta.resolved.push(...resolved);
    delta.introduced.push(...introduced);
    delta.unchanged += serious(later).length - introduced.length;
    delta.checkedFiles++;
    if (isUnanswered) unanswered++;
    if (isMisled) misled++;
    if (isUnanswered || isMisled || now.isSyntaxOnly) delta.syntaxOnly.push(file.path);
  }
  // An old error may have moved to another file with its code.
  const [resolved = [], introduced = []] = withoutPairs([delta.resolved, delta.introduced], (one) =>
    [one.severity, one.code, one.message, one.file.lineText(one.file.lineOf(one.start)).trim()].join('\0'),
  );
  const unchanged = delta.unchanged + delta.introduced.length - introduced.length;
  if (unanswered > 0)
    analysis.report.gap(`${plural(unanswered, 'affected file')} went unchecked. Ask for diagnostics.`);
  if (withoutChecker > 0)
    analysis.report.gap(`No server or grammar can check ${plural(withoutChecker, 'affected file')}.`);
  if (misled > 0)
    analysis.report.gap(
      `The server cannot import a file that is not written yet, so in ${plural(misled, 'file')} only the syntax was checked.`,
    );
  return { ...delta, resolved, introduced, unchanged, unanswered };
}
