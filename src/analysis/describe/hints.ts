import { uniqueBy } from '../../base/collections.js';
import { isType } from '../../protocol/kinds.js';
import type { Name } from '../../syntax/facts.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { Extent, Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { symbolIfKnown } from '../navigate/definitions.js';
import { knownSymbols } from '../core/outline.js';

export interface Hint {
  offset: number;
  label: string;
}

export const PARAMETER_HINT = 2;
/** From a named or spread argument on, position says nothing about the parameter. */
const NOT_POSITIONAL = /^(\*|\.\.\.|\$?\w+\s*(=(?![=>])|:(?!:)))/;

/** The server's hints in a span, and parameter names from syntax where it gives none. */
export async function hintsIn(analysis: Analysis, span: Span): Promise<Hint[]> {
  const { file } = span;
  const server = await analysis.serverFor(file);
  const result = await server?.ask('textDocument/inlayHint', file, {
    ...server.document(file),
    range: server.range(span),
  });
  if (result !== undefined) analysis.report.basedOn('server');
  const reported = (result ?? []).map(({ position, label }) => ({
    offset: server?.spanIn(file, { start: position, end: position }).start ?? 0,
    label: (typeof label === 'string' ? label : label.map(({ value }) => value).join('')).trim(),
  }));
  const hasParameters = result?.some(({ kind }) => kind === PARAMETER_HINT);
  const parsed =
    result === undefined ? await analysis.requireSyntax(file, 'inlay hints') : await analysis.project.parse(file);
  const own = parsed && !hasParameters ? await parameterHints(analysis, parsed, span) : [];
  if (own.length > 0) analysis.report.basedOn('syntax');
  return uniqueBy([...reported, ...own], ({ offset, label }) => `${offset} ${label}`)
    .filter(({ offset }) => span.start <= offset && offset <= span.end)
    .sort((a, b) => a.offset - b.offset);
}

export async function parameterHints(analysis: Analysis, file: ParsedFile, { start, end }: Extent): Promise<Hint[]> {
  const calls = file.facts.names.filter((name) => name.call?.arguments?.some((at) => start <= at && at <= end));
  const hints = calls.map(async (callee) => {
    const parameters = await parameterNames(analysis, file, callee);
    const starts = callee.call?.arguments ?? [];
    const firstNamed = starts.findIndex((at) => NOT_POSITIONAL.test(file.source.text.slice(at, at + 80)));
    return starts.slice(0, firstNamed < 0 ? undefined : firstNamed).flatMap((offset, index) => {
      const name = parameters[index];
      const saysItself = file.nameAt(offset)?.text === name;
      return name && !saysItself && start <= offset && offset <= end ? [{ offset, label: `${name}:` }] : [];
    });
  });
  return (await Promise.all(hints)).flat();
}

async function parameterNames(analysis: Analysis, file: ParsedFile, callee: Name): Promise<(string | undefined)[]> {
  const symbol = await symbolIfKnown(analysis, { file: file.source, start: callee.start, end: callee.end });
  const members = symbol && isType(symbol.kind) ? await knownSymbols(analysis, symbol.file) : undefined;
  const called = members ? members.find(({ parent, kind }) => parent === symbol && kind === 'constructor') : symbol;
  const { file: home, declaration } = called?.declared ?? {};
  // Which of several signatures is meant takes types to tell.
  if (
    !home ||
    !declaration?.parameters ||
    home.named(declaration.name.text).filter(({ binds }) => binds === declaration).length > 1
  )
    return [];
  const names: (string | undefined)[] = [];
  for (const parameter of declaration.parameters) {
    const text = home.source.text.slice(parameter.start, parameter.end);
    if (/^\*|\.\.\./.test(text)) break;
    const bound = home.namesIn(parameter).flatMap(({ binds }) => (binds?.is === 'declaration' ? [binds] : []));
    if (bound[0]?.traits.includes('self') || text === '/') continue;
    // A destructured parameter has no one name; Go's `a, b int` has two.
    const own = bound.filter(({ name }) => name.scope === bound[0]?.name.scope).map(({ name }) => name.text);
    names.push(...(/^[[{(]/.test(text) || own.length === 0 ? [undefined] : own));
  }
  return names;
}
