import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import { diagnose, isCheckable, type Finding } from '../../analysis/describe/diagnostics.js';
import { inPathOrder } from '../../analysis/core/code-symbol.js';
import { groupBy } from '../../base/collections.js';
import { Failure } from '../../base/errors.js';
import { severities } from '../../protocol/kinds.js';
import { trustNote } from '../../base/product.js';
import { plainText, plural } from '../../base/markdown.js';
import { isWithin, statOf } from '../../workspace/paths.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import { defineRequest } from '../runtime/define.js';
import template from './diagnostics.liquid';
import { Diagnostic, diagnosticOf } from '../present/changes.js';

const MAX_PATHS = 50;

export const diagnostics = defineRequest({
  name: 'diagnostics',
  order: 190,
  defaultTool: true,
  summary: 'List the current errors and warnings of a file, a folder or the whole workspace.',
  details:
    'Without a language server that checks the code, only syntax errors are found. The command exits with status 1 if it found an error or could not run every check.',
  example: '--min-severity Warning',
  params: {
    file_path: z
      .string()
      .min(1)
      .optional()
      .describe('Check only this file or folder. The default is the whole workspace.'),
    min_severity: z.enum(severities).default('Hint').describe('List only diagnostics that are at least this severe.'),
  },
  positional: ['file_path'],
  result: {
    items: z.array(Diagnostic),
    diagnostics: z.array(Diagnostic).optional().describe('When one file was checked, this repeats `items`.'),
    errors: z.int().describe('This counts the errors on all pages.'),
    checked_files: z.int(),
    unchecked_files: z.int(),
    syntax_only_files: z.int().describe('This counts the checked files in which nothing looked at names or types.'),
    syntax_only_paths: z.array(z.string()).describe(`These are the first ${MAX_PATHS} of those files.`),
    unchecked_paths: z
      .array(z.string())
      .describe(`These are the first ${MAX_PATHS} files of code that nothing checked.`),
    partial: z.boolean().describe('This is true if some check did not run; `meta.notes` says which.'),
  },
  paged: true,
  itemsAlias: 'diagnostics',
  failsWith: ['errors', 'partial'],
  template,
  async run(analysis, { file_path = '.', min_severity }) {
    const { snapshot, report } = analysis;
    const target = snapshot.namedPath(file_path);
    const isFolder = statOf(target)?.isDirectory() === true;
    const code = isFolder ? await codeIn(analysis, target) : [await snapshot.namedFile(file_path)];
    const files = isFolder ? await snapshot.select(code, (file) => isCheckable(analysis, file)) : code;
    if (files.length === 0)
      throw new Failure('unsupported', `No file in ${target} has a server or a grammar to check it.`);
    const checked = await diagnose(analysis, files, analysis.deadline.waiting);
    const unanswered = files.filter((file) => checked.get(file)?.isUnanswered ?? !checked.has(file));
    // A syntax error is worth telling without the server's answer, but the lack of one is not.
    for (const file of unanswered) if (checked.get(file)?.findings.length === 0) checked.delete(file);
    const [unchecked] = unanswered;
    if (unchecked && checked.size === 0) throw await whyUnchecked(analysis, unchecked);
    if (unchecked) {
      const count = plural(unanswered.length, 'file');
      report.gap(
        `${count} got no answer, such as ${plainText(analysis.display(unchecked))}. Raise timeout, or name a folder.`,
      );
    }
    for (const file of files) {
      const withheld = analysis.resources.servers.withheld?.(analysis.familyOf(file));
      if (withheld) report.gap(trustNote(withheld));
    }
    const rank = ({ severity }: Finding) => severities.indexOf(severity);
    const found = [...checked.values()]
      .flatMap(({ findings }) => findings)
      .filter((finding) => rank(finding) <= severities.indexOf(min_severity));
    const items = found
      .sort((a, b) => rank(a) - rank(b) || inPathOrder(a, b))
      .map((finding) => diagnosticOf(analysis, finding));
    const counts = Array.from(
      groupBy(found, ({ severity }) => severity),
      ([severity, { length }]) => plural(length, severity === 'Information' ? 'note' : severity.toLowerCase()),
    );
    const paths = (some: SourceFile[]) => some.map((file) => analysis.display(file));
    const bySyntax = paths(files.filter((file) => checked.get(file)?.isSyntaxOnly));
    const left = paths(code.filter((file) => !checked.has(file)));
    return {
      items,
      diagnostics: isFolder ? undefined : items,
      errors: found.filter(({ severity }) => severity === 'Error').length,
      checked_files: checked.size,
      unchecked_files: left.length + snapshot.skipped.size,
      syntax_only_files: bySyntax.length,
      syntax_only_paths: bySyntax.slice(0, MAX_PATHS),
      unchecked_paths: [
        ...left,
        ...Array.from(snapshot.skipped.keys(), (file) => snapshot.workspace.display(file)),
      ].slice(0, MAX_PATHS),
      partial: !analysis.meta().complete,
      counts,
      syntax_only: bySyntax.length,
      subject: isFolder ? plural(checked.size, 'file') : snapshot.workspace.display(target),
    };
  },
});

/** The files in a folder that are written in a programming language. */
async function codeIn({ snapshot, languages }: Analysis, folder: string): Promise<SourceFile[]> {
  const isRoot = folder === snapshot.workspace.root;
  const paths = (await snapshot.list()).filter(
    (file) => (isRoot || isWithin(folder, file)) && languages.familyOf(file) !== undefined,
  );
  return snapshot.read(paths, () => true);
}

async function whyUnchecked(analysis: Analysis, file: SourceFile): Promise<Failure> {
  const server = await analysis.serverFor(file);
  if (!server) await analysis.requireSyntax(file, 'diagnostics');
  const message = `${server?.profile.name ?? 'The server'} has sent no diagnostics for ${analysis.display(file)}, which does not show that it is clean. Ask again, or raise timeout.`;
  return analysis.report.serverFailure ?? new Failure('timeout', message);
}
