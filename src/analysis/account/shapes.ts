// Where types fit each other by shape, a value can be given as a type that it never names. No server's search sees that.
import { nearestScope } from '../../syntax/extract/scopes.js';
import { isMember, type Declaration, type Name, type Scope } from '../../syntax/facts.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { Analysis } from '../core/analysis.js';
import { headOf, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { conventionsOf, matchesConvention } from '../core/conventions.js';

const UNTYPED_VARIABLE = /\b(const|let|var)\s+[\w$]+\s*=[\s[]*$/;
const CAST = /^[\s\]]*(satisfies|as(?!\s+const))\b/;

const isLiteral = (scope: Scope | undefined) => scope?.kind === 'class' && scope.transparent === true;

/** Whether a literal gets no type from its place: it is the value of a variable, or a result, whose type is not written. */
function hasOwnType({ source: { text } }: ParsedFile, literal: Scope): boolean {
  const { start, end } = nearestScope(literal, ({ parent }) => !isLiteral(parent));
  const before = text.slice(Math.max(0, start - 120), start);
  if (CAST.test(text.slice(end, end + 40))) return false;
  if (!/\breturn\s*$/.test(before)) return UNTYPED_VARIABLE.test(before);
  const { declaration } = nearestScope(literal, ({ kind }) => kind === 'function');
  return declaration !== undefined && /\)\s*(=>\s*)?$/.test(text.slice(declaration.start, declaration.bodyStart));
}

/** The class or the literal that this name gives a member. */
function ownerOfKey({ source }: ParsedFile, { binds, scope, receiver, shorthand, end }: Name): Scope | undefined {
  if (binds) return binds.is === 'declaration' && isMember(binds) ? binds.scope : undefined;
  const isKey = shorthand === true || (receiver === null && /^\s*:/.test(source.text.slice(end, end + 9)));
  return isKey && isLiteral(scope) ? scope : undefined;
}

/** Whether a namesake belongs to a literal that has every member which the symbol's type requires. */
export function mayFitByShape(analysis: Analysis, symbol: CodeSymbol, other: ParsedFile, name: Name) {
  const { declared, file } = symbol;
  const [wanted, given] = [declared?.declaration.scope, ownerOfKey(other, name)];
  if (!declared || !conventionsOf(analysis, file).structuralTypes || wanted?.kind !== 'class' || isLiteral(wanted))
    return false;
  if (other.language.family !== declared.file.language.family || symbol.kind === 'constructor') return false;
  if (!given || !isLiteral(given) || !hasOwnType(other, given)) return false;

  const members = Array.from(wanted.bindings ?? [], ([, [first]]) => first).filter(
    (one): one is Declaration => one?.is === 'declaration' && !['constructor', 'typeParameter'].includes(one.kind),
  );
  for (const member of members) {
    const { text, end } = member.name;
    const head = headOf(symbolOf({ file: declared.file, declaration: member }));
    if (/\bstatic\b/.test(head)) continue;
    // A private member makes a type fit nothing but itself.
    if (text.startsWith('#') || matchesConvention(analysis, file, 'privateModifiers', head + text)) return false;
    if (file.text[end] !== '?' && !other.named(text).some((key) => ownerOfKey(other, key) === given)) return false;
  }
  return true;
}
