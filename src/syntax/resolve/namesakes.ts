// Chooses, among declarations of one name, those that a use can mean.
import { inOneSpace, type Name } from '../facts.js';
import { declared, type Meaning } from './meaning.js';
import type { Declared, ParsedFile } from '../parse/parsed-file.js';

/** Undefined if the name can mean none of the declarations. */
export function inSpaceOf(name: Name, meaning: Meaning | undefined): Meaning | undefined {
  if (meaning?.is !== 'declared') return meaning;
  if (name.space !== undefined) return declared(meaning.all.filter((one) => inOneSpace(one.declaration.name, name)));
  if (meaning.all.length === 1) return meaning;
  return declared(meaning.all.filter(({ declaration }) => !declaration.traits.includes('yields'))) ?? meaning;
}

/** The overloads that take as many arguments as the call passes. Undefined if none does. */
export function byArity(file: ParsedFile, name: Name, meaning: Meaning | undefined): Meaning | undefined {
  const count = name.call?.arguments?.length;
  if (!file.language.resolution.overloading || count === undefined || meaning?.is !== 'declared') return meaning;
  const fits = ({ declaration: { arity } }: Declared) => !arity || (arity[0] <= count && count <= arity[1]);
  const most = new Set(meaning.all.filter(fits).map(({ declaration }) => declaration.arity?.[1]));
  // A definition omits the defaults that its prototype gives, so it goes with the prototype.
  return declared(meaning.all.filter(({ declaration }) => most.has(declaration.arity?.[1])));
}
