import path from 'node:path';
import { analyse, type Analysis } from '../../analysis/core/analysis.js';
import { diagnose, type Finding } from '../../analysis/describe/diagnostics.js';
import { parseEdited, syntaxOutline } from '../../analysis/core/outline.js';
import { groupBy, isPresent, lastAtMost } from '../../base/collections.js';
import { messageOf } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { plainText, plural } from '../../base/markdown.js';
import type { FileChange } from '../../workspace/state/journal.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import { hasWord } from '../../workspace/text/words.js';
import { editsBetween, hunksOf, linesOf, type Hunk } from '../plan/text-edits.js';

/** What a change did to the errors and warnings of the files that it can affect. */
export interface DiagnosticsDelta {
  introduced: Finding[];
  resolved: Finding[];
  /** How many were there before, and still are. */
  unchanged: number;
  checkedFiles: number;
}

/** The words by which other files can depend on what changes: its symbols, or its module for an edit outside any. */
async function changedNames(analysis: Analysis, file: SourceFile, { from, to, after }: FileChange): Promise<string[]> {
  const [parsed, edited] = await Promise.all([analysis.project.parse(file), parseEdited(analysis, file, after)]);
  const outline = parsed ? syntaxOutline(parsed) : [];
  const touched = editsBetween(file.text, after).map((edit) =>
    outline.filter(({ start, end }) => start <= edit.end && edit.start <= end).map(({ name }) => name),
  );
  // A new symbol may be what another file has been missing.
  const added = (edited ? syntaxOutline(edited) : []).filter(({ name }) => !parsed?.declared(name).length);
  const isModuleChanged = from !== to || touched.some((names) => names.length === 0);
  const { name, dir } = path.parse(file.path);
  const isIndex = parsed?.language.resolution.modules?.indexNames.includes(name);
  const module = isModuleChanged ? [isIndex ? path.basename(dir) : name] : [];
  return [...touched.flat(), ...added.map((symbol) => symbol.name), ...module];
}

/** The changed files, then those that name something that changes. A rename changes no type, only its two names. */
async function affectedFiles(analysis: Analysis, changes: readonly FileChange[], renamed?: string[]) {
  const { snapshot, languages } = analysis;
  const changed = changes.flatMap((change) => {
    const file = change.from === undefined ? undefined : snapshot.file(change.from);
    return file && analysis.familyOf(file) ? [{ file, change }] : [];
  });
  const namesOf = () => Promise.all(changed.map(({ file, change }) => changedNames(analysis, file, change)));
  const names = renamed ?? [...new Set((await namesOf()).flat())];
  const families = new Set(changed.map(({ file }) => analysis.familyOf(file)));
  const relatives = (await snapshot.list()).filter((file) => families.has(languages.familyOf(file)));
  const dependents = await snapshot.read(relatives, ({ text }) => names.some((name) => hasWord(text, name)));
  return [...new Set([...changed.map(({ file }) => file), ...dependents])];
}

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
  const what = ({ severity, code, message }: Finding) =>
    `${severity} ${code ?? ''} ${message
      .replaceAll(newName, '')
      .replaceAll(oldName, '')
      .replace(/(line |:)\d+/g, '')}`;
  const moved = withoutPairs([before, after], (one, side) => `${what(one)} ${placeOf(lineOf(one), hunks, side)}`);
  return withoutPairs(moved, (one) => `${what(one)} ${one.file.lineText(lineOf(one)).trim()}`);
}

const serious = (findings: readonly Finding[] = []) =>
  findings.filter(({ severity }) => severity === 'Error' || severity === 'Warning');

/** Notes the findings before a change. The returned function, called after it, compares; it never fails. */
export async function watchFindings(
  analysis: Analysis,
  changes: readonly FileChange[],
  renamed?: [string, string],
): Promise<() => Promise<DiagnosticsDelta>> {
  const { resources, caller, deadline, report } = analysis;
  const affected = await affectedFiles(analysis, changes, renamed);
  // The look before must leave time for the change itself.
  const enough = AbortSignal.any([deadline.waiting, AbortSignal.timeout(deadline.seconds * 400)]);
  const before = await diagnose(analysis, affected.slice(0, limits.affectedFiles), enough);
  const targets = new Map(changes.map(({ from, to }) => [from, to]));
  const pairs = [
    ...Array.from(before, ([{ path: file }, findings]) => ({
      to: targets.has(file) ? targets.get(file) : file,
      findings,
    })),
    ...changes.filter(({ from }) => from === undefined).map(({ to }) => ({ to, findings: [] })),
  ];

  const look = async (later: Analysis): Promise<DiagnosticsDelta> => {
    const files = pairs.map(({ to }) => (to === undefined ? undefined : later.snapshot.file(to)));
    const code = files.filter(isPresent).filter((file) => later.familyOf(file));
    const after = await diagnose(later, code, later.deadline.waiting);
    const delta: DiagnosticsDelta = { introduced: [], resolved: [], unchanged: 0, checkedFiles: after.size };
    for (const [index, { findings }] of pairs.entries()) {
      const file = files[index];
      if (file && !after.has(file)) continue;
      const now = serious(file && after.get(file));
      const [resolved = [], introduced = []] = compare(serious(findings), now, renamed);
      delta.resolved.push(...resolved);
      delta.introduced.push(...introduced);
      delta.unchanged += now.length - introduced.length;
    }
    const unchecked = affected.length - before.size + code.length - after.size;
    if (unchecked > 0) later.report.gap(`${plural(unchecked, 'affected file')} went unchecked. Ask for diagnostics.`);
    return delta;
  };
  return () =>
    analyse(resources, caller, deadline.seconds, look).then(
      ({ value, meta }) => {
        report.include(meta);
        return value;
      },
      (error: unknown) => {
        report.gap(`The change is applied, but its diagnostics are unknown. ${plainText(messageOf(error))}`);
        return { introduced: [], resolved: [], unchanged: 0, checkedFiles: 0 };
      },
    );
}
