import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import { signatureOf, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import { knownSymbols } from '../../analysis/core/outline.js';
import { Graph } from '../../analysis/graph/graph.js';
import { rankSymbols, type Focus } from '../../analysis/graph/rank.js';
import { codeSpan, plainText } from '../../base/markdown.js';
import { Pattern, SymbolInfo } from '../../protocol/shapes.js';
import { isWithin } from '../../workspace/paths.js';
import { defineRequest } from '../runtime/define.js';
import template from './map.liquid';
import { locateFrom } from '../runtime/params.js';
import { symbolInfo } from '../present/present.js';
import { fileFilter, PathParam, requireParsable } from '../present/file-filter.js';
import { estimateTokens } from '../runtime/tokens.js';

/** For the heading and the closing line. */
const RESERVED_TOKENS = 70;
const MAX_SIGNATURE_LENGTH = 120;

export const map = defineRequest({
  name: 'map',
  order: 90,
  defaultTool: true,
  summary: 'List the symbols that most code depends on, with their signatures, as many as fit in max_tokens.',
  details:
    'Use it to get an overview of a project that you do not know. It needs no language server. The file with the most important symbol comes first, and `×3` means that three other files use a symbol.',
  example: '--focus shop.py --max-tokens 1500',
  params: {
    path: PathParam,
    focus: z.array(Pattern).max(50).optional().describe('Prefer code related to these files, folders or symbols.'),
  },
  positional: ['path'],
  result: {
    items: z.array(SymbolInfo.extend({ used_by_files: z.int() })).describe('The most important symbol comes first.'),
    total_symbols: z.int(),
  },
  template,
  async run(analysis, params) {
    const inScope = await fileFilter(analysis, params);
    await requireParsable(analysis, inScope);
    const ranked = (await rankSymbols(analysis, await focusOf(analysis, params.focus ?? []))).filter(({ file }) =>
      inScope(file),
    );
    const items = [];
    const headed = new Set<string>();
    let left = params.max_tokens - RESERVED_TOKENS - estimateTokens(params.path ?? '');
    for (const { file, start, users } of ranked) {
      const source = analysis.snapshot.file(file);
      const symbol = (source && (await knownSymbols(analysis, source)))?.find(
        ({ nameSpan }) => nameSpan.start === start,
      );
      if (!symbol) continue;
      const info = symbolInfo(analysis, symbol);
      const signature = (signatureOf(symbol) ?? symbol.name)
        .replace(/^export (default )?(declare )?/, '')
        .replace(/\s+/g, ' ');
      const clipped =
        signature.length > MAX_SIGNATURE_LENGTH
          ? `${signature.slice(0, MAX_SIGNATURE_LENGTH).toWellFormed()}…`
          : signature;
      const owner = symbol.path.at(-2);
      const row = `- ${info.line} ${owner ? `${plainText(owner)}: ` : ''}${codeSpan(clipped)}${users > 0 ? ` ×${users}` : ''}`;
      left -= estimateTokens(`${headed.has(info.file_path) ? '' : `\n## ${plainText(info.file_path)}\n`}${row}\n`);
      if (left < 0 && items.length > 0) break;
      headed.add(info.file_path);
      items.push({ ...info, used_by_files: users, row });
    }
    return { items, total_symbols: ranked.length };
  },
});

async function focusOf(analysis: Analysis, words: readonly string[]): Promise<Focus> {
  const { workspace } = analysis.resources;
  const paths = await analysis.project.paths();
  const focus = { files: new Set<string>(), symbols: new Set<CodeSymbol>() };
  for (const word of words) {
    const folder = workspace.resolve(word);
    const files = paths.filter((path) => isWithin(folder, path));
    for (const file of files) focus.files.add(file);
    if (files.length === 0) focus.symbols.add(await new Graph(analysis).nodeAt(locateFrom(word, analysis.resources)));
  }
  return focus;
}
