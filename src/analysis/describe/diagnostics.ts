import pLimit from 'p-limit';
import type { Diagnostic } from 'vscode-languageserver-protocol';
import { isPresent, uniqueBy } from '../../base/collections.js';
import { severities, type Severity } from '../../protocol/kinds.js';
import { plainText } from '../../base/markdown.js';
import type { SourceFile, Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import type { ServerView } from '../core/server-view.js';
import { findsSyntaxErrors, readsWholeFile } from './server-checks.js';

export interface Finding extends Span {
  severity: Severity;
  message: string;
  source?: string;
  code?: string | number;
  /** As the server sent it, for its code actions. */
  reported?: { diagnostic: Diagnostic; server: ServerView };
}

/** Servers that push wait a moment after each file opens, and these moments overlap. */
const FILES_AT_ONCE = 16;

/** What was found in a file, and what was able to find it. */
export interface Check {
  findings: Finding[];
  /** Nothing looked at the file's names or types. */
  isSyntaxOnly: boolean;
  /** The file has servers and none answered, so the findings are the grammar's alone. */
  isUnanswered?: boolean;
}

/** Whether a grammar or a server is there for the file. */
export function isCheckable(analysis: Analysis, file: SourceFile): boolean {
  const family = analysis.familyOf(file);
  return (
    analysis.languages.of(file) !== undefined || (family !== undefined && analysis.resources.servers.serves(family))
  );
}

/** Undefined if the file has no grammar, or if parsing fails. */
export async function syntaxErrorsOf(analysis: Analysis, file: SourceFile): Promise<Finding[] | undefined> {
  const [parsed] = await analysis.project.parseAll([file]);
  if (analysis.snapshot.minified.has(file.path)) return [];
  return parsed?.facts.errors.map((error) => ({ ...error, file, severity: 'Error', source: 'syntax' }));
}

/** The findings of the file's servers, with the syntax errors that they missed. Undefined if nothing could look. */
export async function checkFile(analysis: Analysis, file: SourceFile): Promise<Check | undefined> {
  const { report } = analysis;
  const servers = await analysis.serversFor(file);
  for (const { name } of analysis.resources.servers.missing?.(analysis.familyOf(file)) ?? [])
    report.gap(`${plainText(name)} is configured but not installed; see lsap doctor.`);
  const lists = await Promise.all(servers.map((server) => reportedFindings(analysis, server, file)));
  if (!lists.some(isPresent)) {
    const findings = await syntaxErrorsOf(analysis, file);
    if (findings) report.basedOn('syntax');
    return findings && { findings, isSyntaxOnly: true, isUnanswered: servers.length > 0 };
  }
  const silent = servers.find((_, index) => !lists[index]);
  if (silent) report.gap(`${plainText(silent.profile.name)} sent no diagnostics. Ask again, or raise timeout.`);
  const answered = servers.filter((_, index) => lists[index]);
  const reported = lists.filter(isPresent).flat();
  const missed = await missedSyntaxErrors(analysis, file, answered, reported);
  const depths = answered.map((server) => checksBeyondSyntax(analysis, server, file, missed.length > 0));
  const isSyntaxOnly = !(await Promise.all(depths)).includes(true);
  if (missed.length > 0) report.basedOn('syntax');
  const findings = uniqueBy([...reported, ...missed], ({ start, end, message }) => `${start} ${end} ${message}`);
  return { findings, isSyntaxOnly };
}

/** A grammar can be older than its language, so a server that checks the file's syntax overrules it. */
async function missedSyntaxErrors(
  analysis: Analysis,
  file: SourceFile,
  servers: readonly ServerView[],
  reported: readonly Finding[],
): Promise<Finding[]> {
  if (servers.some(({ profile }) => profile.checksSyntax)) return [];
  const errors = (await syntaxErrorsOf(analysis, file)) ?? [];
  if (errors.length === 0) return [];
  let hasParser = false;
  for (const server of servers) {
    const own = reported.flatMap((one) => (one.reported?.server === server ? [one.reported.diagnostic] : []));
    if (await readsWholeFile(analysis, server, file, own)) return [];
    hasParser ||= await findsSyntaxErrors(analysis, server, file);
  }
  // Parsers notice a mistake at different places, so one that has stopped answers for all that comes before.
  const covers = (error: Finding) => (one: Finding) =>
    one.severity === 'Error' &&
    (hasParser || file.lineOf(one.start) <= file.lineOf(error.end)) &&
    file.lineOf(error.start) <= file.lineOf(one.end);
  return errors.filter((error) => !reported.some(covers(error)));
}

/** A server is taken at its word, unless it depends on linters or has just missed a syntax error. */
async function checksBeyondSyntax(analysis: Analysis, server: ServerView, file: SourceFile, isInDoubt: boolean) {
  const { name, linters, checksOnlySyntax } = server.profile;
  if (checksOnlySyntax?.(file)) return false;
  if ((!linters && !isInDoubt) || (await findsSyntaxErrors(analysis, server, file))) return true;
  if (linters) analysis.report.remark(`${plainText(name)} finds errors only with a linter such as ${linters}.`);
  return false;
}

async function reportedFindings(
  analysis: Analysis,
  server: ServerView,
  file: SourceFile,
): Promise<Finding[] | undefined> {
  const reported = await server.diagnostics(file);
  const { check, name } = server.profile;
  const limitation = server.profile.limitation?.(file.path);
  analysis.report.basedOn('server');
  if (limitation) analysis.report.gap(limitation);
  if (check && analysis.resources.workspace.isUnsaved(file.path))
    analysis.report.gap(
      `The compiler checks saved files only. Save ${plainText(analysis.display(file))} for its findings.`,
    );
  return reported?.map((one) => ({
    ...server.spanIn(file, one.range),
    severity: severities[(one.severity ?? 1) - 1] ?? 'Error',
    message: typeof one.message === 'string' ? one.message : one.message.value,
    source: one.source ?? name,
    code: one.code,
    reported: { diagnostic: one, server },
  }));
}

/** The check of each file that something looked at. No file is begun once `enough` has aborted. */
export async function diagnose(
  analysis: Analysis,
  files: readonly SourceFile[],
  enough: AbortSignal,
): Promise<Map<SourceFile, Check>> {
  const limit = pLimit(FILES_AT_ONCE);
  let done = 0;
  const check = async (file: SourceFile) => {
    const found = enough.aborted ? undefined : await checkFile(analysis, file);
    analysis.caller.progress(`Checking files: ${++done} of ${files.length}`);
    return found ? [[file, found] as const] : [];
  };
  return new Map((await Promise.all(files.map((file) => limit(check, file)))).flat());
}
