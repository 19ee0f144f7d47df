import { groupBy, isPresent, uniqueBy } from '../../base/collections.js';
import { isData, isType } from '../../protocol/kinds.js';
import { codeSpan, someOf } from '../../base/markdown.js';
import { isAccessor, isMember, type Name } from '../../syntax/facts.js';
import { declarationsOf, isAmong } from '../../syntax/resolve/meaning.js';
import type { Declared, ParsedFile } from '../../syntax/parse/parsed-file.js';
import { pathOfUri } from '../../workspace/paths.js';
import { contains, spanKey, type Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { hasTrait, inPathOrder, symbolKey, symbolOf, symbolOfFile, type CodeSymbol } from '../core/code-symbol.js';
import { confirm } from '../navigate/confirm.js';
import { declarationsNamed, isStuckAtImport } from '../navigate/definitions.js';
import { enclosingSymbol, knownSymbols, symbolAtLocation } from '../core/outline.js';
import { referencesTo, usesOf, type Reference } from '../navigate/references.js';
import type { ServerView } from '../core/server-view.js';
import { isGuessed, isSettled } from '../navigate/untyped-server.js';

/** A caller or callee, with the places in the caller where the calls are. */
export interface Call {
  symbol: CodeSymbol;
  sites: Span[];
  certain: boolean;
}

interface Site {
  symbol: CodeSymbol;
  site: Span;
  certain: boolean;
}

const runsOnAccess = (one: Declared | undefined) => one !== undefined && isAccessor(one.declaration);

export function grouped(sites: readonly Site[]): Call[] {
  return Array.from(groupBy(sites, ({ symbol }) => symbolKey(symbol)).values()).flatMap((group) => {
    const certain = group.filter((entry) => entry.certain);
    const kept = certain.length > 0 ? certain : group;
    const sites = uniqueBy(
      kept.map(({ site }) => site),
      spanKey,
    ).sort(inPathOrder);
    return kept.slice(0, 1).map(({ symbol }) => ({ symbol, sites, certain: certain.length > 0 }));
  });
}

type CallsMethod = 'callHierarchy/incomingCalls' | 'callHierarchy/outgoingCalls';

/** The server's calls in one direction; undefined if it has none to give for this symbol. */
async function reportedCalls<M extends CallsMethod>(analysis: Analysis, symbol: CodeSymbol, method: M) {
  const server = await analysis.serverFor(symbol.file);
  if (!server?.supports(method)) return undefined;
  const prepare = () => server.askAt('textDocument/prepareCallHierarchy', symbol.nameSpan, {}, true);
  const [item] = (await analysis.once('call hierarchy item', symbolKey(symbol), prepare)) ?? [];
  const calls = item && (await server.ask(method, symbol.file, { item }));
  if (calls === undefined) return undefined;
  analysis.report.basedOn('server');
  return { server, calls };
}

/** Who calls the symbol: the calls among its references, and any that only the server's call hierarchy knows. */
export async function callersOf(analysis: Analysis, symbol: CodeSymbol): Promise<Call[]> {
  // A constructor is called by its class's name.
  const named = symbol.kind === 'constructor' && symbol.parent ? [symbol, symbol.parent] : [symbol];
  const [reported, references] = await Promise.all([
    reportedCalls(analysis, symbol, 'callHierarchy/incomingCalls'),
    Promise.all(named.map(({ nameSpan }) => referencesTo(analysis, nameSpan))).then((lists) => lists.flat()),
  ]);
  if (!reported && (await analysis.serverFor(symbol.file))?.supports('textDocument/definition'))
    analysis.report.basedOn('composed');

  const reportedSites = (reported?.calls ?? [])
    .flatMap(({ from, fromRanges }) => fromRanges.map((range) => reported?.server.span(from.uri, range)))
    .filter(isPresent);
  const byFile = groupBy(reportedSites, ({ file }) => file);
  const isReported = ({ file, start }: Span) => byFile.get(file)?.some((site) => contains(site, start)) === true;
  const hasGrammar = analysis.languages.of(symbol.file) !== undefined;
  // Some servers count every mention as a call, so where syntax can tell, it decides; a property is called by reading it.
  const isCall = (reference: (typeof references)[number]) =>
    reference.role === 'call' ||
    (!reported && runsOnAccess(symbol.declared) && (reference.role === 'read' || reference.role === 'write')) ||
    (reference.role === 'read' && (symbol.kind === 'property' || !hasGrammar) && isReported(reference));
  const referencesByFile = groupBy(references, ({ file }) => file);
  const unexplained = reportedSites.filter(
    (site) => !referencesByFile.get(site.file)?.some(({ start }) => contains(site, start)),
  );
  const called = await withoutBareProperties(analysis, references.filter(isCall));
  const calls = [
    ...(reported ? called : await withoutNamesakes(analysis, symbol, called)),
    ...(await onlyCalls(analysis, unexplained)).map((site) => ({ ...site, certain: true })),
  ];

  const sites = calls.map(async ({ file, start, end, certain }) => {
    const site = { file, start, end };
    return { symbol: (await enclosingSymbol(analysis, site)) ?? symbolOfFile(file), site, certain };
  });
  return grouped(await Promise.all(sites)).sort(
    (a, b) => Number(b.certain) - Number(a.certain) || inPathOrder(a.symbol, b.symbol),
  );
}

/** Where methods cannot use a member's bare name, that name is the property itself, as in `@size.setter`. */
async function withoutBareProperties(analysis: Analysis, calls: Reference[]): Promise<Reference[]> {
  const files = await Promise.all(calls.map(({ file }) => analysis.project.parse(file)));
  return calls.filter(({ role, start }, index) => {
    const file = files[index];
    if (role === 'call' || file?.language.resolution.bareMembers !== 'body') return true;
    return file.nameAt(start)?.receiver !== undefined;
  });
}

/** A server without types may list the calls of a member's overrides and namesakes too; its definitions tell them apart. */
async function withoutNamesakes(analysis: Analysis, symbol: CodeSymbol, calls: Reference[]): Promise<Reference[]> {
  const { declared, name, kind } = symbol;
  if (!declared || !isMember(declared.declaration) || kind === 'constructor') return calls;
  const server = await analysis.serverFor(symbol.file);
  if (!server?.supports('textDocument/definition') || server.profile.typed) return calls;
  const judge = async (call: Reference) => {
    const parsed = await analysis.project.parse(call.file);
    const written = parsed?.nameAt(call.start);
    if (!parsed || !written) return 'open';
    const meaning = await analysis.resolver.meaningOf(parsed, written);
    if (isAmong(declared, meaning)) return 'proved';
    if (await isSettled(analysis, parsed, written, meaning)) return 'refuted';
    return (await isGuessed(analysis, parsed, written)) ? 'guessed' : 'open';
  };
  const proofs = await Promise.all(calls.map(judge));
  const doubted = calls.filter(
    (call, index) => call.reported && (proofs[index] === 'open' || proofs[index] === 'guessed'),
  );
  const verdicts = await confirm(analysis, server, { name, symbols: [symbol], places: [] }, doubted);
  const kept = calls.flatMap((call, index) => {
    const verdict = verdicts.get(call) ?? 'yes';
    if (proofs[index] === 'refuted' || verdict === 'no') return [];
    return [{ ...call, certain: call.certain && verdict === 'yes' && proofs[index] !== 'guessed' }];
  });
  return [...kept, ...(await settledCalls(analysis, symbol, declared))];
}

/** The calls that syntax settles, which the server may have placed elsewhere. */
async function settledCalls(analysis: Analysis, symbol: CodeSymbol, declared: Declared): Promise<Reference[]> {
  if (!declared.file.language.resolution.linearized) return [];
  const calls: Reference[] = [];
  for (const { file, name } of await usesOf(analysis, symbol, 'traced')) {
    if (name.role !== 'call') continue;
    const meaning = await analysis.resolver.meaningOf(file, name);
    if (isAmong(declared, meaning) && (await isSettled(analysis, file, name, meaning)))
      calls.push({ file: file.source, start: name.start, end: name.end, role: 'call', certain: true });
  }
  return calls;
}

/** Drops places that syntax sees no call at, as when the server's copy of the file is old. */
async function onlyCalls(analysis: Analysis, sites: readonly Span[]): Promise<Span[]> {
  const files = await Promise.all(sites.map(({ file }) => analysis.project.parse(file)));
  return sites.filter((site, index) => files[index]?.namesIn(site).some(({ role }) => role === 'call') ?? true);
}

/** What the symbol calls, in the order of the first call. For a class, what its constructor calls. */
export async function calleesOf(analysis: Analysis, symbol: CodeSymbol, includeExternal: boolean): Promise<Call[]> {
  const members = isType(symbol.kind) ? ((await knownSymbols(analysis, symbol.file)) ?? []) : [];
  const bodies = isType(symbol.kind)
    ? members.filter(({ parent, kind }) => kind === 'constructor' && parent && symbolKey(parent) === symbolKey(symbol))
    : [symbol];
  const sites = await Promise.all(bodies.map((body) => sitesIn(analysis, body, includeExternal)));
  const isLocalValue = ({ declared, kind }: CodeSymbol) => declared?.declaration.local === true && isData(kind);
  const calls = grouped(sites.flat().filter((site) => !isLocalValue(site.symbol)));
  return calls.sort((a, b) => (a.sites[0]?.start ?? 0) - (b.sites[0]?.start ?? 0));
}

const wantedTest = (analysis: Analysis, includeExternal: boolean) => (path: string | undefined) =>
  path !== undefined && (includeExternal || !analysis.snapshot.isExternal(path));

export async function reportedCallees(
  analysis: Analysis,
  caller: CodeSymbol,
  includeExternal: boolean,
): Promise<Call[]> {
  return grouped((await reportedSitesIn(analysis, caller, includeExternal)).sites);
}

async function reportedSitesIn(analysis: Analysis, caller: CodeSymbol, includeExternal: boolean) {
  const isWanted = wantedTest(analysis, includeExternal);
  const reported = await reportedCalls(analysis, caller, 'callHierarchy/outgoingCalls');
  const sites: Site[] = [];
  const covered: Span[] = [];
  for (const { to, fromRanges } of reported?.calls ?? []) {
    const places = fromRanges.map((range) => reported?.server.spanIn(caller.file, range)).filter(isPresent);
    covered.push(...places);
    const target = isWanted(pathOfUri(to.uri)) ? reported?.server.span(to.uri, to.selectionRange) : undefined;
    const symbol = target && (await symbolAtLocation(analysis, target));
    if (symbol) sites.push(...places.map((site) => ({ symbol, site, certain: true })));
  }

  return { reported: reported !== undefined, sites, covered };
}

async function sitesIn(analysis: Analysis, caller: CodeSymbol, includeExternal: boolean): Promise<Site[]> {
  const isWanted = wantedTest(analysis, includeExternal);
  const { reported, sites, covered } = await reportedSitesIn(analysis, caller, includeExternal);
  const server = await analysis.serverFor(caller.file);
  const file = await analysis.project.parse(caller.file);
  if (!file && !reported)
    analysis.report.gap('Callees are unknown: that takes a server with call hierarchy, or a grammar.');
  if (!file) return sites;
  // A declaration's decorators come before its name; a test's title comes after the call that makes the test.
  const written = file.namesIn({ start: caller.declared ? caller.start : caller.nameSpan.end, end: caller.end });
  const accesses = await Promise.all(written.map(async (name) => !reported && mayRunAccessor(analysis, file, name)));
  const names = written.filter(({ role }, index) => role === 'call' || accesses[index]);
  const open = names.filter((name) => !covered.some((place) => contains(place, name.start)));
  if (!reported) analysis.report.basedOn(server?.supports('textDocument/definition') ? 'composed' : 'syntax');
  const resolved = await Promise.all(open.map((name) => calleeAt(analysis, server, file, name, isWanted)));
  const undecided = open.filter((_, index) => resolved[index] === 'undecided').map(({ text }) => codeSpan(text));
  if (undecided.length > 0)
    analysis.report.gap(
      `Calls of ${someOf([...new Set(undecided)], 5)} are left out: the type that they are called on is unknown.`,
    );
  const extra = resolved.filter((entry) => entry !== 'undecided').flat();
  if (reported && extra.some((entry) => !sites.some(({ symbol }) => symbol === entry.symbol)))
    analysis.report.basedOn('composed');
  return [...sites, ...extra];
}

async function mayRunAccessor(analysis: Analysis, file: ParsedFile, name: Name): Promise<boolean> {
  if (!name.receiver || (name.role !== 'read' && name.role !== 'write')) return false;
  const meaning = await analysis.resolver.meaningOf(file, name);
  const candidates =
    meaning.is === 'unknown' ? await declarationsNamed(analysis, file, name.text, true) : declarationsOf(meaning);
  return candidates.some(runsOnAccess);
}

async function calleeAt(
  analysis: Analysis,
  server: ServerView | undefined,
  file: ParsedFile,
  name: Name,
  isWanted: (path: string) => boolean,
): Promise<Site[] | 'undecided'> {
  const site = { file: file.source, start: name.start, end: name.end };
  const sitesOf = (meant: CodeSymbol[], certain = true) => {
    const symbols = name.role === 'call' ? meant : meant.filter(({ declared }) => runsOnAccess(declared));
    const named = symbols.filter((symbol) => symbol.name === name.text);
    const defined = named.filter((symbol) => !hasTrait(symbol, 'prototype'));
    return ([defined, named].find((list) => list.length > 0) ?? symbols).map((symbol) => ({
      symbol,
      site,
      certain,
    }));
  };
  // `super().save()` calls `save`; only `super(…)` alone calls the base.
  if (name.keyword && file.source.text[name.call?.end ?? 0] === '.') return [];
  const meaning = await analysis.resolver.meaningOf(file, name);
  if (!server?.profile.typed && (await isSettled(analysis, file, name, meaning)))
    return sitesOf(declarationsOf(meaning).map(symbolOf));
  const definitions = (await server?.locations('textDocument/definition', site, {}, true))?.filter(
    (span) => !isStuckAtImport(file, span),
  );
  // A server may lead to a stub or an installed copy of the very code that syntax traced in the workspace.
  const isCopy = (span: Span) => meaning.is === 'declared' && analysis.snapshot.isExternal(span.file.path);
  // It may also take `import html` in a file named html.py for that file.
  const isItself = (span: Span) => meaning.is === 'external' && span.file === file.source;
  if (definitions?.length && !definitions.every((span) => isCopy(span) || isItself(span))) {
    const wanted = definitions.filter((span) => isWanted(span.file.path));
    const symbols = await Promise.all(wanted.map((span) => symbolAtLocation(analysis, span)));
    return sitesOf(symbols, !(await isGuessed(analysis, file, name)));
  }
  if (meaning.is !== 'unknown') return sitesOf(declarationsOf(meaning).map(symbolOf));
  // An attribute of an unknown type is far more often data than an accessor.
  if (name.role !== 'call') return [];
  // If nothing in the project has this name, the call goes to a library whatever the type is.
  const namesakes = await declarationsNamed(analysis, file, name.text, name.receiver !== undefined);
  return namesakes.length > 0 ? 'undecided' : [];
}
