import * as z from 'zod';
import { documentSymbolAt } from '../../analysis/core/document-outline.js';
import type { Analysis } from '../../analysis/core/analysis.js';
import type { CodeSymbol } from '../../analysis/core/code-symbol.js';
import { requireSymbol } from '../../analysis/navigate/definitions.js';
import { pickExamples, realUses } from '../../analysis/describe/examples.js';
import { describe, fenceLanguage } from '../../analysis/describe/hover.js';
import { enclosingSymbol } from '../../analysis/core/outline.js';
import { accountedReferences } from '../../analysis/account/references.js';
import { locateName } from '../../analysis/locate/identifier.js';
import { isCallable } from '../../protocol/kinds.js';
import { Locate } from '../../protocol/locate.js';
import { CallHierarchy, Location, SymbolInfo } from '../../protocol/shapes.js';
import { callSummary } from '../present/call-summary.js';
import calls from '../present/call-summary.liquid';
import { defineRequest } from '../runtime/define.js';
import template from './inspect.liquid';
import { excerpt, locationOf, symbolInfo } from '../present/present.js';

export const inspect = defineRequest({
  name: 'inspect',
  order: 10,
  defaultTool: true,
  summary: 'Show how to use a symbol: its signature, documentation, varied examples, callers and callees.',
  details:
    'The examples are real uses from the workspace. The lines beside a caller are where it makes the call. The line beside a callee is where the callee is declared.',
  example: 'cart.py:Cart.total --include-examples 5',
  params: {
    locate: Locate,
    include_examples: z.int().min(0).max(20).default(3).describe('Show up to this many real uses.'),
    include_signature: z.boolean().default(true).describe('Show the signature.'),
    include_doc: z.boolean().default(true).describe('Show the documentation.'),
    include_call_hierarchy: z.boolean().default(true).describe('Show callers and callees.'),
    include_external: z.boolean().default(false).describe('Include uses, callers and callees that are in libraries.'),
    context_lines: z
      .int()
      .min(0)
      .max(10)
      .default(2)
      .describe('Show this many lines before and after each example, within its function.'),
  },
  positional: ['locate'],
  result: {
    info: SymbolInfo,
    signature: z.string().nullable(),
    documentation: z.string().nullable(),
    examples: z.array(
      z.object({
        code: z.string(),
        context: z.string().nullable(),
        location: Location,
        call_pattern: z.string().nullable(),
      }),
    ),
    call_hierarchy: CallHierarchy.nullable(),
  },
  remembered: true,
  template: template + calls,
  async run(analysis, params) {
    const symbol = await requireSymbol(analysis, await locateName(analysis, params.locate));
    const [{ content, signature, doc }, { unsure, ...usage }, call_hierarchy] = await Promise.all([
      describe(analysis, symbol),
      examplesOf(analysis, symbol, params),
      params.include_call_hierarchy ? callSummary(analysis, symbol, params.include_external) : null,
    ]);
    // It is noted only now, so that the order of the notes does not depend on which part finished first.
    if (unsure > 0)
      analysis.report.gap(
        `The name also occurs at ${unsure} unsure ${unsure === 1 ? 'place' : 'places'}, which references lists.`,
      );
    return {
      info: { ...symbolInfo(analysis, symbol), hover: params.include_doc ? content : undefined },
      signature: (params.include_signature ? signature : undefined) ?? null,
      documentation: (params.include_doc ? doc : undefined) ?? null,
      ...usage,
      call_hierarchy,
      language: fenceLanguage(analysis, symbol.file),
    };
  },
});

async function examplesOf(
  analysis: Analysis,
  symbol: CodeSymbol,
  params: { include_examples: number; include_external: boolean; context_lines: number },
) {
  const isNoCode = symbol.kind === 'file' || (await documentSymbolAt(analysis, symbol.nameSpan)) !== undefined;
  if (params.include_examples === 0 || isNoCode) return { examples: [], unsure: 0 };
  const references = await accountedReferences(analysis, symbol.nameSpan);
  const uses = (await realUses(analysis, symbol, references)).filter(
    ({ file }) => params.include_external || !analysis.snapshot.isExternal(file.path),
  );
  const examples = (await pickExamples(analysis, uses, params.include_examples)).map(async ({ reference, call }) => {
    const around = await enclosingSymbol(analysis, reference);
    return {
      // A variable's neighbours show how its value is used; a function's are other functions.
      ...excerpt(reference, params.context_lines, around && isCallable(around.kind) ? around : undefined),
      context: around?.path.join('.') ?? null,
      location: locationOf(analysis, reference),
      call_pattern: call ?? null,
    };
  });
  const unsure = references.filter(({ certain }) => !certain).length;
  return { examples: await Promise.all(examples), usage: { count: uses.length }, unsure };
}
