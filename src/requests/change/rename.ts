import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import { locateName } from '../../analysis/locate/identifier.js';
import { locate } from '../../analysis/locate/locate.js';
import { findPreview, inReleasedTexts, keepPreview, needsForce } from '../../changes/write/previews.js';
import { planRename, requireNoImportPath, type RenamePlan } from '../../changes/plan/rename.js';
import { ErrorCode, Failure, invalidParams, RpcError } from '../../base/errors.js';
import { Locate } from '../../protocol/locate.js';
import { Location, Pattern } from '../../protocol/shapes.js';
import { globMatcher } from '../../workspace/glob.js';
import type { FileChange } from '../../workspace/state/journal.js';
import { textOf } from '../../workspace/text/source-file.js';
import { digest } from '../../workspace/state/records.js';
import delta from '../present/diagnostics-delta.liquid';
import { defineRequest } from '../runtime/define.js';
import {
  appliedFields,
  changedLines,
  concluded,
  leftoverOf,
  pathOf,
  trialParams,
  type TrialOptions,
} from '../present/changes.js';
import { clipAround, placeOfLine } from '../present/present.js';
import type { Step } from './define-change.js';
import renameTemplate from './rename.liquid';

const template = renameTemplate + delta;

const NewName = Pattern.describe('Give the symbol this name.');
const RenameId = z.string().min(1).describe('Give the id that the preview returned.');
const Exclusion = Pattern.refine(
  (glob) => !/^([\\/]|[a-z]:|file:)|(^|[\\/])\.\.([\\/]|$)/i.test(glob),
  'must be relative to the workspace root, without ..',
);
const executeOptions = {
  exclude_files: z.array(Exclusion).optional().describe('Do not change files that match these paths or globs.'),
  force: z.boolean().default(false).describe('Apply it even if the preview was incomplete, or if it adds errors.'),
  ...trialParams,
};

const result = {
  rename_id: z.string(),
  old_name: z.string(),
  new_name: z.string(),
  total_files: z.int(),
  total_occurrences: z.int(),
  changes: z.array(
    z.object({
      file_path: z.string(),
      new_file_path: z.string().optional(),
      diffs: z.array(z.object({ line: z.int(), original: z.string(), modified: z.string() })),
    }),
  ),
  leftovers: z.array(
    z.object({ location: Location, code: z.string(), reason: z.enum(['undecided', 'string', 'comment']) }),
  ),
  ...appliedFields,
};

export const renamePreview = defineRequest({
  name: 'renamePreview',
  order: 210,
  summary: 'Show what renaming a symbol would change, without changing anything.',
  details:
    "The answer has a `rename_id`, which `renameExecute` takes to apply the rename. Members that override one another are renamed together. The result's `leftovers` list the places where the old name would stay.",
  example: 'tax.py:rate tax_rate',
  params: {
    locate: Locate,
    new_name: NewName,
    dry_run: z.boolean().optional().describe('A preview is always a dry run.'),
    check: trialParams.check,
  },
  positional: ['locate', 'new_name'],
  result,
  template,
  run: (analysis, params) => preview(analysis, params.locate, params.new_name, params.check),
});

export const renameExecute = defineRequest({
  name: 'renameExecute',
  order: 220,
  summary: 'Apply a previewed rename to all of its files or to none, and report new errors and warnings.',
  details: 'It fails with the error `stale` if the code has changed so that the rename would differ from its preview.',
  example: '1a2b3c4d',
  params: { rename_id: RenameId, ...executeOptions },
  positional: ['rename_id'],
  result,
  writes: true,
  template,
  run: (analysis, params) => execute(analysis, params.rename_id, params),
});

export const rename = defineRequest({
  name: 'rename',
  order: 200,
  defaultTool: true,
  changesStateWhen: { param: 'mode', values: ['execute'] },
  summary: 'Rename a symbol everywhere: preview with locate and new_name, then execute with the rename_id.',
  details:
    'This request offers both steps under one name. The default mode does what `renamePreview` does, and the mode `execute` does what `renameExecute` does.',
  example: 'tax.py:rate tax_rate',
  params: {
    mode: z
      .enum(['preview', 'execute'])
      .default('preview')
      .describe('Choose whether to preview the rename or to apply a previewed one.'),
    locate: Locate.optional(),
    new_name: NewName.optional(),
    rename_id: RenameId.optional(),
    ...executeOptions,
  },
  positional: ['locate', 'new_name'],
  result,
  writes: true,
  template,
  run(analysis, params) {
    const { mode, locate: where, new_name, rename_id, exclude_files } = params;
    if (mode === 'execute' && rename_id !== undefined) return execute(analysis, rename_id, params);
    if (mode === 'execute') throw invalidParams('execute needs the rename_id of a preview.');
    if (rename_id ?? exclude_files) throw invalidParams('rename_id and exclude_files go with mode execute.');
    if (!where || new_name === undefined) throw invalidParams('A preview needs locate and new_name.');
    return preview(analysis, where, new_name, params.check || params.require_clean);
  },
});

