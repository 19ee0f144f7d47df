import type { Analysis } from '../../analysis/core/analysis.js';
import { matchesConvention } from '../../analysis/core/conventions.js';
import { isCallable } from '../../protocol/kinds.js';
import { inOneSpace, type Declaration, type Trait } from '../../syntax/facts.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { EditPlan } from '../plan/edit.js';
import { namesakes, versionsOf, type Versions } from './lost-symbols.js';
import { insertedBy } from './structure.js';

// What an edit does to declarations whose text and syntax it leaves alone.

const MAY_REPEAT: readonly Trait[] = ['signature', 'prototype', 'partial'];

/** Why the edit needs `force` for its effect on another declaration; undefined if it has none. */
export async function effectOnNeighbours(analysis: Analysis, plan: EditPlan): Promise<string | undefined> {
  const versions = await versionsOf(analysis, plan);
  return versions && (redeclaration(analysis, plan, versions) ?? shiftedValue(plan, versions.before));
}

function redeclaration(analysis: Analysis, plan: EditPlan, { before, after }: Versions): string | undefined {
  const { file } = plan.symbol;
  const written = after.declaredIn(insertedBy(plan));
  for (const one of written) {
    if (namesakes(after, one).length <= namesakes(before, one).length) continue;
    if (one.name.text === '_' || matchesConvention(analysis, file, 'initializers', one.name.text)) continue;
    if (namesakes(after, one).some((other) => !written.includes(other) && redeclares(after, one, other)))
      return `The body declares ${one.path.join('.')}, which ${analysis.display(file)} declares already.`;
  }
  return undefined;
}

/** In any language, a constant that is written without a value can only get one from its position. */
function shiftedValue({ operation, replaced }: EditPlan, before: ParsedFile): string | undefined {
  const [first] = before.namesIn({ start: replaced.end, end: replaced.file.text.length });
  const next = first?.binds?.is === 'declaration' ? first.binds : undefined;
  const isBare = next?.kind === 'constant' && next.end - next.start === next.name.text.length;
  return isBare && operation !== 'replace'
    ? `The edit may change the value of ${next.name.text}, which follows from the constants above it.`
    : undefined;
}

/** Whether only one of two functions or classes of the same name can be in effect. */
function redeclares({ source: { text }, language }: ParsedFile, a: Declaration, b: Declaration): boolean {
  const isSingle = ({ kind, traits, conditional, start, headStart, name }: Declaration) =>
    (isCallable(kind) || kind === 'class') &&
    !conditional &&
    !traits.some((trait) => MAY_REPEAT.includes(trait)) &&
    // A decorator such as `@total.setter` adds to the declaration that it names.
    !text.slice(Math.min(start, headStart), name.start).includes(`@${name.text}.`);
  const side = ({ headStart, name }: Declaration) => /\b(static|self)\b/.test(text.slice(headStart, name.start));
  const signature = ({ name, bodyStart, end }: Declaration) =>
    text.slice(name.end, bodyStart ?? end).replace(/\s+/g, '');
  return (
    a.scope === b.scope &&
    inOneSpace(a.name, b.name) &&
    [a, b].every(isSingle) &&
    side(a) === side(b) &&
    (!language.resolution.overloading || signature(a) === signature(b))
  );
}
