import { limits } from '../../../base/limits.js';
import { isMember } from '../../../syntax/facts.js';
import type { Declared } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf, type Use } from '../../../syntax/resolve/meaning.js';
import { ownerOf } from '../../../syntax/resolve/types/inheritance.js';
import { isInterface, MethodSets } from '../../../syntax/resolve/types/method-sets.js';
import type { Analysis } from '../../core/analysis.js';
import type { CodeSymbol } from '../../core/code-symbol.js';
import type { Reference } from '../../navigate/references.js';
import { isRuledOut, judgeByReceiver } from './receivers.js';

/**
 * Decides unsure references to a member by the values of their receivers. One becomes certain if some value has the
 * member and none has a namesake, and is dropped if all values are known and none has it.
 */
export async function decidedByValues(analysis: Analysis, symbol: CodeSymbol | undefined, found: Reference[]) {
  const { declared } = symbol ?? {};
  if (!declared || !isMember(declared.declaration)) return found;
  const uses = new Map<Reference, Use>();
  for (const reference of found.filter(({ certain }) => !certain)) {
    const file = await analysis.project.parse(reference.file);
    const name = file?.nameAt(reference.start);
    if (file && name) uses.set(reference, { file, name, certain: false });
  }
  // What a server with types cannot place is declared to be anything, and following it would slow every answer.
  if (uses.size === 0 || (await analysis.serverFor(declared.file.source))?.profile.typed) return found;
  const throughInterfaces = await callsThroughInterfaces(analysis, declared, [...uses.values()]);
  const open = [...uses.values()].filter((use) => !throughInterfaces.has(use));
  const same = declarationsOf(await analysis.resolver.meaningOf(declared.file, declared.declaration.name));
  const verdicts = await judgeByReceiver(analysis, [declared, ...same], open, limits.flowSteps);
  return found.flatMap((reference) => {
    const use = uses.get(reference);
    if (use && throughInterfaces.has(use)) return [{ ...reference, certain: true }];
    const verdict = use && verdicts.get(use);
    if (verdict?.isUse) return [{ ...reference, certain: !verdict.isOther }];
    // Where types are written, a name can mean a member that none of its values has.
    return declared.file.language.resolution.untypedVariables && isRuledOut(verdict) ? [] : [reference];
  });
}

/** Where types fit interfaces by their methods, a use of an interface's method is a use of each method that fits it. */
async function callsThroughInterfaces(
  { resolver }: Analysis,
  method: Declared,
  uses: readonly Use[],
): Promise<Set<Use>> {
  const owner = method.file.language.resolution.implicitInterfaces && (await ownerOf(resolver, method));
  const [methodSets, found] = [new MethodSets(resolver), new Set<Use>()];
  for (const use of owner ? uses : []) {
    const [meant] = declarationsOf(await resolver.meaningOf(use.file, use.name));
    const wanted = meant && (await ownerOf(resolver, meant));
    if (owner && wanted && isInterface(wanted) && (await methodSets.satisfies(owner, wanted)) === 'yes') found.add(use);
  }
  return found;
}
