import * as z from 'zod';
import { undoChanges } from '../../changes/write/apply.js';
import delta from '../present/diagnostics-delta.liquid';
import { defineRequest } from '../runtime/define.js';
import { appliedFields, concluded, pathOf, trialParams, unifiedDiff } from '../present/changes.js';
import template from './undo.liquid';

export const undo = defineRequest({
  name: 'undo',
  order: 250,
  defaultTool: true,
  summary: 'Take back an applied change, unless its files have changed since.',
  details: 'An undo is itself a change. It has its own `undo_id`, so you can take it back too.',
  example: '1a2b3c4d',
  params: { undo_id: z.string().min(1).describe('Give the id that the change returned.'), ...trialParams },
  positional: ['undo_id'],
  result: { files: z.array(z.string()), diff: z.string().optional().describe('A dry run has this.'), ...appliedFields },
  writes: true,
  template: template + delta,
  async run(analysis, { undo_id, ...options }) {
    const changes = undoChanges(analysis, undo_id);
    return {
      files: changes.map(({ from, to }) => pathOf(analysis, to ?? from) ?? ''),
      diff: options.dry_run ? unifiedDiff(analysis, changes) : undefined,
      ...(await concluded(analysis, changes, options)),
    };
  },
});
