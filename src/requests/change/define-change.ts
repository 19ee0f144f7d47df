import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import type { Plan } from '../../changes/plan/plan.js';
import { needsForce } from '../../changes/write/previews.js';
import { Location } from '../../protocol/shapes.js';
import { appliedFields, concluded, leftoverOf, pathOf, trialParams, unifiedDiff } from '../present/changes.js';
import type { TrialOptions } from '../present/changes.js';
import delta from '../present/diagnostics-delta.liquid';
import { defineRequest, type Request } from '../runtime/define.js';
import template from './change.liquid';

type Shape = z.core.$ZodShape;
type Options = TrialOptions & { force: boolean };

/** A request that `batch` can run as one of its steps. */
export interface Step {
  name: string;
  params: Shape;
  plan(analysis: Analysis, params: never): Promise<Plan>;
}

interface ChangeDeclaration<Params extends Shape> extends Pick<
  Request,
  'name' | 'order' | 'defaultTool' | 'summary' | 'details' | 'example'
> {
  params: Params;
  positional?: readonly (keyof Params & string)[];
  /** It must read files only through `analysis`, which in a batch shows the result of the earlier steps. */
  plan(analysis: Analysis, params: z.output<z.ZodObject<Params>>): Promise<Plan>;
}

export const planFields = {
  diff: z.string(),
  needs_force: z.boolean().describe('In a dry run, this is true if applying the change would need `force`.'),
  risks: z.array(z.string()).describe('These are the reasons why the change needs `force`, or needed it.'),
  files: z.array(z.string()).describe('The change writes or deletes these files. A moved file has its new path.'),
  leftovers: z.array(
    z.object({
      location: Location,
      code: z.string(),
      reason: z.enum(['undecided', 'unsafe', 'string', 'comment']),
      detail: z.string().optional(),
    }),
  ),
  ...appliedFields,
};

/** Shows, tries or applies a plan, as the options say. */
async function carryOut(analysis: Analysis, plan: Plan, options: Options) {
  const { title, changes, risks, renamed } = plan;
  const leftovers = plan.leftovers.map((place) => leftoverOf(analysis, place));
  const needs_force = risks.length > 0 && !options.force;
  if (needs_force && !options.dry_run) throw needsForce(risks.join(' '));
  const mustNotBreak = plan.mustNotBreak === true && !options.force;
  return {
    title,
    diff: unifiedDiff(analysis, changes),
    files: changes.map(({ from, to }) => pathOf(analysis, to ?? from) ?? ''),
    needs_force,
    risks,
    leftovers,
    ...(await concluded(analysis, changes, options, { renamed, mustNotBreak })),
  };
}

/** A request that only plans. It gets `dry_run`, `check`, `require_clean`, `force`, the diff, the journal and undo. */
export function defineChange<Params extends Shape>(declaration: ChangeDeclaration<Params>): Request & { step: Step } {
  const force = z.boolean().default(false).describe('Apply it even if it is incomplete, or if it adds errors.');
  const request = defineRequest<Shape, typeof planFields>({
    ...declaration,
    params: { ...declaration.params, force, ...trialParams },
    result: planFields,
    writes: true,
    template: template + delta,
    run: async (analysis, params) =>
      carryOut(analysis, await declaration.plan(analysis, params as never), params as typeof params & Options),
  });
  return { ...request, step: declaration };
}
