import type { Analysis, Search } from '../../analysis/core/analysis.js';
import { isMemberSymbol, symbolKey, symbolOf, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import { confirm, type Candidate } from '../../analysis/navigate/confirm.js';
import type { Definition } from '../../analysis/navigate/definitions.js';
import { injectedAt } from '../../analysis/navigate/implicit-uses.js';
import { familyOf, overriddenBy } from '../../analysis/navigate/overrides.js';
import { candidateOf, referencesTo, usesOf } from '../../analysis/navigate/references.js';
import { uniqueBy } from '../../base/collections.js';
import type { Import } from '../../syntax/facts.js';
import { withTwins } from '../../syntax/resolve/twins.js';
import { spanKey, textOf, type SourceFile, type Span } from '../../workspace/text/source-file.js';
import { wordAt } from './rename-spellings.js';
import { requireWritable } from './writable.js';

/** Whether a type implements an interface just by having this member. */
const isImplicitMember = (symbol: CodeSymbol) =>
  isMemberSymbol(symbol) && symbol.declared?.file.language.resolution.implicitInterfaces !== undefined;

function requireOwn(analysis: Analysis, family: Definition[]): Definition[] {
  for (const { file } of family.flatMap(({ symbol, certain }) => (certain ? [symbol] : [])))
    requireWritable(analysis, file.path, `the member that it overrides in ${analysis.display(file)}`);
  return family;
}

/** The symbols that get the new name; the unsure ones may need it. `byServer` tells what a server's rename covers. */
export async function renamedTogether(
  analysis: Analysis,
  symbol: CodeSymbol,
  byServer?: () => Promise<(name: Span) => boolean>,
): Promise<Definition[]> {
  // The search for overrides is slow, and of no use if the symbol itself overrides a library's member.
  if (!isImplicitMember(symbol)) requireOwn(analysis, await overriddenBy(analysis, symbol));
  const family = await familyOf(analysis, symbol);
  if (!isImplicitMember(symbol)) return requireOwn(analysis, family);
  const itself = { symbol, certain: true };
  const implementers = family.slice(1).filter((one) => !analysis.snapshot.isExternal(one.symbol.file.path));
  // A server knows which types only happen to fit an interface. Old gopls, though, renames no implementation at all.
  const covers = await byServer?.();
  if (covers && (implementers.length === 0 || implementers.some((one) => covers(one.symbol.nameSpan)))) return [itself];
  const renamed = [itself, ...implementers];
  const interfaces = await Promise.all(renamed.map((one) => overriddenBy(analysis, one.symbol)));
  return uniqueBy([...renamed, ...interfaces.flat().map((one) => ({ ...one, certain: false }))], (one) =>
    symbolKey(one.symbol),
  );
}

/** A server lists calls through an interface among a method's references, but those name the interface's method. */
async function ownReferences(analysis: Search, symbol: CodeSymbol): Promise<Candidate[]> {
  // For `{ host } = options`, a server also lists the key in `options`, which must keep its name.
  if (symbol.declared?.declaration.name.shorthand && !isMemberSymbol(symbol))
    return (await usesOf(analysis, symbol, 'traced')).map(candidateOf);
  const references = await referencesTo(analysis, symbol.nameSpan);
  const server = isImplicitMember(symbol) ? await analysis.serverFor(symbol.file) : undefined;
  if (!server) return references;
  const reported = references.filter((one) => one.reported && spanKey(one) !== spanKey(symbol.nameSpan));
  const symbols = symbol.declared ? (await withTwins(analysis.resolver, [symbol.declared])).map(symbolOf) : [symbol];
  const verdicts = await confirm(analysis, server, { name: symbol.name, symbols, places: [] }, reported);
  return references.flatMap((one) => {
    const verdict = verdicts.get(one) ?? 'yes';
    return verdict === 'no' ? [] : [{ ...one, certain: one.certain && verdict === 'yes' }];
  });
}

/** Where the old name stands for one of the symbols. Uses under an alias keep that alias. */
export async function placesOf(analysis: Search, name: Span, family: readonly Definition[]): Promise<Candidate[]> {
  const oldName = textOf(name);
  const lists = family.map(async ({ symbol, certain }): Promise<Candidate[]> => {
    if (symbol.name !== oldName) return aliasPlaces(analysis, name, symbol);
    if (!certain) return [{ ...symbol.nameSpan, certain }];
    const injected = (await injectedAt(analysis, symbol)).map((use) => candidateOf({ ...use, certain: false }));
    return [...(await ownReferences(analysis, symbol)), ...injected];
  });
  const suffix = analysis.languages.of(name.file)?.resolution.attributeSuffix ?? '';
  const all: Candidate[] = [];
  for (const place of (await Promise.all(lists)).flat())
    if (textOf(place) + suffix === oldName || (await wordAt(analysis, place)) === oldName) all.push(place);
  return uniqueBy(
    all.sort((a, b) => Number(b.certain) - Number(a.certain)),
    spanKey,
  );
}

/** An alias is its file's own, unless that file passes it on. */
async function aliasPlaces(analysis: Search, alias: Span, symbol: CodeSymbol): Promise<Candidate[]> {
  if (symbol.kind === 'file') return [];
  const places: Candidate[] = [];
  for (const place of await referencesTo(analysis, symbol.nameSpan))
    if ((await wordAt(analysis, place)) === textOf(alias)) places.push(place);
  const givers = new Set<SourceFile>();
  for (const { file } of uniqueBy(places, (place) => place.file)) {
    const entries = (await analysis.project.parse(file))?.facts.imports ?? [];
    const gives = (entry: Import) =>
      entry.alias === textOf(alias) && (entry.imported ?? entry.target?.name.text) !== entry.alias;
    if (entries.some(gives)) givers.add(file);
  }
  if (givers.size <= 1) return places;
  // Several files chose this alias, so one that takes it from another cannot be assigned to either.
  return places
    .filter(({ file }) => file === alias.file || !givers.has(file))
    .map((place) => ({ ...place, certain: place.certain && place.file === alias.file && givers.has(alias.file) }));
}
