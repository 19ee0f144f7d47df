import { isPresent } from '../../base/collections.js';
import { isMember } from '../../syntax/facts.js';
import { flowRulesOf } from '../../syntax/flow/rules.js';
import type { Declared, ParsedFile } from '../../syntax/parse/parsed-file.js';
import { isAmong, LookupPath, UNKNOWN } from '../../syntax/resolve/meaning.js';
import { moduleNameOf } from '../../syntax/resolve/uses/importers.js';
import type { Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';

export const BY_COMPUTED_NAME = 'a member of its module is looked up by a computed name';

/** The places that take a member of the symbol's module by a name that is not written there, as `actions[kind]` does. */
export async function moduleLookups(analysis: Analysis, symbol: Declared): Promise<Span[]> {
  const { file, declaration } = symbol;
  const { resolver } = analysis;
  if (declaration.scope.kind !== 'file' || isMember(declaration)) return [];
  const { own, others } = await analysis.once('module lookups', file, () => lookupsIn(analysis, file));
  if (others.length === 0) return own;
  const module = { is: 'module' as const, files: [file.path] };
  const member = await resolver.modules.member(module, declaration.name.text, file, new LookupPath());
  const isExported =
    declaration.traits.includes('exported') || file.language.resolution.modules?.importsAreExported === true;
  const isListed = file.facts.imports.some(
    ({ exported, target }) => exported && target?.name.text === declaration.name.text,
  );
  return (isExported || isListed) && isAmong(symbol, member ?? UNKNOWN) ? [...own, ...others] : own;
}

async function lookupsIn({ project, resolver, snapshot }: Analysis, module: ParsedFile) {
  const { moduleLookups: pattern, ownModuleLookups } = flowRulesOf(module.language);
  const matches = (file: ParsedFile, source: string | undefined) =>
    source === undefined
      ? []
      : [...file.source.text.matchAll(new RegExp(source, 'dg'))].filter(({ index }) => !file.isInProse(index));
  const own = matches(module, ownModuleLookups).map(({ 0: text, index }): Span => ({
    file: module.source,
    start: index,
    end: index + text.length,
  }));
  const others: Span[] = [];
  const word = moduleNameOf(module);
  if (pattern === undefined) return { own, others };
  const lookup = new RegExp(pattern);
  const paths = await project.among(await project.mayMatch(module.language.family, lookup), { words: [word] });
  const [namesModule, looksUp] = [project.index.wordFilter(word), project.index.textFilter(lookup)];
  const sources = await snapshot.select(
    paths.map((path) => snapshot.peek(path)).filter(isPresent),
    (source) => namesModule(source) && looksUp(source),
  );
  for (const file of await project.parseAll(sources)) {
    const aliases = new Set([word, ...file.facts.imports.map(({ alias }) => alias)]);
    for (const { groups, indices } of matches(file, pattern)) {
      const name = aliases.has(groups?.module) ? file.nameAt(indices?.groups?.module?.[0] ?? 0) : undefined;
      const meaning = name && (await resolver.meaningOf(file, name));
      if (name && meaning?.is === 'module' && meaning.files.includes(module.path))
        others.push({ file: file.source, start: name.start, end: name.end });
    }
  }
  return { own, others };
}
