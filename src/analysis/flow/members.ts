import { isCallable, isData } from '../../protocol/kinds.js';
import { isAccessor, isInParameters } from '../../syntax/facts.js';
import { HOLE } from '../../syntax/flow/nodes.js';
import { callsThrough, flowRulesOf, isLibraryMethod } from '../../syntax/flow/rules.js';
import { declaredKey, type Declared, type ParsedFile } from '../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath } from '../../syntax/resolve/meaning.js';
import { ownerOf } from '../../syntax/resolve/types/inheritance.js';
import { escapeRegExp } from '../../workspace/text/words.js';
import { addArguments } from './arguments.js';
import { pipe, put, type Facts, type Flow } from './context.js';
import {
  addDeclared,
  addFunction,
  addMeaning,
  addWholeExport,
  assignedTo,
  defined,
  hasPlainType,
  holdsClass,
} from './declared-values.js';
import {
  both,
  FOREIGN,
  identityOf,
  isBesideKnown,
  isOpen,
  keyOf,
  PLAIN,
  UNKNOWN,
  type TypeValue,
  type Value,
} from './value.js';
import { Cell } from './solver.js';
import { stepAt } from './step.js';

// The members of values.

/** Following more overrides than this from each call would use up the budget. */
const MOST_OVERRIDES = 16;

const isTyped = (value: Value): value is TypeValue => value.is === 'class' || value.is === 'instance';

/** Whether two values can be the same one. A class counts as its instances, which read its members. */
export async function mayBeSame({ lookups }: Flow, a: Value, b: Value): Promise<boolean> {
  if (!isTyped(a) || !isTyped(b)) return a.is !== 'plain' && !isOpen(a) && identityOf(a) === identityOf(b);
  const covers = (base: TypeValue, other: TypeValue) =>
    (!base.isExact || base.is === 'class') && lookups.isSubtype(other.type, base.type);
  return declaredKey(a.type) === declaredKey(b.type) || (await covers(a, b)) || covers(b, a);
}

/** The files in which a value's members are most likely written. */
export async function homesOf({ lookups, analysis }: Flow, value: Value): Promise<ParsedFile[]> {
  if (isTyped(value))
    return [...new Set(Array.from((await lookups.ancestors(value.type)).values(), ({ file }) => file))];
  if (value.is === 'module') {
    const path = value.meaning.is === 'module' ? value.meaning.files[0] : undefined;
    return [(path === undefined ? undefined : await analysis.project.parsePath(path)) ?? value.from];
  }
  const file =
    (value.is === 'function' ? value.declared?.file : undefined) ??
    ('node' in value ? value.node?.owner.parsed : undefined);
  return file ? [file] : [];
}

/** The functions that run when a class is called. */
export async function constructorsOf({ analysis }: Flow, type: Declared): Promise<Declared[]> {
  const { language } = type.file;
  const ownName = language.resolution.constructorsNamedAfterType ? [type.declaration.name.text] : [];
  const found: Declared[] = [];
  for (const name of [...(language.constructorNames ?? []), ...ownName, ...(flowRulesOf(language).allocators ?? [])]) {
    const meaning = await analysis.resolver.members.of(
      { is: 'declared', all: [type] },
      name,
      type.file,
      new LookupPath(),
    );
    found.push(...defined(declarationsOf(meaning)).filter(({ declaration }) => isCallable(declaration.kind)));
  }
  return found;
}

/** A type that lists fields in its head takes them as arguments, whatever other constructors it has. */
export const takesFieldsInHead = (type: Declared) =>
  fieldsOf(type).some(({ name }) => name.start < (type.declaration.bodyStart ?? 0));

export const hasConstructor = async (flow: Flow, type: Declared) =>
  !takesFieldsInHead(type) &&
  (await constructorsOf(flow, type)).some(({ declaration }) => declaration.kind === 'constructor');

/** The fields that a type without a constructor takes by position. */
export const fieldsOf = ({ file, declaration: { body } }: Declared) =>
  body
    ? file.declaredIn(body).filter(({ scope, kind }) => scope === body && (isData(kind) || kind === 'property'))
    : [];

