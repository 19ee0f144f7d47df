// Where types fit each other by shape, a value can be given as a type that it never names. No server's search sees that.
import { isType } from '../../protocol/kinds.js';
import { nearestScope } from '../../syntax/extract/scopes.js';
import { isMember, type Declaration, type Name, type Scope } from '../../syntax/facts.js';
import type { Declared, ParsedFile } from '../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath } from '../../syntax/resolve/meaning.js';
import { ownerOf } from '../../syntax/resolve/types/inheritance.js';
import { isLiteral, literalOfKey, outermostLiteral } from '../../syntax/resolve/uses/keys.js';
import type { Analysis } from '../core/analysis.js';
import { headOf, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { conventionsOf, matchesConvention } from '../core/conventions.js';

/** Whatever has members: a type with or without a name, a literal, or a module. */
export interface Shape {
  file: ParsedFile;
  scope: Scope;
  type?: Declared;
}

export const shapeOfType = (type: Declared): Shape => ({
  file: type.file,
  scope: type.declaration.body ?? type.declaration.scope,
  type,
});

/** The shape to which a name gives a member. */
export async function shapeAt({ resolver }: Analysis, file: ParsedFile, name: Name): Promise<Shape | undefined> {
  const literal = literalOfKey(file, name);
  const { binds: declaration } = name;
  if (literal || declaration?.is !== 'declaration') return literal && { file, scope: literal };
  if (!isMember(declaration)) return undefined;
  const type = await ownerOf(resolver, { file, declaration });
  return type ? shapeOfType(type) : declaration.owner ? undefined : { file, scope: declaration.scope };
}

/** The members that are written in a shape or, for a function with a prototype, beside it. */
function membersOf({ file, scope, type }: Shape): Declaration[] {
  const name = type?.declaration.name.text;
  const all =
    type && !isType(type.declaration.kind)
      ? file.facts.declarations.filter(({ owner }) => owner?.name.text === name)
      : Array.from(scope.bindings ?? [], ([, [first]]) => first).filter((one) => one?.is === 'declaration');
  return all.filter(({ kind }) => kind !== 'constructor' && kind !== 'typeParameter');
}

const keysOf = ({ file, scope }: Shape) =>
  file
    .namesIn(scope)
    .flatMap((name) => (literalOfKey(file, name) === scope && name.text !== '__proto__' ? [name.text] : []));

/** The names that a value must have to be given as this shape. Undefined if nothing else can fit it. */
export function requiredBy(analysis: Analysis, shape: Shape): string[] | undefined {
  if (isLiteral(shape.scope)) return keysOf(shape);
  const { file } = shape;
  const { structuralTypes } = conventionsOf(analysis, file.source);
  const required: string[] = [];
  for (const member of membersOf(shape)) {
    const { text, end } = member.name;
    const head = headOf(symbolOf({ file, declaration: member }));
    if (/\bstatic\b/.test(head)) continue;
    // A private member makes a type fit nothing but itself.
    if (structuralTypes && matchesConvention(analysis, file.source, 'privateModifiers', head + text)) return undefined;
    if (file.source.text[end] !== '?') required.push(text);
  }
  return required;
}

/** Whether a shape has all of these members. It is `maybe` if it gets members from something that lsap cannot read. */
export async function hasAll(analysis: Analysis, shape: Shape, names: readonly string[]): Promise<boolean | 'maybe'> {
  const { file, scope, type } = shape;
  const { members } = analysis.resolver;
  const own = isLiteral(scope) ? keysOf(shape) : Array.from(scope.bindings ?? [], ([text]) => text);
  let verdict: true | 'maybe' = true;
  for (const text of names.filter((one) => !own.includes(one))) {
    const found = type && (await members.of({ is: 'declared', all: [type] }, text, file, new LookupPath()));
    if (found?.is === 'declared') continue;
    const bases = type ? await members.supertypes(type, new LookupPath()) : [];
    const isComputed = ({ declaration }: Declared) => declaration.body?.kind !== 'class';
    const isOpen = isLiteral(scope)
      ? file.source.text.slice(scope.start, scope.end).includes('...')
      : found !== undefined || bases.some(({ meaning }) => declarationsOf(meaning).some(isComputed));
    if (!isOpen) return false;
    verdict = 'maybe';
  }
  return verdict;
}

const UNTYPED_VARIABLE = /\b(const|let|var)\s+[\w$]+\s*=[\s[]*$/;
const CAST = /^[\s\]]*(satisfies|as(?!\s+const))\b/;

/** Whether a literal gets no type from its place: it is the value of a variable, or a result, whose type is not written. */
function hasOwnType({ source: { text } }: ParsedFile, literal: Scope): boolean {
  const { start, end } = outermostLiteral(literal);
  const before = text.slice(Math.max(0, start - 120), start);
  if (CAST.test(text.slice(end, end + 40))) return false;
  if (!/\breturn\s*$/.test(before)) return UNTYPED_VARIABLE.test(before);
  const { declaration } = nearestScope(literal, ({ kind }) => kind === 'function');
  return declaration !== undefined && /\)\s*(=>\s*)?$/.test(text.slice(declaration.start, declaration.bodyStart));
}

/** Whether a namesake belongs to a literal that has every member which the symbol's type requires. */
export async function mayFitByShape(analysis: Analysis, symbol: CodeSymbol, other: ParsedFile, name: Name) {
  const { declared, file } = symbol;
  const wanted = declared?.declaration.scope;
  if (!declared || !conventionsOf(analysis, file).structuralTypes || wanted?.kind !== 'class' || isLiteral(wanted))
    return false;
  if (other.language.family !== declared.file.language.family || symbol.kind === 'constructor') return false;
  const given = literalOfKey(other, name);
  if (!given || !hasOwnType(other, given)) return false;
  const required = requiredBy(analysis, { file: declared.file, scope: wanted });
  return required !== undefined && (await hasAll(analysis, { file: other, scope: given }, required)) === true;
}
