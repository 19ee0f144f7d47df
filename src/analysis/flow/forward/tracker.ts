import { isMember, isAccessor, type Name } from '../../../syntax/facts.js';
import { isResultKey, isSpread } from '../../../syntax/flow/nodes.js';
import { callsThrough } from '../../../syntax/flow/rules.js';
import type { FlowNode } from '../../../syntax/parse/flow-file.js';
import type { Declared } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf, type Use as NameUse } from '../../../syntax/resolve/meaning.js';
import type { Span } from '../../../workspace/text/source-file.js';
import { calleeName, handedBack, parametersFor, slotOf, type Slot } from '../arguments.js';
import { isOverridden, stepInto } from '../contents.js';
import type { Flow } from '../context.js';
import { leaving, throughCall, whenChecked } from '../crossings.js';
import { assignedTo, converts, nodeOf, typeOwning } from '../declared-values.js';
import { Holders } from './holders.js';
import { importedReads } from './imported-reads.js';
import { fieldsOf, hasConstructor } from '../members.js';
import { fillsStruct } from '../implicit/nested-literals.js';
import { MAX_SHIFT, positionalCount } from '../node-values.js';
import type { Cell } from '../solver.js';
import { stepAt } from '../step.js';
import {
  after,
  functionAt,
  identityOf,
  isBesideKnown,
  isNull,
  isOpen,
  type Arrival,
  type Use,
  type Value,
} from '../value.js';
import { isWritten, ownNames, ownWrites, reaching } from '../variables.js';

/** Follows one value forward, from the nodes that give it to the places that use it. */
export class Tracker {
  private readonly visited = new Set<string>();
  private readonly holders: Holders = new Holders(this);

  /** A value that `isAskedAbout` is also followed through decorators, and into functions that only a name suggests. */
  constructor(
    readonly flow: Flow,
    readonly value: Value,
    private readonly uses: Cell<Use>,
    private readonly isAskedAbout = false,
  ) {}

  report(is: Use['is'], at: Span, arrival: Arrival, node?: FlowNode, index?: number): void {
    const { sure, step, shift, crossings } = arrival;
    if (is !== 'called') this.uses.add({ is, at, node, index, sure, step, shift, crossings });
    else whenChecked(this.flow, arrival, (isSure) => this.uses.add({ is, at, node, index, sure: isSure, step, shift }));
  }

  /** Whether this is the first time, so that the work for it is still to be done. */
  isNew(key: string, { shift, sure }: Arrival): boolean {
    const [certain, doubtful] = [`${key} ${shift}`, `${key} ${shift}?`];
    if (this.visited.has(certain) || (!sure && this.visited.has(doubtful))) return false;
    this.visited.add(sure ? certain : doubtful);
    return true;
  }

  arrive(node: FlowNode, arrival: Arrival): void {
    const { solver } = this.flow;
    if (!this.isNew(String(node.id), arrival)) return;
    const consumers = node.consumers.filter(
      ([{ kind }, index]) => index > 0 || (kind !== 'parameter' && kind !== 'return'),
    );
    const isDeclared = node.kind === 'function' && functionAt(node).declared !== undefined;
    const isIdle = isDeclared || node.effectOf !== undefined || node.owner.isInert(node);
    if ((consumers.length === 0 && !isIdle) || !solver.affords(1)) return this.report('lost', node, arrival);
    for (const [consumer, index] of consumers) solver.later(() => this.consume(consumer, index, node, arrival));
  }

  /** Goes on from the names that mean a declaration. Where that is unsure, the value of the name decides. */
  async arriveAtNames(names: readonly NameUse[], arrival: Arrival): Promise<void> {
    const read = names.filter(({ file, name }) => {
      const isUnpacked = name.shorthand === true && name.binds?.is === 'declaration';
      const isPassedOn =
        name.role === 'import' ||
        name.binds?.is === 'import' ||
        file.facts.imports.some(({ target }) => target?.name === name);
      return (
        (isUnpacked || !isWritten(name)) &&
        !isPassedOn &&
        (name.space !== 'type' || name.role === 'call') &&
        !file.isListing(name)
      );
    });
    const files = await Promise.all(read.map(({ file }) => this.flow.lookups.flowOf(file)));
    for (const [index, { file, name, certain }] of read.entries()) {
      const node = files[index]?.readOf(name);
      const next = node?.kind === 'member' ? after(arrival, leaving(node)) : arrival;
      if (node && certain && !(await this.mayLackInstance(node, name))) this.arrive(node, next);
      else if (node) this.arriveIfValue(node, next);
      else if (!files[index]?.isInert(name) && !isWritten(name))
        this.report('lost', { file: file.source, start: name.start, end: name.end }, after(arrival, { sure: certain }));
    }
  }

  /** Whether a method is named through its type, so that only its value tells where its arguments go. */
  private async mayLackInstance({ owner }: FlowNode, { receiver }: Name): Promise<boolean> {
    if (this.value.is !== 'function' || !owner.rules.instanceHeads || receiver?.calls !== 0) return false;
    const named = receiver.name.keyword
      ? undefined
      : await this.flow.analysis.resolver.meaningOf(owner.parsed, receiver.name);
    return declarationsOf(named).some(
      ({ declaration }) => declaration.kind === 'struct' || declaration.kind === 'class',
    );
  }

