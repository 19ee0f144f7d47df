import { bindingsOf } from '../../../syntax/extract/scopes.js';
import { isMember, type Name } from '../../../syntax/facts.js';
import { flowRulesOf } from '../../../syntax/flow/rules.js';
import type { FlowNode } from '../../../syntax/parse/flow-file.js';
import { declaredKey, type Declared } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath, type Use as NameUse } from '../../../syntax/resolve/meaning.js';
import { contains, textOf, type Extent, type Span } from '../../../workspace/text/source-file.js';
import { builtNames } from '../../account/strings.js';
import { symbolOf } from '../../core/code-symbol.js';
import { overriddenBy } from '../../navigate/overrides.js';
import { tracedUses } from '../../navigate/references.js';
import { allSubtypes } from '../../navigate/types.js';
import { isConstructing, isImplicit } from '../calls.js';
import { listingsOf } from '../collected-classes.js';
import type { Flow, KnownNames } from '../context.js';
import { isDecorated, nodeOf, typeOwning } from '../declared-values.js';
import { installedIn, installerOf, whenOn } from '../implicit/installed.js';
import { constructorsOf, mayBeSame, takesFieldsInHead } from '../members.js';
import { mayServeLibrary } from '../implicit/library-calls.js';
import { hiddenByMixin } from '../implicit/mixins.js';
import { startAtNested } from './nested-literals.js';
import type { Tracker } from './tracker.js';
import { stepAt } from '../step.js';
import { after, identityOf, type Arrival, type FunctionValue, type Use } from '../value.js';

// Where a value first appears, which is where the search forward from it starts.

const START: Arrival = { sure: true, shift: 0 };

export async function start(tracker: Tracker, known?: KnownNames): Promise<void> {
  const { value, flow } = tracker;
  const origin = value.is === 'function' ? value.declared : 'type' in value ? value.type : undefined;
  if (origin && flow.solver.isSpent) {
    tracker.report('lost', symbolOf(origin).nameSpan, START);
    return;
  }
  if (value.is === 'function') await startFunction(tracker, value, known);
  else if (value.is === 'class') await startClass(tracker, value.type, known);
  else if (value.is === 'instance') await startInstance(tracker, value.type);
  else if (value.is === 'foreign' && value.call) tracker.arrive(value.call, START);
  else if (value.is === 'collection' || value.is === 'text') {
    const { node } = value;
    tracker.arrive(node, START);
    if (node.mode === 'record') for (const self of selfReads(node, node)) ifSame(tracker, self);
  }
}

/** The nodes in an extent of a file that read the instance. */
function selfReads({ owner }: Pick<FlowNode, 'owner'>, extent: Extent): FlowNode[] {
  const isParameter = (name: Name) =>
    bindingsOf(name).some((one) => one.is === 'declaration' && one.traits.includes('self'));
  return owner.parsed
    .namesIn(extent)
    .filter((name) => name.keyword === 'self' || (name.receiver === undefined && !name.binds && isParameter(name)))
    .flatMap((name) => owner.readOf(name) ?? []);
}

function ifSame(tracker: Tracker, node: FlowNode): void {
  tracker.flow.values(node).each(async ({ value }) => {
    if (value.is === tracker.value.is && (await mayBeSame(tracker.flow, tracker.value, value)))
      tracker.arrive(node, START);
  });
}

async function startAtNames(tracker: Tracker, declared: Declared, known: KnownNames | undefined): Promise<void> {
  const { flow } = tracker;
  const symbol = symbolOf(declared);
  const names = known?.names ?? (await flow.lookups.usesOf(declared));
  if (!names) {
    tracker.report('lost', symbol.nameSpan, START);
    return;
  }
  await tracker.arriveAtNames(names, START);
  const { referenceSuffix } = flowRulesOf(declared.file.language);
  if (known && referenceSuffix !== undefined) {
    const isTaken = ({ file, name }: NameUse) => file.source.text.startsWith(referenceSuffix, name.end);
    await tracker.arriveAtNames((await tracedUses(flow.analysis, declared)).filter(isTaken), START);
  }
  if (known || !isMember(declared.declaration)) return;
  for (const { symbol: base } of await overriddenBy(flow.analysis, symbol)) {
    const isOwn = base.declared && !flow.analysis.snapshot.isExternal(base.file.path);
    const uses = base.declared && isOwn ? await flow.lookups.usesOf(base.declared) : undefined;
    if (uses)
      await tracker.arriveAtNames(
        uses.map((use) => ({ ...use, certain: false })),
        START,
      );
    else tracker.report('lost', symbol.nameSpan, START);
  }
}

