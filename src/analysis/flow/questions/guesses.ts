import type { FlowNode } from '../../../syntax/parse/flow-file.js';
import { declaredKey, type Declared } from '../../../syntax/parse/parsed-file.js';
import type { Flow } from '../context.js';
import { typeOwning } from '../declared-values.js';
import type { Fact } from '../value.js';

// Which of a call's unsure callees are worth showing.

/** A name that more unrelated methods have says nothing about a call. */
export const MOST_NAMESAKES = 3;

/** Nobody would read more unsure callees of one call. */
const MOST_GUESSES = 40;

const declaredOf = ({ value }: Fact) => (value.is === 'function' ? value.declared : undefined);

/** A method and its overrides count as one. */
async function areFew(flow: Flow, methods: readonly Fact[]): Promise<boolean> {
  if (methods.length > MOST_GUESSES || methods.length <= MOST_NAMESAKES) return methods.length <= MOST_NAMESAKES;
  const owners = await Promise.all(methods.map(declaredOf).map(async (one) => one && typeOwning(flow, one)));
  const keys = new Set(owners.map((owner) => owner && declaredKey(owner)));
  let unrelated = 0;
  for (const owner of owners) {
    const [, ...bases] = owner ? (await flow.lookups.ancestors(owner)).keys() : [];
    if (!bases.some((base) => keys.has(base))) unrelated++;
  }
  return unrelated <= MOST_NAMESAKES;
}

/** Of too many methods with the call's name, those of an owner that is named like the receiver, or else those of its file. */
async function likeliest(flow: Flow, { inputs: [callee], owner }: FlowNode, namesakes: readonly Fact[]) {
  const receiver = callee && owner.nameOf(callee)?.receiver?.name.text.replace(/_/g, '').toLowerCase();
  const tests: ((one: Declared) => boolean)[] = [
    ({ declaration: { path } }) => receiver !== undefined && path.at(-2)?.toLowerCase() === receiver,
    ({ file }) => file === owner.parsed,
  ];
  const passing = tests.map((test) => namesakes.filter((fact) => [declaredOf(fact)].some((one) => one && test(one))));
  for (const methods of [namesakes, ...passing])
    if (methods.length > 0 && (await areFew(flow, methods))) return methods;
  return [];
}

/** A guess without a step is a method that merely has the name. The others are functions that may be passed to the call. */
export async function worthShowing(flow: Flow, call: FlowNode, guesses: readonly Fact[]): Promise<Fact[]> {
  const [namesakes, passed] = [guesses.filter(({ step }) => !step), guesses.filter(({ step }) => step)];
  return [...(await likeliest(flow, call, namesakes)), ...(passed.length > MOST_GUESSES ? [] : passed)];
}
