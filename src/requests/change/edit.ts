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
  summary: 'Replaces or deletes a whole declaration, or inserts code beside it, and reports new diagnostics.',
  details:
    'The body is indented to fit. A replaced symbol keeps the comment above it unless the body starts with one. On the command line, `--body -` reads standard input.',
  example: "tax.py:rate insert_after --body 'LIMIT = 5' --dry-run",
  params: {
    locate: Locate,
    operation: z.enum(operations).describe('What to do at the declaration.'),
    body: z.string().max(limits.fileBytes).optional().describe('The new code, whole: with keywords and decorators.'),
    dry_run: z.boolean().default(false).describe('Only show the diff.'),
    force: z
      .boolean()
      .default(false)
      .describe('Go ahead although it breaks the syntax, alters other code or removes a symbol in use.'),
  },
  positional: ['locate', 'operation'],
  result: {
    diff: z.string(),
    needs_force: z.boolean().describe('In a dry run: applying it would take force.'),
    dropped_decorators: z.array(z.string()).describe('Those that the old code had and the body lacks.'),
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
    const shown = {
      diff: unifiedDiff(analysis, changes),
      title: symbol.path.join('.'),
      file_path: analysis.display(symbol.file),
      risk,
      dropped_decorators: await droppedDecorators(analysis, plan),
    };
    return {
      ...shown,
      ...(change && !dry_run ? await applied(analysis, changes) : { applied: false }),
      needs_force: risk !== undefined,
    };
  },
});
