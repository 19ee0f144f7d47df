import { placeInDocTest, unreadBase } from '../../../analysis/account/unnamed-uses.js';
import type { Analysis } from '../../../analysis/core/analysis.js';
import { isMemberSymbol, symbolKey, symbolOf, type CodeSymbol } from '../../../analysis/core/code-symbol.js';
import { conventionsOf, isTest, matchesConvention } from '../../../analysis/core/conventions.js';
import { declarationsNamed } from '../../../analysis/navigate/definitions.js';
import { isCallable } from '../../../protocol/kinds.js';
import type { Declaration } from '../../../syntax/facts.js';
import type { Declared } from '../../../syntax/parse/parsed-file.js';
import { LookupPath } from '../../../syntax/resolve/meaning.js';
import { allSupertypes, ownerOf } from '../../../syntax/resolve/types/inheritance.js';
import type { Span } from '../../../workspace/text/source-file.js';
import type { Leftover } from '../../plan/plan.js';
import type { Signature } from '../read/marks.js';
import { decoratorsBefore, decoratorsOf } from '../read/parameters.js';
import { matches, type SignatureRules } from '../read/rules.js';
import type { Family } from '../search/family.js';
import { covers } from '../../../workspace/text/source-file.js';

// Code that may call the function, or stand in for it, without a use of its name that the search could find.

const at = ({ file, start, end }: Span, detail: string): Leftover => ({ file, start, end, reason: 'unsafe', detail });

const membersOf = ({ body }: Declaration) =>
  Array.from(body?.bindings ?? [], ([, [first]]) => first).filter(
    (one): one is Declaration => one?.is === 'declaration' && one.kind !== 'typeParameter',
  );

function isStructural(analysis: Analysis, { file, declaration }: Declared, rules: SignatureRules): boolean {
  if (declaration.kind === 'interface') return conventionsOf(analysis, file.source).structuralTypes === true;
  return declaration.bases.some(({ type }) => type.name.text === rules.protocolBase);
}

/** Whether a type has every member that an interface requires, and so may be given as one without naming it. */
async function fits(analysis: Analysis, type: Declared, wanted: Declared): Promise<boolean> {
  for (const { name } of membersOf(wanted.declaration)) {
    if (wanted.file.source.text[name.end] === '?') continue;
    const member = await analysis.resolver.members.of(
      { is: 'declared', all: [type] },
      name.text,
      type.file,
      new LookupPath(),
    );
    if (member?.is !== 'declared') return false;
  }
  return true;
}

async function lookalikes(analysis: Analysis, { members }: Family, rules: SignatureRules): Promise<Leftover[]> {
  const found: Leftover[] = [];
  const own = members.flatMap((one) => (isMemberSymbol(one) && one.kind !== 'constructor' ? (one.declared ?? []) : []));
  const [first] = own;
  const known = new Set(members.map(symbolKey));
  const owners = await Promise.all(own.map((one) => ownerOf(analysis.resolver, one)));
  for (const other of first ? await declarationsNamed(analysis, first.file, first.declaration.name.text, true) : []) {
    const theirs = known.has(symbolKey(symbolOf(other))) ? undefined : await ownerOf(analysis.resolver, other);
    for (const mine of theirs ? owners : []) {
      if (!mine || !theirs) continue;
      const isAlike =
        (isStructural(analysis, mine, rules) && (await fits(analysis, theirs, mine))) ||
        (isStructural(analysis, theirs, rules) && (await fits(analysis, mine, theirs)));
      if (!isAlike) continue;
      found.push(
        at(
          symbolOf(other).nameSpan,
          `${theirs.declaration.name.text} and ${mine.declaration.name.text} fit by their members, so one may be given as the other`,
        ),
      );
      break;
    }
  }
  return found;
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
  const siblings = membersOf(owner.declaration);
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

function oddDecorator(written: readonly string[], { plainDecorators }: SignatureRules): string | undefined {
  const odd = written.find((one) => !matches(plainDecorators, one));
  return odd && `the decorator ${/^[^(\s]*/.exec(odd)?.[0] ?? ''} may call it, or change its parameters`;
}

/** A function in a typed place has to fit a type that the search does not lead to, unless that type is in the family. */
function hasForeignContract(signature: Signature, { signatures }: Family): boolean {
  const { marks } = signature;
  const isBetween = (contract: Span | Omit<Span, 'file'>) =>
    marks.all('deferred').some((one) => covers(contract, one) && covers(one, signature) && one.start < signature.start);
  const isBound = marks.all('contract').some((contract) => covers(contract, signature) && !isBetween(contract));
  return isBound && signatures.every(({ body }) => body);
}

/** These matter only for a change that existing calls would notice. */
export async function unseenCallers(analysis: Analysis, family: Family, rules: SignatureRules): Promise<Leftover[]> {
  const found = await lookalikes(analysis, family, rules);
  const add = (place: Span, detail: string | undefined) => detail !== undefined && found.push(at(place, detail));
  for (const symbol of family.members) add(symbol.nameSpan, await unnamedUse(analysis, symbol, rules));
  for (const symbol of [...family.members, ...family.types]) {
    const example = await placeInDocTest(analysis, symbol);
    if (example)
      add(
        { ...example, end: example.start + symbol.name.length },
        'a doc test may call it, and lsap does not change those',
      );
  }
  for (const signature of family.signatures) {
    const place = { ...(signature.names[0] ?? signature), file: signature.marks.source };
    add(place, oddDecorator(decoratorsOf(signature), rules));
    if (hasForeignContract(signature, family)) add(place, 'it may have to fit a type that is declared elsewhere');
    const type = family.types[0];
    const before =
      rules.classValues && type?.file === place.file ? decoratorsBefore(signature.marks, type.nameSpan.start) : [];
    if (type)
      add(
        type.nameSpan,
        oddDecorator(
          before.map((one) => signature.marks.text(one)),
          rules,
        ),
      );
  }
  return found;
}
