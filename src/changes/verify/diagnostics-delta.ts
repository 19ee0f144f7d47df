import path from 'node:path';
import { analyse, type Analysis } from '../../analysis/core/analysis.js';
import { isCodeInMarkup, kindOfFile } from '../../analysis/account/file-kinds.js';
import {
  diagnose,
  isCheckable,
  syntaxErrorsOf,
  type Check,
  type Finding,
} from '../../analysis/describe/diagnostics.js';
import { parseEdited, syntaxOutline } from '../../analysis/core/outline.js';
import { groupBy, isPresent, lastAtMost } from '../../base/collections.js';
import { messageOf } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { plainText, plural } from '../../base/markdown.js';
import type { FileChange } from '../../workspace/state/journal.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import { hasWord, wholeWordOffsets } from '../../workspace/text/words.js';
import { editsBetween, hunksOf, linesOf, type Hunk } from '../plan/text-edits.js';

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
}

const emptyDelta = (): DiagnosticsDelta => ({
  introduced: [],
  resolved: [],
  unchanged: 0,
  checkedFiles: 0,
  syntaxOnly: [],
  unchecked: [],
});

/** An affected file before the change, and its path afterwards. */
interface Pair {
  old?: SourceFile;
  /** Absent if nothing checked it. */
  check?: Check;
  to: string | undefined;
}

const NEW_FILE: Check = { findings: [], isSyntaxOnly: false };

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

const isCode = (analysis: Analysis, file: SourceFile) =>
  analysis.familyOf(file) !== undefined || ['code', 'markup'].includes(kindOfFile(file.path));

/** The templates, components and other files without a grammar whose code has one of the names. */
async function dependentsOfOtherKinds(analysis: Analysis, names: readonly string[]): Promise<SourceFile[]> {
  const { snapshot, languages } = analysis;
  const paths = (names.length > 0 ? await snapshot.list() : []).filter(
    (file) => !languages.ofPath(file) && ['code', 'markup'].includes(kindOfFile(file)),
  );
  return snapshot.read(paths, (file) => {
    const offsets = names.flatMap((name) => [...wholeWordOffsets(file.text, name)]);
    if (offsets.length === 0 || languages.of(file)) return false;
    return kindOfFile(file.path) === 'code' || offsets.some(isCodeInMarkup(file.text));
  });
}

/** The changed files, then those that name something that changes. A rename changes no type, only its two names. */
async function affectedFiles(analysis: Analysis, changes: readonly FileChange[], renamed?: string[]) {
  const { snapshot, languages } = analysis;
  const changed = changes.flatMap((change) => {
    const file = change.from === undefined ? undefined : snapshot.file(change.from);
    return file && isCode(analysis, file) ? [{ file, change }] : [];
  });
  const namesOf = () => Promise.all(changed.map(({ file, change }) => changedNames(analysis, file, change)));
  const names = renamed ?? [...new Set((await namesOf()).flat())];
  const families = new Set<unknown>(changed.map(({ file }) => analysis.familyOf(file)).filter(isPresent));
  const relatives = (await snapshot.list()).filter((file) => families.has(languages.familyOf(file)));
  const dependents = await snapshot.read(relatives, ({ text }) => names.some((name) => hasWord(text, name)));
  // The name of a local variable means nothing in another file.
  const parsed = renamed ? await analysis.project.parseAll(changed.map(({ file }) => file)) : [];
  const isLocal = (name: string) =>
    parsed.length > 0 && !parsed.some((file) => file.declared(name).some(({ local }) => !local));
  const others = await dependentsOfOtherKinds(
    analysis,
    names.filter((name) => !isLocal(name)),
  );
  const own = new Set([...changed.map(({ file }) => file), ...dependents]);
  return { own: [...own], others: others.filter((file) => !own.has(file)) };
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

async function deltaOf(analysis: Analysis, pairs: readonly Pair[], renamed?: [string, string]) {
  const files = pairs.map(({ to }) => (to === undefined ? undefined : analysis.snapshot.file(to)));
  const wanted = files.filter((file, index): file is SourceFile => !!file && !!pairs[index]?.check);
  const checkable = wanted.filter((file) => isCheckable(analysis, file));
  const after = await diagnose(analysis, checkable, analysis.deadline.waiting);
  const delta = emptyDelta();
  let [unanswered, withoutChecker] = [0, 0];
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
    const [earlier, later] = isUnanswered
      ? [old && (await syntaxErrorsOf(analysis, old)), await syntaxErrorsOf(analysis, file)]
      : [check.findings, now.findings];
    const [resolved = [], introduced = []] = compare(serious(earlier), serious(later), renamed);
    delta.resolved.push(...resolved);
    delta.introduced.push(...introduced);
    delta.unchanged += serious(later).length - introduced.length;
    delta.checkedFiles++;
    if (isUnanswered) unanswered++;
    if (isUnanswered || now.isSyntaxOnly) delta.syntaxOnly.push(file.path);
  }
  if (unanswered > 0)
    analysis.report.gap(`${plural(unanswered, 'affected file')} went unchecked. Ask for diagnostics.`);
  if (withoutChecker > 0)
    analysis.report.gap(`No server or grammar can check ${plural(withoutChecker, 'affected file')}.`);
  return delta;
}
