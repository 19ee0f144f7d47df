// The edges that only a server can give: those of its own call hierarchy, and those in files that no grammar reads.
import { groupBy, isPresent } from '../../base/collections.js';
import { isCallable, isType } from '../../protocol/kinds.js';
import { isAccessor } from '../../syntax/facts.js';
import { pathOfUri } from '../../workspace/paths.js';
import { contains, type Span } from '../../workspace/text/source-file.js';
import type { Analysis, Search } from '../core/analysis.js';
import { symbolKey, symbolOfFile, type CodeSymbol } from '../core/code-symbol.js';
import { enclosingSymbol, symbolAtLocation } from '../core/outline.js';
import { isUsedImplicitly } from '../navigate/implicit-uses.js';
import { referencesTo, searchAllUsers, type Reference } from '../navigate/references.js';
import type { Edge } from './edge.js';
import { definitionOf } from './targets.js';

/** An outgoing call in the server's hierarchy. */
export interface ReportedCall {
  /** The callee's name, as the server spells it. */
  name: string;
  /** Absent for a library's symbol that was not asked for, so that its file need not be parsed. */
  symbol?: CodeSymbol;
  sites: Span[];
}

type CallsMethod = 'callHierarchy/incomingCalls' | 'callHierarchy/outgoingCalls';

/** Undefined if the server has no hierarchy in this direction, or none for this symbol. */
async function askHierarchy<M extends CallsMethod>(analysis: Analysis, symbol: CodeSymbol, method: M) {
  const server = await analysis.serverFor(symbol.file);
  if (!server?.supports(method)) return undefined;
  const prepare = () => server.askAt('textDocument/prepareCallHierarchy', symbol.nameSpan, {}, true);
  const [item] = (await analysis.once('call hierarchy item', symbolKey(symbol), prepare)) ?? [];
  if (!item) return undefined;
  const ask = () => server.ask(method, symbol.file, { item });
  const isSearch = method === 'callHierarchy/incomingCalls';
  const calls = await (isSearch ? searchAllUsers(analysis, server, symbol.nameSpan, ask) : ask());
  return calls && { server, calls };
}

/** Undefined if the server cannot tell. */
export async function reportedCallees(
  analysis: Analysis,
  caller: CodeSymbol,
  external: boolean,
): Promise<ReportedCall[] | undefined> {
  const reported = await askHierarchy(analysis, caller, 'callHierarchy/outgoingCalls');
  if (!reported) return undefined;
  const { server, calls } = reported;
  return Promise.all(
    calls.map(async ({ to, fromRanges }) => {
      const path = pathOfUri(to.uri);
      const isWanted = path !== undefined && (external || !analysis.snapshot.isExternal(path));
      const target = isWanted ? server.span(to.uri, to.selectionRange) : undefined;
      return {
        name: to.name,
        symbol: target && (await definitionOf(analysis, await symbolAtLocation(analysis, target))),
        sites: fromRanges.map((range) => server.spanIn(caller.file, range)),
      };
    }),
  );
}

export const edgesTo = (calls: readonly ReportedCall[]): Edge[] =>
  calls.flatMap(({ symbol, sites }) => (symbol ? [{ symbol, sites, certain: true }] : []));

async function reportedCallSites(analysis: Analysis, callee: CodeSymbol): Promise<Span[]> {
  const reported = await askHierarchy(analysis, callee, 'callHierarchy/incomingCalls');
  return (reported?.calls ?? [])
    .flatMap(({ from, fromRanges }) => fromRanges.map((range) => reported?.server.span(from.uri, range)))
    .filter(isPresent);
}

/** The callers that `incomingUses` cannot find, because syntax cannot read the call or no reference stands for it. */
export async function callersByServer(analysis: Search, symbol: CodeSymbol): Promise<Edge[]> {
  const { project } = analysis;
  const { kind, parent, declared, file } = symbol;
  // A constructor is called by its type's name.
  const named = kind === 'constructor' && parent ? [symbol, parent] : [symbol];
  const references = (await Promise.all(named.map(({ nameSpan }) => referencesTo(analysis, nameSpan)))).flat();
  const referencesByFile = groupBy(references, (reference) => reference.file);
  const isParsed = (await project.parse(file)) !== undefined;
  const isPlainProperty = kind === 'property' && !(declared && isAccessor(declared.declaration));
  // The server's hierarchy is a second search of the workspace, and adds nothing if syntax sees every call by its name.
  const isCalledByName =
    (await analysis.serverFor(file))?.profile.findsCallsByName &&
    (isCallable(kind) || isType(kind)) &&
    !isUsedImplicitly(analysis, symbol);
  const areAllParsed = isParsed && Array.from(referencesByFile.keys()).every((one) => analysis.languages.of(one));
  const sites = isCalledByName && areAllParsed ? [] : await reportedCallSites(analysis, symbol);
  const sitesByFile = groupBy(sites, (site) => site.file);

  // Some servers list every mention as a call, so their word counts only where syntax cannot tell.
  const isUnseenCall = async ({ role, file, start }: Reference) => {
    const isReported = role === 'read' && sitesByFile.get(file)?.some((site) => contains(site, start)) === true;
    if (isReported && isPlainProperty) return true;
    return (role === 'call' || isReported) && !(isParsed && (await project.parse(file)));
  };
  // Syntax sees no call at a reported place when the server's copy of the file is old.
  const isUnlistedCall = async (site: Span) =>
    !referencesByFile.get(site.file)?.some(({ start }) => contains(site, start)) &&
    ((await project.parse(site.file))?.namesIn(site).some(({ role }) => role === 'call') ?? true);

  const edges = await Promise.all([
    ...references.map(async (use) => ((await isUnseenCall(use)) ? edgeAt(analysis, use, use.certain) : undefined)),
    ...sites.map(async (site) => ((await isUnlistedCall(site)) ? edgeAt(analysis, site, true) : undefined)),
  ]);
  return edges.filter(isPresent);
}

/** The users of a symbol in a language that has no grammar. */
export async function usersByServer(analysis: Search, symbol: CodeSymbol): Promise<Edge[]> {
  const uses = (await referencesTo(analysis, symbol.nameSpan)).filter(({ role }) => role !== 'declaration');
  return Promise.all(uses.map((use) => edgeAt(analysis, use, use.certain)));
}

async function edgeAt(analysis: Analysis, { file, start, end }: Span, certain: boolean): Promise<Edge> {
  const site = { file, start, end };
  return { symbol: (await enclosingSymbol(analysis, site)) ?? symbolOfFile(file), sites: [site], certain };
}
