import { isCallable } from '../../../protocol/kinds.js';
import { flowRulesOf, isLibraryMethod } from '../../../syntax/flow/rules.js';
import { declaredKey, type Declared } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath, type Use } from '../../../syntax/resolve/meaning.js';
import { reachesLibraryType } from '../../../syntax/resolve/types/inheritance.js';
import { UsesThroughOverrides } from '../../../syntax/resolve/types/overrides.js';
import { contains } from '../../../workspace/text/source-file.js';
import type { Analysis } from '../../core/analysis.js';
import { typeOwning } from '../declared-values.js';
import { FlowSearch } from '../flow.js';
import type { Step } from '../step.js';
import { isBesideKnown, isOpen, type Fact } from '../value.js';

// The question of whose member a name means, where no written type says so.

export interface Verdict {
  /** Some value of the receiver has this member, or overrides a base's member with it. */
  isUse: boolean;
  /** Some value has another member of the name. */
  isOther: boolean;
  /** The receiver may have values that are not known. */
  isOpen: boolean;
  /** Code outside the workspace could give it further values. */
  isPublic?: boolean;
  via?: Declared;
  step?: Step;
}

/** Whether no code, not even outside the workspace, can give the receiver a value that has the member. */
export const isRuledOut = (verdict: Verdict | undefined) =>
  verdict !== undefined && !verdict.isUse && !verdict.isOpen && !verdict.isPublic && !verdict.via;

/** The budget grows with the number of names, up to a limit. */
const [NAMES_PER_BUDGET, MOST_BUDGETS] = [60, 50];

/** Judges names that may mean a member by what their receivers can be. `members` are all its declarations. */
export async function judgeByReceiver(
  analysis: Analysis,
  members: readonly Declared[],
  uses: readonly Use[],
  steps: number,
): Promise<Map<Use, Verdict>> {
  const verdicts = new Map<Use, Verdict>();
  const [member] = members;
  if (!member) return verdicts;
  const { resolver } = analysis;
  const search = new FlowSearch(analysis, steps * (1 + Math.min(uses.length / NAMES_PER_BUDGET, MOST_BUDGETS)));
  const keys = new Set(members.map(declaredKey));
  const owner = await typeOwning(search, member);
  const isOnLibrary = await reachesLibraryType(resolver, member);
  const overrides = new UsesThroughOverrides(resolver, member);

  const judge = async ({ file, name }: Use, verdict: Verdict, { value, sure, step }: Fact) => {
    if (isBesideKnown(value)) verdict.isPublic = true;
    else if (isOpen(value) || !sure) verdict.isOpen = true;
    else if (value.is === 'class' || value.is === 'instance') {
      const meaning = await resolver.members.of(
        { is: 'declared', all: [value.type] },
        name.text,
        file,
        new LookupPath(),
        name,
      );
      const found = declarationsOf(meaning);
      const isOwn =
        found.some((one) => keys.has(declaredKey(one))) ||
        (meaning && (await overrides.reaches(file, name, meaning)) === 'yes');
      const isBelow =
        !isOwn && !value.isExact && owner !== undefined && (await search.lookups.isSubtype(owner, value.type));
      if (isOwn) Object.assign(verdict, { isUse: true, via: undefined, step: verdict.step ?? step });
      else if (isBelow && found[0]) verdict.via ??= verdict.isUse ? undefined : found[0];
      // An interface may be met by shape, and a subclass may get the member from another base.
      else if (
        found.length === 0 ? !value.isExact || meaning : !value.isExact && value.type.declaration.kind === 'interface'
      )
        verdict.isOpen = true;
      if (!isOwn && found.length > 0) verdict.isOther = true;
    } else if (
      value.is === 'plain' ||
      value.is === 'text' ||
      (value.is === 'collection' && value.node.mode !== 'record')
    ) {
      // A collection has no such method, so a call of one shows that the value is something else.
      verdict.isOpen ||=
        isOnLibrary || (value.is === 'collection' && !isLibraryMethod(flowRulesOf(file.language), name.text));
    } else {
      if (!isCallable(member.declaration.kind)) verdict.isOpen = true;
      search.member(value, name.text).each((fact) => {
        const declared = fact.value.is === 'function' ? fact.value.declared : undefined;
        // A member that merely holds the function is another symbol.
        const at = fact.step?.at;
        const isItself =
          declared && (!at || (at.file === declared.file.source && contains(declared.declaration, at.start)));
        if (isItself && fact.sure && keys.has(declaredKey(declared)))
          Object.assign(verdict, { isUse: true, step: verdict.step ?? step });
        else if (isOpen(fact.value) || !fact.sure || (declared && keys.has(declaredKey(declared))))
          verdict.isOpen = true;
      });
    }
  };

  const files = await Promise.all(uses.map(({ file }) => search.lookups.flowOf(file)));
  const receivers = uses.flatMap((use, index) => {
    const node = files[index]?.readOf(use.name) ?? files[index]?.writeOf(use.name);
    if (node?.kind !== 'member' && node?.kind !== 'store') return [];
    const [verdict, values] = [{ isUse: false, isOther: false, isOpen: false }, search.values(node.inputs[0])];
    values.each((fact) => judge(use, verdict, fact));
    return [{ use, verdict, values }];
  });
  await search.finish();
  // A receiver without any value is in code that nothing is known to run.
  for (const { use, verdict, values } of receivers)
    if (values.size > 0) verdicts.set(use, { ...verdict, isOpen: verdict.isOpen || search.solver.wasCutShort });
  return verdicts;
}
