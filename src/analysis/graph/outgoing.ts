import { isData } from '../../protocol/kinds.js';
import { isPresent, uniqueBy } from '../../base/collections.js';
import { isAccessor, type Name } from '../../syntax/facts.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { contains, spanKey, type Extent, type Span } from '../../workspace/text/source-file.js';
import { hasWord } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';
import { inPathOrder, symbolKey, type CodeSymbol } from '../core/code-symbol.js';
import { namesakesIn } from '../navigate/definitions.js';
import type { Settled } from '../flow/questions/callees.js';
import { overridersOf } from '../navigate/overrides.js';
import { merged, type Edge, type Neighbours } from './edge.js';
import { isCall } from './incoming.js';
import { calleesByValue, runnerAt } from './indirect.js';
import type { ReportedCall } from './server-calls.js';
import { areOverloads, calledAs, mayDispatch, type TargetResolver } from './targets.js';
import { untrackedCallees } from './untracked.js';
import { isGuessed, lacksTypes } from './untyped-server.js';

export interface OutgoingOptions {
  only: 'calls' | 'any use';
  external: boolean;
  /** Include the code of the symbols that are declared inside this one, such as inner functions. */
  inner?: boolean;
  /** Also list the anonymous functions of other symbols that this one calls. */
  anonymous?: boolean;
  /** Follow neither values nor overrides. */
  namesOnly?: boolean;
  /** Also ask the server about the calls that syntax has resolved, and about the reads that may run an accessor. */
  thorough?: boolean;
  /** The server's own list of the symbol's calls, which spares a question about each. */
  reported?: ReportedCall[];
}

/** Whether an offset within a symbol is in its own code. The symbols inside it count only with `inner`. */
function ownCodeOf(file: ParsedFile, symbol: CodeSymbol, { only, inner }: OutgoingOptions) {
  // A test's title comes after the call that declares the test, which is not one of its callees.
  const start = only === 'calls' && symbol.isTest && !symbol.declared ? symbol.nameSpan.end : symbol.start;
  return (offset: number, isDecorator = false) => {
    if (offset < start || offset >= symbol.end || (isDecorator && offset < symbol.nameSpan.start)) return false;
    return (
      (inner === true && symbol.kind !== 'file') || symbolKey(runnerAt(file, offset, isDecorator)) === symbolKey(symbol)
    );
  };
}

/** Whether a call of it may run what is assigned to it, or what a literal has in its place. */
const mayHoldOthers = ({ kind, parent }: CodeSymbol) =>
  isData(kind) || kind === 'property' || parent?.kind === 'interface';

function namesWrittenIn(file: ParsedFile, symbol: CodeSymbol, isOwn: (offset: number) => boolean): Name[] {
  return file.namesIn(symbol).filter((name) => {
    if (name.role === 'declaration' || name.role === 'import') return false;
    // `super().save()` calls `save`; only `super(…)` alone calls the base.
    const isBareCall = name.call !== undefined && file.source.text[name.call.end] !== '.';
    return (!name.keyword || isBareCall) && isOwn(name.start);
  });
}

