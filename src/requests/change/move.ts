import * as z from 'zod';
import { invalidParams } from '../../base/errors.js';
import { planFileMove } from '../../changes/move/move-files.js';
import { planSymbolMove } from '../../changes/move/move-symbol.js';
import { Locate } from '../../protocol/locate.js';
import { locateFrom } from '../runtime/params.js';
import { defineChange } from './define-change.js';

export const move = defineChange({
  name: 'move',
  order: 232,
  summary: 'Move or rename a file or folder, or move a top-level symbol to another file, and update all imports.',
  details:
    'Give either `path` or `locate`. Paths in configuration, mocks and documents are updated where they are certain, and the others are listed in `leftovers`. A name clash, or an import cycle that would fail at load time, refuses the move.',
  example: 'tax.py:rate rates.py --dry-run',
  params: {
    path: z.string().min(1).optional().describe('Move this file or folder, or the symbol in `file:symbol`.'),
    locate: Locate.optional(),
    to: z.string().min(1).describe('Give the new path, or the file that receives the symbol.'),
  },
  positional: ['path', 'to'],
  plan(analysis, { path, locate, to }) {
    const { snapshot, resources } = analysis;
    if (locate !== undefined && path === undefined) return planSymbolMove(analysis, locate, to);
    if (path === undefined || locate !== undefined)
      throw invalidParams('Give either path, for a file or folder, or locate, for a symbol.');
    // The command line takes both in one place.
    const named = snapshot.probe(resources.workspace.resolve(path)) === 'absent' ? locateFrom(path, resources) : {};
    return named.file_path && named.scope ? planSymbolMove(analysis, named, to) : planFileMove(analysis, path, to);
  },
});
