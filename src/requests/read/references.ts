import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import { symbolMeantBy } from '../../analysis/navigate/definitions.js';
import { fenceLanguage } from '../../analysis/describe/hover.js';
import { enclosingSymbol } from '../../analysis/core/outline.js';
import { accountedReferences } from '../../analysis/account/references.js';
import { decidedByValues } from '../../analysis/flow/questions/references.js';
import { reportUnsure, type Reference } from '../../analysis/navigate/references.js';
import { locateName } from '../../analysis/locate/identifier.js';
import { accountedImplementations } from '../../analysis/account/subtypes.js';
import { roles } from '../../protocol/kinds.js';
import { Locate } from '../../protocol/locate.js';
import { Glob, Occurrence, Unsure } from '../../protocol/shapes.js';
import { globMatcher } from '../../workspace/glob.js';
import { textOf, type Span } from '../../workspace/text/source-file.js';
import { defineRequest } from '../runtime/define.js';
import { excerpt, shownLineOf, locationOf, symbolInfo, unsureMark } from '../present/present.js';
import template from './references.liquid';

export const references = defineRequest({
  name: 'references',
  order: 20,
  defaultTool: true,
  summary: 'List every use of a symbol, each with its line of code and the symbol that contains it.',
  details:
    'The uses are ordered by path and position. A use is marked `unsure` if its name matches but nothing could confirm that it means this symbol, and such uses come last.',
  example: "tax.py:rate --glob '*.py'",
  params: {
    locate: Locate,
    mode: z
      .enum(['references', 'implementations'])
      .default('references')
      .describe('Choose `references` for uses, or `implementations` for subtypes and overrides.'),
    context_lines: z
      .int()
      .min(0)
      .max(50)
      .default(0)
      .describe('Show this many lines of code before and after each use.'),
    include_declaration: z.boolean().default(true).describe('List the declaration too.'),
    glob: Glob.optional(),
  },
  positional: ['locate'],
  result: {
    items: z.array(
      Occurrence.extend({
        role: z.enum(roles),
        unsure: Unsure,
      }),
    ),
  },
  paged: true,
  remembered: true,
  template,
  async run(analysis, params) {
    const name = await locateName(analysis, params.locate);
    const wantsUses = params.mode === 'references';
    const matches = globMatcher(params.glob);
    const isInGlob = ({ file }: Span) => matches(analysis.display(file));
    const [symbol, all] = await Promise.all([
      symbolMeantBy(analysis, name),
      wantsUses ? accountedReferences(analysis, name, isInGlob, decidedByValues) : implementations(analysis, name),
    ]);
    const wanted = all.filter(({ role }) => params.include_declaration || !wantsUses || role !== 'declaration');
    const found = wanted.filter(isInGlob);
    reportUnsure(analysis, found, wantsUses ? 'reference' : 'implementation');
    return {
      items: await Promise.all(found.map((reference) => itemOf(analysis, reference, params.context_lines))),
      title: symbol?.path.join('.') ?? textOf(name),
      kind: symbol?.kind,
      elsewhere: wanted.length - found.length,
      files: new Set(found.map(({ file }) => file)).size,
    };
  },
});

async function implementations(analysis: Analysis, name: Span): Promise<Reference[]> {
  const found = await accountedImplementations(analysis, name);
  return found.map(({ symbol, certain }) => ({ ...symbol.nameSpan, role: 'declaration', certain }));
}

async function itemOf(analysis: Analysis, reference: Reference, contextLines: number) {
  const around = await enclosingSymbol(analysis, reference);
  const location = locationOf(analysis, reference);
  return {
    location,
    ...excerpt(reference, contextLines),
    symbol: around ? symbolInfo(analysis, around) : null,
    role: reference.role,
    ...unsureMark(reference.certain),
    file_path: location.file_path,
    line: shownLineOf(reference),
    language: fenceLanguage(analysis, reference.file),
  };
}