export async function addMembers(flow: Flow, into: Facts, holder: Value, key: string): Promise<void> {
  const [home] = await homesOf(flow, holder);
  if (!home) {
    put(into, holder.is === 'text' ? PLAIN : holder.is === 'foreign' ? FOREIGN : holder);
    return;
  }
  const { classMember, prototypeMember } = flowRulesOf(home.language);
  const type = isTyped(holder) ? holder.type : holder.is === 'function' ? holder.declared : undefined;
  if (type && key === prototypeMember) {
    put(into, { is: 'instance', type, isExact: false });
    return;
  }
  if (holder.is === 'instance' && key === classMember) {
    put(into, { ...holder, is: 'class' });
    return;
  }
  if (isTyped(holder)) return addOfType(flow, into, holder, key);
  if (holder.is === 'module') {
    const meaning = await flow.analysis.resolver.members.of(holder.meaning, key, holder.from, new LookupPath());
    if (meaning && meaning.is !== 'unknown') return addMeaning(flow, into, meaning, holder.from);
    const whole = new Cell(flow.solver, ({ value }: { value: Value; sure: boolean }) => keyOf(value));
    await addWholeExport(flow, whole, holder.meaning, holder.from);
    whole.each(({ value }) => pipe(flow.member(value, key), into));
    if (!(await addStored(flow, into, holder, key))) flow.solver.atLast(() => into.size > 0 || put(into, UNKNOWN));
  } else if (holder.is === 'function' && callsThrough(flowRulesOf(home.language), key)) put(into, holder);
  else if (holder.is === 'function' || (holder.is === 'collection' && holder.node.mode === 'record')) {
    const isOwn = holder.is === 'collection' && holder.node.labels?.includes(key) === true;
    if (holder.is === 'collection') pipe(flow.contents(holder, key), into);
    else await addMerged(flow, into, holder, home, key);
    await addStored(flow, into, holder, key);
    // Code that copies members by computed names may have given it any.
    if (!isOwn) flow.solver.atLast(() => into.size > 0 || put(into, FOREIGN));
  } else put(into, PLAIN);
}

async function addOfType(flow: Flow, into: Facts, holder: TypeValue, key: string): Promise<void> {
  const { resolver } = flow.analysis;
  const { type } = holder;
  const lookUp = (name: string) =>
    resolver.members.of({ is: 'declared', all: [type] }, name, type.file, new LookupPath());
  const meaning = await lookUp(key);
  const own = declarationsOf(meaning);
  const all = holder.isExact ? [] : await membersBelow(flow, type, key, own);
  const below = all.length > MOST_OVERRIDES ? [] : all;
  if (below !== all) put(into, UNKNOWN);
  for (const one of [...defined(own), ...below]) {
    if (!isCallable(one.declaration.kind)) await addDeclared(flow, into, one);
    else
      await addFunction(flow, into, one, {
        shift: shiftOf(holder, one),
        via: below.includes(one) ? own[0] : undefined,
      });
  }
  const isCode = ({ declaration }: Declared) => isCallable(declaration.kind) || isAccessor(declaration);
  const { special, implicitMethods, implicitHeads } = flowRulesOf(type.file.language);
  if (own.some(isCode) || (implicitMethods && !implicitHeads && new RegExp(implicitMethods).test(key))) return;
  if (own.length > 0 && own.every(hasPlainType)) return;
  const isStored = await addStored(flow, into, holder, key);
  for (const field of own) await addConstructed(flow, into, holder, field);
  if (own.length + below.length > 0) return;
  const isCaught = special?.missing !== undefined && (await lookUp(special.missing))?.is === 'declared';
  // A subclass may get the member from another of its bases.
  const mayBeMixedIn = !holder.isExact && !isStored && (await flow.lookups.namesakes(type.file, key)).length > 0;
  if (isCaught || mayBeMixedIn) put(into, UNKNOWN);
  else if (meaning) put(into, FOREIGN);
}

/** A method that is taken from its class still needs its instance, where that is written as a parameter. */
function shiftOf({ is }: TypeValue, { file, declaration }: Declared): number {
  const { instanceHeads } = flowRulesOf(file.language);
  const head = () => file.source.text.slice(declaration.headStart, declaration.bodyStart ?? declaration.end);
  if (is === 'class' && instanceHeads !== undefined && new RegExp(instanceHeads).test(head())) return -1;
  const [first] = is === 'class' && declaration.parameters?.[0] ? file.declaredIn(declaration.parameters[0]) : [];
  return first?.traits.includes('self') && isInParameters(first) && !holdsClass({ file, declaration: first }) ? -1 : 0;
}

