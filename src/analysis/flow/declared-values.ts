import { isCallable, isType } from '../../protocol/kinds.js';
import { isAccessor, isMember, type Expression } from '../../syntax/facts.js';
import { flowRulesOf } from '../../syntax/flow/rules.js';
import { partsOf, type FlowNode } from '../../syntax/parse/flow-file.js';
import type { Declared, ParsedFile } from '../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath, type Meaning } from '../../syntax/resolve/meaning.js';
import { ownerOf } from '../../syntax/resolve/types/inheritance.js';
import { startingIn } from '../../workspace/text/source-file.js';
import { pipe, put, type Facts, type Flow } from './context.js';
import { throughMember } from './crossings.js';
import { stepAt } from './step.js';
import {
  both,
  functionAt,
  NULL,
  OUTSIDE,
  PLAIN,
  SURE,
  UNKNOWN,
  type Evidence,
  type FunctionValue,
  type Value,
} from './value.js';
import { isShared, isWritten, ownWrites, reaching } from './variables.js';

// The values that declarations stand for.

/** Whether it is the first parameter of a method, which holds the instance or its class. */
export const isOwnInstance = ({ declaration: { traits, scope } }: Declared) =>
  traits.includes('self') && scope.declaration !== undefined && isMember(scope.declaration);

export const holdsClass = ({ file, declaration }: Declared) =>
  flowRulesOf(file.language).classParameters?.includes(declaration.name.text) === true;

export const isDecorated = ({ file, declaration: { start, name } }: Declared) =>
  startingIn(file.facts.attributes, start, name.start).length > 0;

/** Whether a type is only a name for another, so that its values are made as that one's are. */
export const converts = ({ file, declaration }: Declared) =>
  declaration.kind === 'class' && flowRulesOf(file.language).classesConvert === true;

/** Leaves out the prototypes, unless they are all that there is. */
export function defined(all: readonly Declared[]): readonly Declared[] {
  const found = all.filter(({ declaration }) => !declaration.traits.includes('prototype'));
  return found.length > 0 ? found : all;
}

export function hasPlainType({ file, declaration: { type } }: Declared): boolean {
  const { plainTypes } = flowRulesOf(file.language);
  return type !== undefined && plainTypes !== undefined && new RegExp(plainTypes).test(type.name.text);
}

