import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import { riskOf } from '../../changes/verify/edit-risk.js';
import { droppedDecorators } from '../../changes/verify/lost-symbols.js';
import { declarationAt, planEdit } from '../../changes/plan/edit.js';
import { operations } from '../../changes/plan/layout.js';
import { needsForce } from '../../changes/write/previews.js';
import { invalidParams } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { Locate } from '../../protocol/locate.js';
import delta from '../present/diagnostics-delta.liquid';
import { defineRequest } from '../runtime/define.js';
import type { Step } from './define-change.js';
import template from './edit.liquid';
import { appliedFields, concluded, trialParams, unifiedDiff } from '../present/changes.js';

const params = {
  locate: Locate,
  operation: z.enum(operations).describe('Choose what to do with the declaration.'),
  body: z
    .string()
    .max(limits.fileBytes)
    .optional()
    .describe('Give the whole new code, with its keywords and decorators.'),
};

type Params = z.output<z.ZodObject<typeof params>>;

async function planOf(analysis: Analysis, { locate, operation, body }: Params) {
  if (operation === 'delete' && body) throw invalidParams('delete takes no body.');
  if (operation !== 'delete' && !body?.trim())
    throw invalidParams(`${operation} needs a body. To remove a symbol, use delete.`);
  return planEdit(analysis, await declarationAt(analysis, locate), operation, body);
}

export const editStep: Step = {
  name: 'edit',
  params,
  async plan(analysis, given: Params) {
    const plan = await planOf(analysis, given);
    const { symbol, operation, changes } = plan;
    const risk = changes.length > 0 ? await riskOf(analysis, plan, true) : undefined;
    const title = `${operation.replace('_', ' ')} ${symbol.path.join('.')}`;
    return {
      title,
      changes,
      risks: risk === undefined ? [] : [risk],
      leftovers: [],
      mustNotBreak: operation === 'delete',
    };
  },
};

export const edit = defineRequest({
  name: 'edit',
  order: 230,
  defaultTool: true,
  summary: 'Replace or delete a whole declaration, or insert code beside it, and report new errors and warnings.',
  details:
    'lsap indents the new code to fit its place. A replaced symbol keeps the comment above it, unless the new code starts with a comment. On the command line, `--body -` reads the new code from standard input.',
  example: "tax.py:rate insert_after --body 'LIMIT = 5' --dry-run",
  params: {
    ...params,
    ...trialParams,
    force: z
      .boolean()
      .default(false)
      .describe('Apply it even if it breaks the syntax, alters other code or removes a symbol in use.'),
  },
  positional: ['locate', 'operation'],
  result: {
    diff: z.string(),
    needs_force: z.boolean().describe('In a dry run, this is true if applying the edit would need `force`.'),
    dropped_decorators: z.array(z.string()).describe('The old code had these decorators, and the new code lacks them.'),
    ...appliedFields,
  },
  writes: true,
  template: template + delta,
  async run(analysis, { force, ...options }) {
    const { operation, dry_run } = options;
    const plan = await planOf(analysis, options);
    const { symbol, changes } = plan;
    const [change] = changes;
    const risk = change && !force ? await riskOf(analysis, plan, options.check || options.require_clean) : undefined;
    if (risk && !dry_run) throw needsForce(risk);
    const mustNotBreak = operation === 'delete' && !force;
    const shown = {
      diff: unifiedDiff(analysis, changes),
      title: symbol.path.join('.'),
      file_path: analysis.display(symbol.file),
      risk,
      dropped_decorators: await droppedDecorators(analysis, plan),
    };
    return {
      ...shown,
      ...(await concluded(analysis, changes, options, { mustNotBreak })),
      needs_force: risk !== undefined,
    };
  },
});
