// Writes the cells of a notebook as one module of its guest, so that they share a scope.
import { CELL_HEAD } from '../../workspace/text/notebook.js';
import type { Extent } from '../../workspace/text/source-file.js';
import type { HostRules } from '../language/host.js';
import type { Embedding } from './embedding.js';
import { matches, regexOf } from './template.js';

export function writeCells(out: Embedding, rules: HostRules): void {
  const { source } = out;
  const heads = source.search(CELL_HEAD) === 0 ? [...source.matchAll(CELL_HEAD)] : [];
  out.isModule = true;
  out.importsAnything = regexOf(rules.runsOthers ?? '(?!)', 'm').test(source);
  for (const [index, { 0: head, 2: kind = '', index: at }] of heads.entries()) {
    const cell = { start: at + head.length, end: heads[index + 1]?.index ?? source.length };
    const text = source.slice(cell.start, cell.end);
    out.mark({ start: at, end: matches(rules.textCells, kind) ? cell.end : cell.start }, 'text');
    if (!matches(rules.codeCells, kind) || matches(rules.unreadCells, text) || text.trim() === '') continue;
    if (!out.attempt(cell, () => writeCell(out, rules, cell))) continue;
    out.scripts.push(cell);
    if (kind.endsWith(' parameters')) out.exposed.push(cell);
  }
}

function writeCell(out: Embedding, { magics = '(?!)', emptyStatement = '' }: HostRules, { start, end }: Extent): void {
  let from = start;
  for (const { 0: magic, index, groups } of out.source.slice(start, end).matchAll(regexOf(magics, 'gm'))) {
    const skipped = { start: start + index + magic.search(/\S/), end: start + index + magic.length };
    out.copy({ start: from, end: skipped.start });
    if (groups?.prefix === undefined) out.write(emptyStatement);
    else out.mark(skipped, 'text');
    from = skipped.end;
  }
  out.copy({ start: from, end });
  // No block of this cell may take in the next.
  out.write(`\n${emptyStatement}\n`);
}
