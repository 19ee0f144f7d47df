import path from 'node:path';
import type { Analysis, Search } from '../../analysis/core/analysis.js';
import { inPathOrder, isMemberSymbol, symbolOf, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import { conventionsOf } from '../../analysis/core/conventions.js';
import { counterpartsOf, sharingUses } from '../../analysis/account/counterparts.js';
import { accountFor } from '../../analysis/account/occurrences.js';
import { placesInReach } from '../../analysis/account/reach.js';
import { mayBePrinted } from '../../analysis/account/strings.js';
import { needForName } from '../../analysis/account/unnamed-uses.js';
import {
  joinAccounts,
  LOADED,
  partOf,
  undecidedIn,
  withDoubts,
  withUses,
  type Account,
  type Occurrence,
} from '../../analysis/core/account.js';
import { importPathAt } from '../../analysis/locate/import-path.js';
import type { Candidate } from '../../analysis/navigate/confirm.js';
import { requireSymbol, type Definition } from '../../analysis/navigate/definitions.js';
import { knownTwin } from '../../analysis/navigate/known-twin.js';
import { searchAllUsers } from '../../analysis/navigate/references.js';
import type { ServerView } from '../../analysis/core/server-view.js';
import { isPresent } from '../../base/collections.js';
import { Failure } from '../../base/errors.js';
import { isType } from '../../protocol/kinds.js';
import { codeSpan, plainText, plural } from '../../base/markdown.js';
import { isBuilt } from '../../syntax/resolve/modules/built-copies.js';
import { withTwins } from '../../syntax/resolve/twins.js';
import { contains, covers, spanKey, textOf, type Extent, type Span } from '../../workspace/text/source-file.js';
import { wholeWordOffsets } from '../../workspace/text/words.js';
import { Draft } from './draft.js';
import { includeServerEdit } from './server-edit.js';
import { requireWritable } from './writable.js';
import { needForAugmentation } from '../verify/additions.js';
import { requireFreeName, requireValidName } from '../verify/new-name.js';
import { requireSameMeanings } from '../verify/rename-meanings.js';
import { placesOf, renamedTogether } from './rename-places.js';
import { isSpellingOf, plainlySpelled, respelled } from './rename-spellings.js';
import type { TextEdit } from './text-edits.js';

/** The old name in a place that the rename leaves alone. */
export interface Leftover extends Span {
  reason: 'undecided' | 'string' | 'comment';
}

export interface RenamePlan {
  oldName: string;
  draft: Draft;
  leftovers: Leftover[];
}

const touches = (edit: TextEdit, { start, end }: Extent) => edit.start <= end && start <= edit.end;

/** Tests places against the draft's present edits. */
function editedBy(draft: Draft): (place: Span) => boolean {
  const edits = new Map(draft.files.map(({ source, edits }) => [source, edits]));
  return (place) => edits.get(place.file)?.some((edit) => touches(edit, place)) === true;
}

/**
 * The server's rename, extended to every certain reference that it overlooked; with no edits from a server, those
 * references alone. What stays undecided is a leftover, and a gap in the report.
 */
export const planRename = (analysis: Analysis, name: Span, newName: string): Promise<RenamePlan> =>
  analysis.search((search) => planWithAccount(search, name, newName));

async function planWithAccount(analysis: Search, asked: Span, newName: string) {
  const name = await plainlySpelled(analysis, asked);
  const oldName = textOf(name);
  await requireNoImportPath(analysis, name);
  const symbol = await requireSymbol(analysis, name);
  const isAlias = symbol.name !== oldName;
  if (!isAlias) requireWritable(analysis, symbol.file.path, `the declaration in ${analysis.display(symbol.file)}`);
  if (!isAlias && (await isBuilt(analysis.project, symbol.file)))
    throw new Failure(
      'unsupported',
      `${analysis.display(symbol.file)} is a built copy. Rename ${oldName} in its source.`,
    );
  requireValidName(analysis, name, symbol, newName);

  // lsap knows a template's own spellings, and a framework's server renames only the files that it has loaded.
  const isHosted =
    [name, symbol].some(({ file }) => analysis.languages.of(file)?.host) && symbol.declared !== undefined;
  const isBySyntax = isHosted && (isAlias || symbol.declared?.file.language.host !== undefined);
  const anyServer = isBySyntax ? undefined : await analysis.serverFor(isHosted ? symbol.file : name.file);
  const twins = isAlias || !symbol.declared ? [] : (await withTwins(analysis.resolver, [symbol.declared])).slice(1);
  const askedAt = anyServer && (await knownTwin(anyServer, isAlias ? name : symbol.nameSpan, twins));
  const server = askedAt && anyServer.supports('textDocument/rename') ? anyServer : undefined;
  const isFile = symbol.kind === 'file' || (symbol.kind === 'module' && !isAlias && !symbol.declared?.declaration.body);
  const draft = new Draft(analysis);
  let edited: Promise<void> | undefined;
  const byServer =
    askedAt &&
    server &&
    (async () => {
      await (edited ??= addServerEdits(analysis, server, draft, askedAt, newName));
      return editedBy(draft);
    });
  if (isFile) await byServer?.();
  if (isFile && draft.changes().length === 0)
    throw new Failure('unsupported', `${oldName} is a module, and renaming one takes a server that can.`);
  const known = twins.map(symbolOf).find(({ nameSpan }) => nameSpan === askedAt) ?? symbol;
  const family = isAlias ? [{ symbol, certain: true }] : await renamedTogether(analysis, known, byServer);
  const places = await placesOf(analysis, name, family);
  const certain = places.filter((place) => place.certain);
  await requireFreeName(analysis, isAlias ? [] : family.map((one) => one.symbol), newName);

  await byServer?.();
  for (const place of certain) await addPlace(analysis, draft, place, symbol, newName);
  if (!isAlias) moveFileOf(analysis, draft, symbol, newName);
  if (draft.changes().length === 0)
    throw new Failure('unsupported', `Nothing could be renamed at ${analysis.place(name)}.`);

  const ofUses = await accountOfRename(analysis, draft, name, family, places, (place) =>
    addPlace(analysis, draft, place, symbol, newName),
  );
  const renamed = isAlias ? [] : family.flatMap((one) => (one.certain ? [one.symbol] : []));
  const account = await withNeedsForName(analysis, ofUses, renamed);
  await leaveBuiltCopies(analysis, draft);
  await requireSameMeanings(analysis, draft, name.file, newName);
  const leftovers = await leftoversIn(analysis, account, name);
  const undecided = leftovers.filter(({ reason }) => reason === 'undecided').length;
  if (undecided > 0)
    analysis.report.gap(`${plural(undecided, 'place')} in code may mean this symbol and would keep the old name.`);
  const uses = account.filter(({ verdict }) => verdict === 'use' || verdict === 'undecided');
  const needs = await Promise.all(renamed.map((one) => needForName(analysis, one, uses)));
  const need = needs.find(isPresent) ?? (isAlias ? undefined : await needForAugmentation(analysis, symbol));
  if (need) analysis.report.gap(`${codeSpan(oldName)} ${plainText(need)}.`);
  return { oldName, draft, leftovers, accounts: [account] as const, reaches: placesInReach(analysis, symbol) };
}

/** A word in the path of an import is no identifier, though a server may rewrite the path as if it were one. */
export async function requireNoImportPath(analysis: Analysis, { file, start }: Span): Promise<void> {
  const parsed = await analysis.project.parse(file);
  if (!parsed || parsed.nameAt(start)) return;
  const text = parsed.facts.strings.find((string) => contains(string, start));
  const isRelativePath = text !== undefined && /^\W?\.{1,2}\//.test(textOf({ file, ...text }));
  if (isRelativePath || importPathAt(parsed, start))
    throw new Failure(
      'unsupported',
      `${analysis.place({ file, start })} is in the path of an import, which is no identifier. Move the module's file instead, or name the imported symbol.`,
    );
}

async function addServerEdits(analysis: Analysis, server: ServerView, draft: Draft, name: Span, newName: string) {
  const edit = await searchAllUsers(analysis, server, name, () =>
    server.askAt('textDocument/rename', name, { newName }),
  );
  const { serverFailure } = analysis.report;
  if (edit === undefined && server.supports('textDocument/rename') && serverFailure) throw serverFailure;
  includeServerEdit(analysis, draft, server, edit ?? {});
  for (const label of draft.confirmations) analysis.report.gap(`Needs confirmation: ${plainText(label)}.`);
  if (draft.movesFiles()) return;
  for (const file of draft.files.filter(({ isNew }) => !isNew)) {
    const words = Array.from(wholeWordOffsets(file.source.text, textOf(name)), (start) => ({
      start,
      end: start + textOf(name).length,
    }));
    const concernsName = (one: TextEdit) =>
      words.some((word) =>
        one.start === one.end ? touches(one, word) : one.start <= word.start && word.end <= one.end,
      );
    // Other edits show that the server's copy of the file is old; its references are renamed one by one instead.
    if (!file.edits.every(concernsName)) file.edits = [];
  }
}

/** The next build writes them anew. */
async function leaveBuiltCopies(analysis: Analysis, draft: Draft): Promise<void> {
  for (const file of draft.files) if (!file.isNew && (await isBuilt(analysis.project, file.source))) file.edits = [];
}

/** Where a file must be named after its type, unless the server has moved it already. */
function moveFileOf(analysis: Analysis, draft: Draft, { file, name, kind, parent }: CodeSymbol, newName: string): void {
  const { dir, name: stem, ext } = path.parse(file.path);
  if (!conventionsOf(analysis, file).fileNamedAfterType || parent || !isType(kind) || stem !== name) return;
  if (draft.of(file).target === file.path) draft.move(file.path, path.join(dir, newName + ext));
}

async function addPlace(
  analysis: Analysis,
  draft: Draft,
  place: Span,
  symbol: CodeSymbol,
  newName: string,
): Promise<void> {
  const { file, start, end } = place;
  const parsed = await analysis.project.parse(file);
  const name = parsed?.nameAt(start);
  const isPassedOn =
    name?.role === 'import' || parsed?.facts.imports.some(({ target }) => name && target?.name === name) === true;
  const drafted = draft.of(file);
  if (name?.spelling && parsed) {
    const edit = {
      start: name.spelling.start,
      end: name.spelling.end,
      text: respelled(parsed, name.spelling, newName),
    };
    drafted.edits = [...drafted.edits.filter((other) => !touches(other, edit) || !covers(edit, other)), edit];
    return;
  }
  // A server may keep the old name as an alias in an import or export, but the uses beyond that are renamed here too.
  if (isPassedOn && symbol.name === textOf(place))
    drafted.edits = drafted.edits.filter((edit) => !touches(edit, place));
  // In `{ ref total }`, the key goes before the words that belong to the variable.
  const modifiers = name?.shorthand
    ? (/\b((ref|mut)\s+)+$/.exec(file.text.slice(Math.max(0, start - 20), start))?.[0] ?? '')
    : '';
  const whole = { start: start - modifiers.length, end };
  if (modifiers !== '') drafted.edits = drafted.edits.filter((edit) => !touches(edit, whole));
  if (drafted.edits.some((edit) => touches(edit, place))) return;
  const { keyValueSeparator = ': ' } = conventionsOf(analysis, file);
  // In `const { rate } = tax`, the symbol is the key.
  const isKey =
    isMemberSymbol(symbol) ||
    (name?.binds?.is === 'declaration' && name.binds.scope !== symbol.declared?.declaration.scope);
  const pair = (isKey ? [newName, modifiers + textOf(place)] : [textOf(place), modifiers + newName]).join(
    keyValueSeparator,
  );
  // An attribute that is written without its suffix stays so.
  const suffix = name?.attribute && symbol.name.startsWith(name.text) ? symbol.name.slice(name.text.length) : '';
  const plain =
    newName.endsWith(suffix) && newName !== suffix ? newName.slice(0, newName.length - suffix.length) : newName;
  drafted.edits.push({ ...whole, text: name?.shorthand && !isPassedOn ? pair : plain });
}

const isLoad = (one: Occurrence) => one.verdict === 'undecided' && one.reason === LOADED;

/** The account of the old name once the draft is made. `rename` adds a use that only the account has found. */
async function accountOfRename(
  analysis: Analysis,
  draft: Draft,
  name: Span,
  family: readonly Definition[],
  places: readonly Candidate[],
  rename: (place: Span) => Promise<void>,
): Promise<Account> {
  const oldName = textOf(name);
  const accounts = family
    .filter(({ certain }) => certain)
    .map(async ({ symbol }) => {
      const account = partOf(await accountFor(analysis, symbol, places), (one) => !isLoad(one));
      // An alias is another name of the symbol, whose own name stays as it is.
      return symbol.name === oldName ? account : partOf(account, (one) => isSpellingOf(oldName, one));
    });
  const account = joinAccounts(await Promise.all(accounts));
  const wasEdited = editedBy(draft);
  for (const one of account) if (one.verdict === 'use' && !wasEdited(one)) await rename(one);
  return withUses(account, editedBy(draft));
}

/** Adds as doubts the places that are no use of the symbols, and that may still have to keep one name with them. */
async function withNeedsForName(
  analysis: Analysis,
  account: Account,
  symbols: readonly CodeSymbol[],
): Promise<Account> {
  const settled = new Set(account.filter(({ verdict }) => verdict === 'use' || verdict === 'undecided').map(spanKey));
  const uses = account.filter(({ verdict }) => verdict === 'use');
  const [counterparts, printed]: [Span[], Span[]] = [[], []];
  for (const symbol of symbols) {
    counterparts.push(...(await counterpartsOf(analysis, symbol, (place) => settled.has(spanKey(place)))));
    counterparts.push(...(await sharingUses(analysis, symbol, uses)));
    for (const place of account)
      if (place.verdict === 'text' && (await mayBePrinted(analysis, symbol, place))) printed.push(place);
  }
  const withCounterparts = withDoubts(account, counterparts, 'one of the two may be given in place of the other');
  return withDoubts(withCounterparts, printed, 'a test may compare this with the name as the program prints it');
}

/** The undecided places, then the old name in the comments and strings of its own family of languages. */
async function leftoversIn(analysis: Analysis, account: Account, name: Span): Promise<Leftover[]> {
  const family = analysis.languages.of(name.file)?.family;
  const leftovers: Leftover[] = undecidedIn(account).map((place) => ({ ...place, reason: 'undecided' }));
  for (const place of account.filter(({ verdict }) => verdict === 'text').sort(inPathOrder)) {
    const isRelated =
      analysis.languages.of(place.file)?.family === family && !analysis.snapshot.minified.has(place.file.path);
    const parsed = isRelated ? await analysis.project.parse(place.file) : undefined;
    const isComment = parsed?.facts.comments.some((comment) => contains(comment, place.start));
    if (isComment || parsed?.isInProse(place.start + 1))
      leftovers.push({ ...place, reason: isComment ? 'comment' : 'string' });
  }
  return leftovers;
}
