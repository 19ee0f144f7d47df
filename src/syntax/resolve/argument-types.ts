// Chooses an overload whose parameters have exactly the types of the arguments. Any conversion is left to a compiler.
import { outward, type Name } from '../facts.js';
import type { Declared, ParsedFile } from '../parse/parsed-file.js';
import { declared, type Meaning } from './meaning.js';
import { normalType, parameterTypes } from './overloads.js';

const LITERALS: [RegExp, string][] = [
  [/^\d{1,9}$/, 'int'],
  [/^(true|false)$/, 'bool'],
  [/^'(\\.|[^'\\])'$/, 'char'],
  [/^"(\\.|[^"\\])*"$/, 'const char *'],
];
const SIMPLE_ARGUMENT = /^("(\\.|[^"\\])*"|'(\\.|[^'\\])'|&?\w+)(?=\s*[,)])/;

const isTypeParameter = ({ scope, text }: Name) =>
  [...outward(scope)].some(({ bindings }) =>
    bindings?.get(text)?.some((one) => one.is === 'declaration' && one.kind === 'typeParameter'),
  );

/** The written type of the local variable that a name means, if it is declared alone and no template decides its type. */
function typeOfLocal(file: ParsedFile, name: Name): string | undefined {
  const { text } = file.source;
  for (const { bindings, kind } of outward(name.scope)) {
    if (kind !== 'block' && kind !== 'function') return undefined;
    const local = bindings?.get(name.text)?.findLast((one) => one.is === 'declaration' && one.end <= name.start);
    if (local?.is !== 'declaration') continue;
    if (file.namesIn({ start: local.start, end: local.name.start }).some(isTypeParameter)) return undefined;
    const written = text.slice(local.start, local.name.start).replace(/\b(static|constexpr)\b/g, '');
    const isPlain =
      !/[=(]|\bauto\b|,[^>]*$/.test(written) && !/^\s*[[)]?\s*\[/.test(text.slice(local.name.end, local.end));
    return isPlain ? written.replace(/&+\s*$/, '') : undefined;
  }
  return undefined;
}

function typeOfArgument(file: ParsedFile, start: number): string | undefined {
  const written = SIMPLE_ARGUMENT.exec(file.source.text.slice(start, start + 400))?.[0];
  if (written === undefined) return undefined;
  const literal = LITERALS.find(([pattern]) => pattern.test(written));
  if (literal) return literal[1];
  const isAddress = written.startsWith('&');
  const name = file.nameAt(start + Number(isAddress));
  const type = name && typeOfLocal(file, name);
  return type && normalType(isAddress ? `${type}*` : type);
}

/** The overloads that match the call exactly wherever the candidates differ. If there are none, it returns them all. */
export function byArgumentTypes(file: ParsedFile, { call, end }: Name, meaning: Meaning): Meaning {
  const starts = call?.arguments;
  if (!file.language.resolution.exactOverloads || !starts || meaning.is !== 'declared' || meaning.all.length < 2)
    return meaning;
  // Template arguments may rule out an overload that fits.
  if (file.source.text[end] === '<') return meaning;
  const typesAt = (index: number) => meaning.all.map((one) => parameterTypes(one)[index] ?? '');
  const differing = [...starts.keys()].filter((index) => new Set(typesAt(index)).size > 1);
  // Whether a reference that may change its argument is preferred depends on more than the type.
  const isMutable = (type: string) => type.endsWith('& &') || (type.endsWith('&') && !type.startsWith('const '));
  if (differing.length === 0 || differing.some((index) => typesAt(index).some(isMutable))) return meaning;
  const given = new Map(differing.map((index) => [index, typeOfArgument(file, starts[index] ?? 0)]));
  if ([...given.values()].includes(undefined)) return meaning;
  const isExact = (one: Declared) =>
    differing.every((index) => parameterTypes(one)[index]?.replace(/^const ([^*]*) &$/, '$1') === given.get(index));
  return declared(meaning.all.filter(isExact)) ?? meaning;
}
