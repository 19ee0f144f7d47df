import { flowRulesOf } from '../../syntax/flow/rules.js';
import type { Declared } from '../../syntax/parse/parsed-file.js';
import { declarationsOf } from '../../syntax/resolve/meaning.js';
import { allSupertypes } from '../../syntax/resolve/types/inheritance.js';
import { contains, textOf, type Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { symbolOf } from '../core/code-symbol.js';

// Ways in which code gets a class that nothing names, through one of its bases.

const basesOf = async ({ resolver }: Analysis, type: Declared) =>
  (await allSupertypes(resolver, type)).flatMap(({ meaning }) => declarationsOf(meaning));

/** The places that ask one of a class's bases for its subclasses. */
export async function listingsOf(analysis: Analysis, type: Declared): Promise<Span[]> {
  const { family } = type.file.language;
  const { subclassesMember } = flowRulesOf(type.file.language);
  const bases = subclassesMember === undefined ? [] : await basesOf(analysis, type);
  if (subclassesMember === undefined || bases.length === 0) return [];
  return (await analysis.project.containing(family, subclassesMember)).flatMap((file) =>
    file
      .named(subclassesMember)
      .filter(({ receiver, start }) =>
        bases.some(
          ({ file: own, declaration }) =>
            receiver?.name.text === declaration.name.text || (own === file && contains(declaration, start)),
        ),
      )
      .map(({ start, end }) => ({ file: file.source, start, end })),
  );
}

/** Whether a base lists its subclasses, or hears of each one when it is declared. */
export async function isCollected(analysis: Analysis, type: Declared): Promise<boolean> {
  const { subclassHooks } = flowRulesOf(type.file.language);
  const bases = subclassHooks === undefined ? [] : await basesOf(analysis, type);
  const hasHook = bases.some((base) => new RegExp(subclassHooks ?? '').test(textOf(symbolOf(base))));
  return hasHook || (await listingsOf(analysis, type)).length > 0;
}
