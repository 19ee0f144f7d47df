import type { FormattingOptions } from 'vscode-languageserver-protocol';
import type { Analysis } from '../../analysis/core/analysis.js';
import type { CodeSymbol } from '../../analysis/core/code-symbol.js';
import { Failure } from '../../base/errors.js';
import { plainText } from '../../base/markdown.js';
import type { Extent, SourceFile } from '../../workspace/text/source-file.js';
import { parsedWith } from '../verify/after-changes.js';
import { Draft } from './draft.js';
import { unitOf } from './indentation.js';
import type { Plan } from './plan.js';
import { includeServerEdit, lacksServer } from './server-edit.js';
import { applyEdits, editsBetween } from './text-edits.js';

const [WHOLE, PART] = ['textDocument/formatting', 'textDocument/rangeFormatting'] as const;
const USUAL_WIDTH = 4;

/** The file's own indentation. A server that has a configuration of its own prefers that. */
function optionsFor({ text }: SourceFile): FormattingOptions {
  const unit = unitOf(text.split(/\r\n?|\n/));
  return { insertSpaces: unit !== '\t', tabSize: unit === undefined || unit === '\t' ? USUAL_WIDTH : unit.length };
}

const linesAround = ({ file, start, end }: CodeSymbol): Extent => ({
  start: file.lineStart(file.lineOf(start)),
  end: file.lineEnd(file.lineOf(end)),
});

/** Has the file's server format it, or only the lines of one symbol. */
export async function planFormat(analysis: Analysis, file: SourceFile, symbol?: CodeSymbol): Promise<Plan> {
  const { report } = analysis;
  const name = analysis.display(file);
  const servers = (await analysis.serversFor(file)).filter((one) => one.supports(WHOLE) || one.supports(PART));
  // A linter that formats was configured for that purpose.
  const server = servers.find(({ profile }) => profile.linter) ?? servers[0];
  if (!server) throw lacksServer(analysis, `Formatting ${name} takes a server that can format.`);

  const extent = symbol ? linesAround(symbol) : { start: 0, end: file.text.length };
  const params = { ...server.document(file), options: optionsFor(file) };
  const inRange = server.supports(PART) && (symbol !== undefined || !server.supports(WHOLE));
  const edits =
    (inRange ? await server.ask(PART, file, { ...params, range: server.range({ ...extent, file }) }) : undefined) ??
    (report.serverFailure ? undefined : await server.ask(WHOLE, file, params));
  if (!edits)
    throw report.serverFailure ?? new Failure('unsupported', `${server.profile.name} does not format ${name}.`);
  report.basedOn('server');

  const draft = new Draft(analysis);
  const drafted = draft.of(file);
  includeServerEdit(analysis, draft, server, { changes: { [params.textDocument.uri]: edits } });
  // Some servers format more than they were asked to, and some can only format the whole file.
  if (symbol)
    drafted.edits = editsBetween(file.text, applyEdits(file.text, drafted.edits)).filter(
      ({ start, end }) => extent.start <= start && end <= extent.end,
    );
  const changes = draft.changes();
  const [before, after] = await Promise.all([
    analysis.project.parse(file),
    parsedWith(analysis, file, changes[0]?.after ?? file.text),
  ]);
  const hadErrors = (before?.facts.errors.length ?? 0) > 0;
  if (edits.length === 0 && hadErrors)
    report.gap(`${plainText(name)} may have a syntax error, which stops most formatters.`);
  if (edits.length === 0 && server.profile.linters)
    report.remark(`${plainText(server.profile.name)} changes nothing unless a formatter is installed with it.`);
  const error = hadErrors ? undefined : after?.facts.errors[0];
  const risks =
    error && after ? [`Formatting leaves a syntax error at ${analysis.place({ ...error, file: after.source })}.`] : [];
  return { title: `format ${symbol ? symbol.path.join('.') : name}`, changes, risks, leftovers: [] };
}
