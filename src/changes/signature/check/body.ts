import type { Analysis } from '../../../analysis/core/analysis.js';
import { conventionsOf } from '../../../analysis/core/conventions.js';
import { Failure, invalidParams } from '../../../base/errors.js';
import { outward, type Declaration, type Name } from '../../../syntax/facts.js';
import { declarationsOf } from '../../../syntax/resolve/meaning.js';
import type { Extent } from '../../../workspace/text/source-file.js';
import { escapeRegExp } from '../../../workspace/text/words.js';
import type { Marks } from '../read/marks.js';
import type { Parameter } from '../read/parameters.js';
import { matches } from '../read/rules.js';
import type { Rewrite } from '../rewrite/pieces.js';
import { stabilityOf, type Shape } from '../rewrite/shape.js';
import { isBound } from './names.js';
import { covers } from '../../../workspace/text/source-file.js';

// What a change of parameters means for the code inside the function.

export type Doubt = (marks: Marks, place: Extent, detail: string) => void;

const bareNames = ({ signature }: Shape, text: string) =>
  signature.marks.file
    .namesIn(signature)
    .filter((name) => name.text === text && (name.receiver === undefined || name.shorthand));

/** The variables that a parameter declares: itself, or those of its pattern. */
function declaredBy({ marks, item }: Parameter): Declaration[] {
  const head = item.parts.name ?? item.parts.pattern;
  return head ? marks.file.declaredIn(head) : [];
}

/** The names in the function that mean a parameter, its own included. */
async function usesOf(analysis: Analysis, shape: Shape, parameter: Parameter): Promise<Name[]> {
  const { file } = parameter.marks;
  const uses: Name[] = [];
  for (const declaration of declaredBy(parameter)) {
    for (const name of bareNames(shape, declaration.name.text)) {
      const meant =
        name === declaration.name ? [{ declaration }] : declarationsOf(await analysis.resolver.meaningOf(file, name));
      // A variable that is hoisted or assigned in the function's own scope is the parameter.
      const isSame = (other: Declaration) =>
        other === declaration || (other.scope === declaration.scope && !file.language.resolution.sequentialLocals);
      if (meant.some((one) => isSame(one.declaration))) uses.push(name);
    }
  }
  return uses;
}

/** The names in the function that a parameter called `text` would clash with or capture. */
async function rivalsOf(
  analysis: Analysis,
  shape: Shape,
  text: string,
  uses: readonly Name[],
  leaving: ReadonlySet<Name>,
) {
  const { marks, body, list, names } = shape.signature;
  const { file, rules } = marks;
  const rivals: Name[] = [];
  for (const name of bareNames(shape, text)) {
    if (leaving.has(name) || (name.space && name.space !== 'value')) continue;
    const isInHead =
      name.binds?.scope.kind === 'function' && !covers(list, name) && !names.some(({ start }) => start === name.start);
    if (isInHead && body && name.start < body.start) rivals.push(name);
    // Outside the body, only a default can see the parameters, and not in a language that evaluates it beforehand.
    if (!(body && covers(body, name)) && !(covers(list, name) && rules.omitted !== undefined)) continue;
    const scope = [...outward(name.scope)].find(
      (one) => one.bindings?.has(text) && body && covers(body, one) && one.start > body.start,
    );
    const isHidden = scope && !file.language.resolution.overloading;
    if (isHidden && !uses.some((use) => covers(scope, use))) continue;
    // Code that was written ahead of its parameter names nothing yet.
    const hasMeaning =
      name.binds !== undefined ||
      matches(rules.builtIns, text) ||
      (await isBound(analysis, file, name.scope, name.start, text));
    if (hasMeaning || uses.length > 0) rivals.push(name);
  }
  return rivals;
}

/** Gives each renamed parameter its new name inside the function. A clash is an error, as it is for a rename. */
export async function renameInBody(analysis: Analysis, shape: Shape, doubt: Doubt): Promise<Rewrite[]> {
  const { marks } = shape.signature;
  const { keyValueSeparator = ': ' } = conventionsOf(analysis, marks.source);
  const renamed = shape.slots.filter(({ old, name }) => old && name !== old.name);
  const leaving = [...shape.removed, ...renamed.flatMap(({ old }) => old ?? [])];
  const uses = new Map(
    await Promise.all(leaving.map(async (one) => [one, await usesOf(analysis, shape, one)] as const)),
  );
  const gone = new Set([...uses.values()].flat());
  const rewrites: Rewrite[] = [];
  for (const { old, name } of shape.slots) {
    if (name === undefined || name === old?.name || name === '_') continue;
    const own = (old && uses.get(old)) ?? [];
    const [rival] = await rivalsOf(analysis, shape, name, own, gone);
    if (!old) {
      if (rival) doubt(marks, rival, `${name} means something else here, and the new parameter would take its place`);
      continue;
    }
    const place = (at: Extent) => analysis.place({ file: marks.source, start: at.start });
    if (rival) throw invalidParams(`${name} would collide with the ${name} at ${place(rival)}. Choose another name.`);
    if (old.item.parts.field)
      throw new Failure('unsupported', `${old.key} at ${place(old.item)} also declares a field. Use rename for it.`);
    const written = own.length > 0 ? own : [{ ...(old.item.parts.name ?? old.item), shorthand: false }];
    for (const { start, end, shorthand } of written)
      rewrites.push({ start, end, pieces: [shorthand ? old.key + keyValueSeparator + name : name] });
  }
  return rewrites;
}

/** Reports what in the function still depends on the old list. `dropped` is the code that the change deletes. */
export async function checkBody(analysis: Analysis, shape: Shape, dropped: readonly Extent[], doubt: Doubt) {
  const { signature, slots, removed } = shape;
  const { marks, body } = signature;
  for (const parameter of removed) {
    const use = (await usesOf(analysis, shape, parameter)).find((name) => !dropped.some((one) => covers(one, name)));
    if (use) doubt(marks, use, `the function still uses ${use.text}, which is removed`);
    if (parameter.item.parts.field) doubt(marks, parameter.item, `${parameter.key} also declares a field`);
  }
  for (const { key } of [...removed, ...slots.flatMap(({ old, name }) => (old && old.name !== name ? [old] : []))]) {
    const pattern = marks.rules.variablesInStrings?.replaceAll('NAME', () => escapeRegExp(key));
    const string = marks.file.facts.strings.find(
      (one) =>
        body &&
        covers(body, one) &&
        matches(pattern, marks.text(one)) &&
        !marks.file.namesIn(one).some(({ text }) => text === key),
    );
    if (string) doubt(marks, string, `this string may read ${key}`);
  }
  for (const [index, { old }] of slots.entries()) {
    const earlier = slots
      .slice(0, index)
      .flatMap((slot) => (slot.defaultFrom ? [] : (slot.old?.item.parts.default ?? [])));
    const use =
      old && earlier.length > 0
        ? (await usesOf(analysis, shape, old)).find((name) =>
            earlier.some((one) => covers(one, name) && name.start > old.item.end),
          )
        : undefined;
    if (use) doubt(marks, use, `this default uses ${use.text}, which would come after it`);
  }
  const inner = marks.all('reflection.scope').filter((one) => body && covers(body, one));
  const reflection = marks
    .all('reflection')
    .find((one) => body && covers(body, one) && !inner.some((scope) => covers(scope, one)));
  const { positionsStay, namesStay } = stabilityOf(shape);
  const addsName = marks.rules.named !== undefined && slots.some(({ old }) => !old);
  if (reflection && (!positionsStay || !namesStay || addsName))
    doubt(marks, reflection, `the function reads its parameters through ${marks.text(reflection)}`);
}
