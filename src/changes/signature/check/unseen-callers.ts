import { counterpartsOf } from '../../../analysis/account/counterparts.js';
import { joinAccounts } from '../../../analysis/core/account.js';
import { placeInDocTest, unreadBase } from '../../../analysis/account/unnamed-uses.js';
import type { Analysis } from '../../../analysis/core/analysis.js';
import { isMemberSymbol, type CodeSymbol } from '../../../analysis/core/code-symbol.js';
import { isTest, matchesConvention } from '../../../analysis/core/conventions.js';
import { isCallable } from '../../../protocol/kinds.js';
import { declarationsOf } from '../../../syntax/resolve/meaning.js';
import { allSupertypes, ownerOf } from '../../../syntax/resolve/types/inheritance.js';
import { covers, spanKey, type Extent, type Span } from '../../../workspace/text/source-file.js';
import type { Leftover } from '../../plan/plan.js';
import type { Marks, Signature } from '../read/marks.js';
import { decoratorExtents, decoratorsBefore, isRest, parametersOf } from '../read/parameters.js';
import { matches, type SignatureRules } from '../read/rules.js';
import type { Family } from '../search/family.js';
import { importsLibrary } from '../read/libraries.js';
import { marksAt } from '../search/uses.js';

// Code that may call the function, or stand in for it, without a use of its name that the search could find.

const at = ({ file, start, end }: Span, detail: string): Leftover => ({ file, start, end, reason: 'unsafe', detail });

function arityOf(signature: Signature): [least: number, most: number] {
  const { all } = parametersOf(signature);
  return [all.filter((one) => !one.isOptional && !isRest(one)).length, all.some(isRest) ? Infinity : all.length];
}

/** Where the number of arguments must be right, two functions can replace each other only if some call fits both. */
function takeAsMany(one: Signature, other: Signature): boolean {
  const [[least, most], [otherLeast, otherMost]] = [arityOf(one), arityOf(other)];
  return least <= otherMost && otherLeast <= most;
}

/** The namesakes that may be given in a member's place, or the other way round, such as a test's double. */
export async function lookalikes(analysis: Analysis, { members, accounts, signatures }: Family): Promise<Leftover[]> {
  const uses = joinAccounts(accounts).filter(({ verdict }) => verdict === 'use' || verdict === 'undecided');
  const known = new Set([...members.map(({ nameSpan }) => nameSpan), ...uses].map(spanKey));
  const found: Span[] = [];
  for (const member of members)
    found.push(...(await counterpartsOf(analysis, member, (place) => known.has(spanKey(place)))));
  const kept: Leftover[] = [];
  for (const place of found) {
    const marks = await marksAt(analysis, place);
    const theirs = marks?.rules.omitted === undefined ? (marks?.signaturesAt(place.start) ?? []) : [];
    if (theirs.length === 0 || theirs.some((one) => signatures.some((other) => takeAsMany(one, other))))
      kept.push(at(place, 'the two types fit by their members, so one may be given as the other'));
  }
  return kept;
}

/** Why something that never names a member may call or implement it. */
async function unnamedUse(analysis: Analysis, symbol: CodeSymbol, rules: SignatureRules): Promise<string | undefined> {
  const { declared, file, name, kind } = symbol;
  if (
    isTest(analysis, symbol) ||
    matchesConvention(analysis, file, 'injected', file.text.slice(symbol.start, symbol.nameSpan.start))
  )
    return 'the test runner chooses its arguments';
  const isKnown =
    matchesConvention(analysis, file, 'entryPoints', name) ||
    (isMemberSymbol(symbol) && matchesConvention(analysis, file, 'builtInMembers', name));
  if (isKnown && kind !== 'constructor') return 'the language or a library may call it by its name';
  const owner = declared && (await ownerOf(analysis.resolver, declared));
  const bases = owner ? await allSupertypes(analysis.resolver, owner) : [];
  const unread = bases.flatMap(({ meaning, type }) => (meaning.is === 'declared' ? [] : [type.name.text]));
  const lacksIt = (base: string) =>
    matchesConvention(analysis, file, 'plainBases', base) ||
    Object.entries(rules.libraryMembers ?? {}).some(
      ([type, members]) => matches(type, base) && !matches(members, name),
    );
  const isOwn =
    matchesConvention(analysis, file, 'classPrivateNames', name) ||
    (unread.length > 0 && rules.libraryMembers !== undefined && unread.every(lacksIt));
  const base = isOwn ? undefined : await unreadBase(analysis, symbol);
  if (base) return `it may override a member of ${base}, which lsap cannot read`;
  if (!owner) return undefined;
  const maker = kind === 'constructor' ? unread.find((one) => matches(rules.constructingBases, one)) : undefined;
  if (maker !== undefined) return `the language or a library makes the instances of a subclass of ${maker}`;
  const siblings = owner.file.declaredIn(owner.declaration).filter(({ scope }) => scope === owner.declaration.body);
  if (kind === 'constructor' && siblings.some((one) => one.name.text === rules.pairedConstructor))
    return `${rules.pairedConstructor ?? ''} gets the same arguments`;
  const abstract = siblings.filter((one) => isCallable(one.kind) && one.bodyStart === undefined);
  const isFunctional =
    owner.declaration.kind === 'interface' && abstract.length === 1 && abstract[0] === declared.declaration;
  const mayHaveLambdas =
    isFunctional &&
    rules.lambdas !== undefined &&
    (await analysis.project.anyMatches(owner.file.language.family, new RegExp(rules.lambdas)));
  return mayHaveLambdas ? 'a lambda may implement it' : undefined;
}

