import * as z from 'zod';
import { riskOf } from '../../changes/verify/edit-risk.js';
import { droppedDecorators } from '../../changes/verify/lost-symbols.js';
import { declarationAt, operations, planEdit } from '../../changes/plan/edit.js';
import { needsForce } from '../../changes/write/previews.js';
import { invalidParams } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { Locate } from '../../protocol/locate.js';
import delta from '../present/diagnostics-delta.liquid';
import { defineRequest } from '../runtime/define.js';
import template from './edit.liquid';
import { applied, appliedFields, unifiedDiff } from '../present/changes.js';

export const edit = defineRequest({
  name: 'edit',
  order: 230,
  defaultTool: true,
  summary: 'Replace or delete a whole declaration, or insert code beside it, and report new errors and warnings.',
  details:
    'lsap indents the new code to fit its place. A replaced symbol keeps the comment above it, unless the new code starts with a comment. On the command line, `--body -` reads the new code from standard input.',
  example: "tax.py:rate insert_after --body 'LIMIT = 5' --dry-run",
  params: {
    locate: Locate,
    operation: z.enum(operations).describe('Choose what to do with the declaration.'),
    body: z
      .string()
      .max(limits.fileBytes)
      .optional()
      .describe('Give the whole new code, with its keywords and decorators.'),
    dry_run: z.boolean().default(false).describe('Show the diff, but write nothing.'),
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
  async run(analysis, { locate, operation, body, dry_run, force }) {
    if (operation === 'delete' && body) throw invalidParams('delete takes no body.');
    if (operation !== 'delete' && !body?.trim())
      throw invalidParams(`${operation} needs a body. To remove a symbol, use delete.`);
    const symbol = await declarationAt(analysis, locate);
    const plan = await planEdit(analysis, symbol, operation, body);
    const { changes } = plan;
    const [change] = changes;
    const risk = change && !force ? await riskOf(analysis, plan) : undefined;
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
      ...(change && !dry_run ? await applied(analysis, changes, { mustNotBreak }) : { applied: false }),
      needs_force: risk !== undefined,
    };
  },
});
