import path from 'node:path';
import { plainText, someOf } from '../../../base/markdown.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { LookupPath } from '../../../syntax/resolve/meaning.js';
import { isIndex } from '../../../syntax/resolve/uses/importers.js';
import { ancestors } from '../../../workspace/paths.js';
import { contains, type Extent } from '../../../workspace/text/source-file.js';
import { escapeRegExp, hasWord } from '../../../workspace/text/words.js';
import { editList } from '../core/line-editor.js';
import { refusal } from '../core/planner.js';
import type { SymbolMove, SymbolOutcome } from '../core/style.js';
import {
  descendants,
  isInAny,
  memberAfter,
  statementsOf,
  stringAround,
  textIn,
  topBindings,
  type Node,
} from '../core/syntax.js';
import { headersFor, isInTarget, isUsedOutside, needsOf, requireNoSharedState, type Need } from '../symbol/needs.js';
import { Imports } from './context.js';
import { isLoaded, judgeName, lineBefore, placesNaming } from '../core/dotted-names.js';
import { placeOfRelative } from './module-names.js';
import { entriesBinding, importsOf, WILDCARD } from './statements.js';
import { updateUsers, type Users } from './users.js';

const ALL = '__all__';

/** Statements such as `Cart.empty = …` and `RATES["eu"] = …`, which give the symbol a member. */
export const attachedTo = (source: ParsedFile, name: string, statements: readonly Node[]) =>
  statements.filter((node) =>
    new RegExp(String.raw`^${escapeRegExp(name)}(\.\w+|\[[^\]\n]*\])+\s*=(?!=)`).test(textIn(source, node)),
  );

/** The lists that make up `__all__`, each with its strings. */
async function exportLists({ planner }: SymbolMove, file: ParsedFile) {
  const statements = (await statementsOf(planner.analysis, file)).filter((node) => textIn(file, node).startsWith(ALL));
  return [...descendants(statements)]
    .filter(({ type }) => type === 'list' || type === 'tuple')
    .map((list) => ({ list, strings: list.children.filter(({ type }) => type === 'string') }));
}

export async function moveSymbol(move: SymbolMove): Promise<SymbolOutcome> {
  const { planner, source, target, name, extents } = move;
  const { analysis } = planner;
  addIndexFiles(move);
  const imports = await Imports.of(move);
  const needs = needsOf(move);
  requireNoSharedState(move, needs, true);
  await isInTarget(move, name);

  const isName = (file: ParsedFile, string: Extent) => textIn(file, string).slice(1, -1) === name;
  const lists = await exportLists(move, source);
  const listed = lists.flatMap(({ strings }) => strings).filter((string) => isName(source, string));
  const isPublic = lists.length > 0 ? listed.length > 0 : !name.startsWith('_');
  const isEntry = isIndex(source) && isPublic;
  const users: Users = {
    move,
    imports,
    isEntry,
    isPublic,
    unreached: [],
    taken: new Set(),
    patches: [],
    hasAttributeUses: false,
  };
  await updateUsers(users);
  const mentions = source.language.host ? [] : await placesNaming(planner, imports.nameOf(source.path), '(?=["\'])');
  for (const place of mentions) {
    const file = await analysis.project.parse(place.file);
    const string = file && stringAround(file, place.start);
    const isImported = string && isLoaded(file, string) && !/getLogger\(.$/.test(lineBefore(place));
    if (isImported && hasWord(place.file.text, name)) users.unreached.push(place);
  }
  const isStillExported = isEntry || users.unreached.length > 0;
  if (isStillExported) {
    const why = isEntry
      ? 'its package offers the name'
      : `the module is used as a whole at ${someOf(users.unreached.map((one) => plainText(analysis.place(one))))}`;
    analysis.report.remark(
      `${plainText(analysis.display(source.source))} still imports ${plainText(name)}, because ${why}.`,
    );
  }

  const gone = [...extents, ...(isStillExported ? [] : listed)];
  for (const { list, strings } of isStillExported ? [] : lists) {
    const kept = strings.filter((string) => !listed.includes(string));
    if (kept.length === strings.length) continue;
    const editor = planner.editor(source.source);
    if (kept.length === 0) editor.replace(list, list.type === 'list' ? '[]' : '()');
    else editList(editor, strings, (string) => listed.includes(string));
    // Without a comma, one string in parentheses is no tuple.
    if (list.type === 'tuple' && kept.length === 1 && !/,\s*\)$/.test(textIn(source, list)))
      editor.insertAt(list.end - 1, ',');
  }
  const [theirs] = await exportLists(move, target);
  const isListed = theirs?.strings.some((string) => isName(target, string));
  if (theirs && isPublic && !isListed) {
    const entry = textIn(listed[0] ? source : target, listed[0] ?? theirs.strings[0] ?? theirs.list).startsWith("'")
      ? `'${name}'`
      : `"${name}"`;
    if (theirs.strings.length > 0) editList(planner.editor(target.source), theirs.strings, () => false, [entry]);
    else
      planner.editor(target.source).insertAt(theirs.list.start + 1, theirs.list.type === 'list' ? entry : `${entry},`);
  }

  const isUsed = isUsedOutside(source, name, gone);
  if (isUsed || isStillExported) imports.editorOf(source).add({ from: await imports.spell(source, target.path), name });
  bringHeaders(move, imports);
  const dropped = await bringNeeds(users, needs, gone);
  await respellCopy(move, imports);
  await updateStrings(users, needs, dropped, isUsed, isStillExported);
  await imports.finish();
  return { isStillExported };
}

