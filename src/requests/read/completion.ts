import * as z from 'zod';
import { completionsAt } from '../../analysis/describe/completion.js';
import { locate } from '../../analysis/locate/locate.js';
import { Locate } from '../../protocol/locate.js';
import { hasWord } from '../../workspace/text/words.js';
import template from './completion.liquid';
import { defineRequest } from '../runtime/define.js';

export const completion = defineRequest({
  name: 'completion',
  order: 260,
  summary: 'List what can be written at a place, such as the members after a dot.',
  details:
    'If part of a word stands before the place, only the names that match it are listed. The first 15 items come with their documentation.',
  example: "'shop.py@cart.to<|>'",
  params: { locate: Locate },
  positional: ['locate'],
  result: {
    items: z.array(
      z.object({
        label: z.string(),
        kind: z.string(),
        detail: z.string().nullable(),
        documentation: z.string().nullable(),
        insert_text: z.string(),
      }),
    ),
  },
  paged: true,
  pageSize: 15,
  template,
  async run(analysis, params) {
    const { file, position } = await locate(analysis, params.locate);
    const items = (await completionsAt(analysis, file, position)).map(
      ({ label, kind, detail, documentation, insertText }) => ({
        label,
        kind,
        detail: detail ?? null,
        documentation: documentation ?? null,
        insert_text: insertText,
        headline: detail && hasWord(detail, label) ? detail : [label, detail].filter(Boolean).join(' '),
        gist: documentation?.split(/\n\s*\n/, 1)[0],
      }),
    );
    return { items, place: analysis.place({ file, start: position }) };
  },
});
