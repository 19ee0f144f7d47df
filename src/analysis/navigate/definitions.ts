import { isPresent, oncePer, uniqueBy } from '../../base/collections.js';
import { Failure } from '../../base/errors.js';
import { codeSpan } from '../../base/markdown.js';
import { declarationsOf, LookupPath, type Meaning } from '../../syntax/resolve/meaning.js';
import { isAnnouncement } from '../../syntax/resolve/twins.js';
import type { Declared, ParsedFile } from '../../syntax/parse/parsed-file.js';
import { contains, textOf, type Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { symbolKey, symbolOf, symbolOfFile, type CodeSymbol } from '../core/code-symbol.js';
import { documentSymbolAt } from '../core/document-outline.js';
import { symbolAtLocation, symbolNamedAt } from '../core/outline.js';
import { importPathAt } from '../locate/import-path.js';
import { filesOfNamespace, modulesAt } from './modules.js';

export type DefinitionMode = 'definition' | 'declaration' | 'type_definition';

export interface Definition {
  symbol: CodeSymbol;
  /** False when nothing but a matching name suggests it. */
  certain: boolean;
}

const METHODS = {
  definition: 'textDocument/definition',
  declaration: 'textDocument/declaration',
  type_definition: 'textDocument/typeDefinition',
} as const;

/** Where a name is defined: by the server, else by syntax. */
export async function definitionsOf(
  analysis: Analysis,
  name: Span,
  mode: DefinitionMode = 'definition',
): Promise<Definition[]> {
  const [server, parsed] = await Promise.all([analysis.serverFor(name.file), analysis.project.parse(name.file)]);
  const path = parsed && importPathAt(parsed, name.start);
  if (path) return modulesAt(analysis, parsed, path);
  if (parsed && server && (await leadsToComponent(analysis, parsed, name)))
    return bySyntax(analysis, parsed, name, mode);
  // In most languages a declaration is the definition, and their servers announce only that.
  const method = mode === 'declaration' && !server?.supports(METHODS.declaration) ? METHODS.definition : METHODS[mode];
  const spans = await server?.locations(method, name);
  const reported = (spans ?? []).filter((span) => !isUnresolvedImport(parsed, span));
  if (reported.length > 0) {
    analysis.report.basedOn('server');
    const symbols = await Promise.all(reported.map((span) => symbolAtLocation(analysis, span)));
    return uniqueBy(symbols, symbolKey).map((symbol) => ({ symbol, certain: true }));
  }
  if (spans) analysis.report.basedOn('server');
  if (spans && !parsed) return [];
  return bySyntax(analysis, await analysis.requireSyntax(name.file, 'definitions'), name, mode);
}

const componentsAmong = oncePer<readonly string[], { any?: boolean }>(() => ({}));

export async function hasComponents({ snapshot, languages }: Analysis): Promise<boolean> {
  const paths = await snapshot.paths();
  return (componentsAmong(paths).any ??= paths.some((file) => languages.ofPath(file)?.host?.isComponent));
}

/** Whether scopes and imports lead to a component's file. A server may take that for a library, or point to its start. */
async function leadsToComponent(analysis: Analysis, file: ParsedFile, { start }: Span): Promise<boolean> {
  const name = file.nameAt(start);
  if (!name || !(await hasComponents(analysis))) return false;
  const found = declarationsOf(await analysis.resolver.meaningOf(file, name)).some((one) => one.file.language.host);
  if (found) analysis.report.basedOn('syntax');
  return found;
}

/** A server that cannot follow an import answers with the import itself. */
export const isUnresolvedImport = (parsed: ParsedFile | undefined, span: Span) =>
  span.file === parsed?.source &&
  span.end > span.start &&
  parsed.namesIn(span).every(({ role }) => role === 'import') &&
  parsed.namesIn(span).length > 0;

async function bySyntax(analysis: Analysis, file: ParsedFile, span: Span, mode: DefinitionMode): Promise<Definition[]> {
  const name = file.nameAt(span.start);
  if (!name) return [];
  let meaning = await analysis.resolver.meaningOf(file, name);
  if (mode === 'type_definition') meaning = await analysis.resolver.valueOfMeaning(meaning, new LookupPath());
  const symbols = symbolsOf(analysis, meaning, mode);
  if (symbols.length > 0) return symbols.map((symbol) => ({ symbol, certain: true }));
  const isImported = file.facts.importStatements.some((statement) => contains(statement, name.start));
  const files = meaning.is === 'namespace' && isImported ? await filesOfNamespace(analysis, file, meaning) : [];
  if (files.length > 0) return files;

  const what = mode === 'type_definition' ? `The type of ${codeSpan(name.text)}` : codeSpan(name.text);
  if (meaning.is !== 'unknown') {
    analysis.report.gap(
      `${what} is not declared in the workspace; only a server that knows the library can follow it.`,
    );
    return [];
  }
  analysis.report.gap(`${what} cannot be decided from the code as written.`);
  const namesakes =
    mode === 'type_definition' ? [] : await declarationsNamed(analysis, file, name.text, name.receiver !== undefined);
  return namesakes.map((one) => ({ symbol: symbolOf(one), certain: false }));
}

function symbolsOf(analysis: Analysis, meaning: Meaning, mode: DefinitionMode): CodeSymbol[] {
  if (meaning.is === 'module')
    return meaning.files
      .slice(0, 1)
      .map((path) => analysis.snapshot.file(path))
      .filter(isPresent)
      .map(symbolOfFile);
  const all = declarationsOf(meaning);
  const preferred = all.filter((one) => isAnnouncement(one) === (mode === 'declaration'));
  return (preferred.length > 0 ? preferred : all).map(symbolOf);
}

/** One file's members, or its top-level symbols, of this name. */
export const namesakesIn = (file: ParsedFile, text: string, members: boolean) =>
  file
    .declared(text)
    .filter(({ local, scope, owner }) => !local && (scope.kind === 'class' || owner !== undefined) === members);

/** Every member, or every top-level symbol, of this name in the project. */
export async function declarationsNamed(
  analysis: Analysis,
  from: ParsedFile,
  text: string,
  members: boolean,
): Promise<Declared[]> {
  const files = await analysis.project.declaring(from.language.family, text);
  return files.flatMap((file) => namesakesIn(file, text, members).map((declaration) => ({ file, declaration })));
}

/** The symbol that a name declares or refers to, if anyone can tell for certain. */
export function symbolMeantBy(analysis: Analysis, name: Span): Promise<CodeSymbol | undefined> {
  return analysis.once('symbol', `${name.file.path}:${name.start}`, async () => {
    const own = (await documentSymbolAt(analysis, name)) ?? (await symbolNamedAt(analysis, name));
    const server = own ? undefined : await analysis.serverFor(name.file);
    if (own || !(server?.supports(METHODS.definition) || analysis.languages.of(name.file))) return own;
    const certain = (await definitionsOf(analysis, name))
      .filter((definition) => definition.certain)
      .map(({ symbol }) => symbol);
    // `new Cart()` leads to both the class and its constructor; the one that was written is meant.
    return certain.find((symbol) => symbol.name === textOf(name)) ?? certain[0];
  });
}

export async function requireSymbol(analysis: Analysis, name: Span): Promise<CodeSymbol> {
  const symbol = await symbolMeantBy(analysis, name);
  if (symbol) return symbol;
  // Where nobody can give definitions, this fails with the reason.
  await definitionsOf(analysis, name);
  if (analysis.report.serverFailure) throw analysis.report.serverFailure;
  const place = analysis.place(name);
  throw new Failure(
    'not_found',
    `The declaration of ${textOf(name)} at ${place} was not found: it is in a library, or depends on a type that is not written down. Locate the declaration itself, or use search.`,
  );
}

/** Works like `symbolMeantBy`, but a name that cannot be resolved does not make the answer incomplete. */
export async function symbolIfKnown(analysis: Analysis, name: Span): Promise<CodeSymbol | undefined> {
  const file = await analysis.project.parse(name.file);
  const server = await analysis.serverFor(name.file);
  const spans = (await server?.locations(METHODS.definition, name, {}, true))?.filter(
    (span) => !isUnresolvedImport(file, span),
  );
  const written = file?.nameAt(name.start);
  const symbols = spans?.length
    ? await Promise.all(spans.map((span) => symbolAtLocation(analysis, span)))
    : file && written
      ? symbolsOf(analysis, await analysis.resolver.meaningOf(file, written), 'definition')
      : [];
  return symbols.find((symbol) => symbol.name === textOf(name)) ?? symbols[0];
}
