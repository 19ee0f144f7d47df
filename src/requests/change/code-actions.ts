import * as z from 'zod';
import { locate } from '../../analysis/locate/locate.js';
import { actionsAt } from '../../changes/plan/actions.js';
import { findPreview, keepPreview } from '../../changes/write/previews.js';
import { invalidParams } from '../../base/errors.js';
import { Locate } from '../../protocol/locate.js';
import delta from '../present/diagnostics-delta.liquid';
import template from './code-actions.liquid';
import { defineRequest } from '../runtime/define.js';
import { applied, appliedFields, unifiedDiff } from '../present/changes.js';

export const codeActions = defineRequest({
  name: 'codeActions',
  order: 240,
  changesStateWhen: { param: 'action_id' },
  summary: "The server's quick fixes and refactorings for a place, each with its diff; or applies one by its id.",
  example: '\'cart.py@rate("eu")\'',
  params: {
    locate: Locate.optional(),
    action_id: z.string().min(1).optional().describe('Apply this action from an earlier list.'),
  },
  positional: ['locate'],
  result: {
    actions: z.array(z.object({ action_id: z.string(), title: z.string(), kind: z.string(), diff: z.string() })),
    ...appliedFields,
  },
  writes: true,
  template: template + delta,
  async run(analysis, { locate: where, action_id }) {
    if (action_id !== undefined) {
      const { title, actionKind: kind, changes } = findPreview(analysis, 'action', action_id);
      return {
        actions: [{ action_id, title, kind, diff: unifiedDiff(analysis, changes, 0) }],
        ...(await applied(analysis, changes)),
      };
    }
    if (!where) throw invalidParams('Give a locate to list actions, or an action_id to apply one.');
    const located = await locate(analysis, where);
    // A marker or a column is a cursor; a match, a symbol or lines are a selection.
    const isCursor = located.exact && (where.find !== undefined || (where.scope && 'line' in where.scope));
    const span = isCursor
      ? { file: located.file, start: located.position, end: located.position }
      : { ...located, start: Math.max(located.start, located.exact ? 0 : located.position) };
    const actions = (await actionsAt(analysis, span)).map(({ title, kind, changes }) => ({
      action_id: keepPreview(analysis, { kind: 'action', title, actionKind: kind, changes }),
      title,
      kind,
      diff: unifiedDiff(analysis, changes, 0),
    }));
    return { actions, applied: false, place: analysis.place(span), file_path: analysis.display(span.file) };
  },
});
