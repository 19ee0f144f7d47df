import { isCallable } from '../../protocol/kinds.js';
import { bindingsOf } from '../../syntax/extract/scopes.js';
import type { Name } from '../../syntax/facts.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { ownerOf } from '../../syntax/resolve/types/inheritance.js';
import type { Analysis } from '../core/analysis.js';
import { symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { isConstructing } from '../flow/calls.js';
import { isDecorated } from '../flow/declared-values.js';
import { isInExportList, isUsedImplicitly } from '../navigate/implicit-uses.js';
import type { SearchMode } from '../navigate/references.js';
import { allSubtypes } from '../navigate/types.js';
import type { Edge, Neighbours } from './edge.js';

function isOnOwnInstance(_: ParsedFile, { receiver }: Name): boolean {
  if (!receiver || receiver.calls > 0 || receiver.steps) return false;
  const [binding] = bindingsOf(receiver.name);
  return receiver.name.keyword === 'self' || (binding?.is === 'declaration' && binding.traits.includes('self'));
}

async function allSites({ project }: Analysis, edge: Edge, test: (file: ParsedFile, name: Name) => boolean) {
  const file = await project.parse(edge.symbol.file);
  const passes = (name: Name | undefined) => file !== undefined && name !== undefined && test(file, name);
  return edge.sites.length > 0 && edge.sites.every(({ start }) => passes(file?.nameAt(start)));
}

/** The code that a change to a symbol affects directly. That includes the users of its type if they run it without naming it. */
export async function affectedCode(
  analysis: Analysis,
  symbol: CodeSymbol,
  mode: SearchMode,
  usersOf: (symbol: CodeSymbol, mode: SearchMode, only?: 'calls') => Promise<Neighbours>,
): Promise<Neighbours[]> {
  const affectedBy = async (one: CodeSymbol, how: SearchMode): Promise<Neighbours> => {
    const users = await usersOf(one, how);
    const edges: Edge[] = [];
    for (const edge of users.edges) {
      if (await allSites(analysis, edge, (file, name) => isInExportList(analysis, file, name))) continue;
      // A base's constructor runs an override for the override's own type, and not for the base's other heirs.
      const isInBaseConstructor = edge.via && edge.symbol.declared && isConstructing(edge.symbol.declared);
      edges.push(
        isInBaseConstructor && (await allSites(analysis, edge, isOnOwnInstance)) ? { ...edge, isLast: true } : edge,
      );
    }
    return { ...users, edges };
  };
  const own = await affectedBy(symbol, mode);
  // No name leads to a function that a decorator registers. For the changed symbol, every call through a value counts.
  const followsValues =
    isCallable(symbol.kind) && (mode === 'thorough' || (symbol.declared && isDecorated(symbol.declared)));
  const called = followsValues ? await usersOf(symbol, mode, 'calls') : undefined;
  const indirect = called ? [{ edges: called.edges.filter(({ how }) => how), undecided: [], lost: called.lost }] : [];
  const runsWhenMade = own.edges.some(({ isLast }) => isLast);
  const isImplicit = runsWhenMade || isUsedImplicitly(analysis, symbol);
  const owner = isImplicit && symbol.declared ? await ownerOf(analysis.resolver, symbol.declared) : undefined;
  if (!owner) return [own, ...indirect];
  const heirs = runsWhenMade ? await allSubtypes(analysis, symbolOf(owner), 'traced') : [];
  const types = [symbolOf(owner), ...heirs.filter(({ certain }) => certain).map((heir) => heir.symbol)];
  return [own, ...indirect, ...(await Promise.all(types.map((type) => affectedBy(type, 'traced'))))];
}
