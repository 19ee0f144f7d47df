// A named argument means a parameter of the function that is called, or a field of the type that is.
import { isCallable, isType } from '../../protocol/kinds.js';
import { isInParameters, type Name } from '../../syntax/facts.js';
import type { Declared, ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { Supertype } from '../../syntax/resolve/context.js';
import { declarationsOf, UNKNOWN, type Use } from '../../syntax/resolve/meaning.js';
import { allSupertypes, ownerOf } from '../../syntax/resolve/types/inheritance.js';
import { textOf, type Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { hasTrait, isMemberSymbol, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { conventionsOf, matchesConvention } from '../core/conventions.js';
import { tracedUses } from '../navigate/references.js';

/** Whether a word that is no name to the grammar stands where an argument's name does. */
export const isNamedArgument = (file: ParsedFile, { start, end }: Span) =>
  !file.nameAt(start) &&
  !file.isInProse(start) &&
  (file.calleeTaking(start) !== undefined || /^\s*=/.test(file.source.text.slice(end, end + 9)));

const takerOf = ({ declared }: CodeSymbol): Declared | undefined =>
  declared?.declaration.scope.declaration && {
    file: declared.file,
    declaration: declared.declaration.scope.declaration,
  };

/** The names by which code calls a function or passes it on. A constructor goes by its type's name too. */
async function mentionsOf(analysis: Analysis, taker: Declared): Promise<Use[]> {
  const type = taker.declaration.kind === 'constructor' ? await ownerOf(analysis.resolver, taker) : undefined;
  const uses = await tracedUses(analysis, taker);
  return type ? [...uses.filter(({ certain }) => certain), ...(await tracedUses(analysis, type))] : uses;
}

const spreads = ({ file, name: { end, call } }: Use) =>
  /[(,]\s*\*\*/.test(file.source.text.slice(end, call?.end ?? end));

/** Whether calls that do not name the function can give it arguments: it is used as a value, or called with `**`. */
async function isCalledIndirectly(analysis: Analysis, symbol: CodeSymbol): Promise<boolean> {
  const taker = takerOf(symbol);
  if (!taker) return true;
  const { kind, name } = taker.declaration;
  if (kind !== 'constructor' && matchesConvention(analysis, symbol.file, 'entryPoints', name.text)) return true;
  return (await mentionsOf(analysis, taker)).some((use) => use.name.role === 'read' || spreads(use));
}

/** Whether a place is a whole string that may be a key in what some call spreads into the parameter's function. */
export async function mayBeSpreadKey(
  analysis: Analysis,
  parameter: CodeSymbol,
  file: ParsedFile,
  { start, end }: Span,
) {
  const taker = takerOf(parameter);
  const { text } = file.source;
  const isWhole = /['"]/.test(text.charAt(end)) && text[start - 1] === text[end] && file.isInProse(start);
  if (!taker || !isWhole) return false;
  return analysis.once('is spread', taker.declaration, async () => (await mentionsOf(analysis, taker)).some(spreads));
}

/** A field that a method assigns takes no argument, unless its class or a base sets fields by their names. */
async function takesNoArgument(analysis: Analysis, symbol: CodeSymbol): Promise<boolean> {
  const { nameLookups } = conventionsOf(analysis, symbol.file);
  const { declared } = symbol;
  const isAssigned = declared && hasTrait(symbol, 'member') && !hasTrait(symbol, 'parameter');
  const owner = isAssigned && nameLookups !== undefined ? await ownerOf(analysis.resolver, declared) : undefined;
  if (!owner) return false;
  const bases = await allSupertypes(analysis.resolver, owner);
  const isOpaque = ({ meaning, type }: Supertype) =>
    meaning.is !== 'declared' && !matchesConvention(analysis, symbol.file, 'plainBases', type.name.text);
  const types = [owner, ...bases.flatMap(({ meaning }) => declarationsOf(meaning))];
  return !bases.some(isOpaque) && !types.some((type) => new RegExp(nameLookups ?? '').test(textOf(symbolOf(type))));
}

/** How an argument with the symbol's name may reach it from this call. Undefined if it cannot. */
export async function wayOfArgument(
  analysis: Analysis,
  symbol: CodeSymbol,
  file: ParsedFile,
  callee: Name | undefined,
): Promise<'directly' | 'passed on' | undefined> {
  const isMember = isMemberSymbol(symbol);
  // A mock or a plain namespace takes its members as arguments, and may stand for any value.
  const { openTypes } = file.language.resolution;
  if (isMember && callee && openTypes !== undefined && new RegExp(openTypes).test(callee.text)) return 'directly';
  if (isMember && (isCallable(symbol.kind) || (await takesNoArgument(analysis, symbol)))) return undefined;
  const meaning = callee ? await analysis.resolver.meaningOf(file, callee) : UNKNOWN;
  const declaration = symbol.declared?.declaration.scope.declaration;
  const owners = symbol.path.length > 1 ? symbol.path.slice(0, -1) : (declaration?.path ?? []);
  const isOfConstructor = declaration?.kind === 'constructor';
  const isOfPlainFunction = !isMember && declaration && isCallable(declaration.kind) && !isOfConstructor;
  const isIndirect = async () => !isMember && (await isCalledIndirectly(analysis, symbol));
  if (meaning.is !== 'declared') {
    // Any instance leads to its class, and so to the constructor.
    const isNamed = callee
      ? isMember || callee.receiver === undefined || owners.includes(callee.text) || callee.keyword
      : isOfConstructor;
    return isNamed || (isOfConstructor && meaning.is === 'unknown') || (await isIndirect()) ? 'directly' : undefined;
  }
  const isCalledByType = matchesConvention(analysis, symbol.file, 'entryPoints', declaration?.name.text ?? '');
  const mayBeOwner = ({ declaration: { name, kind, bases, body } }: Declared) =>
    !(isOfPlainFunction && isType(kind) && !isCalledByType) &&
    (owners.includes(name.text) || bases.length > 0 || !body);
  if (meaning.all.some(mayBeOwner)) return 'directly';
  const takesIt = ({ declaration: { body, kind } }: Declared) =>
    isType(kind) || body?.bindings?.get(symbol.name)?.some((one) => one.is === 'declaration' && isInParameters(one));
  return !meaning.all.every(takesIt) && (await isIndirect()) ? 'passed on' : undefined;
}
