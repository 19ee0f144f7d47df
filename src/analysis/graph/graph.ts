import pLimit from 'p-limit';
import { isCallable, isType } from '../../protocol/kinds.js';
import type { Locate } from '../../protocol/locate.js';
import type { Name } from '../../syntax/facts.js';
import { ownerOf } from '../../syntax/resolve/inheritance.js';
import type { Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { calleesOf, callersOf, reportedCallees } from './calls.js';
import { symbolKey, symbolOf, symbolOfFile, type CodeSymbol } from '../core/code-symbol.js';
import { requireSymbol } from '../navigate/definitions.js';
import { actsUnnamed, injectedAt } from '../navigate/implicit-uses.js';
import { locate } from '../locate/locate.js';
import { enclosingSymbol, knownSymbols } from '../core/outline.js';
import { overriddenBy, overridersOf } from '../navigate/overrides.js';
import { referencesTo, type SearchMode } from '../navigate/references.js';
import { locateName } from '../locate/identifier.js';
import { membersApart, reportedRelatives, subtypesOf, supertypesOf } from '../navigate/types.js';
import { certainFirst, merged, type Edge, type EdgeType, type Neighbours } from './edge.js';
import { incomingUses, edgeFrom, importedBy, isCall, mayBeCalled } from './incoming.js';
import { outgoingEdges } from './outgoing.js';
import { calledAs, defined, TargetResolver } from './targets.js';

export const SYMBOLS_AT_ONCE = 8;

const plain = (edges: Edge[]): Neighbours => ({ edges, undecided: [] });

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
    const { file, position } = await locate(analysis, where);
    const isHere = ({ isTest, declared, start, nameSpan }: CodeSymbol) =>
      isTest && !declared && start <= position && position <= nameSpan.end;
    const titled = (await knownSymbols(analysis, file))?.find(isHere);
    return titled ?? defined(analysis, await requireSymbol(analysis, await locateName(analysis, where)));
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
      return analysis.recall(key, find, () => !this.targets.isExhausted);
    });
  }

  /** Whether there may be neighbours, for a symbol at which a walk has stopped. */
  async mayGoOn(symbol: CodeSymbol, type: EdgeType): Promise<boolean> {
    const { analysis } = this;
    if (analysis.snapshot.isExternal(symbol.file.path)) return false;
    if (type === 'called-by') return mayBeCalled(analysis, symbol);
    if (type !== 'calls' || !symbol.declared) return (await this.neighbours(symbol, type)).edges.length > 0;
    const bySyntax = new TargetResolver(analysis, 0);
    const { edges, undecided } = await outgoingEdges(analysis, bySyntax, calledAs(symbol), {
      only: 'calls',
      external: false,
    });
    return edges.length + undecided.length > 0;
  }

  private async find(symbol: CodeSymbol, type: EdgeType, mode: SearchMode): Promise<Neighbours> {
    const { analysis, targets, external } = this;
    if (type === 'contains') return plain(await this.members(symbol));
    if (!analysis.languages.of(symbol.file)) {
      const edges = await this.withoutGrammar(symbol, type);
      return {
        ...plain(edges),
        isUnknown:
          type === 'leads-to' && !(await analysis.serverFor(symbol.file))?.supports('callHierarchy/outgoingCalls'),
      };
    }
    switch (type) {
      case 'calls':
        return this.callees(symbol, mode);
      case 'references':
        return outgoingEdges(analysis, targets, symbol, { only: 'any use', external });
      case 'leads-to': {
        const { edges, undecided } = await outgoingEdges(analysis, targets, symbol, {
          only: 'calls',
          external,
          dispatch: true,
        });
        return { edges: merged([...edges, ...(await this.impliedCallees(symbol))]), undecided };
      }
      case 'called-by':
        return plain(await this.users(symbol, mode, (name) => isCall(name, symbol)));
      case 'referenced-by':
        return plain(await this.users(symbol, mode));
      case 'affects': {
        const owner =
          symbol.declared && actsUnnamed(analysis, symbol) && (await ownerOf(analysis.resolver, symbol.declared));
        const throughType = owner ? await this.users(symbolOf(owner), 'traced') : [];
        return plain(merged([...(await this.users(symbol, mode)), ...throughType]).sort(certainFirst));
      }
      case 'imported-by':
        return plain(await importedBy(analysis, symbol));
      case 'led-from': {
        const callers = await this.users(symbol, mode, (name) => isCall(name, symbol));
        return plain(merged([...callers, ...(await this.impliedCallers(symbol))]));
      }
      default:
        return plain(await this.relatives(symbol, type, mode));
    }
  }

  private isWanted = ({ symbol }: { symbol: CodeSymbol }) =>
    this.external || !this.analysis.snapshot.isExternal(symbol.file.path);

  private async callees(caller: CodeSymbol, mode: SearchMode): Promise<Neighbours> {
    const { analysis, targets, external } = this;
    const symbol = calledAs(caller);
    const { edges, undecided } = await outgoingEdges(analysis, targets, symbol, { only: 'calls', external });
    // A server also sees calls that name nothing, as an operator's or those that a macro makes.
    const reported = mode === 'thorough' && symbol.declared ? await reportedCallees(analysis, symbol, external) : [];
    const isNamed = (site: Span) => symbol.declared?.file.namesIn(site).some(({ role }) => role === 'call') === true;
    const unnamed = reported.filter((call) => isCallable(call.symbol.kind) && !call.sites.some(isNamed));
    return { edges: merged([...edges, ...unnamed]), undecided };
  }

  private async users(symbol: CodeSymbol, mode: SearchMode, test?: (name: Name) => boolean): Promise<Edge[]> {
    if (symbol.kind === 'file' || (symbol.isTest && !symbol.declared)) return [];
    const { analysis, targets } = this;
    // Awaited before any search starts: one that failed meanwhile would be an unhandled rejection.
    const types = await this.typesBuiltBy(symbol);
    const callsOf = (type: CodeSymbol) =>
      incomingUses(analysis, targets, type, type === symbol.parent ? mode : 'traced', ({ role }) => role === 'call');
    const uses = [incomingUses(analysis, targets, symbol, mode, test), ...Array.from(types, callsOf)];
    if (!test) uses.push(injectedAt(analysis, symbol));
    return merged((await Promise.all(uses)).flat().map(edgeFrom))
      .filter(this.isWanted)
      .sort(certainFirst);
  }

  /** A constructor is called by its type's name, and by those of the heirs that have none of their own. */
  private async typesBuiltBy({ kind, parent }: CodeSymbol): Promise<Set<CodeSymbol>> {
    const types = new Set(kind === 'constructor' && parent ? [parent] : []);
    for (const type of types)
      for (const { symbol, certain } of await this.heirsWithoutConstructor(type)) if (certain) types.add(symbol);
    return types;
  }

  private async heirsWithoutConstructor(type: CodeSymbol): Promise<Edge[]> {
    const heirs = await this.relatives(type, 'inherited-by', 'traced');
    return heirs.filter((heir) => heir.relation === 'extends' && calledAs(heir.symbol) === heir.symbol);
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
  private async impliedCallees(symbol: CodeSymbol): Promise<Edge[]> {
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

  private async impliedCallers(symbol: CodeSymbol): Promise<Edge[]> {
    const { parent } = symbol;
    const type = symbol.kind === 'constructor' ? parent : isType(symbol.kind) ? symbol : undefined;
    if (!type)
      return parent && isCallable(symbol.kind) && !isType(parent.kind) && parent.kind !== 'namespace'
        ? [{ symbol: parent, sites: [], certain: true, nested: true }]
        : [];
    return this.heirsWithoutConstructor(type);
  }

  private async withoutGrammar(symbol: CodeSymbol, type: EdgeType): Promise<Edge[]> {
    const { analysis } = this;
    if (symbol.kind === 'file') return [];
    if (type === 'calls' || type === 'leads-to') return calleesOf(analysis, symbol, this.external);
    if (type === 'called-by' || type === 'led-from') return callersOf(analysis, symbol);
    if (type === 'inherits' || type === 'inherited-by')
      return isType(symbol.kind)
        ? reportedRelatives(analysis, symbol, type === 'inherits' ? 'supertypes' : 'subtypes').then((all) =>
            all.map((one) => ({ ...one, sites: [] })),
          )
        : [];
    if (type === 'references') {
      analysis.report.gap('Without a grammar, only calls count as dependencies.');
      return calleesOf(analysis, symbol, this.external);
    }
    const uses = (await referencesTo(analysis, symbol.nameSpan)).filter(({ role }) => role !== 'declaration');
    const edges = uses.map(async (use) => ({
      symbol: (await enclosingSymbol(analysis, use)) ?? symbolOfFile(use.file),
      sites: [use],
      certain: use.certain,
    }));
    return merged(await Promise.all(edges));
  }
}
