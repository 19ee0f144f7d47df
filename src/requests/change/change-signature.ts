import * as z from 'zod';
import { locateName } from '../../analysis/locate/identifier.js';
import { invalidParams } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { planSignatureChange } from '../../changes/signature/plan.js';
import { Locate } from '../../protocol/locate.js';
import { defineChange } from './define-change.js';

const Code = z.string().max(10 * limits.patternLength);

export const changeSignature = defineChange({
  name: 'changeSignature',
  order: 234,
  summary: 'Add, remove, reorder or rename the parameters of a function, with its overrides and every call.',
  details:
    'A parameter keeps its type unless you write another, and the name of a typed parameter alone stands for all of it. You can leave out `self`. A class stands for its constructor. Calls that cannot be rewritten safely are listed, and need `force`. On the command line, write each entry of a map as `--values name=code`, or give the map as JSON.',
  example: "tax.py:rate 'region, year: int' --values year=2025 --dry-run",
  params: {
    locate: Locate,
    parameters: Code.optional().describe('Give the whole new list as the language writes it, without parentheses.'),
    renamed: z.record(z.string(), Code).optional().describe('Map old names of parameters to their new names.'),
    values: z
      .record(z.string(), Code)
      .optional()
      .describe("Map a new parameter's name to the argument that existing calls should pass."),
    include_undecided: z
      .boolean()
      .default(false)
      .describe('Also rewrite the calls that may be of another function. It still needs force.'),
  },
  positional: ['locate', 'parameters'],
  async plan(analysis, { locate, ...request }) {
    if (request.parameters === undefined && Object.keys({ ...request.renamed, ...request.values }).length === 0)
      throw invalidParams('Give parameters, the new list, or renamed.');
    return planSignatureChange(analysis, await locateName(analysis, locate), request);
  },
});