/** Whether a decorator is a function of the workspace, in a file that never asks for the names of parameters. */
async function ignoresNames(analysis: Analysis, { file, rules }: Marks, decorator: Extent): Promise<boolean> {
  const end =
    decorator.start + (/^[^(]*/.exec(file.source.text.slice(decorator.start, decorator.end))?.[0].length ?? 0);
  const name = file.namesIn({ start: decorator.start, end }).at(-1);
  const meant = name ? declarationsOf(await analysis.resolver.meaningOf(file, name)) : [];
  for (const { file: home, declaration } of meant) {
    if (declaration.kind !== 'function' || matches(rules.introspection, home.source.text)) return false;
    // It may hand the function to a framework, which may ask.
    if (await importsLibrary(analysis, home)) return false;
  }
  return meant.length > 0;
}

async function oddDecorator(analysis: Analysis, marks: Marks, decorators: readonly Extent[], onlyIdleNames: boolean) {
  for (const one of decorators) {
    const text = marks.text(one);
    if (matches(marks.rules.plainDecorators, text) || (onlyIdleNames && (await ignoresNames(analysis, marks, one))))
      continue;
    return `the decorator ${/^[^(\s]*/.exec(text)?.[0] ?? ''} may call it, or change its parameters`;
  }
  return undefined;
}

/** A function in a typed place has to fit a type that the search does not lead to, unless that type is in the family. */
function hasForeignContract(signature: Signature, { signatures }: Family): boolean {
  const { marks } = signature;
  const isBetween = (contract: Span | Omit<Span, 'file'>) =>
    marks.all('deferred').some((one) => covers(contract, one) && covers(one, signature) && one.start < signature.start);
  const isBound = marks.all('contract').some((contract) => covers(contract, signature) && !isBetween(contract));
  return isBound && signatures.every(({ body }) => body);
}

/**
 * These matter only for a change that existing calls would notice. With `onlyIdleNames`, it changes only names by which
 * nothing in the workspace passes an argument.
 */
export async function unseenCallers(analysis: Analysis, family: Family, rules: SignatureRules, onlyIdleNames: boolean) {
  const found: Leftover[] = [];
  const add = (place: Span, detail: string | undefined) => detail !== undefined && found.push(at(place, detail));
  for (const symbol of family.members) add(symbol.nameSpan, await unnamedUse(analysis, symbol, rules));
  for (const symbol of onlyIdleNames ? [] : [...family.members, ...family.types]) {
    const example = await placeInDocTest(analysis, symbol);
    if (example)
      add(
        { ...example, end: example.start + symbol.name.length },
        'a doc test may call it, and lsap does not change those',
      );
  }
  for (const signature of family.signatures) {
    const { marks } = signature;
    const place = { ...(signature.names[0] ?? signature), file: marks.source };
    add(place, await oddDecorator(analysis, marks, decoratorExtents(signature), onlyIdleNames));
    if (hasForeignContract(signature, family)) add(place, 'it may have to fit a type that is declared elsewhere');
    const type = family.types[0];
    const before = rules.classValues && type?.file === place.file ? decoratorsBefore(marks, type.nameSpan.start) : [];
    if (type) add(type.nameSpan, await oddDecorator(analysis, marks, before, onlyIdleNames));
  }
  return found;
}
