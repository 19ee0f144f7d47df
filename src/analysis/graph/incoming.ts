import path from 'node:path';
import { isPresent, uniqueBy } from '../../base/collections.js';
import { isCallable, isData } from '../../protocol/kinds.js';
import { isAccessor, type Name } from '../../syntax/facts.js';
import { importersOf } from '../../syntax/resolve/uses/importers.js';
import { declarationsOf, type Use } from '../../syntax/resolve/meaning.js';
import { withTwins } from '../../syntax/resolve/twins.js';
import { contains, spanKey, type Span } from '../../workspace/text/source-file.js';
import { accountFor } from '../account/occurrences.js';
import { undecidedIn, UNCONFIRMED, withUses, type Accounts } from '../core/account.js';
import type { Analysis, Search } from '../core/analysis.js';
import { enclosing, isMemberSymbol, symbolKey, symbolOf, symbolOfFile, type CodeSymbol } from '../core/code-symbol.js';
import { syntaxOutline } from '../core/outline.js';
import type { ServerView } from '../core/server-view.js';
import { isImplicit } from '../flow/calls.js';
import { judgeByReceiver } from '../flow/questions/receivers.js';
import type { Step } from '../flow/step.js';
import { overriddenBy } from '../navigate/overrides.js';
import { candidateOf, referencesTo, usesOf, type SearchMode } from '../navigate/references.js';
import type { Edge } from './edge.js';
import { callersByValue, stepsFor } from './indirect.js';
import { areOverloads, mayDispatch, type TargetResolver } from './targets.js';
import { isGuessed, lacksTypes } from './untyped-server.js';

/** A use of a symbol, with the base's member that it goes through, if any. */
export interface IncomingUse extends Use {
  via?: CodeSymbol;
  how?: Step;
}

/** A symbol with more unsure uses than this would spend the whole walk's budget of questions to the server. */
const MAX_UNSURE_TO_ASK = 25;

/** A property is called by reading or writing it. Where methods cannot use its bare name, that is the property itself. */
export const isCall = ({ role, receiver, shorthand }: Name, { declared }: CodeSymbol) =>
  role === 'call' ||
  ((role === 'read' || role === 'write' || (role === 'declaration' && shorthand === true)) &&
    declared !== undefined &&
    isAccessor(declared.declaration) &&
    (receiver !== undefined || declared.file.language.resolution.bareMembers !== 'body'));

/** Unpacking a value, as in `{ total } = cart`, declares a variable and uses a member at once. */
const isMention = ({ role, shorthand }: Name, symbol: CodeSymbol) =>
  role === 'declaration' ? shorthand === true && isMemberSymbol(symbol) : role !== 'import';

interface CandidateUse extends Use {
  /** The server listed it among some symbol's references. */
  reported?: boolean;
  /** Syntax proposed it for a base's member, and the thorough search for the symbol itself did not keep it. */
  isOfBaseOnly?: boolean;
}

/** The uses of a symbol and of the members that it overrides, the certain ones first. */
async function candidateUses(
  analysis: Search,
  symbol: CodeSymbol,
  bases: readonly CodeSymbol[],
  mode: SearchMode,
  server: ServerView | undefined,
): Promise<CandidateUse[]> {
  // Unless a server's types decide every name, the symbol's own search asks it about each namesake. Those answers are
  // remembered, so reusing them for the bases costs less than another search by the server.
  const reusesAnswers = server?.supports('textDocument/definition') === true && !server.profile.typed;
  const ofBase = async (base: CodeSymbol): Promise<CandidateUse[]> =>
    reusesAnswers
      ? (await usesOf(analysis, base, 'traced')).map((use) => ({ ...use, isOfBaseOnly: !use.certain }))
      : usesOf(analysis, base, mode);
  // A server without types may have rejected a use that syntax proves.
  const proved = async () =>
    reusesAnswers && lacksTypes(server) && isMemberSymbol(symbol)
      ? (await usesOf(analysis, symbol, 'traced')).filter(({ certain }) => certain)
      : [];
  const lists = await Promise.all([usesOf(analysis, symbol, mode), proved(), ...bases.map(ofBase)]);
  return uniqueBy(
    lists.flat().sort((a, b) => Number(b.certain) - Number(a.certain)),
    ({ name }) => name,
  );
}