  /** Goes on from a node if the search backward from it finds the value, and as unsure if that finds nothing definite. */
  arriveIfValue(node: FlowNode, arrival: Arrival): void {
    const identity = identityOf(this.value);
    this.flow.values(node).each(({ value, sure }) => {
      const shift = value.is === 'function' ? value.shift : arrival.shift;
      if (identityOf(value) === identity) this.arrive(node, { ...after(arrival, { sure }), shift });
      else if (isOpen(value) && !isBesideKnown(value)) this.arrive(node, { ...arrival, sure: false });
    });
  }

  private async consume(consumer: FlowNode, index: number, node: FlowNode, arrival: Arrival): Promise<void> {
    if (consumer.effectOf !== undefined && (await isOverridden(this.flow, consumer))) return;
    const label = consumer.labels?.[consumer.kind === 'collection' ? index : index - 1];
    switch (consumer.kind) {
      case 'either': {
        this.arrive(consumer, arrival);
        return;
      }
      case 'bind':
        return this.bind(consumer, arrival);
      case 'member':
        if (
          this.value.is === 'function' &&
          consumer.mode !== 'implicit' &&
          callsThrough(consumer.owner.rules, consumer.text)
        ) {
          this.arrive(consumer, arrival);
          return;
        }
        {
          this.report('opened', consumer, arrival, consumer, index);
          return;
        }
      case 'element':
        if (index === 0 && this.value.is === 'function' && !consumer.mode && !isResultKey(consumer.text)) {
          this.arrive(consumer, arrival);
          return;
        }
        {
          this.report(index === 0 ? 'opened' : 'key', consumer, arrival, consumer, index);
          return;
        }
      case 'store':
        if (index === 0 || isSpread(consumer.text)) {
          this.report('opened', consumer, arrival, consumer, index);
          return;
        }
        {
          this.holders.store(
            consumer,
            consumer.text,
            after(arrival, consumer.mode === 'member' ? assignedTo(consumer) : stepInto(consumer, consumer)),
          );
          return;
        }
      case 'collection':
        if (isSpread(label) && !(this.value.is === 'function' && consumer.mode === 'method')) {
          this.report('opened', consumer, arrival, consumer, index);
          return;
        }
        {
          this.holders.enter(
            { is: 'collection', node: consumer },
            isSpread(label) ? undefined : (label ?? undefined),
            after(arrival, stepInto(consumer, node)),
          );
          return;
        }
      case 'call':
      case 'bound':
        if (index > 0 && isSpread(label)) {
          this.report('opened', consumer, arrival, consumer, index);
          return;
        }
        if (index > 0) {
          this.pass(consumer, slotOf(consumer, index), arrival);
          return;
        }
        this.report('called', consumer, arrival, consumer);
        if (consumer.kind === 'bound')
          this.arrive(consumer, { ...arrival, shift: Math.min(arrival.shift + positionalCount(consumer), MAX_SHIFT) });
        return;
      case 'return':
        return this.giveBack(consumer, arrival);
      case 'export':
        this.report('exported', consumer, arrival, consumer);
        return this.arriveAtNames(await importedReads(this.flow, consumer.owner.parsed), arrival);
      default:
    }
  }

  private async bind(write: FlowNode, arrival: Arrival): Promise<void> {
    const { flow } = this;
    const { parsed } = write.owner;
    const name = write.owner.nameOf(write);
    const variables = name ? declarationsOf(await flow.analysis.resolver.meaningOf(parsed, name)) : [];
    if (name?.binds?.is === 'import') return;
    if (variables.length === 0) {
      this.report('lost', write, arrival);
      return;
    }
    for (const variable of variables) {
      // The names of the value's own declaration are followed from the start.
      if (isDeclarationOf(this.value, variable)) continue;
      const isWrapper = write.mode === 'decorated' && this.value.is === 'function';
      const step = stepAt(write, 'wraps', variable.declaration.name.text);
      if (!isWrapper) await this.assign(variable, write, after(arrival, assignedTo(write)));
      else if (this.isAskedAbout) await this.assign(variable, write, { ...arrival, step });
      else this.report('handed', write, arrival);
    }
  }

  private async assign(variable: Declared, write: FlowNode, arrival: Arrival): Promise<void> {
    const { flow } = this;
    const { file, declaration } = variable;
    const type = isMember(declaration) ? await typeOwning(flow, variable) : undefined;
    if (type)
      await this.holders.enterMember({ is: 'instance', type, isExact: false }, declaration.name.text, arrival, file);
    const own = (await ownNames(flow, variable)).map((name) => ({ file, name, certain: true }));
    const uses = declaration.local || type ? own : await flow.lookups.usesOf(variable);
    if (!uses) this.report('lost', write, arrival);
    const { writes } = file === write.owner.parsed ? await ownWrites(flow, variable, write.owner) : { writes: [] };
    const isReached = (use: NameUse) =>
      use.file !== write.owner.parsed ||
      writes.length < 2 ||
      type !== undefined ||
      reaching(writes, write.owner.readOf(use.name)).includes(write);
    const reads = (uses ?? own).filter(isReached);
    await this.arriveAtNames(reads, arrival);
    // An assignment such as `list += more` reads the variable too.
    for (const { name } of own) {
      const node = isWritten(name) && file === write.owner.parsed ? write.owner.readOf(name) : undefined;
      if (node?.kind === 'name') this.arrive(node, arrival);
    }
  }