async function startFunction(tracker: Tracker, value: FunctionValue, known: KnownNames | undefined): Promise<void> {
  const { flow } = tracker;
  const { declared } = value;
  const owner = declared && (await typeOwning(flow, declared));
  // A declaration that is a statement of its own is reached only by its name.
  const isOnlyNamed = declared && !isDecorated(declared) && !isExpression(declared, owner);
  const node = isOnlyNamed ? undefined : await nodeOf(flow, value);
  if (node) tracker.arrive(node, START);
  if (!declared) return;
  if (known) await startAtAccesses(tracker, declared);
  await startAtNames(tracker, declared, known);
  await startAtStrings(tracker, known?.strings ?? (await builtNames(flow.analysis, symbolOf(declared))));
  if (!owner) {
    if (isImplicit(declared)) tracker.report('lost', symbolOf(declared).nameSpan, START);
    return;
  }
  const { constructorsNamedAfterType, prototypes } = owner.file.language.resolution;
  if (isConstructing(declared) && (constructorsNamedAfterType ?? prototypes)) await startAtDelegations(tracker, owner);
  // Who asks about a constructor's callers asks about its classes too.
  if (isConstructing(declared)) await (known ? undefined : startAtClasses(tracker, declared, owner));
  else if (isImplicit(declared)) startAtInstances(tracker, declared, owner);
  else {
    await startAtOwnLookups(tracker, owner);
    if (known) await startAtHidden(tracker, declared, owner);
    if (known && (await mayServeLibrary(flow.analysis, declared))) startAtHandedInstances(tracker, declared, owner);
  }
}

/** A mixin's method is called by the name of the one that it hides, on whatever may be of a class that has both. */
async function startAtHidden(tracker: Tracker, method: Declared, owner: Declared): Promise<void> {
  const { flow } = tracker;
  for (const { hidden, type } of await hiddenByMixin(flow, method, owner)) {
    const uses = await flow.lookups.usesOf(hidden);
    if (!uses) tracker.report('lost', symbolOf(hidden).nameSpan, START);
    const step = stepAt(symbolOf(type).nameSpan, 'mixed', type.declaration.name.text);
    for (const { file, name } of uses?.filter(
      ({ certain, name }) => certain && name.receiver?.name.keyword !== 'super',
    ) ?? []) {
      const node = (await flow.lookups.flowOf(file))?.readOf(name);
      if (node?.kind !== 'member') continue;
      flow.values(node.inputs[0]).each(async ({ value, sure }) => {
        if (value.is === 'instance' && !value.isExact && (await flow.lookups.isSubtype(type, value.type)))
          tracker.arrive(node, { sure, step, shift: 0 });
      });
    }
  }
}

/** Whether the function is written as a value, such as an item of a record or the right side of an assignment. */
const isExpression = ({ declaration }: Declared, owner: Declared | undefined) =>
  declaration.local || (isMember(declaration) && !owner);

/** A function that its file installs as a property is called wherever that is read or written. */
async function startAtAccesses(tracker: Tracker, { file }: Declared): Promise<void> {
  const { flow } = tracker;
  const word = installerOf(file);
  const own = word !== undefined && file.source.text.includes(word) ? await flow.lookups.flowOf(file) : undefined;
  for (const property of own ? installedIn(own) : [])
    flow.values(property.accessor).each(async ({ value }) => {
      if (identityOf(value) !== identityOf(tracker.value)) return;
      const { key, isSetter, at } = property;
      const step = stepAt(at, 'installed', key);
      for (const other of (await flow.lookups.filesWith(key, isSetter ? 'write' : 'read', [file])).files)
        for (const access of isSetter ? other.writesOf(key).map((write) => write.at) : other.loadsOf(key))
          whenOn(flow, property, access, (sure) =>
            tracker.report('accessed', access, { sure, step, shift: 0 }, access),
          );
    });
}

