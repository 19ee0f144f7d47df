import * as z from 'zod';
import { definitionsOf } from '../../analysis/navigate/definitions.js';
import { locateName } from '../../analysis/locate/identifier.js';
import { Locate } from '../../protocol/locate.js';
import { SymbolInfo, Unsure } from '../../protocol/shapes.js';
import { textOf } from '../../workspace/text/source-file.js';
import { defineRequest } from '../runtime/define.js';
import template from './definition.liquid';
import { symbolWithCode, unsureMark } from '../present/present.js';

export const definition = defineRequest({
  name: 'definition',
  order: 30,
  summary: 'Show where a name is defined, with the code of the definition.',
  example: "'shop.py@cart.<|>total'",
  params: {
    locate: Locate,
    mode: z
      .enum(['definition', 'declaration', 'type_definition'])
      .default('definition')
      .describe("Choose whether to find the name's definition, its declaration, or the definition of its type."),
  },
  positional: ['locate'],
  result: { items: z.array(SymbolInfo.extend({ unsure: Unsure })) },
  template,
  async run(analysis, params) {
    const name = await locateName(analysis, params.locate);
    const definitions = await definitionsOf(analysis, name, params.mode);
    const items = definitions.map(({ symbol, certain }) => ({
      ...symbolWithCode(analysis, symbol),
      ...unsureMark(certain),
    }));
    return { items, name: textOf(name) };
  },
});
