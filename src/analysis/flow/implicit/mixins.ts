import { declaredKey, type Declared } from '../../../syntax/parse/parsed-file.js';
import { methodsOf } from './class-hooks.js';
import type { Flow } from '../context.js';

// A class with several bases can take a method from one in place of another's, though neither overrides the other.

/** The subtypes with several bases. They matter only if the project has several members of the name. */
async function combining({ lookups }: Flow, type: Declared, key: string): Promise<Declared[]> {
  if (!type.file.language.resolution.linearized || (await lookups.namesakes(type.file, key)).length < 2) return [];
  return ((await lookups.subtypes(type)) ?? []).filter(({ declaration }) => declaration.bases.length > 1);
}

/** The methods of this name that the subtypes of a type get from their other bases. */
export async function mixedInto(flow: Flow, type: Declared, key: string) {
  const found: { method: Declared; type: Declared }[] = [];
  const own = (await methodsOf(flow, type, key)).map(declaredKey);
  for (const subtype of await combining(flow, type, key))
    for (const method of await methodsOf(flow, subtype, key))
      if (!own.includes(declaredKey(method))) found.push({ method, type: subtype });
  return found;
}

/** The methods that a method hides in those subtypes of its owner that have further bases. */
export async function hiddenByMixin(flow: Flow, method: Declared, owner: Declared) {
  const key = method.declaration.name.text;
  const found: { hidden: Declared; type: Declared }[] = [];
  const isIt = (one: Declared) => declaredKey(one) === declaredKey(method);
  // A search below every class would slow each walk, and a mixin has no base in the project.
  if ((await flow.lookups.ancestors(owner)).size > 1) return found;
  for (const type of await combining(flow, owner, key)) {
    if (!(await methodsOf(flow, type, key)).some(isIt)) continue;
    for (const base of (await flow.lookups.ancestors(type)).values())
      for (const hidden of await methodsOf(flow, base, key)) if (!isIt(hidden)) found.push({ hidden, type });
  }
  return found;
}
