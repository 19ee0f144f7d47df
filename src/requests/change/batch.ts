import * as z from 'zod';
import { invalidParams } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { planChain, type Link } from '../../changes/plan/chain.js';
import { parseParams } from '../runtime/params.js';
import { changeSignature } from './change-signature.js';
import { defineChange, type Step } from './define-change.js';
import { editStep } from './edit.js';
import { format } from './format.js';
import { move } from './move.js';
import { renameStep } from './rename.js';

const steps: readonly Step[] = [editStep, renameStep, move.step, changeSignature.step, format.step];

const WHOLE_BATCH = ['dry_run', 'check', 'require_clean'];

function linkOf({ request, params }: { request: string; params: Record<string, unknown> }, index: number): Link {
  const step = steps.find(({ name }) => name === request) as Step;
  const misplaced = WHOLE_BATCH.find((key) => params[key]);
  if (misplaced) throw invalidParams(`Step ${index + 1} has ${misplaced}, which goes with the whole batch.`);
  const ownParams = { ...step.params, force: z.boolean().default(false) };
  const schemas = { name: step.name, ownParams, params: z.strictObject(ownParams) };
  const own = Object.fromEntries(Object.entries(params).filter(([key]) => !WHOLE_BATCH.includes(key)));
  return {
    name: step.name,
    needsServer: step === format.step,
    async plan(analysis) {
      // A locate is read only now, since it may name a file that an earlier step has made.
      const given = parseParams(schemas, own, analysis.resources);
      const plan = await step.plan(analysis, given as never);
      return given.force === true ? { ...plan, risks: [], mustNotBreak: false } : plan;
    },
  };
}

export const batch = defineChange({
  name: 'batch',
  order: 238,
  summary: 'Make several changes as one, each on the result of the one before, with one diff, one check and one undo.',
  details:
    'A step takes the params of its request, and may have its own `force`. A rename takes `locate` and `new_name`, and needs no preview. Paths start at the workspace root. If a step fails, nothing is written. On the command line, give the list as JSON, or `-` to read it from standard input.',
  example: `'[{"request": "rename", "params": {"locate": "shop.py:refund", "new_name": "repay"}}, {"request": "edit", "params": {"locate": "shop.py:repay", "operation": "insert_after", "body": "FEE = 1"}}]' --dry-run`,
  params: {
    changes: z
      .array(
        z.strictObject({ request: z.enum(steps.map(({ name }) => name)), params: z.record(z.string(), z.unknown()) }),
      )
      .min(1)
      .max(limits.batchSteps)
      .describe(
        `List the changes in order, each as {request, params}. A request is one of: ${steps.map(({ name }) => name).join(', ')}.`,
      ),
  },
  positional: ['changes'],
  plan: (analysis, { changes }) => planChain(analysis, changes.map(linkOf)),
});