/** The names in code that mean the symbol. */
async function incomingUses(
  analysis: Search,
  targets: TargetResolver,
  symbol: CodeSymbol,
  mode: SearchMode,
  only: 'calls' | undefined,
): Promise<IncomingUse[]> {
  const member = isMemberSymbol(symbol);
  const overridden = (member ? await overriddenBy(analysis, symbol) : []).map((base) => base.symbol);
  const bases = new Set(overridden.map(symbolKey));
  const ownBases = overridden.filter(({ file }) => !analysis.snapshot.isExternal(file.path));
  const server = mode === 'thorough' ? await analysis.serverFor(symbol.file) : undefined;
  const isUntyped = server?.supports('textDocument/definition') === true && lacksTypes(server);
  const all = (await candidateUses(analysis, symbol, ownBases, mode, server))
    // Every type has a constructor of the same name, so the name alone says nothing.
    .filter(({ name, certain }) => isMention(name, symbol) && (certain || symbol.kind !== 'constructor'));
  const asksAboutUnsure = mode === 'traced' && all.filter(({ certain }) => !certain).length <= MAX_UNSURE_TO_ASK;
  const twins = symbol.declared ? await withTwins(analysis.resolver, [symbol.declared]) : [];
  const ownKeys = new Set([symbol, ...twins.map(symbolOf)].map(symbolKey));
  const isSymbol = (one: CodeSymbol) => ownKeys.has(symbolKey(one));

  // The references to a member may include those to its bases and overrides, which are other nodes.
  const classify = async ({ reported, isOfBaseOnly, ...use }: CandidateUse): Promise<IncomingUse | undefined> => {
    const { file, name } = use;
    if ((use.certain && !member) || name.shorthand) return use;
    // A server knows which types fit an interface without naming it.
    const isBase = (one: CodeSymbol) => bases.has(symbolKey(one)) || (reported && one.parent?.kind === 'interface');
    const found = await targets.bySyntax(file, name);
    // The search has had its reasons to doubt that the name is a library's.
    const traced = found?.length === 0 ? undefined : found;
    const mayBeRelative = use.certain && (bases.size > 0 || (isUntyped && reported === true));
    const asks =
      !traced || areOverloads(file, traced)
        ? asksAboutUnsure || mayBeRelative || isOfBaseOnly
        : reported === true && !isUntyped && !traced.some((one) => isSymbol(one) || isBase(one));
    const meant = (asks ? await targets.byServer(file, name, true) : undefined) ?? traced;
    const isSure = !(await isGuessed(analysis, file, name));
    // The symbol's own search has rejected this name, or has reported that it went unchecked.
    if (!meant && isOfBaseOnly) return undefined;
    if (!meant) return { ...use, certain: use.certain && isSure && !(asks && isUntyped) };
    if (meant.some(isSymbol)) return { ...use, certain: isSure && (use.certain || meant.every(isSymbol)) };
    const via = meant.find(isBase);
    return via && (await mayDispatch(analysis, file, name, symbol)) ? { ...use, certain: isSure, via } : undefined;
  };
  const found = (await Promise.all(all.map(classify))).filter(isPresent);
  // Further along a walk of uses, an unsure one is not shown, and deciding it would cost more than the walk.
  const followsValues = (only !== undefined || mode === 'thorough') && member && symbol.kind !== 'constructor';
  const inDoubt = followsValues ? found.filter(({ certain }) => !certain) : [];
  // What a field holds is followed from its writes, within the budget, so its reads need no verdict here.
  const unsure = only && isData(symbol.kind) ? inDoubt.filter(({ name }) => isCall(name, symbol)) : inDoubt;
  if (unsure.length === 0) return found;
  const verdicts = await judgeByReceiver(analysis, twins, unsure, stepsFor(mode));
  return found.flatMap((use): IncomingUse[] => {
    const verdict = verdicts.get(use);
    if (!verdict) return [use];
    const { isUse, via, step } = verdict;
    if (isUse || via) return [{ ...use, certain: true, how: step, via: via && !isUse ? symbolOf(via) : undefined }];
    return verdict.isOpen ? [use] : [];
  });
}

