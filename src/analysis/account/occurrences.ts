import path from 'node:path';
import { pacer } from '../../base/async.js';
import { groupBy } from '../../base/collections.js';
import { isType } from '../../protocol/kinds.js';
import { isMinified } from '../../syntax/language/languages.js';
import type { Declared, ParsedFile } from '../../syntax/parse/parsed-file.js';
import { isMember, type Scope } from '../../syntax/facts.js';
import { mayBeTwins } from '../../syntax/resolve/twins.js';
import { unnamedLoads } from '../../syntax/resolve/uses/unnamed-loads.js';
import { contains, textOf, type SourceFile, type Span } from '../../workspace/text/source-file.js';
import { wholeWordOffsets } from '../../workspace/text/words.js';
import { LOADED, UNCONFIRMED, type Account, type Finding, type Occurrence } from '../core/account.js';
import type { Analysis } from '../core/analysis.js';
import { inPathOrder, isMemberSymbol, type CodeSymbol } from '../core/code-symbol.js';
import { conventionsOf, matchesConvention } from '../core/conventions.js';
import { confirm, type Candidate } from '../navigate/confirm.js';
import { tracedUses } from '../navigate/references.js';
import { judgeBySilence } from '../navigate/searched.js';
import { isText, kindOfFile, mayHoldUses } from './file-kinds.js';
import { mayBeForeignUse } from './foreign.js';
import { judgeInHost, mayBeProp, respelledPlaces } from './host-formats.js';
import { isNamedArgument, mayBeSpreadKey, wayOfArgument } from './named-arguments.js';
import { BY_COMPUTED_NAME, moduleLookups } from './module-lookups.js';
import { reachOf, type Reach } from './reach.js';
import { mayFitByShape } from './shapes.js';
import { BEYOND_ASCII, mangledNames, unnormalizedNames } from './spellings.js';
import { builtNames, doubtInString, extentAround, isQualified, qualifiersOf } from './strings.js';

