import type { Analysis } from '../../../analysis/core/analysis.js';
import { isTestFile } from '../../../analysis/core/conventions.js';
import { isCallable } from '../../../protocol/kinds.js';
import { allSupertypes } from '../../../syntax/resolve/types/inheritance.js';
import type { Leftover } from '../../plan/plan.js';
import { isRest, type Parameter } from '../read/parameters.js';
import { matches } from '../read/rules.js';
import { stabilityOf, type Shape, type Slot } from '../rewrite/shape.js';
import { leftover, type Family } from '../search/family.js';
import { isWrittenInCalls } from './named-callers.js';
import { lookalikes, unseenCallers } from './unseen-callers.js';

const atList = ({ signature: { marks, list } }: Shape, detail: string) =>
  leftover({ ...list, file: marks.source }, 'unsafe', detail);

/** Where overloads are told apart by their parameters, a rewritten call may go to another one. */
function overloadClash(shape: Shape): Leftover[] {
  const { file } = shape.signature.marks;
  const own = file.nameAt(shape.signature.names[0]?.start ?? 0)?.binds;
  if (!file.language.resolution.overloading || own?.is !== 'declaration') return [];
  const least = shape.slots.filter((slot) => !isRest(slot)).length;
  const most = shape.slots.some(isRest) ? Infinity : least;
  const clashes = file
    .declared(own.name.text)
    .some(
      (other) =>
        other !== own &&
        other.scope === own.scope &&
        isCallable(other.kind) &&
        other.arity &&
        other.arity[0] <= most &&
        least <= other.arity[1],
    );
  return clashes ? [atList(shape, 'another overload takes as many arguments, so a call may go to that one')] : [];
}

/** A copy of an exception is made by calling its class with the arguments that it gave to its base. */
async function brokenCopies(analysis: Analysis, { types: [type] }: Family, shape: Shape): Promise<Leftover[]> {
  const { file, rules } = shape.signature.marks;
  const required = (all: readonly (Slot | Parameter)[]) => all.filter((one) => !one.isOptional && !isRest(one)).length;
  const needsMore = required(shape.slots) > required(shape.before.all);
  if (!rules.copying || !type?.declared || !(needsMore || shape.removed.length > 0)) return [];
  const bases = await allSupertypes(analysis.resolver, type.declared);
  const isCopied =
    bases.some((base) => matches(rules.copying?.bases, base.type.name.text)) &&
    (await analysis.project.anyMatches(file.language.family, new RegExp(rules.copying.code)));
  return isCopied ? [atList(shape, 'copying or pickling an instance calls it with the old number of arguments')] : [];
}

/** The places that were not rewritten, as far as this change can make them wrong. */
export async function placesAtRisk(
  analysis: Analysis,
  family: Family,
  shapes: readonly [Shape, ...Shape[]],
  onlyIdleNames: boolean,
): Promise<Leftover[]> {
  const [main] = shapes;
  const stabilities = shapes.map(stabilityOf);
  const positionsStay = stabilities.every((one) => one.positionsStay);
  const isNoticed = !positionsStay || !stabilities.every((one) => one.namesStay);
  const changesTypes = main.slots.some(({ typeFrom }) => typeFrom);
  const faults = shapes.flatMap((shape) =>
    shape.fault !== undefined && !shape.passesThrough && (isNoticed || changesTypes)
      ? [atList(shape, shape.fault)]
      : [],
  );
  const roles = await Promise.all(
    family.others.map(async ({ file, start }) => (await analysis.project.parse(file))?.nameAt(start)?.role),
  );
  // An element such as `<App />` is a call whose arguments are not written as a list.
  const values = family.others.filter((_, index) => roles[index] === 'read' || roles[index] === 'call');
  if (!isNoticed) return [...faults, ...(stabilities.some((one) => one.takesMore) ? values : [])];
  // Code that gets the function, or stands in for it, matters only if a name that goes can reach it.
  const reachesOthers = !onlyIdleNames || isWrittenInCalls(family, shapes);
  return [
    ...faults,
    ...family.overriding,
    // A type checker compares the names with those of a protocol, but not with those of a test's double.
    ...(await lookalikes(analysis, family)).filter(({ file }) => reachesOthers || !isTestFile(analysis, file)),
    ...family.others.filter((one) => (values.includes(one) ? !onlyIdleNames : reachesOthers)),
    ...(await unseenCallers(analysis, family, main.signature.marks.rules, onlyIdleNames)),
    ...(await brokenCopies(analysis, family, main)),
    ...(positionsStay ? [] : shapes.flatMap(overloadClash)),
  ];
}