/** A new file gets the source's imports from `__future__`. Another gets them only if the moved code can need them. */
function bringHeaders(move: SymbolMove, imports: Imports): void {
  const { planner, source, target, extents } = move;
  const headers = headersFor(move);
  if (headers.length > 0) return planner.editor(target.source).insertLines(0, headers.join('\n'), 0, 1);
  const hasAnnotations = extents.some((extent) => /->|\w: *[\w"']/.test(textIn(source, extent)));
  for (const { from, entries } of importsOf(source))
    for (const { name } of from?.text === '__future__' ? entries : [])
      if (name !== 'annotations' || hasAnnotations) imports.editorOf(target).add({ from: from?.text, name });
}

function addIndexFiles({ planner, target }: SymbolMove): void {
  const { snapshot } = planner.analysis;
  const { indexNames = [], extensions = [] } = target.language.resolution.modules ?? {};
  const index = (folder: string) => path.join(folder, `${indexNames[0] ?? ''}${extensions[0] ?? ''}`);
  const above = [...ancestors(path.dirname(target.path))];
  const made = above.filter((folder) => snapshot.probe(folder) === 'absent');
  const rival = [
    ...made.map((folder) => folder + (extensions[0] ?? '')),
    index(target.path.replace(/\.\w+$/, '')),
  ].find((one) => snapshot.exists(one));
  if (rival !== undefined)
    throw refusal(
      `${planner.display(target.path)} would clash with ${planner.display(rival)}, which has the same module name.`,
    );
  if (!snapshot.exists(index(above[made.length] ?? ''))) return;
  for (const folder of made) if (index(folder) !== target.path) planner.draft.create(index(folder));
}

/** Gives the target what the moved code uses, and returns the names that the source no longer imports. */
async function bringNeeds(
  { move, imports, taken }: Users,
  needs: readonly Need[],
  gone: readonly Extent[],
): Promise<Set<string>> {
  const { source, target, copy } = move;
  const [here, there] = [imports.editorOf(source), imports.editorOf(target)];
  const dropped = new Set<string>();
  const position = ({ text }: Need) => entriesBinding(source, text)[0]?.entry.start ?? source.source.text.length;
  for (const need of needs.toSorted((a, b) => position(a) - position(b))) {
    const { text, uses, bindings } = need;
    const all = entriesBinding(source, text);
    const isPlain =
      all.length > 0 &&
      all.length === bindings.length &&
      all.every(
        ({ statement, entry }) =>
          (all.length === 1 || (!statement.from && !entry.alias)) &&
          (statement.runs === 'always' || statement.runs === 'typing'),
      );
    if (bindings.length === 0) await bringFromWildcard(move, imports, need);
    else if (!isPlain && !(await isInTarget(move, text)))
      there.add({ from: await imports.spell(target, source.path), name: text });
    if (!isPlain) continue;

    const isNamed = ({ entry }: (typeof all)[number]) =>
      uses.some((use) => source.source.text.startsWith(entry.name, use.start));
    const needed = all.some(isNamed) ? all.filter(isNamed) : all;
    for (const { statement, entry } of needed) {
      const module = await imports.before.resolve(source, statement.from?.text ?? entry.name);
      // What a package's own file imports from the package is what it offers.
      const isOffered = (isIndex(source) && module !== undefined) || entry.alias === entry.name || taken.has(text);
      if (!isOffered && !isUsedOutside(source, text, gone)) {
        here.remove(entry);
        dropped.add(text);
      }
      const whole = imports.before.pathOf(
        await move.planner.analysis.resolver.meaningOfBindings(source, bindings, new LookupPath()),
      );
      const members = uses.map((use) => memberAfter(source, use));
      if (
        statement.from &&
        module === target.path &&
        whole === undefined &&
        topBindings(target, entry.name).length > 0
      ) {
        for (const use of uses) copy.replace(use, entry.name);
      } else if (
        whole === target.path &&
        members.every((member) => member && topBindings(target, member.text).length > 0)
      ) {
        for (const [index, use] of uses.entries())
          copy.replace({ start: use.start, end: members[index]?.start ?? use.end }, '');
      } else {
        const isKnown = await isInTarget(move, text);
        const theirs = entriesBinding(target, text);
        const isTypingOnly =
          theirs.length > 0 && theirs.every((one) => one.statement.runs === 'typing') && statement.runs === 'always';
        for (const one of isTypingOnly ? theirs : []) there.remove(one.entry);
        if (isKnown && !isTypingOnly && !entry.name.includes('.')) continue;
        const isRelative = statement.from?.text.startsWith('.');
        const place =
          statement.from && isRelative ? (module ?? placeOfRelative(source.path, statement.from.text)) : undefined;
        const from = place === undefined ? statement.from?.text : await imports.spell(target, place, true);
        there.add({ ...entry, from, isTyping: statement.runs === 'typing' });
      }
    }
  }
  return dropped;
}

/** A name that the source does not bind is the language's, or comes from one of its wildcard imports. */
async function bringFromWildcard(move: SymbolMove, imports: Imports, { text }: Need): Promise<void> {
  const { planner, source, target } = move;
  const { modules } = planner.analysis.resolver;
  const isKnown = await isInTarget(move, text);
  for (const statement of importsOf(source)
    .filter(({ entries }) => entries[0]?.name === WILDCARD)
    .reverse()) {
    const written = statement.from?.text ?? '';
    const meaning = await modules.named(source, written);
    const module = imports.before.pathOf(meaning);
    const isOffered =
      meaning.is === 'module' && (await modules.member(meaning, text, source, new LookupPath())) !== undefined;
    if (isKnown || module === target.path || (module !== undefined && !isOffered)) continue;
    const from = module !== undefined && written.startsWith('.') ? await imports.spell(target, module, true) : written;
    imports.editorOf(target).add({ from, name: isOffered ? text : WILDCARD });
    if (isOffered) return;
  }
}

/** The relative imports inside the moved code start from another file now. */
async function respellCopy({ source, target, extents, copy }: SymbolMove, imports: Imports): Promise<void> {
  for (const { from, start } of importsOf(source)) {
    if (
      !from?.text.startsWith('.') ||
      !isInAny(extents, start) ||
      path.dirname(source.path) === path.dirname(target.path)
    )
      continue;
    const module = (await imports.before.resolve(source, from.text)) ?? placeOfRelative(source.path, from.text);
    copy.replace(from, await imports.spell(target, module, true));
  }
}

/** A patch replaces a name in one module, and has its effect only on the code that looks the name up there. */
async function updateStrings(
  users: Users,
  needs: readonly Need[],
  dropped: ReadonlySet<string>,
  isUsed: boolean,
  isStillExported: boolean,
) {
  const { move, imports } = users;
  const { planner, source, target, name } = move;
  // No string names a notebook as a module.
  if (source.language.host) return;
  const [old, now] = [source, target].map(({ path: file }) => imports.nameOf(file)) as [string, string];
  const missed = 'this replaces a name in the old module, where the moved code would not look for it';
  for (const [text, place] of users.patches)
    if (text === name ? !isUsed || users.hasAttributeUses : needs.some((need) => need.text === text))
      planner.doubt(place, missed);

  for (const text of [name, ...needs.map((need) => need.text)]) {
    for (const whole of await placesNaming(planner, old, `[.:]${escapeRegExp(text)}`)) {
      const place = { ...whole, end: whole.start + old.length };
      const parsed = await planner.analysis.project.parse(whole.file);
      const string = parsed && stringAround(parsed, whole.start);
      const isPatch = parsed !== undefined && string !== undefined && isLoaded(parsed, string);
      // A patch of a member changes the object itself, through whichever module it is reached.
      const replacesName = isPatch && contains({ start: whole.end, end: whole.end + 2 }, string.end);
      if (text !== name) {
        if (isPatch && dropped.has(text)) planner.rewrite(place, now);
        else if (replacesName) planner.doubt(whole, missed);
      } else if (replacesName && isUsed && users.hasAttributeUses) planner.doubt(whole, missed);
      else if (isStillExported || (replacesName && isUsed)) planner.note(whole, 'use');
      else if (!planner.isJudged(place)) {
        await judgeName(planner, source.language, place, now, true);
        if (planner.at(place).some(({ is }) => is === 'use')) planner.note(whole, 'use');
      }
    }
  }
  for (const place of isUsed || isStillExported
    ? []
    : await placesNaming(planner, old, String.raw` import [^\n]*\b${escapeRegExp(name)}`)) {
    const parsed = await planner.analysis.project.parse(place.file);
    if (!parsed || parsed.isInProse(place.start)) planner.mention(place, 'comment');
  }
}