const digestOf = ({ draft, leftovers }: RenamePlan, changes = draft.changes()) =>
  digest([changes, leftovers.filter(({ reason }) => reason === 'undecided').length], 32);

export const renameStep: Step = {
  name: 'rename',
  params: { locate: Locate, new_name: NewName },
  async plan(analysis, { locate: where, new_name }: { locate: Locate; new_name: string }) {
    const { oldName, draft, leftovers } = await planRename(analysis, await nameAt(analysis, where), new_name);
    const { complete, notes } = analysis.meta();
    return {
      title: `rename ${oldName} to ${new_name}`,
      changes: draft.changes(),
      risks: complete ? [] : [`The rename is incomplete. ${notes.join(' ')}`],
      leftovers,
      mustNotBreak: true,
      renamed: [oldName, new_name],
    };
  },
};

async function nameAt(analysis: Analysis, where: Locate) {
  const located = await locate(analysis, where);
  // The nearest identifier stands in for any other place, which would turn an import's path into what it imports.
  if (located.exact || where.find !== undefined)
    await requireNoImportPath(analysis, { ...located, start: located.position });
  return locateName(analysis, where);
}

async function preview(analysis: Analysis, where: Locate, newName: string, check: boolean) {
  const name = await nameAt(analysis, where);
  const plan = await planRename(analysis, name, newName);
  const { file, start } = name;
  const rename_id = keepPreview(analysis, {
    kind: 'rename',
    file: file.path,
    start,
    oldName: textOf(name),
    newName,
    digest: digestOf(plan),
  });
  const [changes, needs_force] = [plan.draft.changes(), !analysis.meta().complete];
  const options = { dry_run: true, check, require_clean: false };
  const outcome = await concluded(analysis, changes, options, { renamed: [plan.oldName, newName] });
  return { rename_id, ...shown(analysis, plan, changes, newName), ...outcome, needs_force };
}

async function execute(
  analysis: Analysis,
  rename_id: string,
  options: TrialOptions & { exclude_files?: string[]; force: boolean },
) {
  const { file: path, start, oldName, newName, digest: previewed } = findPreview(analysis, 'rename', rename_id);
  const file = analysis.snapshot.file(path);
  const name = file && { file, start, end: start + oldName.length };
  const stale = new Failure(
    'stale',
    `The code has changed since the preview of ${oldName}. Nothing was written. Preview it again.`,
  );
  if (!name || textOf(name) !== oldName) throw stale;
  const plan = await planRename(analysis, name, newName).catch((error: unknown) => {
    throw error instanceof RpcError && error.code === ErrorCode.invalidParams ? stale : error;
  });
  const { complete, notes } = analysis.meta();
  if (digestOf(plan) !== previewed && digestOf(plan, plan.draft.changes().map(inReleasedTexts)) !== previewed)
    throw analysis.report.serverFailure ?? stale;
  const needs_force = !complete && !options.force;
  if (needs_force && !options.dry_run) throw needsForce(`The rename is incomplete. ${notes.join(' ')}`);

  const exclusions = (options.exclude_files ?? []).flatMap((glob) => [
    globMatcher(glob),
    globMatcher(`${glob.replace(/\/$/, '')}/`),
  ]);
  const all = plan.draft.changes();
  const changes = all.filter(
    ({ from, to }) => !exclusions.some((matches) => matches(pathOf(analysis, from ?? to) ?? '')),
  );
  if (changes.length === 0) throw invalidParams('exclude_files leaves no file to change.');
  const mustNotBreak = !options.force && changes.length === all.length;
  const outcome = await concluded(analysis, changes, options, { renamed: [plan.oldName, newName], mustNotBreak });
  return {
    rename_id,
    ...shown(analysis, plan, changes, newName),
    ...outcome,
    needs_force,
    excluded: all.length - changes.length,
  };
}

function shown(analysis: Analysis, { oldName, draft, leftovers }: RenamePlan, changes: FileChange[], new_name: string) {
  const kept = new Set(changes.map(({ from }) => from));
  return {
    old_name: oldName,
    new_name,
    total_files: changes.length,
    total_occurrences: draft.files.flatMap(({ source, edits }) => (kept.has(source.path) ? edits : [])).length,
    changes: changes.map((change) => ({
      file_path: pathOf(analysis, change.from ?? change.to) ?? '',
      new_file_path: change.from === change.to ? undefined : pathOf(analysis, change.to),
      diffs: changedLines(change).map((diff) => ({
        ...diff,
        ...placeOfLine(draft.files.find(({ source }) => source.path === change.from)?.source, diff.line),
        shown: clipAround(diff.modified.trim(), diff.modified.trim().indexOf(new_name)),
      })),
    })),
    leftovers: leftovers.map((place) => leftoverOf(analysis, place)),
  };
}
