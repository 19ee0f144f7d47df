import type { Analysis } from '../../analysis/core/analysis.js';
import { hasTrait, symbolOf, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import { overriddenBy } from '../../analysis/navigate/overrides.js';
import { accountedReferences } from '../../analysis/account/references.js';
import { needForSymbol } from '../../analysis/account/unnamed-uses.js';
import { conventionsOf } from '../../analysis/core/conventions.js';
import { someOf } from '../../base/markdown.js';
import { isCallable } from '../../protocol/kinds.js';
import { isInFunctionHead, isInParameters, isMember, type Declaration } from '../../syntax/facts.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath } from '../../syntax/resolve/meaning.js';
import { compilerOption } from '../../syntax/resolve/modules/paths.js';
import { contains, startingIn, type Extent, type Span } from '../../workspace/text/source-file.js';
import type { EditPlan } from '../plan/edit.js';
import { needForAugmentation, needForModule } from './additions.js';
import { afterChanges, parsedWith } from './after-changes.js';
import { insertedBy } from './structure.js';

// What an edit takes away besides the text that it replaces: declarations, exports and decorators.

const SHOWN_PLACES = 5;

const samePath = (a: Declaration, b: Declaration) => a.path.join('\0') === b.path.join('\0');
export const namesakes = (file: ParsedFile, one: Declaration) =>
  file.declared(one.name.text).filter((other) => samePath(one, other) && other.local === one.local);

/** Why the edit needs `force` for what it removes; undefined if nothing that is in use goes. */
export async function lossOf(analysis: Analysis, plan: EditPlan): Promise<string | undefined> {
  const { symbol, operation, replaced } = plan;
  if (operation !== 'delete' && operation !== 'replace') return undefined;
  const isDeleted = operation === 'delete';
  const versions = await versionsOf(analysis, plan);
  const companions = versions ? companionsLost(versions, symbol) : [];
  if (companions.length > 0)
    return `${symbol.name} shares its declaration with ${someOf(companions, SHOWN_PLACES)}, which would go too. Replace it with one that keeps them.`;

  const gone = versions ? await vanished(analysis, versions, plan) : [];
  const isTitledTest = symbol.isTest && !symbol.declared;
  if (isDeleted && !isTitledTest && !gone.includes(symbol)) gone.unshift(symbol);
  for (const one of gone) {
    const uses = [...(await usesOutside(analysis, one, replaced)), ...(await usesInNewCode(analysis, one, plan))];
    const subject = one === symbol && isDeleted ? one.name : `The edit removes ${one.path.join('.')}, which`;
    if (uses.length > 0) return `${subject} ${describeUses(analysis, uses)}.`;
  }
  const hidden = versions ? noLongerExported(versions, replaced) : [];
  for (const one of hidden) {
    const uses = (await usesOutside(analysis, one, replaced)).filter(({ file }) => file !== symbol.file);
    if (uses.length > 0)
      return `The edit stops exporting ${one.path.join('.')}, which ${describeUses(analysis, uses)}.`;
  }
  const need =
    isDeleted &&
    ((await needForSymbol(analysis, symbol)) ?? needForModule(symbol) ?? (await needForAugmentation(analysis, symbol)));
  if (need) return `${symbol.name} ${need}.`;
  const [first] = [...gone, ...hidden];
  const { complete, notes } = analysis.meta();
  if (first && !complete) return `It is not certain that ${first.name} is unused. ${notes.join(' ')}`;
  const idle = isDeleted && versions ? leftUnused(analysis, versions, replaced.start) : [];
  return idle.length > 0
    ? `The file would not compile, because nothing else uses ${someOf(idle, SHOWN_PLACES)}.`
    : undefined;
}

/** The names that lose their last use, where the compiler forbids that. */
function leftUnused(analysis: Analysis, { before, after }: Versions, at: number): string[] {
  const { unusedImportsFail, unusedNamesOption: option } = conventionsOf(analysis, before.source);
  const files = analysis.resolver.modules.filesFor(before);
  const forbidsAll = option !== undefined && files && compilerOption(files, before.path, option) === true;
  if (!unusedImportsFail && !forbidsAll) return [];
  const isUsed = (file: ParsedFile, text: string) =>
    file.facts.imports.some(({ exported, target }) => exported && target?.name.text === text) ||
    file.named(text).some(({ role, receiver }) => !['import', 'declaration'].includes(role) && receiver === undefined);
  const isLocalAround = (one: Declaration) => one.local && one.kind === 'variable' && contains(one.scope, at);
  const declared = forbidsAll && after.facts.isModule ? after.facts.declarations : [];
  const own = declared.filter((one) => !isMember(one) && !isInParameters(one) && !one.traits.includes('exported'));
  const names = [...after.facts.imports.flatMap(({ alias }) => alias ?? []), ...own.map(({ name }) => name.text)];
  const isReadIn = ({ name, scope }: Declaration) =>
    after.named(name.text).some(({ role, start }) => (role === 'read' || role === 'call') && contains(scope, start));
  const locals = after.facts.declarations.filter(
    (one) => isLocalAround(one) && !isInFunctionHead(one) && !isReadIn(one),
  );
  const lost = names.filter((name) => isUsed(before, name) && !isUsed(after, name));
  return [
    ...new Set([
      ...lost,
      ...locals.map(({ name }) => name.text).filter((name) => before.named(name).length > after.named(name).length),
    ]),
  ];
}

/** The edited file's facts on both sides of the edit. */
export type Versions = Record<'before' | 'after', ParsedFile>;

export async function versionsOf(analysis: Analysis, plan: EditPlan): Promise<Versions | undefined> {
  const { file } = plan.symbol;
  const [before, after] = await Promise.all([analysis.project.parse(file), parsedWith(analysis, file, plan.after)]);
  return before && after && { before, after };
}

function describeUses(analysis: Analysis, uses: readonly (Span & { certain: boolean })[]): string {
  const places = [...new Set(uses.map((use) => analysis.place(use)))];
  return `${uses.some(({ certain }) => certain) ? 'is' : 'may be'} used at ${someOf(places, SHOWN_PLACES)}`;
}

/** The other names that the symbol's statement declares, as in `low, high = 1, 9`, and that the new text does not. */
function companionsLost({ before, after }: Versions, symbol: CodeSymbol): string[] {
  return before
    .declaredIn(symbol)
    .filter(
      ({ name, scope, traits }) =>
        name.text !== symbol.name &&
        scope === symbol.declared?.declaration.scope &&
        !traits.some((trait) => trait === 'member' || trait === 'parameter'),
    )
    .map(({ name }) => name.text)
    .filter((name) => after.declared(name).length < before.declared(name).length);
}

/** The declarations of the replaced text that the file no longer has, without those that went with their container. */
async function vanished(analysis: Analysis, { before, after }: Versions, { symbol, replaced }: EditPlan) {
  const isGone = (one: Declaration) => {
    const isOverload = before.language.resolution.overloading === true && isCallable(one.kind);
    const left = namesakes(after, one).filter(
      ({ traits }) => one.traits.includes('prototype') || !traits.includes('prototype'),
    );
    const isImported = !one.parent && after.facts.top.bindings?.get(one.name.text)?.some(({ is }) => is === 'import');
    return isOverload ? namesakes(after, one).length < namesakes(before, one).length : left.length === 0 && !isImported;
  };
  const gone = new Set(
    before.declaredIn(replaced).filter((one) => (!one.local || one === symbol.declared?.declaration) && isGone(one)),
  );
  const isSeenOutside = ({ parent }: Declaration) => !parent || !gone.has(parent) || parent.traits.includes('leaks');
  const symbols = [...gone].filter(isSeenOutside).map((declaration) => symbolOf({ file: before, declaration }));
  // Without its override, a use gets the member of the base.
  const inherited = await Promise.all(symbols.map((one) => overriddenBy(analysis, one)));
  return symbols.filter((one, index) => one === symbol || !inherited[index]?.some(({ certain }) => certain));
}

/** The declarations that stay, but that other files can no longer reach as they did. */
function noLongerExported({ before, after }: Versions, replaced: Extent): CodeSymbol[] {
  const exportedAs = (file: ParsedFile, one: Declaration) => {
    const entries = file.facts.imports.filter(
      ({ exported, target }) => exported && target?.name.text === one.name.text,
    );
    const isMarked = one.traits.includes('exported') && !entries.some(({ target }) => target?.name === one.name);
    return [
      ...entries.map(({ alias }) => `as ${alias ?? ''}`),
      ...(isMarked ? [`as ${one.name.text}`] : []),
      ...(one.traits.includes('private') ? [] : ['not private']),
    ];
  };
  return before
    .declaredIn(replaced)
    .filter((one) => {
      const kept = namesakes(after, one);
      const ways = kept.flatMap((other) => exportedAs(after, other));
      return !one.local && kept.length > 0 && exportedAs(before, one).some((way) => !ways.includes(way));
    })
    .map((declaration) => symbolOf({ file: before, declaration }));
}

async function usesOutside(analysis: Analysis, symbol: CodeSymbol, replaced: Span) {
  const stays = ({ file, start }: Span) => !(file === replaced.file && contains(replaced, start));
  const uses = await accountedReferences(analysis, symbol.nameSpan, stays);
  return uses.filter((use) => use.role !== 'declaration' && stays(use));
}

/** The names in the new code that would have meant the symbol, and now lead nowhere. */
async function usesInNewCode(analysis: Analysis, symbol: CodeSymbol, plan: EditPlan) {
  if (plan.operation === 'delete') return [];
  const { resolver, project } = afterChanges(analysis, plan.changes);
  const file = await project.parsePath(symbol.file.path);
  const isBare = !symbol.parent || hasTrait(symbol.parent, 'leaks') || isCallable(symbol.parent.kind);
  const seesMembers = file?.language.resolution.bareMembers === 'methods';
  const uses: (Span & { certain: boolean })[] = [];
  for (const name of file?.namesIn(insertedBy(plan)).filter(({ text, binds }) => text === symbol.name && !binds) ??
    []) {
    const owners = file ? declarationsOf(await resolver.valueOf(file, name.receiver, new LookupPath())) : [];
    const isOnOwner = owners.some(({ declaration }) => declaration.name.text === symbol.path.at(-2));
    const fits = name.receiver === undefined ? isBare || seesMembers : isOnOwner;
    if (file && fits && (await resolver.meaningOf(file, name)).is !== 'declared')
      uses.push({ file: file.source, start: name.start, end: name.end, certain: false });
  }
  return uses;
}

/** The decorators, annotations and attributes that a replacement leaves off a declaration that it keeps. */
export async function droppedDecorators(analysis: Analysis, plan: EditPlan): Promise<string[]> {
  const versions = plan.operation === 'replace' ? await versionsOf(analysis, plan) : undefined;
  if (!versions) return [];
  const { before, after } = versions;
  const decoratorsOf = ({ facts, source }: ParsedFile, { start, name }: Declaration) =>
    startingIn(facts.attributes, start, name.start).map((one) =>
      source.text.slice(one.start, one.end).replace(/\s+/g, ' '),
    );
  // Other arguments change a decorator, which the body shows, and do not drop it.
  const nameOf = (decorator: string) => decorator.replace(/\(.*\)/, '').replaceAll(' ', '');
  const written = after.declaredIn(insertedBy(plan));
  const dropped = before.declaredIn(plan.replaced).flatMap((one) => {
    const isTarget = one === plan.symbol.declared?.declaration;
    const same = written.filter((other) => samePath(one, other));
    const successors = same.length === 0 && isTarget ? written.slice(0, 1) : same;
    const kept = successors.flatMap((other) => decoratorsOf(after, other)).map(nameOf);
    const isKept = (decorator: string) =>
      kept.includes(nameOf(decorator)) && kept.splice(kept.indexOf(nameOf(decorator)), 1).length > 0;
    return successors.length > 0 || isTarget ? decoratorsOf(before, one).filter((decorator) => !isKept(decorator)) : [];
  });
  return [...new Set(dropped)];
}