/** The lookups that are given one of these strings. */
async function startAtStrings(tracker: Tracker, strings: readonly Span[]): Promise<void> {
  const { flow } = tracker;
  for (const place of strings) {
    const parsed = await flow.analysis.project.parse(place.file);
    const file = parsed && (await flow.lookups.flowOf(parsed));
    for (const node of file?.nodes
      .startingIn({ start: place.start - 80, end: place.end })
      .filter((one) => one.kind === 'text' && contains(one, place.start)) ?? [])
      flow.uses({ is: 'text', node }).each(({ is, node: lookup }) => {
        if (is === 'key' && lookup?.mode === 'member') ifFound(tracker, lookup);
      });
    // The place may also be the module in which a computed name is looked up.
    for (const [lookup, index] of file?.readAt(place.end)?.consumers ?? [])
      if (index === 0 && lookup.kind === 'element' && lookup.mode === 'member') ifFound(tracker, lookup);
  }
}

function ifFound(tracker: Tracker, lookup: FlowNode): void {
  const identity = identityOf(tracker.value);
  tracker.flow.values(lookup).each((fact) => {
    if (identityOf(fact.value) === identity) tracker.arrive(lookup, after(START, fact));
    else if (fact.value.is === 'unknown' || (fact.value.is === 'outside' && fact.value.isAlone))
      tracker.arrive(lookup, { ...START, sure: false, step: stepAt(lookup, 'computed') });
  });
}

/** A class may look up its own members by names that come from elsewhere. */
async function startAtOwnLookups(tracker: Tracker, owner: Declared): Promise<void> {
  const { flow } = tracker;
  const { ownLookups } = flowRulesOf(owner.file.language);
  for (const type of ownLookups === undefined ? [] : (await flow.lookups.ancestors(owner)).values()) {
    // The methods of a constructor function lie outside it.
    const extent =
      type.declaration.body?.kind === 'class' ? type.declaration : { start: 0, end: type.file.source.text.length };
    if (!new RegExp(ownLookups ?? '').test(textOf({ ...extent, file: type.file.source }))) continue;
    const file = await flow.lookups.flowOf(type.file);
    if (!file) tracker.report('lost', symbolOf(type).nameSpan, START);
    const selves = new Set(file ? selfReads({ owner: file }, extent) : []);
    for (const lookup of file?.loadsOf(undefined) ?? [])
      if (lookup.inputs[0] && selves.has(lookup.inputs[0])) ifFound(tracker, lookup);
  }
}

/** A type, and those of its subtypes that pass a test. */
async function withSubtypes({ analysis }: Flow, type: Declared, passes: (one: Declared) => Promise<boolean>) {
  const found = [type];
  for (const { symbol } of await allSubtypes(analysis, symbolOf(type), 'traced'))
    if (symbol.declared && (await passes(symbol.declared))) found.push(symbol.declared);
  return found;
}

/** A constructor is called wherever a class that has it is. */
async function startAtClasses(tracker: Tracker, constructor: Declared, owner: Declared): Promise<void> {
  const { flow } = tracker;
  if (!(await flow.lookups.usesOf(owner))) {
    tracker.report('lost', symbolOf(owner).nameSpan, START);
    return;
  }
  const hasIt = async (type: Declared) =>
    (await constructorsOf(flow, type)).some((one) => declaredKey(one) === declaredKey(constructor));
  for (const type of await withSubtypes(flow, owner, hasIt))
    flow.uses({ is: 'class', type, isExact: true }).each((use) => {
      if (use.is === 'called' || use.is === 'lost') tracker.report(use.is, use.at, use, use.node);
    });
}

/** Constructors call each other by the words for the instance and its base, which name no class. */
async function startAtDelegations(tracker: Tracker, owner: Declared): Promise<void> {
  const { flow } = tracker;
  for (const { file, declaration } of await withSubtypes(flow, owner, () => Promise.resolve(true)))
    for (const name of file.namesIn(declaration).filter(({ keyword, role }) => keyword && role === 'call'))
      for (const [call] of (await flow.lookups.flowOf(file))?.readOf(name)?.consumers ?? [])
        flow.callees(call).each(({ value }) => {
          if (identityOf(value) === identityOf(tracker.value)) tracker.report('called', call, START, call);
        });
}