/** What the subtypes declare under a name. */
export async function membersBelow(
  flow: Flow,
  type: Declared,
  key: string,
  own: readonly Declared[],
): Promise<Declared[]> {
  const found: Declared[] = [];
  const known = new Set(own.map(declaredKey));
  for (const one of await flow.lookups.namesakes(type.file, key)) {
    if (known.has(declaredKey(one)) || one.declaration.kind === 'constructor') continue;
    const owner = await ownerOf(flow.analysis.resolver, one);
    if (owner && (await flow.lookups.isSubtype(owner, type))) found.push(one);
  }
  return found;
}

/** What any code stores in a member of the value. Returns whether there is a store under that name at all. */
async function addStored(flow: Flow, into: Facts, holder: Value, key: string): Promise<boolean> {
  const { files, isWhole } = await flow.lookups.filesWith(key, 'write', await homesOf(flow, holder));
  const writes = files.flatMap((file) => file.writesOf(key));
  if (!isWhole) put(into, UNKNOWN);
  for (const write of writes) {
    flow.values(write.holder).each(async (fact) => {
      const isSame = await mayBeSame(flow, holder, fact.value);
      if (isSame || (isOpen(fact.value) && !isBesideKnown(fact.value)))
        pipe(flow.values(write.value), into, both(assignedTo(write.at), { sure: isSame && fact.sure }));
    });
  }
  return writes.length > 0;
}

/** What the file that makes a function copies onto it from other objects. */
async function addMerged(flow: Flow, into: Facts, holder: Value, home: ParsedFile, key: string): Promise<void> {
  for (const { inputs } of (await flow.lookups.flowOf(home))?.merges ?? []) {
    flow.values(inputs[0]).each(({ value }) => {
      if (identityOf(value) !== identityOf(holder)) return;
      flow
        .values(inputs[1])
        .each((source) => source.value.is === 'collection' && pipe(flow.member(source.value, key), into, source));
    });
  }
}

/** A type without a constructor takes its fields as arguments. */
async function addConstructed(flow: Flow, into: Facts, { type }: TypeValue, { declaration }: Declared): Promise<void> {
  if (declaration.traits.includes('member') || (await hasConstructor(flow, type))) return;
  const position = fieldsOf(type).indexOf(declaration);
  const slot = { label: declaration.name.text, position: position < 0 ? undefined : position };
  flow.uses({ is: 'class', type, isExact: true }).each((use) => {
    if (use.is === 'called' && use.node) addArguments(flow, into, use, slot, { kind: 'stored', name: slot.label });
    else if (use.is === 'lost') put(into, UNKNOWN);
  });
}

/** The names of a value's members that fit a string with holes. Undefined if there is no way to list them. */
export async function keysFitting(flow: Flow, holder: Value, pattern: string): Promise<string[] | undefined> {
  const [home] = await homesOf(flow, holder);
  const parts = pattern.split(HOLE);
  const like = parts.join('');
  if (!home || like.length < 2) return undefined;
  const fits = new RegExp(`^${parts.map(escapeRegExp).join('.+')}$`);
  const test = (name: string) => fits.test(name);
  const hasPart = ({ text }: { text: string }) => parts.every((part) => text.includes(part));
  const files = await flow.analysis.project.parseMatching(home.language.family, hasPart, { like, test });
  const names = files.flatMap(({ facts }) => facts.declarationsWhere((text, local) => !local && test(text)));
  return [...new Set(names.map(({ name }) => name.text))];
}

/**
 * Adds the functions that any member of this name can be, for a value of which nothing is known. Returns whether the
 * project may have one beyond those. With `isTyped`, the declared members are known already.
 */
export async function addByName(flow: Flow, into: Facts, from: ParsedFile, key: string, isTyped: boolean) {
  const namesakes = isTyped ? [] : await flow.lookups.namesakes(from, key);
  const { files, isWhole } = await flow.lookups.filesWith(key, 'write', [from]);
  const isConstant = ({ kind }: { kind: string }) => kind === 'plain' || kind === 'text' || kind === 'collection';
  const writes = files.flatMap((file) => file.writesOf(key, true)).filter(({ value }) => !isConstant(value));
  for (const declared of namesakes)
    if (isCallable(declared.declaration.kind)) put(into, { is: 'function', declared, shift: 0 }, { sure: false });
  for (const { value } of writes)
    flow.values(value).each((fact) => {
      const step = fact.step ?? (value.kind === 'function' ? undefined : stepAt(value, 'stored', key));
      if (fact.value.is === 'function') put(into, fact.value, { sure: false, step });
      else if (fact.value.is === 'unknown') put(into, UNKNOWN);
    });
  return namesakes.length > 0 || (!isWhole && !isTyped && !isLibraryMethod(flowRulesOf(from.language), key));
}