  /** The value is an argument of a call. */
  pass(call: FlowNode, slot: Slot, before: Arrival): void {
    const { flow } = this;
    if (!this.isNew(`${call.id} ${slot.label ?? slot.position}`, before)) return;
    if (!flow.solver.affords(1)) return this.report('lost', call, before);
    const step = stepAt(call, call.mode === 'decorator' ? 'decorated' : 'passed', calleeName(call));
    const callees = flow.callees(call);
    callees.each(async ({ value: callee, sure }) => {
      const arrival = after(before, { sure, step, crossings: throughCall(call, true) });
      if (!sure && !this.isAskedAbout && this.value.is === 'function') this.report('lost', call, before);
      else if (callee.is === 'function') {
        const node = callee.isWrapper ? undefined : await nodeOf(flow, callee);
        const isAbstract =
          callee.declared?.declaration.bodyStart === undefined &&
          callee.declared?.declaration.traits.includes('signature');
        if (node) await this.enter(call, node, slot, callee.shift, arrival);
        else if (!callee.isWrapper && !isAbstract) this.report('lost', call, arrival);
      } else if (callee.is === 'class') await this.construct(call, callee.type, slot, arrival);
      else if (callee.is === 'unknown') {
        this.report('lost', call, before);
        if (call.mode !== 'implicit' && call.mode !== 'modelled')
          this.report('handed', call, { ...before, sure: false }, call);
      } else if (callee.is === 'outside') {
        if (callee.isAlone) this.report('lost', call, before);
      } else if (isNull(callee)) this.holders.loseIfAlone(callees, call, before);
      else if (call.mode !== 'modelled' && call.mode !== 'implicit') {
        this.report('handed', call, before, call);
        // What the library gives back may call it.
        if (this.value.is === 'function' && call.mode !== 'decorator') this.holders.wrap(call, before);
      }
    });
  }

  private async enter(call: FlowNode, callee: FlowNode, slot: Slot, shift: number, arrival: Arrival): Promise<void> {
    const isPlaced = slot.label !== undefined || slot.position !== undefined;
    for (const { parameter, key } of parametersFor(callee, slot, shift)) {
      const next = after(arrival, { sure: isPlaced || parameter.position === 0 });
      if (parameter.mode) this.holders.enter({ is: 'collection', node: parameter }, key, next);
      else this.arrive(parameter, next);
      for (const [returned] of callee.consumers)
        if (returned.kind === 'return' && (await handedBack(this.flow, returned)) === parameter)
          this.arrive(call, next);
    }
  }

  /** A type without a constructor keeps its arguments as fields, unless a library's base takes them. */
  private async construct(call: FlowNode, type: Declared, slot: Slot, arrival: Arrival): Promise<void> {
    if (converts(type)) {
      if (call.mode === 'literal') this.report('lost', call, arrival);
      else this.arrive(call, arrival);
      return;
    }
    if (await hasConstructor(this.flow, type)) return;
    const key = slot.label ?? fieldsOf(type)[slot.position ?? -1]?.name.text;
    // Without the braces of a nested literal, the positions belong to other fields.
    if (call.owner.rules.nestedLiterals && this.value.is === 'function' && (await fillsStruct(this.flow, type, slot)))
      this.report('lost', call, arrival);
    if (key !== undefined)
      await this.holders.enterMember({ is: 'instance', type, isExact: true }, key, arrival, call.owner.parsed);
    if (!fieldsOf(type).some(({ name }) => name.text === key)) this.report('handed', call, arrival, call);
  }

  private async giveBack(returned: FlowNode, before: Arrival): Promise<void> {
    const [node] = returned.inputs;
    const source = await handedBack(this.flow, returned);
    if (!node || (source !== undefined && source !== 'self')) return;
    const owner = functionAt(node);
    const step = stepAt(returned, 'returned', owner.declared?.declaration.name.text);
    const arrival = after(before, { sure: true, step });
    if (owner.declared && isAccessor(owner.declared.declaration)) return this.assign(owner.declared, returned, arrival);
    if (owner.declared) await this.holders.inject(owner.declared, arrival);
    this.flow.uses(owner).each(({ is, at, node: call, sure }) => {
      const next = after(arrival, { sure });
      if (is === 'called' && call?.kind === 'call')
        this.arrive(call, after(next, { sure, crossings: throughCall(call, false) }));
      else if (is === 'lost' || is === 'handed') this.report('lost', at, next);
    });
  }
}

function isDeclarationOf(value: Value, { declaration }: Declared): boolean {
  const own = value.is === 'function' ? value.declared : value.is === 'class' ? value.type : undefined;
  return own?.declaration === declaration;
}