async function startClass(tracker: Tracker, type: Declared, known: KnownNames | undefined): Promise<void> {
  const { flow } = tracker;
  const { classMember, classesAreValues } = flowRulesOf(type.file.language);
  const names = known?.names ?? (await flow.lookups.usesOf(type));
  // Taking a member of a class, or naming it as a type, leads to no call of it.
  const mayCall = ({ file, name }: NameUse) =>
    name.role === 'call' ||
    (classesAreValues ? !/^\.(?!(call|apply|bind)\b)/.test(file.source.text.slice(name.end, name.end + 7)) : false);
  if (names) await tracker.arriveAtNames(names.filter(mayCall), START);
  else tracker.report('lost', symbolOf(type).nameSpan, START);
  if (!classesAreValues && names && takesFieldsInHead(type)) await startAtDelegations(tracker, type);
  if (!classesAreValues) return startAtLiterals(tracker, names ?? []);
  for (const place of await listingsOf(flow.analysis, type)) tracker.report('lost', place, START);
  for (const base of (await flow.lookups.ancestors(type)).values()) {
    const file = await flow.lookups.flowOf(base.file);
    if (!file) continue;
    const isInside = ({ start }: FlowNode) => contains(base.declaration, start);
    for (const node of [
      ...selfReads({ owner: file }, base.declaration),
      ...file.loadsOf(classMember ?? '').filter(isInside),
    ]) {
      const isMade = node.consumers.some(([{ mode }, index]) => mode === 'new' && index === 0);
      const step = stepAt(node, 'assigned', textOf(node));
      if (isMade) tracker.arrive(node, { ...START, step });
      else
        flow.values(node).each(async ({ value }) => {
          if (value.is === 'class' && (await flow.lookups.isSubtype(type, value.type)))
            tracker.arrive(node, { ...START, step });
        });
    }
  }
}

/** A literal names its type without calling it. Only a name that a brace or a `new` follows can be one. */
async function startAtLiterals(tracker: Tracker, names: readonly NameUse[]): Promise<void> {
  for (const { file, name } of names) {
    startAtNested(tracker, file, name);
    if (!/^([^;(){}\n]*(=\s*)?(\{|=\s*new\b)|\)\s*\{)/.test(file.source.text.slice(name.end, name.end + 120))) continue;
    const flowFile = await tracker.flow.lookups.flowOf(file);
    const node = flowFile?.readAt(name.end);
    if (!flowFile) tracker.report('lost', { file: file.source, start: name.start, end: name.end }, START);
    else if (node?.consumers.some(([{ kind }, index]) => kind === 'call' && index === 0)) tracker.arrive(node, START);
  }
}

async function startInstance(tracker: Tracker, type: Declared): Promise<void> {
  const { flow } = tracker;
  flow.uses({ is: 'class', type, isExact: true }).each(({ is, at, node, sure }) => {
    const step = stepAt(at, 'made', type.declaration.name.text);
    if (is === 'called' && node) tracker.arrive(node, { sure, step, shift: 0 });
    else if (is === 'lost') tracker.report(is, at, START);
  });
  for (const base of (await flow.lookups.ancestors(type)).values()) {
    const owner = await flow.lookups.flowOf(base.file);
    for (const node of owner ? selfReads({ owner }, base.declaration) : []) ifSame(tracker, node);
  }
}

/** Listens to the uses of every instance that has this very method. */
function onInstances({ flow }: Tracker, method: Declared, owner: Declared, listener: (use: Use) => void): void {
  const { text } = method.declaration.name;
  const { members } = flow.analysis.resolver;
  const hasIt = async (type: Declared) =>
    declarationsOf(await members.of({ is: 'declared', all: [type] }, text, type.file, new LookupPath())).some(
      (one) => declaredKey(one) === declaredKey(method),
    );
  flow.solver.later(async () => {
    for (const type of await withSubtypes(flow, owner, hasIt))
      flow.uses({ is: 'instance', type, isExact: true }).each(listener);
  });
}

/** A method that no name asks for is called wherever the language uses an instance in that way. */
function startAtInstances(tracker: Tracker, method: Declared, owner: Declared): void {
  const { text } = method.declaration.name;
  const { special, syntaxMethods = '^$' } = flowRulesOf(method.file.language);
  const isCall = text === special?.call;
  if (!new RegExp(syntaxMethods).test(text)) tracker.report('lost', symbolOf(method).nameSpan, START);
  onInstances(tracker, method, owner, (use) => {
    const { is, node, at } = use;
    if (is === 'opened' && node?.mode === 'implicit' && node.text === text) tracker.arrive(node, use);
    else if (isCall && (is === 'called' || is === 'handed')) tracker.report(is, at, use, node);
    else if (is === 'lost' || is === 'handed') tracker.report('lost', at, use);
  });
}

function startAtHandedInstances(tracker: Tracker, method: Declared, owner: Declared): void {
  onInstances(tracker, method, owner, (use) => {
    if (use.is === 'handed' || use.is === 'lost') tracker.report(use.is, use.at, { ...use, sure: false }, use.node);
  });
}