/** A pointer to a function is written with the type of its result. */
const isPointerToFunction = ({ file, declaration: { name } }: Declared) =>
  /^(\[\w*\])*\)\s*\(/.test(file.source.text.slice(name.end, name.end + 40));

const hasSeveralResults = ({ file, declaration: { type, bodyStart, end } }: Declared) =>
  flowRulesOf(file.language).severalResults === true &&
  file.source.text.slice(type?.name.end ?? end, bodyStart ?? end).includes(',');

/** Adds the values that a declaration's written type stands for. Returns whether they say all. */
async function addTypeOf(flow: Flow, into: Facts, one: Declared): Promise<boolean> {
  if (!hasPlainType(one))
    return (await addWrittenType(flow, into, one.file, one.declaration.type)) && !flow.separatesInstances;
  put(into, PLAIN);
  return true;
}

/** The type that a member belongs to. A member of a plain object has none. */
export async function typeOwning({ analysis }: Flow, member: Declared): Promise<Declared | undefined> {
  const owner = await ownerOf(analysis.resolver, member);
  return owner && (isType(owner.declaration.kind) || isCallable(owner.declaration.kind)) ? owner : undefined;
}

function namesClassItself({ language, source }: ParsedFile, { name: { start } }: Expression): boolean {
  const { classTypes } = flowRulesOf(language);
  return classTypes !== undefined && new RegExp(classTypes).test(source.text.slice(Math.max(0, start - 60), start));
}

/** Adds the instances of a written type. Returns whether that says all, which an interface does not. */
export async function addWrittenType(flow: Flow, into: Facts, file: ParsedFile, written: Expression | undefined) {
  const meaning = written && (await flow.analysis.resolver.valueOf(file, written, new LookupPath()));
  const types = declarationsOf(meaning).filter(({ declaration }) => isType(declaration.kind) && declaration.body);
  const is = written && types.length > 0 && namesClassItself(file, written) ? 'class' : 'instance';
  for (const type of types) put(into, { is, type, isExact: false });
  return types.length > 0 && types.every((type) => type.declaration.kind !== 'interface' && !converts(type));
}

/** `read` is the node that has this meaning. */
export async function addMeaning(flow: Flow, into: Facts, meaning: Meaning, from: ParsedFile, read?: FlowNode) {
  if (meaning.is === 'declared') for (const one of defined(meaning.all)) await addDeclared(flow, into, one, read);
  else if (meaning.is === 'module' || meaning.is === 'namespace') {
    put(into, { is: 'module', meaning, from });
    await addWholeExport(flow, into, meaning, from);
  } else put(into, meaning.is === 'unknown' ? UNKNOWN : PLAIN);
}

/** What a module gives in place of a set of names. */
export async function addWholeExport(flow: Flow, into: Facts, meaning: Meaning, from: ParsedFile): Promise<void> {
  const { wholeExports } = flowRulesOf(from.language);
  if (meaning.is !== 'module' || wholeExports === undefined) return;
  for (const path of meaning.files) {
    const parsed = await flow.analysis.project.parsePath(path);
    if (!parsed || !new RegExp(wholeExports).test(parsed.source.text)) continue;
    const file = await flow.lookups.flowOf(parsed);
    if (!file) put(into, UNKNOWN);
    for (const node of file?.nodes.ofKind('export') ?? []) pipe(flow.values(node.inputs[0]), into);
  }
}

export async function addDeclared(flow: Flow, into: Facts, one: Declared, read?: FlowNode): Promise<void> {
  const { resolver } = flow.analysis;
  const { file, declaration } = one;
  const { kind } = declaration;
  if (kind === 'namespace' || kind === 'module') {
    const meaning = await resolver.valueOfMeaning({ is: 'declared', all: [one] }, new LookupPath());
    put(into, { is: 'module', meaning, from: file });
  } else if (isType(kind)) {
    const aliased =
      declaration.body?.kind === 'class'
        ? undefined
        : await resolver.valueOfMeaning({ is: 'declared', all: [one] }, new LookupPath());
    put(into, { is: 'class', type: declarationsOf(aliased)[0] ?? one, isExact: true });
  } else if (isAccessor(declaration)) await addResults(flow, into, { is: 'function', declared: one, shift: 0 });
  else if (isCallable(kind)) await addFunction(flow, into, one);
  else if (isOwnInstance(one)) {
    const types = declarationsOf(await resolver.enclosingType(file, declaration.scope, new LookupPath()));
    for (const type of types) put(into, { is: holdsClass(one) ? 'class' : 'instance', type, isExact: false });
    if (types.length === 0) put(into, UNKNOWN);
  } else if (kind === 'enumMember') {
    const { parent } = declaration;
    put(into, parent ? { is: 'instance', type: { file, declaration: parent }, isExact: false } : PLAIN);
  } else if (isPointerToFunction(one) || !(await addTypeOf(flow, into, one))) await addAssigned(flow, into, one, read);
}

/** A function, with what its decorators make of it and what else is assigned to its name. */
export async function addFunction(flow: Flow, into: Facts, one: Declared, extra?: Partial<FunctionValue>) {
  const { file, declaration } = one;
  put(into, { is: 'function', declared: one, shift: 0, ...extra });
  const isReplaced = !isMember(declaration) && file.named(declaration.name.text).some(({ role }) => role === 'write');
  const flowFile = isReplaced || isDecorated(one) ? await flow.lookups.flowOf(file) : undefined;
  if (!flowFile) {
    if (isReplaced || isDecorated(one)) put(into, UNKNOWN);
    return;
  }
  const writes = isReplaced ? (await ownWrites(flow, one, flowFile)).writes : [flowFile.writeOf(declaration.name)];
  for (const write of writes) {
    if (write?.mode !== 'decorated') {
      if (write) pipe(flow.values(write.inputs.at(-1)), into);
      continue;
    }
    const step = stepAt(write, 'wraps', declaration.name.text);
    flow.values(write.inputs[0]).each(({ value, sure }) => {
      const isOther = value.is === 'function' && value.declared?.declaration !== declaration;
      if (isOther) put(into, { ...value, isWrapper: true }, { sure, step });
      else if (value.is === 'instance') put(into, value, { sure, step });
    });
  }
}

async function addAssigned(flow: Flow, into: Facts, one: Declared, read: FlowNode | undefined): Promise<void> {
  const { file, declaration } = one;
  const flowFile = await flow.lookups.flowOf(file);
  if (!flowFile) {
    put(into, UNKNOWN);
    return;
  }
  const named = flowFile.functionOf(declaration);
  if (named) {
    put(into, functionAt(named));
    return;
  }
  const { writes, isWhole } = await ownWrites(flow, one, flowFile);
  if (!isWhole && !isMember(declaration)) put(into, UNKNOWN);
  for (const write of isMember(declaration) ? writes.filter(({ kind }) => kind === 'bind') : reaching(writes, read))
    pipe(flow.values(write.inputs.at(-1)), into, assignedTo(write));
  const isBareMember = isMember(declaration) && file.language.resolution.bareMembers === 'methods';
  if (!isBareMember && !isShared(file, declaration)) return;
  const uses = await flow.lookups.usesOf(one);
  // Few variables are assigned from another file, so one that is too common to search counts as public.
  if (!uses) put(into, OUTSIDE);
  for (const { file: other, name, certain } of uses ?? []) {
    if (other === file || !isWritten(name)) continue;
    const write = (await flow.lookups.flowOf(other))?.writeOf(name);
    if (isBareMember && write?.kind !== 'bind') continue;
    pipe(flow.values(write?.inputs.at(-1)), into, both({ sure: certain }, write ? assignedTo(write) : SURE));
  }
}

export function assignedTo(write: FlowNode): Evidence {
  const text = write.owner.nameOf(write)?.text ?? write.text ?? 'a collection';
  if (write.kind === 'bind') return { sure: true, step: stepAt(write, 'assigned', text) };
  return { sure: true, step: stepAt(write, 'stored', text), crossings: throughMember(write, true) };
}

/** The node of a function. Undefined for a mere signature, and where the queries do not describe it. */
export async function nodeOf({ lookups }: Flow, { node, declared }: FunctionValue): Promise<FlowNode | undefined> {
  return node ?? (declared && (await lookups.flowOf(declared.file))?.functionOf(declared.declaration));
}

/** What a function returns to any caller. `isLeftOut` picks the returns that the caller accounts for itself. */
export async function addResults(
  flow: Flow,
  into: Facts,
  callee: FunctionValue,
  evidence: Evidence = SURE,
  isLeftOut?: (returned: FlowNode) => Promise<boolean>,
): Promise<void> {
  const { declared } = callee;
  if (declared && !hasSeveralResults(declared) && (await addTypeOf(flow, into, declared))) return;
  const node = await nodeOf(flow, callee);
  const returns = node ? partsOf(node, 'return') : [];
  const nothing: Value = node ? NULL : UNKNOWN;
  if (returns.length === 0) put(into, nothing);
  for (const at of returns) {
    const step = stepAt(at, 'returned', declared?.declaration.name.text);
    if (!(await isLeftOut?.(at))) pipe(flow.values(at.inputs[1]), into, { ...evidence, step });
  }
}
