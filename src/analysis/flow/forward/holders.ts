import { isCallable } from '../../../protocol/kinds.js';
import { isSpread, KEY, SPREAD } from '../../../syntax/flow/nodes.js';
import type { FlowNode } from '../../../syntax/parse/flow-file.js';
import type { Declared, ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath, type Use as NameUse } from '../../../syntax/resolve/meaning.js';
import { contains, textOf, type Span } from '../../../workspace/text/source-file.js';
import { symbolOf } from '../../core/code-symbol.js';
import { injectedAt } from '../../navigate/implicit-uses.js';
import { calleeName, isPosition, type Slot } from '../arguments.js';
import { keyAfterSpread, keyRead, keysMeet, mayHold } from '../contents.js';
import type { Facts, Flow } from '../context.js';
import { leaving } from '../crossings.js';
import { isDecorated, typeOwning } from '../declared-values.js';
import { importedReads } from './imported-reads.js';
import { homesOf, mayBeSame } from '../members.js';
import { stepAt } from '../step.js';
import {
  after,
  carried,
  identityOf,
  isBesideKnown,
  isNull,
  isOpen,
  isPlaceholder,
  type Arrival,
  type CollectionValue,
  type Use,
  type Value,
} from '../value.js';
import { ownNames } from '../variables.js';

