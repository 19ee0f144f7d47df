import * as z from 'zod';
import { locate } from '../../analysis/locate/locate.js';
import { Locate } from '../../protocol/locate.js';
import { Range } from '../../protocol/shapes.js';
import { defineRequest } from '../runtime/define.js';
import template from './locate-range.liquid';
import { locationOf } from '../present/present.js';

export const locateRange = defineRequest({
  name: 'locateRange',
  order: 290,
  summary: 'Show the range that a locate covers: the matched text, the whole declaration, or the lines.',
  example: 'cart.py:Cart.total',
  params: { locate: Locate },
  positional: ['locate'],
  result: { file_path: z.string(), range: Range },
  template,
  run: async (analysis, params) => locationOf(analysis, await locate(analysis, params.locate)),
});
