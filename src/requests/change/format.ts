import * as z from 'zod';
import { invalidParams } from '../../base/errors.js';
import { declarationAt } from '../../changes/plan/edit.js';
import { planFormat } from '../../changes/plan/format.js';
import { Locate } from '../../protocol/locate.js';
import { defineChange } from './define-change.js';

export const format = defineChange({
  name: 'format',
  order: 236,
  summary: "Format a file or one symbol with the language server's formatter.",
  details:
    'Give either `path` or `locate`. A locate that names only a file means all of it. For a symbol, no other line changes.',
  example: 'receipt.ts --dry-run',
  params: { locate: Locate.optional(), path: z.string().min(1).optional().describe('Format this whole file.') },
  positional: ['locate'],
  async plan(analysis, { locate, path }) {
    if ((locate === undefined) === (path === undefined)) throw invalidParams('Give either path or locate.');
    if (!locate) return planFormat(analysis, await analysis.snapshot.namedFile(path ?? ''));
    const symbol = await declarationAt(analysis, locate);
    return planFormat(analysis, symbol.file, symbol);
  },
});