const MAY_BE_KEY = 'it may be a key or a named argument for the symbol';
const MINIFIED = 'lsap does not parse minified code; add the file to ignore if it is built or vendored';
const MAY_BE_TWIN = 'another build may use this declaration in its place';
const MAY_FIT = "this has all that the symbol's type requires, so it may be given as one";
const LOADS_MODULE = /\b(from|import|require)\s*\(?\s*['"`]/;

interface Subject {
  symbol: CodeSymbol;
  reach: Reach;
  qualifiers: ReadonlySet<string>;
}

const occurrenceAt = (place: Span, finding: Finding): Occurrence =>
  typeof finding === 'string'
    ? { ...place, verdict: finding }
    : { ...place, verdict: 'undecided', reason: finding.doubt, isUnread: finding.isUnread };

/**
 * Accounts for every whole-word occurrence of a symbol's names, in every text file within its reach. `found` is what
 * the search for uses gave, which has judged each identifier in the symbol's own family of languages. Everything else
 * is judged here, and what nothing explains is undecided. With `asksServer`, the server decides what it can of that.
 */
export async function accountFor(
  analysis: Analysis,
  symbol: CodeSymbol | undefined,
  found: readonly Candidate[],
  asksServer = true,
): Promise<Account> {
  const searched = found.map(({ file, start, end, certain }): Occurrence =>
    certain ? { file, start, end, verdict: 'use' } : occurrenceAt({ file, start, end }, { doubt: UNCONFIRMED }),
  );
  // For a name whose declaration nobody can find, only the search itself has judged anything.
  if (!symbol || symbol.kind === 'file') return searched as readonly Occurrence[] as Account;
  const all = [...searched, ...(await otherOccurrences(analysis, symbol, found))];
  const decided = asksServer ? await withServerVerdicts(analysis, symbol, found, all) : all;
  return decided.sort(inPathOrder) as readonly Occurrence[] as Account;
}

async function otherOccurrences(analysis: Analysis, symbol: CodeSymbol, found: readonly Candidate[]) {
  const subject = { symbol, reach: reachOf(analysis, symbol), qualifiers: qualifiersOf(symbol, found) };
  const account: Occurrence[] = [];
  const known = new Map(
    Array.from(
      groupBy(found, ({ file }) => file),
      ([file, uses]) => [file, new Set(uses.map(({ start }) => start))],
    ),
  );
  const pace = pacer(analysis.snapshot.signal);
  const holders = await holdersOf(analysis, subject, found);
  for (const [word, files] of holders) {
    for (const file of files) {
      await pace();
      const places = Array.from(wholeWordOffsets(file.text, word), (start) => ({
        file,
        start,
        end: start + word.length,
      }));
      const open = places.filter(({ start }) => !known.get(file)?.has(start));
      if (open.length > 0) account.push(...(await judgeInFile(analysis, subject, file, open)));
    }
  }
  for (const [place, finding] of await respelledPlaces(analysis, symbol, subject.reach, [...holders.keys()])) {
    const isJudged = [...found, ...account].some(({ file, start }) => file === place.file && start === place.start);
    if (!isJudged) account.push(occurrenceAt(place, finding));
  }
  for (const place of await builtNames(analysis, symbol))
    account.push(occurrenceAt(place, { doubt: 'a name that is built from this string could be it' }));
  const unnormalized = BEYOND_ASCII.test(symbol.name) ? await unnormalizedNames(analysis, symbol) : [];
  for (const place of [...unnormalized, ...(await mangledNames(analysis, symbol))])
    account.push(occurrenceAt(place, { doubt: 'the language may take this for another spelling of the name' }));
  if (symbol.declared && !subject.reach.within) {
    const users = await analysis.project.parseAll([...known.keys()]);
    for (const place of await unnamedLoads(analysis.resolver, symbol.declared, users))
      account.push(occurrenceAt(place, { doubt: LOADED }));
    for (const place of await moduleLookups(analysis, symbol.declared))
      account.push(occurrenceAt(place, { doubt: BY_COMPUTED_NAME }));
  }
  return account;
}

/** For each of the symbol's names, the files to look at. An alias counts only in files that have it as a use, unless it is passed on. */
async function holdersOf(analysis: Analysis, { symbol, reach }: Subject, found: readonly Candidate[]) {
  const holders = new Map<string, SourceFile[]>();
  for (const [word, uses] of groupBy(found, textOf)) {
    const files = [...new Set(uses.map(({ file }) => file))];
    const parsed = word === symbol.name ? [] : await analysis.project.parseAll(files);
    const isAlias = parsed.some(({ facts }) => facts.imports.some(({ alias }) => alias === word));
    const isPassedOn = parsed.some(({ facts }) =>
      facts.imports.some(({ alias, exported }) => alias === word && exported),
    );
    if (isAlias && word !== 'default') holders.set(word, isPassedOn ? await filesHolding(analysis, word) : files);
  }
  if (!reach.within) holders.set(symbol.name, await filesHolding(analysis, symbol.name));
  else {
    const family = reach.asArgument ? symbol.declared?.file.language.family : undefined;
    const callers = family === undefined ? [] : await analysis.project.containing(family, symbol.name);
    holders.set(symbol.name, [...new Set([symbol.file, ...callers.map(({ source }) => source)])]);
  }
  return holders;
}

async function filesHolding({ project, snapshot }: Analysis, word: string): Promise<SourceFile[]> {
  const files = await project.textsWith(word, isText);
  // Prose cannot hold a use, so it is no gap if some is too large to read.
  // Nor can data with a NUL byte, which is no manifest that a tool would read.
  const isDamagedData = (file: string) =>
    kindOfFile(file) === 'data' && snapshot.skipped.get(file) === 'text with NUL bytes';
  snapshot.excuse((file) => !mayHoldUses(file) || isDamagedData(file));
  return files;
}

async function judgeInFile(
  analysis: Analysis,
  subject: Subject,
  file: SourceFile,
  places: Span[],
): Promise<Occurrence[]> {
  const { symbol, reach, qualifiers } = subject;
  const language = analysis.languages.of(file);
  const isOwnKind = analysis.familyOf(file) === analysis.familyOf(symbol.file);
  if (isMinified(file, language)) {
    // Only an import leads to what a module declares.
    const needsImport = !isMemberSymbol(symbol) && symbol.declared?.file.facts.isModule === true;
    const mayUse = isOwnKind && (!needsImport || LOADS_MODULE.test(file.text));
    return places.map((place) => occurrenceAt(place, mayUse ? { doubt: MINIFIED, isUnread: true } : 'other symbol'));
  }
  const parsed = await analysis.project.parse(file);
  if (parsed) {
    const isNear = ({ start }: Span) => file === symbol.file && (!reach.within || contains(reach.within, start));
    const judge = async (place: Span): Promise<Occurrence[]> => {
      if (reach.asArgument && (await mayBeSpreadKey(analysis, symbol, parsed, place)))
        return [occurrenceAt(place, { doubt: 'it may be the key of an argument that is passed with **' })];
      const isInReach = !reach.within || isNear(place) || (reach.asArgument && isNamedArgument(parsed, place));
      return isInReach ? [occurrenceAt(place, await judgeInCode(analysis, subject, parsed, place))] : [];
    };
    return (await Promise.all(places.map(judge))).flat();
  }
  // Without a grammar for the symbol's own language, the search has had the server judge every word.
  if (isOwnKind && !language) return places.map((place) => occurrenceAt(place, 'text'));
  const kind = language ? 'code' : kindOfFile(file.path);
  const unparsed = {
    isUnread: true,
    doubt: language
      ? 'lsap could not parse this file'
      : `lsap cannot parse the code in ${path.extname(file.path) || path.basename(file.path)} files`,
  };
  return places.map((place) => {
    if (kind === 'code') return occurrenceAt(place, unparsed);
    const isNamed = kind === 'data' && isQualified(place, qualifiers);
    return occurrenceAt(place, isNamed ? { doubt: 'a manifest or configuration names it with its module' } : 'text');
  });
}

async function judgeInCode(analysis: Analysis, subject: Subject, file: ParsedFile, place: Span): Promise<Finding> {
  const { symbol, reach } = subject;
  const { facts } = file;
  const inHost = (file.language.host && judgeInHost(symbol, reach, file, place)) ?? mayBeProp(symbol, file, place);
  if (inHost) return inHost;
  const name = file.nameAt(place.start);
  const binds = name?.binds;
  if (binds?.is === 'declaration' && (await mayStandIn(analysis, symbol, { file, declaration: binds })))
    return { doubt: MAY_BE_TWIN };
  if (name && (await mayFitByShape(analysis, symbol, file, name))) return { doubt: MAY_FIT };
  if (binds?.is === 'declaration' && isInIdenticalType(analysis, symbol, { file, declaration: binds }))
    return { doubt: 'its type is written like that of the symbol, so the two are one type' };
  if (binds?.is === 'import' && binds.alias === symbol.name && !binds.exported && isRebound(symbol, binds.scope))
    return { doubt: 'this import binds the same variable' };
  if (await mayBeForeignUse(analysis, symbol, file, place))
    return { doubt: 'code in another language may call it by this name' };
  if (file.namesIn(place).length > 0 || (name?.end ?? 0) > place.start) return 'other symbol';
  const comment = extentAround(facts.comments, place.start);
  if (
    comment &&
    !reach.within &&
    matchesConvention(analysis, file.source, 'directives', textOf({ ...place, ...comment }))
  )
    return { doubt: 'a directive to the compiler names it' };
  if (comment) return isTypeInComment(analysis, symbol, place) ? { doubt: 'a comment names it as a type' } : 'text';
  const string = facts.strings.findLast((one) => contains(one, place.start));
  if (string) {
    const doubt = await doubtInString(analysis, file, place, string, subject);
    return doubt === undefined ? 'text' : { doubt };
  }
  // What is left is a keyword, a key, a label, a named argument, or code that the grammar could not read.
  if (file.language.family !== symbol.declared?.file.language.family) return 'other symbol';
  if (facts.errors.some((error) => contains(error, place.start)))
    return { doubt: 'the grammar cannot parse the code here', isUnread: true };
  const { reservedWords = '' } = conventionsOf(analysis, file.source);
  const isKeyword =
    reservedWords.split(' ').includes(textOf(place)) &&
    !/^\s*[:=]/.test(file.source.text.slice(place.end, place.end + 9));
  if (isKeyword || facts.importStatements.some((statement) => contains(statement, place.start))) return 'text';
  const callee = file.calleeTaking(place.start);
  if (!callee && isValueInAttribute(analysis, file, place)) return { doubt: 'an attribute may read this as code' };
  if (!callee && isMemberSymbol(symbol)) return { doubt: MAY_BE_KEY };
  if (!isMemberSymbol(symbol) && !(reach.asArgument && isNamedArgument(file, place))) return 'other symbol';
  const way = await wayOfArgument(analysis, symbol, file, callee);
  return way ? { doubt: way === 'directly' ? MAY_BE_KEY : 'the callee may pass this argument on' } : 'other symbol';
}

/** Where an import is an assignment, it may give the symbol's variable its value, as in `try: import a; except: a = None`. */
const isRebound = ({ declared }: CodeSymbol, scope: Scope) =>
  declared?.declaration.scope === scope &&
  !isMember(declared.declaration) &&
  declared.file.language.resolution.untypedVariables === true;

/** A grammar may give an attribute's arguments as mere words, as in `#[arg(default_value_t = RATE)]`. */
function isValueInAttribute(analysis: Analysis, { facts }: ParsedFile, { file, start, end }: Span): boolean {
  const attribute = extentAround(facts.attributes, start);
  if (!attribute || matchesConvention(analysis, file, 'plainDecorators', textOf({ ...attribute, file }))) return false;
  const [before, after] = [file.text.slice(attribute.start, start), file.text.slice(end, attribute.end)];
  return (
    before.includes('(') &&
    !/^\s*=/.test(after) &&
    (/(=|::|\.)\s*$/.test(before) || /^\p{Lu}/u.test(file.text.charAt(start)))
  );
}

function isInIdenticalType(analysis: Analysis, { file, declared }: CodeSymbol, other: Declared): boolean {
  if (!declared || !conventionsOf(analysis, file).identicalTypes) return false;
  const [own, theirs] = [declared, other].map(({ file: { source }, declaration: { scope } }) =>
    scope.kind === 'class' && !(scope.declaration && isType(scope.declaration.kind))
      ? source.text.slice(scope.start, scope.end).replace(/\/\/.*|[\s;]/g, '')
      : undefined,
  );
  return own !== undefined && own === theirs;
}

/** A compiler may read the types in documentation comments, as TypeScript does in JavaScript files. */
function isTypeInComment(analysis: Analysis, symbol: CodeSymbol, { file, start, end }: Span): boolean {
  const { typesInComments } = conventionsOf(analysis, file);
  const isRead = analysis.languages.of(file)?.resolution.untypedVariables === true;
  if (!isRead || !isType(symbol.kind) || typesInComments === undefined) return false;
  const line = file.lineOf(start);
  const marked = `${file.text.slice(file.lineStart(line), start)}\0${file.text.slice(end, file.lineEnd(line))}`;
  return new RegExp(typesInComments.replace('NAME', '\0')).test(marked);
}

/** Whether a namesake may be what another build gives to a use of the symbol that syntax could not trace. */
async function mayStandIn(analysis: Analysis, { declared }: CodeSymbol, other: Declared): Promise<boolean> {
  if (!declared?.file.language.resolution.conditionalItems || other.declaration.local || !mayBeTwins(declared, other))
    return false;
  const { tree } = analysis.resolver.modules;
  if (isMember(other.declaration) && declared.declaration.path.at(-2) !== other.declaration.path.at(-2)) return false;
  if (!(await tree.isConditional(declared)) || !(await tree.isConditional(other))) return false;
  return (await tracedUses(analysis, declared)).some(({ certain }) => !certain);
}

/** A key is decided if the server has searched its file, or by the definition that the server gives for it. */
async function withServerVerdicts(
  analysis: Analysis,
  symbol: CodeSymbol,
  found: readonly Candidate[],
  account: Occurrence[],
) {
  const isKey = (one: Occurrence) => one.verdict === 'undecided' && one.reason === MAY_BE_KEY;
  const server = account.some(isKey) ? await analysis.serverFor(symbol.file) : undefined;
  if (!server?.supports('textDocument/definition') || analysis.report.serverFailure) return account;
  const places = found.filter(({ certain }) => certain);
  const keys = account.filter(isKey);
  const reported = found.filter((use) => use.reported);
  const silent = await judgeBySilence(analysis, server, symbol.file, reported, keys);
  const asked = new Map(keys.filter((key) => !silent.has(key)).map((key) => [key, { ...key, certain: false }]));
  const verdicts = await confirm(analysis, server, { name: symbol.name, symbols: [symbol], places }, [
    ...asked.values(),
  ]);
  return account.map((one): Occurrence => {
    const candidate = asked.get(one);
    const verdict = isKey(one) ? (candidate ? verdicts.get(candidate) : silent.get(one)) : undefined;
    const { file, start, end } = one;
    return verdict === 'yes' || verdict === 'no'
      ? { file, start, end, verdict: verdict === 'yes' ? 'use' : 'other symbol' }
      : one;
  });
}
