import path from 'node:path';
import { isPresent, uniqueBy } from '../../base/collections.js';
import { isAccessor, type Name } from '../../syntax/facts.js';
import { importersOf } from '../../syntax/resolve/importers.js';
import { declarationsOf, type Use } from '../../syntax/resolve/meaning.js';
import type { Analysis } from '../core/analysis.js';
import { enclosing, isMemberSymbol, symbolKey, symbolOf, symbolOfFile, type CodeSymbol } from '../core/code-symbol.js';
import { syntaxOutline } from '../core/outline.js';
import { overriddenBy } from '../navigate/overrides.js';
import { usesOf, type SearchMode } from '../navigate/references.js';
import { isGuessed } from '../navigate/untyped-server.js';
import type { Edge } from './edge.js';
import { mayDispatch, type TargetResolver } from './targets.js';

/** A use of a symbol, with the base's member that it goes through, if any. */
export interface IncomingUse extends Use {
  via?: CodeSymbol;
}

/** With more undecided namesakes than this, a symbol in mid-walk would use up the budget alone. */
const DOUBTS_PER_SYMBOL = 25;

/** A property is called by reading or writing it. Where methods cannot use its bare name, that is the property itself. */
export const isCall = ({ role, receiver }: Name, { declared }: CodeSymbol) =>
  role === 'call' ||
  ((role === 'read' || role === 'write') &&
    declared !== undefined &&
    isAccessor(declared.declaration) &&
    (receiver !== undefined || declared.file.language.resolution.bareMembers !== 'body'));

/** Unpacking a value, as in `{ total } = cart`, declares a variable and uses a member at once. */
const isMention = ({ role, shorthand }: Name, symbol: CodeSymbol) =>
  role === 'declaration' ? shorthand === true && isMemberSymbol(symbol) : role !== 'import';

/** The names in code that mean the symbol, among those that pass the test. */
export async function incomingUses(
  analysis: Analysis,
  targets: TargetResolver,
  symbol: CodeSymbol,
  mode: SearchMode,
  test: (name: Name) => boolean = (name) => isMention(name, symbol),
): Promise<IncomingUse[]> {
  const member = isMemberSymbol(symbol);
  const overridden = (member ? await overriddenBy(analysis, symbol) : []).map((base) => base.symbol);
  const bases = new Set(overridden.map(symbolKey));
  const ownBases = overridden.filter(({ file }) => !analysis.snapshot.isExternal(file.path));
  const lists = await Promise.all([symbol, ...ownBases].map((one) => usesOf(analysis, one, mode)));
  const all = uniqueBy(
    lists.flat().sort((a, b) => Number(b.certain) - Number(a.certain)),
    ({ name }) => name,
  )
    // Every type has a constructor of the same name, so the name alone says nothing.
    .filter(({ name, certain }) => test(name) && (certain || symbol.kind !== 'constructor'));
  const mayAsk = mode === 'traced' && all.filter(({ certain }) => !certain).length <= DOUBTS_PER_SYMBOL;
  const judge = async ({ reported, ...use }: (typeof all)[number]): Promise<IncomingUse | undefined> => {
    // References to a member include those to its overrides, which are other nodes.
    if ((use.certain && !member) || use.name.shorthand) return use;
    const meant = await targets.of(
      use.file,
      use.name,
      mayAsk || (use.certain && bases.size > 0) ? 'doubts' : 'nothing',
    );
    const isSure = !(await isGuessed(analysis, use.file, use.name));
    if (!meant) return { ...use, certain: use.certain && isSure };
    if (meant.some((one) => symbolKey(one) === symbolKey(symbol)))
      return { ...use, certain: isSure && (use.certain || meant.length === 1) };
    // A server knows which types fit an interface without naming it.
    const via = meant.find((one) => bases.has(symbolKey(one)) || (reported && one.parent?.kind === 'interface'));
    return via && (await mayDispatch(analysis, use.file, use.name, symbol))
      ? { ...use, certain: isSure, via }
      : undefined;
  };
  return (await Promise.all(all.map(judge))).filter(isPresent);
}

export function edgeFrom({ file, name: { start, end }, certain, via }: IncomingUse): Edge {
  const symbol = enclosing(syntaxOutline(file), start) ?? symbolOfFile(file.source);
  return { symbol, sites: [{ file: file.source, start, end }], certain, via };
}

/** The files that import the symbol's file, or are loaded with it as one package. */
export async function importedBy({ project, resolver }: Analysis, { file: source }: CodeSymbol): Promise<Edge[]> {
  const module = await project.parse(source);
  if (!module) return [];
  const { family, resolution } = module.language;
  const mates = resolution.sharing === 'folder' ? await project.inFolder(family, path.dirname(source.path)) : [];
  const importers = (await importersOf(resolver, module)).map(({ file, statements }) => ({
    symbol: symbolOfFile(file.source),
    sites: statements.map(({ start, end }) => ({ file: file.source, start, end })),
    certain: true,
  }));
  const others = mates.filter((mate) => mate !== source);
  return [...others.map((mate) => ({ symbol: symbolOfFile(mate), sites: [], certain: true })), ...importers];
}

/** Whether anything may call the symbol; it stops at the first sign, and asks no server. */
export async function mayBeCalled(analysis: Analysis, symbol: CodeSymbol): Promise<boolean> {
  const { project, resolver } = analysis;
  const named = (symbol.kind === 'constructor' ? symbol.parent : undefined) ?? symbol;
  const family = symbol.declared?.file.language.family;
  if (!family) return symbol.kind !== 'file' && !symbol.isTest;
  for (const source of await project.sources(family)) {
    const file = source.text.includes(named.name) ? await project.parse(source) : undefined;
    for (const name of file?.named(named.name) ?? []) {
      if (!file || !(isCall(name, named) || (name.role === 'import' && !name.binds))) continue;
      const meaning = await resolver.meaningOf(file, name);
      if (
        meaning.is === 'unknown' ||
        declarationsOf(meaning).some((one) => symbolOf(one) === named || isMemberSymbol(named))
      )
        return true;
    }
  }
  return false;
}
