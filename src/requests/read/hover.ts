import * as z from 'zod';
import { fenceLanguage, hoverAt, signatureAround } from '../../analysis/describe/hover.js';
import { locate } from '../../analysis/locate/locate.js';
import { nearestIdentifier } from '../../analysis/locate/identifier.js';
import { Failure } from '../../base/errors.js';
import { Locate } from '../../protocol/locate.js';
import { textOf } from '../../workspace/text/source-file.js';
import { defineRequest } from '../runtime/define.js';
import template from './hover.liquid';
import { lineOf } from '../present/present.js';

export const hover = defineRequest({
  name: 'hover',
  order: 50,
  summary: "Show a name's type and documentation.",
  details:
    'At a place inside the arguments of a call, the answer also shows the signature of the function that is called.',
  example: "'shop.py@cart.<|>total'",
  params: { locate: Locate },
  positional: ['locate'],
  result: { content: z.string(), signature: z.string().optional() },
  template,
  async run(analysis, params) {
    const located = await locate(analysis, params.locate);
    const { file, position } = located;
    const place = { file, start: position, end: position };
    const name = await nearestIdentifier(analysis, located);
    const [text, signature] = await Promise.all([name && hoverAt(analysis, name), signatureAround(analysis, place)]);
    const file_path = analysis.display(file);
    if (!text && !signature) {
      const reasons = analysis.report.meta.notes.join(' ') || 'Point at a name that is declared somewhere.';
      const subject = name ? `about ${textOf(name)} at` : 'at';
      throw (
        analysis.report.serverFailure ??
        new Failure('not_found', `Nothing is known ${subject} ${file_path}:${lineOf(place)}. ${reasons}`)
      );
    }
    const shown = {
      text,
      name: name && textOf(name),
      file_path,
      line: lineOf(name ?? place),
      language: fenceLanguage(analysis, file),
    };
    return { content: text?.content ?? '', signature, ...shown };
  },
});
