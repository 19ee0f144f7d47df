import { PARAMETER_HINT, parameterHints } from '../../analysis/describe/hints.js';
import { knownSymbols } from '../../analysis/core/outline.js';
import { referencesTo } from '../../analysis/navigate/references.js';
import { implementationsOf } from '../../analysis/navigate/types.js';
import { dig, digText, isRecord } from '../../base/collections.js';
import { isCallable, isType } from '../../protocol/kinds.js';
import { plural } from '../../base/markdown.js';
import type { Handler } from './exchange.js';

export const codeLenses: Handler = async (exchange) => {
  const file = exchange.file();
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
export const resolveCodeLens: Handler = async (exchange) => {
  const { analysis, params } = exchange;
  const noun = digText(params, 'data', 'lsap') ?? 'reference';
  const name = await exchange.name(exchange.file(digText(params, 'data', 'uri')), dig(params, 'range', 'start'));
  if (!name) return params;
  const found =
    noun === 'reference'
      ? (await referencesTo(analysis, name)).filter(({ role }) => role !== 'declaration')
      : await implementationsOf(analysis, name);
  const certain = found.filter((entry) => entry.certain).length;
  const doubt =
    found.length > certain ? `, ${found.length - certain} unsure` : analysis.report.meta.complete ? '' : ' or more';
  return { ...(isRecord(params) && params), command: { title: plural(certain, noun) + doubt, command: '' } };
};

export const inlayHints: Handler = async (exchange) => {
  const source = exchange.file();
  const file = source && (await exchange.analysis.project.parse(source));
  if (!file) return null;
  const [start = 0, end = 0] = ['start', 'end'].map((edge) =>
    exchange.offset(file.source, dig(exchange.params, 'range', edge)),
  );
  return (await parameterHints(exchange.analysis, file, { start, end })).map(({ offset, label }) => ({
    position: exchange.position(file.source, offset),
    label,
    kind: PARAMETER_HINT,
    paddingRight: true,
  }));
};
