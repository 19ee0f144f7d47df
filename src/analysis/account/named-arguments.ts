// A named argument means a parameter of the function that is called, or a field of the type that is.
import { isCallable, isType } from '../../protocol/kinds.js';
import { isInParameters, type Name } from '../../syntax/facts.js';
import type { Declared, ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { Supertype } from '../../syntax/resolve/context.js';
import { declarationsOf } from '../../syntax/resolve/meaning.js';
import { allSupertypes, ownerOf } from '../../syntax/resolve/types/inheritance.js';
import { textOf } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { hasTrait, isMemberSymbol, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { conventionsOf, matchesConvention } from '../core/conventions.js';
import { tracedUses } from '../navigate/references.js';

/** Whether calls that do not name the function can give it arguments: it is used as a value, or called with `**`. */
async function isCalledIndirectly(analysis: Analysis, taker: Declared): Promise<boolean> {
  return (await tracedUses(analysis, taker)).some(({ file, name: { role, end, call } }) =>
    call ? /[(,]\s*\*\*/.test(file.source.text.slice(end, call.end)) : role === 'read',
  );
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
  callee: Name,
): Promise<'directly' | 'passed on' | undefined> {
  if (await takesNoArgument(analysis, symbol)) return undefined;
  const meaning = await analysis.resolver.meaningOf(file, callee);
  const isMember = isMemberSymbol(symbol);
  const declaration = symbol.declared?.declaration.scope.declaration;
  const taker = symbol.declared && declaration && { file: symbol.declared.file, declaration };
  const owners = symbol.path.length > 1 ? symbol.path.slice(0, -1) : (declaration?.path ?? []);
  const isOfPlainFunction = !isMember && taker && isCallable(declaration.kind) && declaration.kind !== 'constructor';
  const isIndirect = async () => isOfPlainFunction && (await isCalledIndirectly(analysis, taker));
  if (meaning.is !== 'declared') {
    const isNamed = isMember || callee.receiver === undefined || owners.includes(callee.text) || callee.keyword;
    return isNamed || (await isIndirect()) ? 'directly' : undefined;
  }
  const mayBeOwner = ({ declaration: { name, kind, bases, body } }: Declared) =>
    !(isOfPlainFunction && isType(kind)) && (owners.includes(name.text) || bases.length > 0 || !body);
  if (meaning.all.some(mayBeOwner)) return 'directly';
  const takesIt = ({ declaration: { body, kind } }: Declared) =>
    isType(kind) || body?.bindings?.get(symbol.name)?.some((one) => one.is === 'declaration' && isInParameters(one));
  return !meaning.all.every(takesIt) && (await isIndirect()) ? 'passed on' : undefined;
}
