import type * as lsp from 'vscode-languageserver-protocol';
import type { Definition } from '../../analysis/navigate/definitions.js';
import { definitionsOf, symbolMeantBy } from '../../analysis/navigate/definitions.js';
import { hoverAt } from '../../analysis/describe/hover.js';
import { accountedReferences } from '../../analysis/account/references.js';
import { implementationsOf } from '../../analysis/navigate/overrides.js';
import { plural } from '../../base/markdown.js';
import { declarationsOf } from '../../syntax/resolve/meaning.js';
import { declaredKey } from '../../syntax/parse/parsed-file.js';
import type { Exchange, Handler, PositionHandler } from './exchange.js';

const HighlightKind = { read: 2, write: 3 } as const;

/** A location cannot be marked as unsure, so those are left out, and the editor's log says so. */
export function onlyCertain<Entry extends { certain: boolean }>(
  { analysis }: Exchange,
  entries: readonly Entry[],
): Entry[] {
  const certain = entries.filter((entry) => entry.certain);
  const unsure = entries.length - certain.length;
  if (unsure > 0)
    analysis.report.gap(`Left out ${plural(unsure, 'place')} where the name matches but nothing could confirm it.`);
  return certain;
}

const locationsOf = (exchange: Exchange, definitions: readonly Definition[]) =>
  onlyCertain(exchange, definitions).map(({ symbol }) => exchange.location(symbol.nameSpan));

export const definition: PositionHandler<lsp.Location[]> = async (exchange, params) => {
  const name = await exchange.name(params);
  return name ? locationsOf(exchange, await definitionsOf(exchange.analysis, name)) : null;
};

export const implementation: PositionHandler<lsp.Location[]> = async (exchange, params) => {
  const name = await exchange.name(params);
  const symbol = name && (await symbolMeantBy(exchange.analysis, name));
  return name && symbol ? locationsOf(exchange, await implementationsOf(exchange.analysis, name)) : null;
};

export const references: Handler<lsp.ReferenceParams, lsp.Location[]> = async (exchange, params) => {
  const name = await exchange.name(params);
  if (!name) return null;
  const withDeclaration = params.context.includeDeclaration;
  const found = onlyCertain(exchange, await accountedReferences(exchange.analysis, name));
  return found.filter(({ role }) => withDeclaration || role !== 'declaration').map((use) => exchange.location(use));
};

export const hover: PositionHandler<lsp.Hover> = async (exchange, params) => {
  const name = await exchange.name(params);
  const text = name && (await hoverAt(exchange.analysis, name));
  if (!name || !text) return null;
  const formats = exchange.client.textDocument?.hover?.contentFormat ?? [];
  const plain = [text.signature, text.doc].filter(Boolean).join('\n\n');
  const contents: lsp.MarkupContent = formats.includes('markdown')
    ? { kind: 'markdown', value: text.content }
    : { kind: 'plaintext', value: plain };
  return { contents, range: exchange.range(name) };
};

/** Asked at every cursor move, so it never waits for a server. */
export const highlights: PositionHandler<lsp.DocumentHighlight[]> = async (exchange, params) => {
  const span = await exchange.name(params);
  const { resolver, project } = exchange.analysis;
  const file = span && (await project.parse(span.file));
  const name = span && file?.nameAt(span.start);
  if (!file || !name) return null;
  const identityOf = async (other: typeof name) => {
    const meaning = await resolver.meaningOf(file, other);
    if (meaning.is === 'declared') return declarationsOf(meaning).map(declaredKey);
    // What is not declared here is the same thing when it is written the same way.
    return other.receiver === null ? [String(other.start)] : [`${meaning.is} ${other.receiver?.name.text ?? ''}`];
  };
  const wanted = new Set(await identityOf(name));
  const namesakes = file.named(name.text);
  const identities = await Promise.all(namesakes.map(identityOf));
  return namesakes
    .filter((_, index) => identities[index]?.some((key) => wanted.has(key)))
    .map(({ start, end, role }) => ({
      range: exchange.range({ file: file.source, start, end }),
      kind: role === 'write' || role === 'declaration' ? HighlightKind.write : HighlightKind.read,
    }));
};
