// Chooses, among declarations of one name, those that a use can mean.
import { inOneSpace, type Name } from '../facts.js';
import { declared, type Meaning } from './meaning.js';

/** Undefined if the name can mean none of the declarations. */
export function inSpaceOf(name: Name, meaning: Meaning | undefined): Meaning | undefined {
  if (meaning?.is !== 'declared') return meaning;
  if (name.space !== undefined) return declared(meaning.all.filter((one) => inOneSpace(one.declaration.name, name)));
  if (meaning.all.length === 1) return meaning;
  return declared(meaning.all.filter(({ declaration }) => !declaration.traits.includes('yields'))) ?? meaning;
}
