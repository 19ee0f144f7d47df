import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import { diagnose, type Finding } from '../../analysis/describe/diagnostics.js';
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

export const diagnostics = defineRequest({
  name: 'diagnostics',
  order: 190,
  defaultTool: true,
  summary: 'List the current errors and warnings of a file, a folder or the whole workspace.',
  details:
    'Without a language server, only syntax errors are found. The command exits with status 1 if it found an error or could not run every check.',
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
    const files = isFolder ? await checkableIn(analysis, target) : [await snapshot.namedFile(file_path)];
    const checked = await diagnose(analysis, files, analysis.deadline.waiting);
    const [unchecked] = files.filter((file) => !checked.has(file));
    if (unchecked && checked.size === 0) throw await whyUnchecked(analysis, unchecked);
    if (unchecked) {
      const count = plural(files.length - checked.size, 'file');
      report.gap(
        `${count} got no answer, such as ${plainText(analysis.display(unchecked))}. Raise timeout, or name a folder.`,
      );
    }
    for (const file of files) {
      const withheld = analysis.resources.servers.withheld?.(analysis.familyOf(file));
      if (withheld) report.gap(trustNote(withheld));
    }
    const rank = ({ severity }: Finding) => severities.indexOf(severity);
    const found = [...checked.values()].flat().filter((finding) => rank(finding) <= severities.indexOf(min_severity));
    const items = found
      .sort((a, b) => rank(a) - rank(b) || inPathOrder(a, b))
      .map((finding) => diagnosticOf(analysis, finding));
    const counts = Array.from(
      groupBy(found, ({ severity }) => severity),
      ([severity, { length }]) => plural(length, severity === 'Information' ? 'note' : severity.toLowerCase()),
    );
    const bySyntax = files.filter(
      (file) => checked.has(file) && !analysis.resources.servers.serves(analysis.familyOf(file)),
    );
    return {
      items,
      diagnostics: isFolder ? undefined : items,
      errors: found.filter(({ severity }) => severity === 'Error').length,
      checked_files: checked.size,
      unchecked_files: files.length - checked.size + snapshot.skipped.size,
      partial: !analysis.meta().complete,
      counts,
      syntax_only: bySyntax.length,
      subject: isFolder ? plural(checked.size, 'file') : snapshot.workspace.display(target),
    };
  },
});

/** The files in a folder that a server or a grammar can check. */
async function checkableIn(analysis: Analysis, folder: string): Promise<SourceFile[]> {
  const { snapshot, languages, resources } = analysis;
  const isRoot = folder === snapshot.workspace.root;
  const paths = (await snapshot.list()).filter(
    (file) => (isRoot || isWithin(folder, file)) && languages.familyOf(file) !== undefined,
  );
  const isCheckable = (file: SourceFile) =>
    languages.of(file) !== undefined || resources.servers.serves(analysis.familyOf(file));
  const files = await snapshot.select(await snapshot.read(paths, () => true), isCheckable);
  if (files.length > 0) return files;
  throw new Failure('unsupported', `No file in ${folder} has a server or a grammar to check it.`);
}

async function whyUnchecked(analysis: Analysis, file: SourceFile): Promise<Failure> {
  const server = await analysis.serverFor(file);
  if (!server) await analysis.requireSyntax(file, 'diagnostics');
  const message = `${server?.profile.name ?? 'The server'} has sent no diagnostics for ${analysis.display(file)}, which does not show that it is clean. Ask again, or raise timeout.`;
  return analysis.report.serverFailure ?? new Failure('timeout', message);
}
