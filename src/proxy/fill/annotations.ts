import type * as lsp from 'vscode-languageserver-protocol';
import { PARAMETER_HINT, parameterHints } from '../../analysis/describe/hints.js';
import { knownSymbols } from '../../analysis/core/outline.js';
import { accountedReferences } from '../../analysis/account/references.js';
import { implementationsOf } from '../../analysis/navigate/overrides.js';
import { isCallable, isType } from '../../protocol/kinds.js';
import { plural } from '../../base/markdown.js';
import type { Handler } from './exchange.js';
import type { LensParams } from './params.js';

export const codeLenses: Handler<lsp.CodeLensParams, lsp.CodeLens[]> = async (exchange, { textDocument }) => {
  const file = exchange.file(textDocument);
  const symbols = (file && (await knownSymbols(exchange.analysis, file))) ?? [];
  return symbols.flatMap(({ kind, nameSpan, parent }) => {
    const isExtendable =
      kind === 'class' || kind === 'interface' || (kind === 'method' && parent?.kind === 'interface');
    const counts = [
      ...(isCallable(kind) || isType(kind) ? ['reference'] : []),
      ...(isExtendable ? ['implementation'] : []),
    ];
    return counts.map((count) => ({
      range: exchange.range(nameSpan),
      data: { lsap: count, uri: exchange.uri(nameSpan.file) },
    }));
  });
};

/** The count is a title only: LSP has no standard command that shows locations. */
export const resolveCodeLens: Handler<LensParams, lsp.CodeLens> = async (exchange, lens) => {
  const { analysis } = exchange;
  const noun = lens.data.lsap;
  const name = await exchange.name({ textDocument: lens.data, position: lens.range.start });
  if (!name) return lens;
  const found =
    noun === 'reference'
      ? (await accountedReferences(analysis, name)).filter(({ role }) => role !== 'declaration')
      : await implementationsOf(analysis, name);
  const certain = found.filter((entry) => entry.certain).length;
  const doubt =
    found.length > certain ? `, ${found.length - certain} unsure` : analysis.report.meta.complete ? '' : ' or more';
  return { ...lens, command: { title: plural(certain, noun) + doubt, command: '' } };
};

export const inlayHints: Handler<lsp.InlayHintParams, lsp.InlayHint[]> = async (exchange, { textDocument, range }) => {
  const source = exchange.file(textDocument);
  const file = source && (await exchange.analysis.project.parse(source));
  if (!file) return null;
  const [start, end] = [exchange.offset(file.source, range.start), exchange.offset(file.source, range.end)];
  return (await parameterHints(exchange.analysis, file, { start, end })).map(({ offset, label }) => ({
    position: exchange.position(file.source, offset),
    label,
    kind: PARAMETER_HINT,
    paddingRight: true,
  }));
};
