// Tells functions of one name apart by their parameters.
import { getOrCreate, oncePer } from '../../base/collections.js';
import { isCallable } from '../../protocol/kinds.js';
import { startingIn, type Extent } from '../../workspace/text/source-file.js';
import type { Declaration, Name } from '../facts.js';
import type { Declared, ParsedFile } from '../parse/parsed-file.js';
import { declared, type Meaning } from './meaning.js';

const NO_LABEL = '_';

/** The label that calls must write for each parameter. */
const labelsOf = ({ file, declaration }: Declared) =>
  declaration.parameters?.map(({ start, end }) => /[^\s:`]+/.exec(file.source.text.slice(start, end))?.[0] ?? '');

/** A written type without its qualifiers, or a `const` that callers cannot see. An array is the pointer that it is passed as. */
export function normalType(written: string): string {
  const type = written.replace(/(\w*::)+/g, ' ').replace(/\[\s*\]\s*$/, '*');
  const visible = /[*&[]/.test(type) ? type.replace(/(?<=\*\s*)const\s*$/, '') : type.replace(/^\s*const\b/, '');
  return (visible.match(/\w+|\S/g) ?? []).join(' ');
}

/** A parameter's type, without its name or its default. */
function typeOfParameter(file: ParsedFile, parameter: Extent): string {
  const dropped = [
    ...file.declaredIn(parameter).map(({ name }) => name),
    ...startingIn(file.facts.comments, parameter.start, parameter.end),
  ].sort((a, b) => a.start - b.start);
  const written = [parameter.start, ...dropped.map(({ end }) => end)]
    .map((from, index) => file.source.text.slice(from, dropped[index]?.start ?? parameter.end))
    .join(' ');
  return normalType(written.replace(/=(?!>)[^]*|^[^:]*:(?!:)/g, ' '));
}

const typesIn = oncePer<ParsedFile, Map<Declaration, string[]>>(() => new Map());

export const parameterTypes = ({ file, declaration }: Declared) =>
  getOrCreate(typesIn(file), declaration, () => declaration.parameters?.map((one) => typeOfParameter(file, one)) ?? []);

/** Whether a call could not tell the two apart by the number and the labels of its arguments. */
export const takeAlike = (a: Declared, b: Declared) =>
  a.declaration.arity?.[1] === b.declaration.arity?.[1] &&
  (!a.file.language.resolution.argumentLabels || labelsOf(a)?.join() === labelsOf(b)?.join());

/** The qualifiers that follow the parameters, by which methods can be overloaded too. */
function qualifiersOf({ file, declaration: { name, parameters, bodyStart, end } }: Declared): string {
  const rest = file.source.text.slice(parameters?.at(-1)?.end ?? name.end, bodyStart ?? end);
  return /\)\s*((const\b|&|\s)*)/.exec(rest)?.[1]?.replace(/\s/g, '') ?? '';
}

/** Whether the types of their parameters are also written alike. */
export const haveOneSignature = (a: Declared, b: Declared) =>
  takeAlike(a, b) && parameterTypes(a).join() === parameterTypes(b).join() && qualifiersOf(a) === qualifiersOf(b);

const isPrototype = ({ declaration }: Declared) => declaration.traits.includes('prototype');

/**
 * Those of its namesakes that are the same function as `one`. A type may be spelled in several ways, so a prototype and
 * a definition that both lack an exact partner go together if they take as many arguments.
 */
export function sameOverload(one: Declared, namesakes: readonly Declared[]): Declared[] {
  const functions = namesakes.filter(({ declaration }) => isCallable(declaration.kind));
  const partnersOf = (some: Declared) =>
    functions.filter((other) => isPrototype(other) !== isPrototype(some) && takeAlike(some, other));
  const isPaired = (some: Declared) => partnersOf(some).some((other) => haveOneSignature(some, other));
  // A function may be announced twice, or be defined once in each branch of a condition.
  const mayRepeat = (other: Declared) =>
    isPrototype(other) || isPrototype(one) || [one, other].every(({ declaration }) => declaration.conditional);
  const repeated = functions.filter((other) => mayRepeat(other) && haveOneSignature(one, other));
  if (isPaired(one)) return functions.filter((other) => haveOneSignature(one, other));
  return [...repeated, ...partnersOf(one).filter((other) => !isPaired(other))];
}

/** Whether each argument has the label of a parameter, in order, and only parameters that may be left out lack one. */
function fitsLabels({ source: { text } }: ParsedFile, call: NonNullable<Name['call']>, one: Declared): boolean {
  const written = (call.arguments ?? []).map(
    (start) => /^`?([\p{L}\p{N}_]+)`?\s*:/u.exec(text.slice(start, start + 200))?.[1] ?? NO_LABEL,
  );
  const labels = labelsOf(one);
  if (!labels) return !isCallable(one.declaration.kind) || written.every((label) => label === NO_LABEL);
  // Closures may follow the parentheses without their labels.
  const hasClosure = /^\s*\{/.test(text.slice(call.end, call.end + 80)) || text[call.end - 1] === '}';
  let next = 0;
  for (const [index, { start, end }] of one.declaration.parameters?.entries() ?? []) {
    const isRest = one.file.source.text.startsWith('...', end - 3) && end - 3 > start;
    const isOptional = isRest || /^\s*=/.test(one.file.source.text.slice(end, end + 80));
    if (written[next] === labels[index]) next++;
    else if (!isOptional && !(hasClosure && next === written.length)) return false;
    while (isRest && written[next] === NO_LABEL) next++;
  }
  return next === written.length;
}

/** The overloads that take the arguments of a call, by their number or their labels. Undefined if none does. */
export function fittingCall(file: ParsedFile, { call }: Name, meaning: Meaning | undefined): Meaning | undefined {
  const count = call?.arguments?.length;
  const { overloading, argumentLabels } = file.language.resolution;
  if (!overloading || !call || count === undefined || meaning?.is !== 'declared') return meaning;
  if (argumentLabels) return declared(meaning.all.filter((one) => fitsLabels(file, call, one)));
  const fits = ({ declaration: { arity } }: Declared) => !arity || (arity[0] <= count && count <= arity[1]);
  const most = new Set(meaning.all.filter(fits).map(({ declaration }) => declaration.arity?.[1]));
  // A definition omits the defaults that its prototype gives, so it goes with the prototype.
  return declared(meaning.all.filter(({ declaration }) => most.has(declaration.arity?.[1])));
}