/** What the symbol's code names, in the order of the text. */
export async function outgoingEdges(
  analysis: Analysis,
  targets: TargetResolver,
  symbol: CodeSymbol,
  options: OutgoingOptions,
): Promise<Neighbours> {
  const { only, external, thorough, reported } = options;
  const dispatch = only === 'calls' && !options.namesOnly;
  const variableCalls: Span[] = [];
  const settled = new Map<Name, Settled>();
  const file = await analysis.project.parse(symbol.file);
  const undecided: Span[] = [];
  if (!file) return { edges: [], undecided };
  const isNode = (target: CodeSymbol) =>
    target.declared?.declaration.local !== true && (external || !analysis.snapshot.isExternal(target.file.path));
  const server = thorough ? await analysis.serverFor(symbol.file) : undefined;
  const checksSyntax = server !== undefined && !lacksTypes(server);

  /** Undefined if the name may mean something in the project, and nobody can tell what. */
  const targetsOf = async (name: Name, isWanted: boolean): Promise<CodeSymbol[] | undefined> => {
    const traced = await targets.bySyntax(file, name);
    const listed = reportedAt(reported ?? [], name);
    if (listed.length > 0) {
      const symbols = listed.map((call) => call.symbol).filter(isPresent);
      // The server may lead to a stub or an installed copy of the code that syntax found in the workspace.
      const isCopy = traced?.length === 1 && symbols.every((one) => analysis.snapshot.isExternal(one.file.path));
      return isCopy ? traced : symbols;
    }
    const byServer = () => targets.byServer(file, name, external);
    if (!isWanted) {
      const mayRunAccessor = server && !reported && !traced && name.receiver !== undefined;
      // An attribute of an unknown type is far more often data than an accessor, so it never counts as undecided.
      return (mayRunAccessor && (await isDeclared(analysis, file, name, 'accessor')) ? await byServer() : traced) ?? [];
    }
    if (traced) {
      const asks = checksSyntax || areOverloads(file, traced) || (external && traced.length === 0);
      return (asks ? await byServer() : undefined) ?? traced;
    }
    // If nothing in the project has this name, it is a library's whatever the type is.
    const mayBeOwn = await (file.language.resolution.openNames
      ? analysis.project.declaring(file.language.family, name.text).then(({ length }) => length > 0)
      : isDeclared(analysis, file, name, 'any'));
    return (mayBeOwn || external || server ? await byServer() : undefined) ?? (mayBeOwn ? undefined : []);
  };

  const follow = async (name: Name): Promise<Edge[]> => {
    const site = { file: file.source, start: name.start, end: name.end };
    const isWanted = only === 'any use' || name.role === 'call';
    const meant = await targetsOf(name, isWanted);
    if (!meant) undecided.push(site);
    const guessed = meant !== undefined && (await isGuessed(analysis, file, name));
    if (meant && name.role === 'call') {
      const meaning = await analysis.resolver.meaningOf(file, name);
      // A module that is called stands for whatever it exports.
      const isKnown =
        meant.length > 0 || (meaning.is !== 'module' && (server !== undefined || meaning.is !== 'unknown'));
      const isOwn = (target: CodeSymbol) => !analysis.snapshot.isExternal(target.file.path);
      if (isKnown && !guessed && !meant.some((target) => isOwn(target) && mayHoldOthers(target)))
        settled.set(name, meant.some(isOwn) ? 'project' : 'library');
      if (meant.some((target) => isOwn(target) && isData(target.kind))) variableCalls.push(site);
    }
    const nodes = (meant ?? []).filter((target) => isNode(target) && (isWanted || isCall(name, target)));
    const certain = nodes.length > 0 && !areOverloads(file, nodes) && !guessed;
    const edges = nodes.map(async (target): Promise<Edge[]> => {
      const direct = { symbol: only === 'calls' ? calledAs(target) : target, sites: [site], certain };
      const overrides = dispatch ? await overridersOf(analysis, target, 'traced') : [];
      const lands = await Promise.all(overrides.map((one) => mayDispatch(analysis, file, name, one.symbol)));
      return [
        direct,
        ...overrides.filter((_, index) => lands[index]).map((one) => ({ ...one, sites: [site], via: target })),
      ];
    });
    return (await Promise.all(edges)).flat();
  };
  const isOwn = ownCodeOf(file, symbol, options);
  const named = (await Promise.all(namesWrittenIn(file, symbol, isOwn).map(follow))).flat();
  const mode = thorough ? 'thorough' : 'traced';
  const search = { isOwn, settled, mode, withAnonymous: options.anonymous === true } as const;
  const indirect = dispatch ? await calleesByValue(analysis, file, symbol, search) : undefined;
  const edges = merged([...named, ...(indirect?.edges ?? [])]);
  // A call of a variable that the flow facts do not describe may run anything.
  const unfollowed = dispatch ? variableCalls.filter(({ end }) => indirect?.decided.has(end) !== true) : [];
  const open = [
    ...undecided.filter(({ end }) => indirect?.decided.get(end) !== true),
    ...(indirect?.undecided ?? []),
    ...unfollowed,
    ...(dispatch ? await untrackedCallees(analysis, file, namesWrittenIn(file, symbol, isOwn)) : []),
  ];
  const isInside = (inner: CodeSymbol) =>
    inner.file === symbol.file && symbol.kind !== 'file' && contains(symbol, inner.start);
  return {
    edges: only === 'calls' ? edges : edges.filter((edge) => !isInside(edge.symbol)),
    undecided: uniqueBy(open, spanKey).sort(inPathOrder),
  };
}

/** The reported calls that a name makes. A site may cover a whole chain, as in `a.next().next`, so the shortest wins. */
function reportedAt(reported: readonly ReportedCall[], { start, text }: Name): ReportedCall[] {
  const length = (site: Extent) => site.end - site.start;
  const around = reported.flatMap((call) =>
    call.sites.filter((site) => contains(site, start) && hasWord(call.name, text)).map((site) => ({ call, site })),
  );
  const shortest = Math.min(...around.map(({ site }) => length(site)));
  return [...new Set(around.filter(({ site }) => length(site) === shortest).map(({ call }) => call))];
}

/** Whether the project declares something that the name could mean. */
function isDeclared(analysis: Analysis, file: ParsedFile, { text, receiver }: Name, kind: 'any' | 'accessor') {
  const { family } = file.language;
  const hasReceiver = receiver !== undefined;
  return analysis.once('declared somewhere', `${family} ${kind} ${hasReceiver} ${text}`, async () => {
    for await (const source of analysis.project.eachCandidate(family, { declares: text })) {
      const other = hasWord(source.text, text) ? await analysis.project.parse(source) : undefined;
      if (other && namesakesIn(other, text, hasReceiver).some((one) => kind === 'any' || isAccessor(one))) return true;
    }
    return false;
  });
}
