import * as z from 'zod';
import { locate } from '../../analysis/locate/locate.js';
import type { Analysis } from '../../analysis/core/analysis.js';
import { actionsAt, type Action } from '../../changes/plan/actions.js';
import type { Written } from '../../changes/write/apply.js';
import { runActionCommand } from '../../changes/write/command.js';
import { findPreview, keepPreview, needsForce } from '../../changes/write/previews.js';
import { invalidParams } from '../../base/errors.js';
import { Locate } from '../../protocol/locate.js';
import delta from '../present/diagnostics-delta.liquid';
import template from './code-actions.liquid';
import { defineRequest } from '../runtime/define.js';
import { appliedFields, concluded, trialParams, unifiedDiff, type TrialOptions } from '../present/changes.js';

export const codeActions = defineRequest({
  name: 'codeActions',
  order: 240,
  changesStateWhen: { param: 'action_id' },
  summary: "List the language server's quick fixes and refactorings for a place, or apply one of them.",
  details:
    "With a locate, the answer shows each action's diff and its `action_id`, and nothing is written. With an `action_id`, that action is applied.",
  example: 'receipt.ts@totl',
  params: {
    locate: Locate.optional(),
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
        command: z.string().optional().describe('This command of the server runs after the edit, and may change more.'),
      }),
    ),
    ...appliedFields,
  },
  writes: true,
  template: template + delta,
  async run(analysis, { locate: where, action_id, force, ...options }) {
    if (action_id !== undefined) return apply(analysis, action_id, force, options);
    if (!where) throw invalidParams('Give a locate to list actions, or an action_id to apply one.');
    const located = await locate(analysis, where);
    // A marker or a column is a cursor; a match, a symbol or lines are a selection.
    const isCursor = located.exact && (where.find !== undefined || (where.scope && 'line' in where.scope));
    const span = isCursor
      ? { file: located.file, start: located.position, end: located.position }
      : { ...located, start: Math.max(located.start, located.exact ? 0 : located.position) };
    const actions = (await actionsAt(analysis, span)).map((action) => {
      const id = keepPreview(analysis, { ...action, kind: 'action', actionKind: action.kind });
      return shown(analysis, id, action);
    });
    return { actions, applied: false, place: analysis.place(span), file_path: analysis.display(span.file) };
  },
});

const shown = (analysis: Analysis, action_id: string, { title, kind, changes, confirmations, command }: Action) => ({
  action_id,
  title,
  kind,
  diff: unifiedDiff(analysis, changes, 0),
  needs_force: confirmations.length > 0,
  confirmations,
  command: command?.command.command,
});

async function apply(analysis: Analysis, action_id: string, force: boolean, options: TrialOptions) {
  const {
    title,
    actionKind: kind,
    confirmations = [],
    command,
    ...preview
  } = findPreview(analysis, 'action', action_id);
  if (confirmations.length > 0 && !force && !options.dry_run)
    throw needsForce(`The action needs confirmation: ${confirmations.join('; ')}.`);
  let { changes } = preview;
  const followUp = async (edit: Written) => {
    const written = command ? await runActionCommand(analysis, command, edit, force) : edit;
    changes = [...written.changes];
    return written;
  };
  const outcome = await concluded(analysis, changes, options, { followUp });
  return { actions: [shown(analysis, action_id, { title, kind, changes, confirmations, command })], ...outcome };
}
