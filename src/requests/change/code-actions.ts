import * as z from 'zod';
import { locate } from '../../analysis/locate/locate.js';
import type { Analysis } from '../../analysis/core/analysis.js';
import { actionsAt, type Action } from '../../changes/plan/actions.js';
import { pathsOf, writeChanges } from '../../changes/write/apply.js';
import { runActionCommand } from '../../changes/write/command.js';
import { findPreview, keepPreview, needsForce } from '../../changes/write/previews.js';
import { Failure, invalidParams } from '../../base/errors.js';
import { someOf } from '../../base/markdown.js';
import { Locate } from '../../protocol/locate.js';
import type { SourceFile, Span } from '../../workspace/text/source-file.js';
import delta from '../present/diagnostics-delta.liquid';
import template from './code-actions.liquid';
import { defineRequest } from '../runtime/define.js';
import { appliedFields, concluded, trialParams, unifiedDiff, type TrialOptions } from '../present/changes.js';

export const codeActions = defineRequest({
  name: 'codeActions',
  order: 240,
  changesStateWhen: { param: 'action_id', or: 'apply' },
  summary: "List the language server's quick fixes and refactorings for a place, or apply one of them.",
  details:
    "With a locate, the answer shows each action's diff and its `action_id`, and nothing is written. With an `action_id`, that action is applied. A locate that names only a file means all of it, so `lsap code-actions cart.ts --kinds source.organizeImports --apply` organizes its imports.",
  example: 'receipt.ts@totl',
  params: {
    locate: Locate.optional(),
    path: z.string().min(1).optional().describe('List the actions for this whole file, in place of a locate.'),
    kinds: z
      .array(z.string().min(1))
      .min(1)
      .optional()
      .describe('Keep only actions of these kinds, such as quickfix, refactor.extract or source.organizeImports.'),
    apply: z.boolean().default(false).describe('Apply the action at once, if there is just one of these kinds.'),
    action_id: z.string().min(1).optional().describe('Apply the action that had this id in an earlier list.'),
    force: z.boolean().default(false).describe('Apply the action even if the server asks for confirmation.'),
    ...trialParams,
  },
  positional: ['locate'],
  result: {
    actions: z.array(
      z.object({
        action_id: z.string(),
        title: z.string(),
        kind: z.string(),
        diff: z.string(),
        needs_force: z.boolean(),
        confirmations: z
          .array(z.string())
          .describe('The server wants these points confirmed before the action is applied.'),
        command: z
          .string()
          .optional()
          .describe(
            'This command of the server runs when the action is applied, and may change more than the diff shows.',
          ),
      }),
    ),
    ...appliedFields,
  },
  writes: true,
  template: template + delta,
  async run(analysis, { locate: where, path, action_id, kinds, apply, ...options }) {
    if (action_id !== undefined) return applyAction(analysis, action_id, options);
    if ((where === undefined) === (path === undefined))
      throw invalidParams('Give a locate or a path to list actions, or an action_id to apply one.');
    if (apply && !kinds) throw invalidParams('apply needs kinds, to say which action is meant.');
    const span = where ? await spanOf(analysis, where) : wholeOf(await analysis.snapshot.namedFile(path ?? ''));
    const actions = (await actionsAt(analysis, span, kinds)).map((action) => {
      const id = keepPreview(analysis, { ...action, kind: 'action', actionKind: action.kind });
      return shown(analysis, id, action);
    });
    const [only, second] = apply ? actions : [];
    if (second) {
      const listed = actions.map((one) => `${one.title} (${one.kind}, action_id=${one.action_id})`);
      throw new Failure(
        'ambiguous',
        `${actions.length} actions are of these kinds: ${someOf(listed, 8)}. Apply one by its action_id.`,
      );
    }
    // No list has shown this action's diff.
    if (only) return { ...(await applyAction(analysis, only.action_id, options)), is_unseen: true };
    return { actions, applied: false, place: analysis.place(span), file_path: analysis.display(span.file) };
  },
});

const wholeOf = (file: SourceFile): Span => ({ file, start: 0, end: file.text.length });

async function spanOf(analysis: Analysis, where: Locate): Promise<Span> {
  const located = await locate(analysis, where);
  const { file, position, exact } = located;
  // A marker or a column is a cursor; a match, a symbol or lines are a selection.
  const isCursor = exact && (where.find !== undefined || (where.scope && 'line' in where.scope));
  return isCursor
    ? { file, start: position, end: position }
    : { ...located, start: Math.max(located.start, exact ? 0 : position) };
}

const shown = (analysis: Analysis, action_id: string, { title, kind, changes, confirmations, command }: Action) => ({
  action_id,
  title,
  kind,
  diff: unifiedDiff(analysis, changes, 0),
  needs_force: confirmations.length > 0,
  confirmations,
  command: command?.command.command,
});

async function applyAction(analysis: Analysis, action_id: string, options: TrialOptions & { force: boolean }) {
  const {
    title,
    actionKind: kind,
    confirmations = [],
    command,
    isByCommand,
    changes: previewed,
  } = findPreview(analysis, 'action', action_id);
  const { force, dry_run } = options;
  if (confirmations.length > 0 && !force && !dry_run)
    throw needsForce(`The action needs confirmation: ${confirmations.join('; ')}.`);
  const asked = command && previewed.length === 0 ? analysis.snapshot.file(command.file) : undefined;
  if (asked && dry_run) analysis.report.gap('The action only runs a command, so it has no preview.');
  const watched = asked ? [{ from: asked.path, to: asked.path, before: asked.text, after: '' }] : [];
  let changes = previewed;
  const write =
    command &&
    (async () => {
      const first = isByCommand ? undefined : { undo_id: await writeChanges(analysis, changes), changes };
      const written = await runActionCommand(analysis, command, first, {
        force,
        checked: pathsOf([...changes, ...watched]),
      });
      changes = [...written.changes];
      return written;
    });
  const outcome = await concluded(analysis, previewed, options, { write, watched });
  const actions = [shown(analysis, action_id, { title, kind, changes, confirmations, command })];
  return { actions, ...outcome, is_one: true };
}
