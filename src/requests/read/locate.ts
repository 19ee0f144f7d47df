import * as z from 'zod';
import { locate } from '../../analysis/locate/locate.js';
import { Locate } from '../../protocol/locate.js';
import { Position } from '../../protocol/shapes.js';
import { defineRequest } from '../runtime/define.js';
import template from './locate.liquid';
import { excerpt, positionOf } from '../present/present.js';

export const locateRequest = defineRequest({
  name: 'locate',
  order: 280,
  summary: 'Show the line and character that a locate leads to.',
  details:
    'Use it to check a locate, or to get a position for a standard LSP request. Both numbers start at 1 here, and at 0 in standard LSP.',
  example: "'cart.py:Cart.total@+ <|>rate'",
  params: { locate: Locate },
  positional: ['locate'],
  result: { file_path: z.string(), position: Position },
  template,
  async run(analysis, params) {
    const { file, position } = await locate(analysis, params.locate);
    const { code } = excerpt({ file, start: position, end: position }, 0);
    return { file_path: analysis.display(file), position: positionOf(file, position), code };
  },
});
