import pLimit from 'p-limit';
import { isCallable, isData, isType } from '../../protocol/kinds.js';
import type { Locate } from '../../protocol/locate.js';
import { ownerOf } from '../../syntax/resolve/types/inheritance.js';
import type { Span } from '../../workspace/text/source-file.js';
import { accountOfSubtypes } from '../account/subtypes.js';
import { joinAccounts, type Account } from '../core/account.js';
import type { Analysis } from '../core/analysis.js';
import { symbolKey, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { isConstructing } from '../flow/calls.js';
import { requireSymbol } from '../navigate/definitions.js';
import { injectedAt } from '../navigate/implicit-uses.js';
import { locate } from '../locate/locate.js';
import { knownSymbols } from '../core/outline.js';
import { overriddenBy, overridersOf } from '../navigate/overrides.js';
import type { SearchMode } from '../navigate/references.js';
import { locateName } from '../locate/identifier.js';
import { membersApart, reportedRelatives, subtypesOf, supertypesOf } from '../navigate/types.js';
import { affectedCode } from './affects.js';
import { certainFirst, merged, type Edge, type EdgeType, type Neighbours } from './edge.js';
import { edgeFrom, importedBy, mayBeCalled, accountOfUses, usersOf } from './incoming.js';
import { callersOfUnnamed, heldFunctions, isAnonymous, isUnlisted, unlistedCallers, widened } from './indirect.js';
import { outgoingEdges } from './outgoing.js';
import { callersByServer, edgesTo, reportedCallees, usersByServer } from './server-calls.js';
import { calledAs, definitionOf, TargetResolver } from './targets.js';

export const SYMBOLS_AT_ONCE = 8;

/** Nothing can refer to a file's top level, or to a test that has only a title. */
const hasName = ({ kind, isTest, declared }: CodeSymbol) => kind !== 'file' && !(isTest && !declared);

/** A function's callees include those of its inner functions, but a type's do not include those of its methods. */
const ownsInnerCalls = ({ kind }: CodeSymbol) => isCallable(kind) || isData(kind);

const INCOMING: EdgeType[] = ['called-by', 'led-from', 'referenced-by', 'affects', 'imported-by'];

const decided = (edges: Edge[]): Neighbours => ({ edges, undecided: [] });

/** The code as a graph of symbols. Edges are found on demand, a few symbols at a time, and kept until any file changes. */
export class Graph {
  private readonly targets: TargetResolver;
  private readonly limit = pLimit(SYMBOLS_AT_ONCE);
  private expanded = 0;

  /** `external` lets edges lead into libraries. */
  constructor(
    readonly analysis: Analysis,
    private readonly external = false,
  ) {
    this.targets = new TargetResolver(analysis);
  }

  /** The node that a locate leads to. A `test("…")` callback is found by its title, or by a place on its first line. */
  async nodeAt(where: Locate): Promise<CodeSymbol> {
    const { analysis } = this;
    // If the file must be parsed first, the workspace can be listed meanwhile.
    setImmediate(() => void analysis.project.coverage().catch(() => undefined));
    const { file, position } = await locate(analysis, where);
    const isHere = ({ isTest, declared, start, nameSpan }: CodeSymbol) =>
      isTest && !declared && start <= position && position <= nameSpan.end;
    const titled = (await knownSymbols(analysis, file))?.find(isHere);
    if (titled) return titled;
    return widened(
      analysis,
      await definitionOf(analysis, await requireSymbol(analysis, await locateName(analysis, where))),
    );
  }

  neighbours(symbol: CodeSymbol, type: EdgeType, mode: SearchMode = 'traced'): Promise<Neighbours> {
    const { analysis } = this;
    const key = [type, mode, this.external, symbolKey(symbol)].join(' ');
    const find = () =>
      this.limit(async () => {
        analysis.deadline.signal.throwIfAborted();
        if (++this.expanded % 10 === 0) analysis.caller.progress(`Following the graph: ${this.expanded} symbols`);
        return this.find(symbol, type, mode);
      });
    return analysis.once('neighbours', key, async () => {
      analysis.report.basedOn((await analysis.serverFor(symbol.file)) ? 'composed' : 'syntax');
      const found = await analysis.recall(key, find, () => !this.targets.isExhausted && analysis.report.meta.complete);
      // A search for paths needs its backward half only if the forward half proves nothing.
      if (type !== 'led-from') for (const account of found.accounts ?? []) analysis.report.restsOn(account);
      return found;
    });
  }

  /** The direct callers or callees of a symbol, as the first level of a call hierarchy has them. */
  async calls(symbol: CodeSymbol, type: 'calls' | 'called-by'): Promise<Neighbours> {
    return this.neighbours(await definitionOf(this.analysis, symbol), type, 'thorough');
  }

  /** Whether there may be neighbours, for a symbol at which a walk has stopped. */
  async mayHaveNeighbours(symbol: CodeSymbol, type: EdgeType): Promise<boolean> {
    const { analysis } = this;
    if (analysis.snapshot.isExternal(symbol.file.path)) return false;
    if (type === 'called-by') return mayBeCalled(analysis, symbol);
    if (type !== 'calls' || !symbol.declared) return (await this.neighbours(symbol, type)).edges.length > 0;
    const bySyntax = new TargetResolver(analysis, 0);
    const body = calledAs(symbol);
    const { edges, undecided } = await outgoingEdges(analysis, bySyntax, body, {
      only: 'calls',
      inner: ownsInnerCalls(body),
      external: false,
      namesOnly: true,
    });
    return edges.length + undecided.length > 0;
  }

  private async find(symbol: CodeSymbol, type: EdgeType, mode: SearchMode): Promise<Neighbours> {
    const { analysis, targets, external } = this;
    if (type === 'contains') return decided(await this.members(symbol));
    if (!(await analysis.project.parse(symbol.file))) {
      if (symbol.kind !== 'file' && INCOMING.includes(type)) return this.usersWithoutGrammar(symbol, type);
      return {
        ...decided(await this.withoutGrammar(symbol, type)),
        isUnknown:
          type === 'leads-to' && !(await analysis.serverFor(symbol.file))?.supports('callHierarchy/outgoingCalls'),
      };
    }
    switch (type) {
      case 'calls':
        return this.callees(symbol, mode);
      case 'references':
        return outgoingEdges(analysis, targets, symbol, { only: 'any use', external, inner: true });
      case 'leads-to': {
        const { edges, undecided } = await outgoingEdges(analysis, targets, await definitionOf(analysis, symbol), {
          only: 'calls',
          external,
          inner: isUnlisted(symbol),
          anonymous: true,
        });
        return { edges: merged([...edges, ...(await this.implicitCallees(symbol))]), undecided };
      }
      case 'called-by':
        return this.callers(symbol, mode);
      case 'referenced-by':
        return this.users(symbol, mode);
      case 'affects':
        return this.joined(await affectedCode(analysis, symbol, mode, (...given) => this.users(...given)));
      case 'imported-by':
        return decided(await importedBy(analysis, symbol));
      case 'led-from': {
        const callers = await (isAnonymous(symbol)
          ? callersOfUnnamed(analysis, symbol)
          : this.users(symbol, mode, 'calls'));
        const unnamed = [...(await unlistedCallers(analysis, callers.edges)), ...(await this.implicitCallers(symbol))];
        // What a module hands to a library while it loads may be called at any later time.
        const kept = callers.edges.filter(({ how, symbol: { kind } }) => how?.kind === 'handed' && !isCallable(kind));
        const lost = [...(callers.lost ?? []), ...kept.flatMap(({ sites }) => sites.map((at) => ({ symbol, at })))];
        return { ...callers, lost, edges: merged([...callers.edges, ...unnamed]) };
      }
      default: {
        const accounts = type === 'inherited-by' ? [await accountOfSubtypes(analysis, symbol)] : undefined;
        return { ...decided(await this.relatives(symbol, type, mode)), accounts };
      }
    }
  }

  private isWanted = ({ symbol }: { symbol: CodeSymbol }) =>
    this.external || !this.analysis.snapshot.isExternal(symbol.file.path);

  private async callers(symbol: CodeSymbol, mode: SearchMode): Promise<Neighbours> {
    const asksServer = mode === 'thorough' && hasName(symbol) && (await this.analysis.serverFor(symbol.file));
    if (!asksServer) return this.users(symbol, mode, 'calls');
    return this.analysis.search(async (search) => {
      const [reported, named] = await Promise.all([callersByServer(search, symbol), this.users(symbol, mode, 'calls')]);
      return { ...this.joined([decided(reported), named]), accounts: [joinAccounts(named.accounts ?? [])] };
    }, 'later');
  }

  /** In the order of their first calls. The callees of a type are those of its constructors. */
  private async callees(symbol: CodeSymbol, mode: SearchMode): Promise<Neighbours> {
    const members = isType(symbol.kind) ? await this.members(symbol) : [];
    const constructors = members.map((edge) => edge.symbol).filter(({ kind }) => kind === 'constructor');
    const bodies = constructors.length > 0 ? constructors : [symbol];
    const held = await heldFunctions(this.analysis, symbol);
    const found = await Promise.all([
      ...bodies.map(async (body) => this.callsIn(await definitionOf(this.analysis, body), mode)),
      ...held.map((body) => this.callsIn(body, 'traced')),
    ]);
    const firstCall = ({ sites }: Edge) => sites[0]?.start ?? 0;
    return {
      edges: merged(found.flatMap(({ edges }) => edges)).sort((a, b) => firstCall(a) - firstCall(b)),
      undecided: found.flatMap(({ undecided }) => undecided),
    };
  }

  private async callsIn(symbol: CodeSymbol, mode: SearchMode): Promise<Neighbours> {
    const { analysis, targets, external } = this;
    const thorough = mode === 'thorough';
    const reported = thorough && hasName(symbol) ? await reportedCallees(analysis, symbol, external) : undefined;
    const file = await analysis.project.parse(symbol.file);
    if (!file) {
      if (!reported) analysis.report.gap('Callees are unknown: that takes a server with call hierarchy, or a grammar.');
      return decided(edgesTo(reported ?? []));
    }
    const named = await outgoingEdges(analysis, targets, symbol, {
      only: 'calls',
      external,
      inner: ownsInnerCalls(symbol),
      thorough,
      reported,
    });
    // A server also sees calls that name nothing, such as an operator's or those that a macro makes.
    const isNamed = (site: Span) => file.namesIn(site).some(({ role }) => role === 'call');
    const unnamed = edgesTo(reported ?? []).filter((edge) => isCallable(edge.symbol.kind) && !edge.sites.some(isNamed));
    return { ...named, edges: [...named.edges, ...unnamed] };
  }

  /** With `calls`, only the uses that call the symbol count, and those that pass it on are followed to their calls. */
  private async users(symbol: CodeSymbol, mode: SearchMode, only?: 'calls'): Promise<Neighbours> {
    if (!hasName(symbol)) return decided([]);
    const { analysis, targets } = this;
    const search = (one: CodeSymbol, how: SearchMode, kind?: 'calls') =>
      analysis.search((searching) => usersOf(searching, targets, one, how, kind), 'later');
    const types = await this.typesConstructedBy(symbol);
    const injected = only ? [] : await injectedAt(analysis, symbol);
    const found = await Promise.all([
      search(symbol, mode, only),
      ...Array.from(types, (type) => search(type, type === symbol.parent ? mode : 'traced', 'calls')),
    ]);
    return this.joined([...found, decided(injected.map(edgeFrom))]);
  }

  /** Several searches for the edges that lead to one symbol, as one. */
  private joined(parts: readonly Neighbours[]): Neighbours & { accounts: Account[] } {
    const edges = merged(parts.flatMap((part) => part.edges));
    const accounts = parts.flatMap((part) => part.accounts ?? []);
    return {
      ...decided(edges.filter(this.isWanted).sort(certainFirst)),
      accounts,
      lost: parts.flatMap(({ lost = [] }) => lost),
    };
  }

  /** A constructor is called by its type's name, and by the names of the subclasses that have none of their own. */
  private async typesConstructedBy({ kind, parent, declared }: CodeSymbol): Promise<Set<CodeSymbol>> {
    if (!(declared ? isConstructing(declared) : kind === 'constructor')) return new Set();
    const apart = declared?.declaration.owner && (await ownerOf(this.analysis.resolver, declared));
    const types = new Set(apart ? [symbolOf(apart)] : parent ? [parent] : []);
    for (const type of types)
      for (const { symbol, certain } of await this.subclassesWithoutConstructor(type)) if (certain) types.add(symbol);
    return types;
  }

  private async subclassesWithoutConstructor(type: CodeSymbol): Promise<Edge[]> {
    const subtypes = await this.relatives(type, 'inherited-by', 'traced');
    return subtypes.filter(({ relation, symbol }) => relation === 'extends' && calledAs(symbol) === symbol);
  }

  private async members(symbol: CodeSymbol): Promise<Edge[]> {
    const outline = (await knownSymbols(this.analysis, symbol.file)) ?? [];
    const inside = outline.filter(({ parent }) =>
      parent ? symbolKey(parent) === symbolKey(symbol) : symbol.kind === 'file',
    );
    const apart = (await membersApart(this.analysis, symbol)).map(symbolOf);
    return merged([...inside, ...apart].map((member) => ({ symbol: member, sites: [], certain: true })));
  }

  private async relatives(symbol: CodeSymbol, type: EdgeType, mode: SearchMode): Promise<Edge[]> {
    const { analysis } = this;
    const upward = type === 'inherits';
    const found = isType(symbol.kind)
      ? await (upward ? supertypesOf(analysis, symbol, 'readable only') : subtypesOf(analysis, symbol, mode))
      : await (upward ? overriddenBy(analysis, symbol) : overridersOf(analysis, symbol, 'traced'));
    const edges = found.map((relative) => ({ ...relative, sites: [] }));
    return upward ? edges : edges.filter(this.isWanted).sort(certainFirst);
  }

  /** An inner function may run whenever its outer one does; a type with no constructor of its own runs its base's. */
  private async implicitCallees(symbol: CodeSymbol): Promise<Edge[]> {
    const runsInside = (inner: CodeSymbol) =>
      isType(symbol.kind) ? inner.kind === 'constructor' : isCallable(inner.kind) && symbol.kind !== 'file';
    const inner = (await this.members(symbol)).filter((edge) => runsInside(edge.symbol));
    if (!isType(symbol.kind)) return inner.map((edge) => ({ ...edge, nested: true }));
    const bases = inner.length > 0 ? [] : (await this.relatives(symbol, 'inherits', 'traced')).filter(this.isWanted);
    return [
      ...inner,
      ...bases
        .filter(({ relation }) => relation === 'extends')
        .map((edge) => ({ ...edge, symbol: calledAs(edge.symbol) })),
    ];
  }

  private async implicitCallers(symbol: CodeSymbol): Promise<Edge[]> {
    const { parent } = symbol;
    // A field gets its first value when an instance is made.
    if (isData(symbol.kind) && parent && isType(parent.kind))
      return [{ symbol: calledAs(parent), sites: [], certain: true, nested: true }];
    const type = symbol.kind === 'constructor' ? parent : isType(symbol.kind) ? symbol : undefined;
    if (!type)
      return parent &&
        isCallable(symbol.kind) &&
        !isUnlisted(symbol) &&
        !isType(parent.kind) &&
        parent.kind !== 'namespace'
        ? [{ symbol: parent, sites: [], certain: true, nested: true }]
        : [];
    return this.subclassesWithoutConstructor(type);
  }

  private async withoutGrammar(symbol: CodeSymbol, type: EdgeType): Promise<Edge[]> {
    const { analysis } = this;
    if (symbol.kind === 'file') return [];
    if (type === 'references') analysis.report.gap('Without a grammar, only calls count as dependencies.');
    switch (type) {
      case 'calls':
      case 'leads-to':
      case 'references':
        return (await this.callees(symbol, 'thorough')).edges;
      case 'inherits':
      case 'inherited-by': {
        const direction = type === 'inherits' ? 'supertypes' : 'subtypes';
        const relatives = isType(symbol.kind) ? await reportedRelatives(analysis, symbol, direction) : [];
        return relatives.map((relative) => ({ ...relative, sites: [] }));
      }
      default:
        return [];
    }
  }

  private usersWithoutGrammar(symbol: CodeSymbol, type: EdgeType): Promise<Neighbours> {
    return this.analysis.search(async (search) => {
      const edges =
        type === 'called-by' || type === 'led-from'
          ? merged(await callersByServer(search, symbol))
              .filter(this.isWanted)
              .sort(certainFirst)
          : merged(await usersByServer(search, symbol));
      return { ...decided(edges), accounts: [await accountOfUses(search, symbol, 'thorough', [])] };
    }, 'later');
  }
}
