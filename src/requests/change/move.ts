import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import { invalidParams } from '../../base/errors.js';
import { planFileMove } from '../../changes/move/move-files.js';
import { planSymbolMove } from '../../changes/move/move-symbol.js';
import { Locate } from '../../protocol/locate.js';
import { defineChange } from './define-change.js';

function folderIn({ snapshot, resources }: Analysis, locate: Locate | undefined): string | undefined {
  const { file_path, scope, find } = locate ?? {};
  const name = scope && 'symbol_path' in scope ? scope.symbol_path.join('.') : undefined;
  const written = find === undefined && (file_path === undefined || !scope) ? (file_path ?? name) : undefined;
  return written !== undefined && snapshot.probe(resources.workspace.resolve(written)) === 'folder'
    ? written
    : undefined;
}

export const move = defineChange({
  name: 'move',
  order: 232,
  summary: 'Move or rename a file or folder, or move a top-level symbol to another file, and update all imports.',
  details:
    'Give either `path` or `locate`. Paths in configuration, mocks and documents are updated where they are certain, and the others are listed in `leftovers`. A name clash, or an import cycle that would fail at load time, refuses the move.',
  example: 'tax.py:rate rates.py --dry-run',
  params: {
    path: z.string().min(1).optional().describe('Move this file or folder.'),
    locate: Locate.optional(),
    to: z.string().min(1).describe('Give the new path, or the file that receives the symbol.'),
  },
  positional: ['locate', 'to'],
  plan(analysis, { path, locate, to }) {
    if (path !== undefined && locate === undefined) return planFileMove(analysis, path, to);
    // The command line takes both in one place, and a folder's path reads as the name of a symbol.
    const folder = path === undefined && !analysis.languages.familyOf(to) ? folderIn(analysis, locate) : undefined;
    if (folder !== undefined) return planFileMove(analysis, folder, to);
    if (locate !== undefined && path === undefined) return planSymbolMove(analysis, locate, to);
    throw invalidParams('Give either path, for a file or folder, or locate, for a symbol.');
  },
});
