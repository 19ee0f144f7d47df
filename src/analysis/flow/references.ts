import { limits } from '../../base/limits.js';
import { isMember } from '../../syntax/facts.js';
import { declarationsOf, type Use } from '../../syntax/resolve/meaning.js';
import type { Analysis } from '../core/analysis.js';
import type { CodeSymbol } from '../core/code-symbol.js';
import type { Reference } from '../navigate/references.js';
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
  const same = declarationsOf(await analysis.resolver.meaningOf(declared.file, declared.declaration.name));
  const verdicts = await judgeByReceiver(analysis, [declared, ...same], [...uses.values()], limits.flowSteps);
  return found.flatMap((reference) => {
    const use = uses.get(reference);
    const verdict = use && verdicts.get(use);
    if (verdict?.isUse) return [{ ...reference, certain: !verdict.isOther }];
    // Where types are written, a name can mean a member that none of its values has.
    return declared.file.language.resolution.untypedVariables && isRuledOut(verdict) ? [] : [reference];
  });
}
