import { isType } from '../../protocol/kinds.js';
import { codeBlock } from '../../base/markdown.js';
import { textOf, type SourceFile, type Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { docOf, signatureOf, type CodeSymbol } from '../core/code-symbol.js';
import { symbolMeantBy } from '../navigate/definitions.js';
import { readHover, type HoverText } from './hover-text.js';
import { knownSymbols } from '../core/outline.js';

/** The language to name on a code fence. */
export const fenceLanguage = (analysis: Analysis, file: SourceFile) =>
  (analysis.languages.of(file) ?? analysis.languages.documentOf(file))?.name ?? analysis.languages.idOf(file) ?? '';

export function hoverOfSymbol(analysis: Analysis, symbol: CodeSymbol): HoverText | undefined {
  const [signature, doc] = [signatureOf(symbol), docOf(symbol)];
  if (signature === undefined) return undefined;
  const content = [codeBlock(signature, fenceLanguage(analysis, symbol.file)), ...(doc ? [codeBlock(doc)] : [])].join(
    '\n\n',
  );
  return { content, signature, doc };
}

/** What a name is: the server's hover, else the declaration as it is written. */
export async function hoverAt(analysis: Analysis, name: Span): Promise<HoverText | undefined> {
  const server = await analysis.serverFor(name.file);
  const result = await server?.askAt('textDocument/hover', name);
  const reported = readHover(result, textOf(name));
  if (result !== undefined) analysis.report.basedOn('server');
  if (reported || (result !== undefined && !analysis.languages.of(name.file))) return reported;
  await analysis.requireSyntax(name.file, 'hovers');
  const symbol = await symbolMeantBy(analysis, name);
  return symbol && hoverOfSymbol(analysis, symbol);
}

/** A symbol's signature as the server infers it, with its documentation as it is written. */
export async function describe(analysis: Analysis, symbol: CodeSymbol): Promise<Partial<HoverText>> {
  if (symbol.kind === 'file') return {};
  const server = await analysis.serverFor(symbol.file);
  const result = await server?.askAt('textDocument/hover', symbol.nameSpan);
  const reported = readHover(result, symbol.name);
  analysis.report.basedOn(result === undefined ? 'syntax' : 'server');
  // A type's own head shows its bases, which hovers leave out.
  const inferred = isType(symbol.kind) && symbol.declared ? undefined : reported?.signature;
  return {
    content: (reported ?? hoverOfSymbol(analysis, symbol))?.content,
    signature: inferred ?? signatureOf(symbol),
    doc: docOf(symbol) ?? (symbol.declared && !symbol.parent ? undefined : reported?.doc),
  };
}

/** The signature of the call whose arguments hold this place. */
export async function signatureAround(analysis: Analysis, place: Span): Promise<string | undefined> {
  const { file, start } = place;
  const parsed = await analysis.project.parse(file);
  const callee = parsed?.facts.names.findLast(({ end, call }) => call !== undefined && end < start && start < call.end);
  if (parsed && !callee) return undefined;
  const server = await analysis.serverFor(file);
  const help = await server?.askAt('textDocument/signatureHelp', place, {}, true);
  const label = (help?.signatures[help.activeSignature ?? 0] ?? help?.signatures[0])?.label;
  if (label) analysis.report.basedOn('server');
  if (!callee) return label;
  if (label) return label.startsWith('(') ? callee.text + label : label;

  const symbol = await symbolMeantBy(analysis, { file, start: callee.start, end: callee.end });
  const members = symbol && isType(symbol.kind) ? await knownSymbols(analysis, symbol.file) : undefined;
  const called = members?.find(({ parent, kind }) => parent === symbol && kind === 'constructor') ?? symbol;
  return called && signatureOf(called);
}
