import { getOrCreate, uniqueBy } from '../../base/collections.js';
import { isType } from '../../protocol/kinds.js';
import { limits } from '../../base/limits.js';
import type { Name } from '../../syntax/facts.js';
import { ownerOf } from '../../syntax/resolve/inheritance.js';
import { declarationsOf, LookupPath } from '../../syntax/resolve/meaning.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { Analysis } from '../core/analysis.js';
import { hasTrait, symbolKey, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { isStuckAtImport } from '../navigate/definitions.js';
import { symbolAtLocation, syntaxOutline } from '../core/outline.js';
import { supertypesOf } from '../navigate/types.js';

/**
 * Says what a name in code means. Edges in both directions come from here, so they agree.
 * What scopes and imports prove is taken as it is; the server decides the rest, as long as the budget lasts.
 */
export class TargetResolver {
  /** Some name stayed undecided only because the server could be asked no more. */
  isExhausted = false;

  constructor(
    private readonly analysis: Analysis,
    private budget: number = limits.confirmations,
  ) {}

  /** Undefined if nobody can tell. A library's symbols are found only by asking about `everything`. */
  async of(file: ParsedFile, name: Name, ask: 'nothing' | 'doubts' | 'everything'): Promise<CodeSymbol[] | undefined> {
    const { analysis } = this;
    const meaning = await analysis.resolver.meaningOf(file, name);
    const traced = definedAmong(declarationsOf(meaning).map(symbolOf));
    const isDoubt = meaning.is === 'unknown' || (traced.length > 1 && file.language.resolution.overloading);
    const wantsServer = ask === 'everything' ? isDoubt || meaning.is === 'external' : ask === 'doubts' && isDoubt;
    const reported = wantsServer ? await analysis.once('targets', name, () => this.fromServer(file, name)) : undefined;
    return reported ?? (meaning.is === 'unknown' ? undefined : traced);
  }

  private async fromServer(file: ParsedFile, { start, end, text }: Name): Promise<CodeSymbol[] | undefined> {
    const { analysis } = this;
    const server = await analysis.serverFor(file.source);
    if (!server) return undefined;
    if (--this.budget < 0 || analysis.deadline.waiting.aborted) return void (this.isExhausted = true);
    const spans = await server.locations('textDocument/definition', { file: file.source, start, end }, {}, true);
    const places = (spans ?? []).filter((span) => !isStuckAtImport(file, span));
    const symbols = await Promise.all(
      places.map(async (span) => defined(analysis, await symbolAtLocation(analysis, span))),
    );
    const named = symbols.filter((symbol) => symbol.name === text);
    return symbols.length > 0 ? uniqueBy(named.length > 0 ? named : symbols, symbolKey) : undefined;
  }
}

function definedAmong(symbols: CodeSymbol[]): CodeSymbol[] {
  const bodies = symbols.filter((symbol) => !hasTrait(symbol, 'prototype'));
  return bodies.length > 0 ? bodies : symbols.slice(0, 1);
}

/** The graph's one node for a symbol that is announced in one place and defined in another. */
export async function defined(analysis: Analysis, symbol: CodeSymbol): Promise<CodeSymbol> {
  const { declared } = symbol;
  if (!declared || !hasTrait(symbol, 'prototype')) return symbol;
  const meaning = await analysis.resolver.meaningOf(declared.file, declared.declaration.name);
  return definedAmong(declarationsOf(meaning).map(symbolOf))[0] ?? symbol;
}

/** Calling a type runs its own constructor, if it has just one. */
export function calledAs(symbol: CodeSymbol): CodeSymbol {
  if (!isType(symbol.kind) || !symbol.declared) return symbol;
  const own = syntaxOutline(symbol.declared.file).filter(
    ({ parent, kind }) => parent === symbol && kind === 'constructor',
  );
  return own.length === 1 && own[0] ? own[0] : symbol;
}

function ancestorsOf(analysis: Analysis, type: CodeSymbol): Promise<Set<string>> {
  return analysis.once('ancestors', symbolKey(type), async () => {
    const found = new Map([[symbolKey(type), type]]);
    for (const one of found.values())
      for (const { symbol } of one.declared ? await supertypesOf(analysis, one, 'readable only') : [])
        getOrCreate(found, symbolKey(symbol), () => symbol);
    return new Set(found.keys());
  });
}

/** Whether a call on a base's member can land in this override: not through `super`, nor on an unrelated type. */
export async function mayDispatch(
  analysis: Analysis,
  file: ParsedFile,
  { receiver }: Name,
  override: CodeSymbol,
): Promise<boolean> {
  if (receiver?.name.keyword === 'super') return false;
  const { resolver } = analysis;
  const owner = override.declared && (await ownerOf(resolver, override.declared));
  const types = declarationsOf(await resolver.valueOf(file, receiver, new LookupPath())).filter(({ declaration }) =>
    isType(declaration.kind),
  );
  if (!owner || types.length === 0) return true;
  const ancestors = await ancestorsOf(analysis, symbolOf(owner));
  return types.some((type) => ancestors.has(symbolKey(symbolOf(type))));
}
