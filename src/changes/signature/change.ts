import type { Analysis } from '../../analysis/core/analysis.js';
import type { CodeSymbol } from '../../analysis/core/code-symbol.js';
import { isGeneric } from '../../analysis/navigate/types.js';
import { getOrCreate, uniqueBy } from '../../base/collections.js';
import { Failure, invalidParams } from '../../base/errors.js';
import type { FileChange } from '../../workspace/state/journal.js';
import type { Extent } from '../../workspace/text/source-file.js';
import { Draft } from '../plan/draft.js';
import type { Leftover } from '../plan/plan.js';
import { applyEdits } from '../plan/text-edits.js';
import { parsedWith } from '../verify/after-changes.js';
import { checkBody, renameInBody, type Doubt } from './check/body.js';
import { effectFault, inferenceFault } from './check/effects.js';
import { unknownAt } from './check/names.js';
import { checkLeftUnused, checkNewUnused } from './check/unused.js';
import type { Marks } from './read/marks.js';
import { freeNames, type Wanted } from './read/wanted.js';
import { rewriteCall } from './rewrite/calls.js';
import { rewriteDeclaration } from './rewrite/declaration.js';
import { rewriteDocs } from './rewrite/docs.js';
import { relaid } from './rewrite/layout.js';
import { editsOf, type Rewrite } from './rewrite/pieces.js';
import { stabilityOf, type Shape, type Slot } from './rewrite/shape.js';
import { leftover, type Family } from './search/family.js';
import type { Call } from './search/uses.js';

/** What the change does to one file. */
interface FileWork {
  rewrites: Rewrite[];
  /** The parameters and arguments that go. */
  dropped: Extent[];
  /** The names in the new code. */
  written: Set<string>;
}

/** Rewrites the signatures and the calls of a family, and lists what it could not do safely. */
export class SignatureChange {
  readonly leftovers: Leftover[] = [];
  private readonly files = new Map<Marks, FileWork>();
  private readonly forwarded = new Set<Slot>();

  /** The first of the `shapes` is that of the signature which the request names. */
  constructor(
    private readonly analysis: Analysis,
    private readonly wanted: Wanted,
    private readonly shapes: readonly Shape[],
    private readonly family: Family,
    private readonly onlyIdleNames: boolean,
  ) {}

  async plan(): Promise<FileChange[]> {
    const { analysis, shapes, doubt } = this;
    const following = shapes.filter(({ fault }) => fault === undefined);
    for (const shape of following) await this.changeDeclaration(shape);
    const certainFirst = this.family.calls.toSorted(
      (a, b) => Number(a.doubt !== undefined) - Number(b.doubt !== undefined),
    );
    const passedThrough = new Set(shapes.flatMap(({ passesThrough }) => passesThrough ?? []));
    for (const call of uniqueBy(certainFirst, ({ list }) => list))
      if (!passedThrough.has(call.list)) await this.changeCall(call);
    for (const shape of following) {
      await checkBody(analysis, shape, this.workOn(shape.signature.marks).dropped, doubt);
      const forwarded = shape.slots.flatMap((slot) => (this.forwarded.has(slot) ? (slot.name ?? []) : []));
      checkNewUnused(analysis, shape, new Set(forwarded), doubt);
    }
    const draft = new Draft(analysis);
    for (const [marks, { rewrites, dropped, written }] of this.files) {
      if (rewrites.length === 0) continue;
      checkLeftUnused(analysis, marks, dropped, written, doubt);
      const edits = editsOf(marks.source.text, rewrites);
      await this.requireValidSyntax(marks, applyEdits(marks.source.text, edits));
      draft.of(marks.source).edits = edits;
    }
    return draft.changes();
  }

  private readonly doubt: Doubt = (marks, place, detail) => {
    this.leftovers.push(leftover({ ...place, file: marks.source }, 'unsafe', detail));
  };

  private workOn(marks: Marks): FileWork {
    return getOrCreate(this.files, marks, (): FileWork => ({ rewrites: [], dropped: [], written: new Set() }));
  }

  /** Notes new code at a place, whose names must mean something there. */
  private async write(marks: Marks, offset: number, place: Extent, names: readonly string[]): Promise<void> {
    for (const name of names) this.workOn(marks).written.add(name);
    const unknown = await unknownAt(this.analysis, marks, offset, names, this.wanted.signature.marks);
    if (unknown !== undefined) this.doubt(marks, place, `${unknown} is not defined or imported here`);
  }

