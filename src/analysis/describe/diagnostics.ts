import pLimit from 'p-limit';
import type { Diagnostic } from 'vscode-languageserver-protocol';
import { isPresent, uniqueBy } from '../../base/collections.js';
import { severities, type Severity } from '../../protocol/kinds.js';
import { plainText } from '../../base/markdown.js';
import type { SourceFile, Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import type { ServerView } from '../core/server-view.js';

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

/** The server's findings, or with no server the syntax errors. Undefined if there is no answer. */
export async function findingsOf(analysis: Analysis, file: SourceFile): Promise<Finding[] | undefined> {
  const servers = await analysis.serversFor(file);
  for (const { name } of analysis.resources.servers.missing?.(analysis.familyOf(file)) ?? [])
    analysis.report.gap(`${plainText(name)} is configured but not installed; see lsap doctor.`);
  if (servers.length > 0) {
    const lists = await Promise.all(servers.map((server) => reportedFindings(analysis, server, file)));
    const silent = servers.find((_, index) => !lists[index]);
    if (!lists.some(isPresent)) return undefined;
    if (silent)
      analysis.report.gap(`${plainText(silent.profile.name)} sent no diagnostics. Ask again, or raise timeout.`);
    return uniqueBy(lists.filter(isPresent).flat(), ({ start, end, message }) => `${start} ${end} ${message}`);
  }
  const [parsed] = await analysis.project.parseAll([file]);
  if (parsed) analysis.report.basedOn('syntax');
  if (analysis.snapshot.minified.has(file.path)) return [];
  return parsed?.facts.errors.map((error) => ({ ...error, file, severity: 'Error', source: 'syntax' }));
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

/** The findings of each file that got an answer. No file is begun once `enough` has aborted. */
export async function diagnose(
  analysis: Analysis,
  files: readonly SourceFile[],
  enough: AbortSignal,
): Promise<Map<SourceFile, Finding[]>> {
  const limit = pLimit(FILES_AT_ONCE);
  let done = 0;
  const check = async (file: SourceFile) => {
    const findings = enough.aborted ? undefined : await findingsOf(analysis, file);
    analysis.caller.progress(`Checking files: ${++done} of ${files.length}`);
    return findings ? [[file, findings] as const] : [];
  };
  return new Map((await Promise.all(files.map((file) => limit(check, file)))).flat());
}
