import { setImmediate as nextTurn } from 'node:timers/promises';
import { isPresent, uniqueBy } from '../../base/collections.js';
import { limits } from '../../base/limits.js';
import type { Role } from '../../protocol/kinds.js';
import { codeSpan, plural } from '../../base/markdown.js';
import { extensionOf } from '../../syntax/language/languages.js';
import { declarationsOf, type Use } from '../../syntax/resolve/meaning.js';
import type { Declared } from '../../syntax/parse/parsed-file.js';
import { isBuilt } from '../../syntax/resolve/modules/built-copies.js';
import { twinsInOtherFiles, withTwins } from '../../syntax/resolve/twins.js';
import { isEmbedded } from '../../syntax/resolve/uses/doubts.js';
import { findUnresolved, findUses } from '../../syntax/resolve/uses/uses.js';
import { spanKey, textOf, type SourceFile, type Span } from '../../workspace/text/source-file.js';
import { escapeRegExp, wholeWordOffsets } from '../../workspace/text/words.js';
import type { Analysis, Search } from '../core/analysis.js';
import { inPathOrder, isMemberSymbol, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { confirm, type Candidate, type Verdict } from './confirm.js';
import { hasComponents, symbolMeantBy } from './definitions.js';
import { usesByElimination } from './elimination.js';
import { knownTwin } from './known-twin.js';
import { symbolNamedAt } from '../core/outline.js';
import { judgeBySilence, outsideProgramOf } from './searched.js';
import type { ServerView } from '../core/server-view.js';

export interface Reference extends Candidate {
  role: Role;
}

/**
 * Every use of the symbol at `name`, declarations included; the certain ones first.
 * The server's list is checked against syntax, because a server does not say what it has not looked at.
 */
export const referencesTo: (search: Search, name: Span) => Promise<Reference[]> = findReferences;

function findReferences(analysis: Analysis, name: Span): Promise<Reference[]> {
  return analysis.once('references', spanKey(name), async () => {
    const isHosted = analysis.languages.of(name.file)?.host !== undefined;
    const symbol = isHosted || (await hasComponents(analysis)) ? await symbolMeantBy(analysis, name) : undefined;
    // The server of the declaration sees the most uses, and is the only one that sees some.
    if (symbol?.declared && analysis.familyOf(symbol.file) !== analysis.familyOf(name.file))
      if (!analysis.snapshot.isExternal(symbol.file.path)) return findReferences(analysis, symbol.nameSpan);
    const server = name.end > 0 ? await analysis.serverFor(name.file) : undefined;
    const start = server?.clock ?? 0;
    const [reported, { symbols, candidates }] = await Promise.all([
      server && reportedUses(analysis, server, name),
      // The server takes longer, so its question goes out first.
      nextTurn().then(() => proposeUses(analysis, name)),
    ]);
    if (reported) analysis.report.basedOn('server');
    const canConfirm = server?.supports('textDocument/definition') === true && !analysis.report.serverFailure;
    if (!reported && !canConfirm) await analysis.requireSyntax(name.file, 'references');

    // Without rules for its program, only a use that the server has overlooked shows that a file must be open.
    const searchAgain = async (overlooked: SourceFile[]) => {
      if (!reported || !server?.profile.searchesOpenFiles || server.profile.program) return undefined;
      const wereClosed = server.keepOpen(overlooked.slice(0, limits.openFiles), start);
      return wereClosed ? await reportedUses(analysis, server, name) : undefined;
    };
    const evidence = { name, symbols, candidates, reported, searchAgain };
    const found = await merge(analysis, canConfirm ? server : undefined, evidence);
    const references = await Promise.all(
      uniqueBy(found, spanKey).map(async (use) => ({ ...use, role: await roleOf(analysis, use) })),
    );
    return references.sort((a, b) => Number(b.certain) - Number(a.certain) || inPathOrder(a, b));
  });
}

/** The server's references, without those in a package's built copy unless the question is about that. */
async function reportedUses(analysis: Analysis, server: ServerView, name: Span): Promise<Span[] | undefined> {
  const { project } = analysis;
  const hasVariants = analysis.languages.of(name.file)?.resolution.conditionalFiles !== undefined;
  const declared = hasVariants ? (await symbolNamedAt(analysis, name))?.declared : undefined;
  const place = await knownTwin(server, name, declared ? await twinsInOtherFiles(project, declared) : []);
  if (!place) return undefined;
  const found = await searchAllUsers(
    analysis,
    server,
    place,
    () => server.locations('textDocument/references', place, { context: { includeDeclaration: true } }),
    (spans) => spans.map(({ file }) => file),
  );
  const built = new Set<SourceFile>();
  for (const file of new Set(found?.map((span) => span.file)))
    if (file !== name.file && (await isBuilt(project, file))) built.add(file);
  return found?.filter(({ file }) => !built.has(file));
}

/**
 * Has the server search the workspace for something about the symbol at `name`. If the server also searches whatever
 * is open, every file that may use the symbol is open, so the reply does not depend on what was asked before.
 */
export async function searchAllUsers<T>(
  analysis: Analysis,
  server: ServerView,
  name: Span,
  search: () => Promise<T | undefined>,
  filesIn?: (found: T) => SourceFile[],
): Promise<T | undefined> {
  if (!server.profile.searchesOpenFiles || !server.profile.program) return search();
  const start = server.clock;
  // Most often nothing needs to be opened, so the search need not wait for that to be known.
  const [found, users] = await Promise.all([search(), nextTurn().then(() => possibleUsers(analysis, name))]);
  if (found === undefined) return undefined;
  // Each file costs a question, and one in which the server has found something need be open only for a second search.
  const seen = new Set(filesIn?.(found));
  const unseen = users.filter((file) => !seen.has(file));
  if ((await outsideProgramOf(server, name.file, unseen)).length === 0 && seen.size > 0) return found;
  const outside = await outsideProgramOf(server, name.file, users);
  return server.keepOpen(outside.slice(0, limits.openFiles), start) ? search() : found;
}

/** The files in which a server might find the symbol, the likeliest first. */
async function possibleUsers(analysis: Analysis, name: Span): Promise<SourceFile[]> {
  const { symbols, candidates } = await proposeUses(analysis, name);
  const member = symbols.find(isMemberSymbol)?.declared;
  // Types can tie a member to a key or to another type's member, where syntax proposes nothing.
  const word = textOf(name);
  const all = member ? await analysis.project.containing(member.file.language.family, word) : [];
  // In a comment, only a link or a type in braces can count as a use.
  const isMeant = new RegExp(`[{'"](?:(?<=\\{)[^\\n}]*)?${escapeRegExp(word)}`);
  const holders = all.filter((file) => file.named(word).length > 0 || isMeant.test(file.source.text));
  const files = [...symbols, ...candidates.filter(({ certain }) => certain), ...candidates].map(({ file }) => file);
  return [...new Set([...files, ...holders.map(({ source }) => source)])].filter(
    (file) => file !== name.file && !analysis.snapshot.isExternal(file.path) && !analysis.languages.of(file)?.host,
  );
}

/**
 * A `traced` search follows scopes and imports. A `thorough` one also asks the server for its references and its call
 * hierarchy, which is too slow to do for every symbol of a walk.
 */
export type SearchMode = 'thorough' | 'traced';

/** The references to a symbol as names in parsed files. */
export const usesOf = (search: Search, symbol: CodeSymbol, mode: SearchMode) => namesOf(search, symbol, mode);

/** The same, for finding the declarations that name a symbol, such as subtypes, in an answer that lists no uses. */
export async function namesOf(
  analysis: Analysis,
  symbol: CodeSymbol,
  mode: SearchMode,
): Promise<(Use & { reported?: boolean })[]> {
  const { project } = analysis;
  const { declared } = symbol;
  if (mode === 'traced' && declared && !analysis.snapshot.isExternal(symbol.file.path))
    return tracedUses(analysis, declared);
  const uses = (await findReferences(analysis, symbol.nameSpan)).map(
    async ({ file: source, start, certain, reported }) => {
      const file = await project.parse(source);
      const name = file?.nameAt(start);
      return file && name && { file, name, certain, reported };
    },
  );
  return (await Promise.all(uses)).filter(isPresent);
}

export function tracedUses(analysis: Analysis, declared: Declared): Promise<Use[]> {
  return analysis.once('traced uses', declared.declaration, async () =>
    findUses(analysis.resolver, await withRedeclarations(analysis, declared)),
  );
}

async function withRedeclarations({ resolver }: Analysis, declared: Declared): Promise<Declared[]> {
  const same = declarationsOf(await resolver.meaningOf(declared.file, declared.declaration.name));
  return withTwins(resolver, [declared, ...same]);
}

/** Says that some entries of the answer are marked unsure. */
export function reportUnsure(analysis: Analysis, entries: readonly { certain: boolean }[], noun: string): void {
  const count = entries.filter(({ certain }) => !certain).length;
  if (count > 0)
    analysis.report.gap(`${plural(count, noun)} marked unsure: the name matches, but nothing could confirm it.`);
}

export const candidateOf = ({ file, name, certain }: Use): Candidate => ({
  file: file.source,
  start: name.start,
  end: name.end,
  certain,
});

const proposeUses = (analysis: Analysis, span: Span) =>
  analysis.once('proposed uses', spanKey(span), () => findCandidates(analysis, span));

async function findCandidates(
  analysis: Analysis,
  span: Span,
): Promise<{ symbols: CodeSymbol[]; candidates: Candidate[] }> {
  const { resolver } = analysis;
  const file = await analysis.project.parse(span.file);
  const symbol = await symbolMeantBy(analysis, span);
  if (!file) return { symbols: [symbol].filter(isPresent), candidates: await wordMatches(analysis, span, symbol) };

  const { declared } = symbol ?? {};
  if (!declared) {
    const isFile = symbol?.kind === 'file';
    const uses = isFile ? [] : await findUnresolved(resolver, file, textOf(span));
    return { symbols: [symbol].filter(isPresent), candidates: uses.map(candidateOf) };
  }
  const targets = await withRedeclarations(analysis, declared);
  const uses = [...(await tracedUses(analysis, declared))];
  // Syntax cannot follow an import into a library, but the server can.
  if (analysis.snapshot.isExternal(declared.file.path))
    uses.push(...(await findUnresolved(resolver, file, textOf(span))));
  return { symbols: targets.map(symbolOf), candidates: uniqueBy(uses.map(candidateOf), spanKey) };
}

/** Without a grammar, every whole word in a file of the same language may be a use. */
async function wordMatches(analysis: Analysis, span: Span, symbol: CodeSymbol | undefined): Promise<Candidate[]> {
  const word = symbol?.name ?? textOf(span);
  const { project, languages } = analysis;
  const kindOf = (file: string) => languages.familyOf(file) ?? extensionOf(file);
  const files = await project.textsWith(word, (file) => kindOf(file) === kindOf(span.file.path));
  return files.flatMap((file) =>
    Array.from(wholeWordOffsets(file.text, word), (start) => ({
      file,
      start,
      end: start + word.length,
      certain: false,
    })),
  );
}

const SAMPLED_DOUBTS = 25;

interface Evidence {
  name: Span;
  symbols: CodeSymbol[];
  candidates: Candidate[];
  reported: Span[] | undefined;
  /** Gives the server's references anew, if it would now search these files too. */
  searchAgain?: (overlooked: SourceFile[]) => Promise<Span[] | undefined>;
}

async function merge(analysis: Analysis, server: ServerView | undefined, evidence: Evidence): Promise<Candidate[]> {
  const { name, symbols, candidates } = evidence;
  const word = symbols[0]?.name ?? textOf(name);
  const proposed = new Set(candidates.map(spanKey));
  const narrowed = (evidence.reported ?? []).map((span) => narrowToWord(span, word));
  const isPlausible = (span: Span) => proposed.has(spanKey(span)) || [word, textOf(name)].includes(textOf(span));
  const accepted = narrowed.filter(isPlausible);
  // Other text at a reported place is an alias, a keyword such as `this`, or a sign that the server's copy is old.
  const mismatched = narrowed.filter((span) => !isPlausible(span));
  const known = new Set(accepted.map(spanKey));
  const unreported = candidates.filter((candidate) => !known.has(spanKey(candidate)));
  // A server's search for one declaration may leave out the uses of its twin in another file.
  const hasTwins = symbols.some((symbol) => symbol.file !== symbols[0]?.file);
  // Nor does its search for a type include the fields that are named after it.
  const namesFields = symbols[0]?.declared !== undefined && (await isEmbedded(analysis.resolver, symbols[0].declared));
  const unsure = hasTwins || namesFields ? [] : unreported.filter(({ certain }) => !certain);
  const silent = await judgeBySilence(analysis, server, name.file, accepted, unsure);
  const missing = unreported.filter((candidate) => !silent.has(candidate));

  const others = mismatched.map((span) => ({ ...span, certain: false }));
  const check = async (some: readonly Candidate[]) =>
    server && symbols.length > 0
      ? confirm(analysis, server, { name: word, symbols, places: accepted }, [...some, ...others])
      : new Map<Candidate, Verdict>([...some, ...others].map((candidate) => [candidate, 'unknown']));
  // With more doubts than may be asked about, the answer stays incomplete. Asking then pays only if the server's own
  // search has overlooked uses, which a sample shows.
  const doubts = missing.filter(({ certain }) => !certain);
  const isSampled = evidence.reported !== undefined && doubts.length > limits.confirmations;
  const sample = isSampled ? doubts.filter((_, index) => index % Math.ceil(doubts.length / SAMPLED_DOUBTS) === 0) : [];
  let verdicts = await check(isSampled ? [...missing.filter(({ certain }) => certain), ...sample] : missing);
  if (sample.some((one) => verdicts.get(one) === 'yes')) verdicts = await check([...new Set([...sample, ...missing])]);
  for (const candidate of missing) if (!verdicts.has(candidate)) verdicts.set(candidate, 'unasked');

  const open = missing.filter((one) => !one.certain && verdicts.get(one) === 'unknown');
  for (const candidate of await usesByElimination(analysis, server, symbols[0], open)) verdicts.set(candidate, 'yes');

  const seen = new Set(accepted.map(({ file }) => file));
  const overlooked = missing.filter(
    (one) => verdicts.get(one) === 'yes' && textOf(one) === word && !seen.has(one.file),
  );
  const again = await evidence.searchAgain?.([...new Set(overlooked.map(({ file }) => file))]);
  if (again) return merge(analysis, server, { name, symbols, candidates, reported: again });

  const hasGrammar = analysis.languages.of(name.file) !== undefined;
  const found: Candidate[] = accepted.map((span) => ({ ...span, certain: true, reported: true }));
  for (const [candidate, verdict] of silent) if (verdict === 'unknown') verdicts.set(candidate, verdict);
  const isMissing = new Set(unreported);
  let unasked = 0;
  for (const [candidate, verdict] of verdicts) {
    // A bare word that the server cannot place is most likely in a comment.
    const keep =
      verdict === 'yes' ||
      (isMissing.has(candidate) && (verdict === 'unasked' || (verdict === 'unknown' && hasGrammar)));
    if (keep) found.push({ ...candidate, certain: verdict === 'yes' || candidate.certain });
    if (verdict === 'unasked' && !candidate.certain) unasked++;
    if (keep && isMissing.has(candidate)) analysis.report.basedOn(server ? 'composed' : 'syntax');
  }
  if (server && !evidence.reported) analysis.report.basedOn('composed');
  if (unasked > 0) {
    analysis.report.gap(
      `${plural(unasked, 'unsure place')} where ${codeSpan(word)} occurs went unchecked by the server: the name is too common for the time or the limit. Raise timeout or limits.confirmations.`,
    );
  }
  return found;
}

/** Some servers give a whole expression or line, or an empty range, for a reference. */
function narrowToWord(span: Span, word: string): Span {
  const { file, start } = span;
  const end = span.end > start ? span.end : file.lineEnd(file.lineOf(start));
  const [offset] = wholeWordOffsets(file.text.slice(start, end), word);
  return offset === undefined ? span : { file, start: start + offset, end: start + offset + word.length };
}

export async function roleOf(analysis: Analysis, span: Span): Promise<Role> {
  const parsed = await analysis.project.parse(span.file);
  if (parsed) return parsed.nameAt(span.start)?.role ?? 'read';
  if (await symbolNamedAt(analysis, span)) return 'declaration';
  return /^\s*\(/.test(span.file.text.slice(span.end, span.end + 20)) ? 'call' : 'read';
}