/** The account of a symbol's name, in which the identifiers count as `incomingUses` has judged them. */
export async function accountOfUses(
  analysis: Search,
  symbol: CodeSymbol,
  mode: SearchMode,
  uses: readonly IncomingUse[],
) {
  const isThorough = mode === 'thorough';
  const searched = isThorough
    ? await referencesTo(analysis, symbol.nameSpan)
    : (await usesOf(analysis, symbol, mode)).map(candidateOf);
  const found = uniqueBy([...uses.map(candidateOf), ...searched.filter(({ certain }) => certain)], spanKey);
  return accountFor(analysis, symbol, found, isThorough);
}

/** The edges from the code that uses a symbol, or only from the code that calls it. */
export async function usersOf(
  analysis: Search,
  targets: TargetResolver,
  symbol: CodeSymbol,
  mode: SearchMode,
  only?: 'calls',
) {
  const mentions = await incomingUses(analysis, targets, symbol, mode, only);
  const uses = only ? mentions.filter(({ name }) => isCall(name, symbol)) : mentions;
  // Every type has a constructor of the same name, so it is the type's name that needs an account.
  const type = symbol.kind === 'constructor' ? symbol.parent : undefined;
  const account = await accountOfUses(analysis, type ?? symbol, mode, type ? [] : uses);
  const names = mentions.filter(({ name }) => !isCall(name, symbol));
  const strings = type ? [] : undecidedIn(account).filter(({ reason }) => reason !== UNCONFIRMED);
  const indirect = only && (await callersByValue(analysis, symbol, { names, strings }, mode));
  const edges = [...uses.map(edgeFrom), ...(indirect?.edges ?? [])];
  // A string that is seen to give a call is in doubt no more.
  const leadsToCall = ({ file, start }: Span) =>
    edges.some(
      ({ certain, how }) => certain && how?.at.file === file && how.kind === 'named' && contains(how.at, start),
    );
  const accounts: Accounts = [strings.some(leadsToCall) ? withUses(account, leadsToCall) : account];
  return { edges, undecided: [], lost: indirect?.lost, accounts };
}

export function edgeFrom({ file, name: { start, end }, certain, via, how }: IncomingUse): Edge {
  const symbol = enclosing(syntaxOutline(file), start) ?? symbolOfFile(file.source);
  return { symbol, sites: [{ file: file.source, start, end }], certain, via, how };
}

/** The files that import the symbol's file, or are loaded with it as one package. */
export async function importedBy({ project, resolver }: Analysis, { file: source }: CodeSymbol): Promise<Edge[]> {
  const module = await project.parse(source);
  if (!module) return [];
  const { family, resolution } = module.language;
  const packageFiles = resolution.sharing === 'folder' ? await project.inFolder(family, path.dirname(source.path)) : [];
  const importers = (await importersOf(resolver, module)).map(({ file, statements }) => ({
    symbol: symbolOfFile(file.source),
    sites: statements.map(({ start, end }) => ({ file: file.source, start, end })),
    certain: true,
  }));
  const others = packageFiles.filter((other) => other !== source);
  return [...others.map((other) => ({ symbol: symbolOfFile(other), sites: [], certain: true })), ...importers];
}

const mayBeValue = ({ role }: Name, { kind }: CodeSymbol) => role === 'read' && isCallable(kind);

/** Whether anything may call the symbol; it stops at the first sign, and asks no server. */
export async function mayBeCalled(analysis: Analysis, symbol: CodeSymbol): Promise<boolean> {
  const { project, resolver } = analysis;
  const named = (symbol.kind === 'constructor' ? symbol.parent : undefined) ?? symbol;
  const family = symbol.declared?.file.language.family;
  if (!family) return symbol.kind !== 'file' && !symbol.isTest;
  if (symbol.declared && isImplicit(symbol.declared)) return true;
  for await (const source of project.eachCandidate(family, { words: [named.name] })) {
    const file = project.index.wordFilter(named.name)(source) ? await project.parse(source) : undefined;
    for (const name of file?.named(named.name) ?? []) {
      if (!file || !(isCall(name, named) || mayBeValue(name, named) || (name.role === 'import' && !name.binds)))
        continue;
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