  private async changeDeclaration(shape: Shape): Promise<void> {
    const { signature, slots, removed } = shape;
    const { marks, list } = signature;
    const { rewrites, dropped } = this.workOn(marks);
    rewrites.push(
      ...rewriteDeclaration(this.wanted, shape),
      ...(await renameInBody(this.analysis, shape, this.doubt)),
      ...rewriteDocs(shape, this.family.types[0]),
    );
    dropped.push(...removed.map(({ item }) => item));
    for (const { old, entry, typeFrom, defaultFrom, hasMark } of slots) {
      const given = entry?.given;
      const type = (!old || typeFrom) && !marks.rules.untyped ? given?.item.parts.type : undefined;
      const value = (!old || defaultFrom) && !hasMark ? given?.item.parts.default : undefined;
      const names = [type, value].flatMap((part) => (given && part ? freeNames(given.marks, part) : []));
      const isParameter = (text: string) =>
        marks.rules.omitted !== undefined && slots.some(({ name }) => name === text);
      await this.write(
        marks,
        list.start,
        list,
        names.filter((text) => !isParameter(text)),
      );
      const replaced = [typeFrom && old?.item.parts.type, defaultFrom && old?.item.parts.default];
      dropped.push(...replaced.flatMap((part) => part ?? []));
    }
  }

  private async changeCall(call: Call): Promise<void> {
    const { analysis, shapes } = this;
    const { marks, list, place } = call;
    const result = await rewriteCall(analysis, call, shapes, this.onlyIdleNames);
    const rewrites = typeof result === 'object' ? relaid(marks, list, result.cells) : [];
    const isUntouched = typeof result === 'object' && rewrites.length === 0 && result.missing.length === 0;
    const isStable = shapes.map(stabilityOf).every(({ positionsStay, namesStay }) => positionsStay && namesStay);
    // A call that fits no signature fails as it is, or is one of something else.
    if (isUntouched || (result === undefined && (call.doubt !== undefined || isStable))) return;
    if (call.doubt !== undefined) {
      this.leftovers.push(leftover(place, 'undecided', call.doubt));
      if (!this.wanted.includesUndecided) return;
    }
    if (typeof result !== 'object') {
      this.doubt(marks, place, result ?? 'its arguments do not fit the present parameters');
      return;
    }
    const [missing] = result.missing;
    if (missing) {
      const name = missing.name ?? missing.entry?.given?.key ?? '';
      throw invalidParams(
        `The call at ${analysis.place(place)} needs an argument for the new parameter ${name}. Give one in values, or give ${name} a default. If it is an old parameter under a new name, say so in renamed.`,
      );
    }
    const work = this.workOn(marks);
    work.rewrites.push(...rewrites);
    work.dropped.push(...list.items.filter((item) => !result.cells.some((cell) => cell.item === item)));
    for (const slot of result.forwarded) this.forwarded.add(slot);
    await this.write(
      marks,
      list.start,
      place,
      result.inserted.flatMap(({ names }) => names),
    );
    const fault =
      (await effectFault(analysis, marks, list.items, result.cells)) ??
      (this.isGeneric() ? inferenceFault(marks, result.cells) : undefined);
    if (fault !== undefined) this.doubt(marks, place, fault);
  }

  private isGeneric(): boolean {
    const heads = this.shapes.map(({ signature: { marks, start, list } }) => marks.text({ start, end: list.start }));
    const isGenericType = ({ declared }: CodeSymbol) => declared !== undefined && isGeneric(declared);
    return heads.some((head) => head.includes('<')) || this.family.types.some(isGenericType);
  }

  private async requireValidSyntax({ file, source }: Marks, text: string): Promise<void> {
    const after = await parsedWith(this.analysis, source, text);
    const errors = after?.facts.errors ?? [];
    if (after && errors[0] && errors.length > file.facts.errors.length) {
      const place = this.analysis.place({ file: after.source, start: errors[0].start });
      throw new Failure('unsupported', `The change would leave a syntax error at ${place}. Nothing was changed.`);
    }
  }
}