/** A property with such code may put its value anywhere. */
const SETTER = /(?<![\w.])(set|add)\s*(\{|=>|\(\w+\)\s*[{=])/;

/** What `Holders` needs of the tracker that owns it. */
export interface Follower {
  readonly flow: Flow;
  report(is: Use['is'], at: Span, arrival: Arrival, node?: FlowNode): void;
  isNew(key: string, arrival: Arrival): boolean;
  arrive(node: FlowNode, arrival: Arrival): void;
  arriveAtNames(names: readonly NameUse[], arrival: Arrival): Promise<void>;
  pass(call: FlowNode, slot: Slot, arrival: Arrival): void;
}

/** Follows a value while it is inside another: a collection, a member of an instance, or a library's wrapper. */
export class Holders {
  constructor(private readonly tracker: Follower) {}

  /** The value is written into whatever a store's object is. */
  store(store: FlowNode, key: string | undefined, before: Arrival, mode = store.mode): void {
    const { tracker } = this;
    const { parsed } = store.owner;
    const name = mode === 'member' ? key : undefined;
    const holders = tracker.flow.values(store.inputs[0]);
    holders.each(async ({ value: holder, sure }) => {
      const arrival = after(before, { sure });
      if (holder.is === 'collection') {
        if (mode !== 'method' || holder.node.mode !== 'record') this.enter(holder, key, arrival);
        return;
      }
      if (isBesideKnown(holder)) return;
      if (isNull(holder)) {
        this.loseIfAlone(holders, store, arrival);
        return;
      }
      if (holder.is === 'plain' || holder.is === 'foreign') tracker.report('handed', store, arrival, store);
      // An instance takes an element through a method of its own, whose call is another node.
      else if (
        holder.is === 'unknown' ||
        (name === undefined &&
          mode !== 'method' &&
          !(holder.is === 'instance' && !mode && store.owner.rules.special?.set))
      )
        tracker.report('lost', store, arrival);
      if (name !== undefined) await this.enterMember(holder, name, arrival, parsed, store);
    });
  }

  /** Code does not give a value to null, so if that is all that it can give it to, the search has missed something. */
  loseIfAlone(takers: Facts, at: FlowNode, arrival: Arrival): void {
    this.tracker.flow.solver.atLast(() => {
      if (takers.items.every(({ value }) => isPlaceholder(value))) this.tracker.report('lost', at, arrival);
    });
  }

  /** The value is in a collection, so it is wherever that is read. */
  enter(holder: CollectionValue, key: string | undefined, before: Arrival): void {
    const { tracker } = this;
    const { node } = holder;
    if (!tracker.isNew(`in ${node.id} ${key}`, before)) return;
    if (!tracker.flow.solver.affords(1)) return tracker.report('lost', node, before);
    const isNamed = node.mode === 'record' && key !== undefined && key !== KEY;
    tracker.flow.uses(holder).each(async (use) => {
      const arrival = after(before, carried(use));
      if (use.is === 'opened' && use.node) this.open(holder, key, use.node, use.index ?? 0, arrival);
      else if (use.is === 'exported' && use.node && isNamed)
        await tracker.arriveAtNames(await importedReads(tracker.flow, use.node.owner.parsed, key), arrival);
      else if (use.is === 'lost') tracker.report(use.is, use.at, arrival);
      // What a library does with a whole object is a guess, unless that object is written for the call.
      else if (use.is === 'handed')
        tracker.report(
          use.is,
          use.at,
          after(arrival, { sure: contains(use.at, node.start) && use.at.file === node.file }),
          use.node,
        );
      // A library may give the object back, or one that stands for it.
      if ((use.is === 'lost' || use.is === 'handed') && isNamed)
        await this.enterMember(holder, key, arrival, node.owner.parsed);
    });
  }

  private open(
    holder: CollectionValue,
    key: string | undefined,
    node: FlowNode,
    index: number,
    arrival: Arrival,
  ): void {
    const { tracker } = this;
    const isRecord = holder.node.mode === 'record';
    if (node.mode === 'implicit') return;
    if (node.kind === 'member') {
      const [call] = node.consumers.find(([{ kind }, at]) => kind === 'call' && at === 0) ?? [];
      if (isRecord && keysMeet(key, node.text)) tracker.arrive(node, after(arrival, { sure: key !== undefined }));
      else if (!isRecord && call && call.mode !== 'modelled') tracker.report('lost', node, arrival);
    } else if (node.kind === 'element') {
      if (keysMeet(key, keyRead(node)) && mayHold(holder, node) && !(isRecord && node.mode === 'method'))
        tracker.arrive(node, arrival);
    } else if (node.kind === 'collection') this.enter({ is: 'collection', node }, keyAfterSpread(key), arrival);
    else if (node.kind === 'store') {
      if (index > 0) this.store(node, keyAfterSpread(key), arrival, node.mode ?? 'member');
    } else if (key !== KEY) {
      const isByPosition = node.labels?.[index - 1] === SPREAD;
      if (key === undefined || isSpread(key)) tracker.pass(node, {}, arrival);
      else if (isPosition(key) === isByPosition)
        tracker.pass(node, isByPosition ? { position: index - 1 + Number(key) } : { label: key }, arrival);
    }
  }

  /** The value is a member of something that is not followed itself, so it is found by the member's name. */
  async enterMember(holder: Value, key: string, before: Arrival, from: ParsedFile, at?: Span): Promise<void> {
    const { tracker } = this;
    if (!tracker.isNew(`member ${isOpen(holder) ? '' : identityOf(holder)} ${key}`, before)) return;
    const search = () => this.searchMember(holder, key, before, from, at);
    if (before.sure && !isOpen(holder)) await search();
    else tracker.flow.solver.afterIdle(search);
  }

  private async searchMember(holder: Value, key: string, before: Arrival, from: ParsedFile, at?: Span): Promise<void> {
    const { tracker } = this;
    const { flow } = tracker;
    const homes = await homesOf(flow, holder);
    const { files, isWhole } = await flow.lookups.filesWith(key, 'read', [...homes, from]);
    if (!isWhole) tracker.report('lost', at ?? before.step?.at ?? { file: from.source, start: 0, end: 0 }, before);
    for (const load of files.flatMap((file) => file.loadsOf(key))) {
      flow.values(load.inputs[0]).each(async ({ value, sure }) => {
        if (isPlaceholder(value)) return;
        if (await mayBeSame(flow, holder, value)) tracker.arrive(load, after(before, { ...leaving(load), sure }));
        else if (value.is === 'plain' ? holder.is === 'plain' : isOpen(value) || holder.is === 'unknown')
          tracker.arrive(load, after(before, { sure: await this.isDeclaredOn(holder, load) }));
      });
    }
    if ((holder.is === 'instance' || holder.is === 'class') && from.language.resolution.bareMembers === 'methods')
      await this.enterBareMember(holder.type, key, before);
    const [module] = homes;
    if (holder.is !== 'module' || !module) return;
    await tracker.arriveAtNames(await importedReads(flow, module, key), before);
    // The module's own code reads the member by its bare name.
    for (const declaration of module === from
      ? []
      : module.declared(key).filter(({ scope }) => scope.kind === 'file')) {
      const names = await ownNames(flow, { file: module, declaration });
      await tracker.arriveAtNames(
        names.map((name) => ({ file: module, name, certain: true })),
        before,
      );
    }
  }

  /** Whether written types say that a read is of a member of this value's type. */
  private async isDeclaredOn(holder: Value, load: FlowNode): Promise<boolean> {
    const { flow } = this.tracker;
    const name = holder.is === 'instance' ? load.owner.nameOf(load) : undefined;
    const [member] = name ? declarationsOf(await flow.analysis.resolver.meaningOf(load.owner.parsed, name)) : [];
    const type = member && (await typeOwning(flow, member));
    return type !== undefined && mayBeSame(flow, holder, { is: 'instance', type, isExact: false });
  }

  /** A type's own methods read its member without a receiver. */
  private async enterBareMember(type: Declared, key: string, arrival: Arrival): Promise<void> {
    const { tracker } = this;
    const { analysis, lookups } = tracker.flow;
    const found = await analysis.resolver.members.of({ is: 'declared', all: [type] }, key, type.file, new LookupPath());
    for (const member of declarationsOf(found).filter(({ declaration }) => !isCallable(declaration.kind))) {
      const symbol = symbolOf(member);
      if (SETTER.test(textOf(symbol))) tracker.report('lost', symbol.nameSpan, arrival);
      const uses = await lookups.usesOf(member);
      if (uses)
        await tracker.arriveAtNames(
          uses.filter(({ name }) => name.receiver === undefined),
          arrival,
        );
      else tracker.report('lost', symbol.nameSpan, arrival);
    }
  }

  /** A call of what a library has made of a function is a call of that function. */
  wrap(call: FlowNode, before: Arrival): void {
    const { tracker } = this;
    const step = stepAt(call, 'wrapped', calleeName(call));
    tracker.flow.uses({ is: 'foreign', call }).each((use) => {
      if (use.is === 'called') tracker.report('called', use.at, { ...after(before, use), step }, use.node);
    });
  }

  /** What a fixture returns goes to the parameters that name it. */
  async inject(fixture: Declared, arrival: Arrival): Promise<void> {
    const { flow } = this.tracker;
    for (const { file, name } of isDecorated(fixture) ? await injectedAt(flow.analysis, symbolOf(fixture)) : []) {
      const parameter = (await flow.lookups.flowOf(file))?.writeOf(name)?.inputs[0];
      if (parameter) this.tracker.arrive(parameter, arrival);
      else this.tracker.report('lost', { file: file.source, start: name.start, end: name.end }, arrival);
    }
  }
}
