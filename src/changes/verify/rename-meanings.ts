import type { Analysis } from '../../analysis/core/analysis.js';
import { matchesConvention } from '../../analysis/core/conventions.js';
import { pacer } from '../../base/async.js';
import { isPresent } from '../../base/collections.js';
import { Failure, invalidParams } from '../../base/errors.js';
import { codeSpan, plainText } from '../../base/markdown.js';
import { inOneSpace, outward, type Declaration, type Import, type Name, type Scope } from '../../syntax/facts.js';
import type { Declared, ParsedFile } from '../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath } from '../../syntax/resolve/meaning.js';
import { contains, spanKey, type Extent, type SourceFile, type Span } from '../../workspace/text/source-file.js';
import type { Draft, FileDraft } from '../plan/draft.js';
import { applyEdits } from '../plan/text-edits.js';
import { afterChanges } from './after-changes.js';

/** Where a place in the renamed code was before, and whether the rename wrote it. */
interface Origin extends Span {
  isRenamed: boolean;
}

export const collision = (analysis: Analysis, newName: string, other: Span, title = `the ${newName}`) =>
  invalidParams(`${newName} would collide with ${title} at ${analysis.place(other)}. Choose another name.`);

/** Maps offsets in a file's new text back to its old text. */
function originsIn({ source, edits }: FileDraft): (offset: number) => Origin {
  let shift = 0;
  const written = edits
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .map((edit) => {
      // Line breaks in the new text become the file's own, which may be longer.
      const growth = /[\r\n]/.test(edit.text)
        ? applyEdits(source.text, [edit]).length - source.text.length
        : edit.text.length - (edit.end - edit.start);
      return { edit, start: edit.start + shift, end: edit.end + (shift += growth) };
    });
  return (offset) => {
    const last = written.findLast(({ start }) => start <= offset);
    const isRenamed = last !== undefined && contains(last, offset);
    const start = !last ? offset : isRenamed ? last.edit.start : last.edit.end + offset - last.end;
    return { file: source, start, end: start, isRenamed };
  };
}

/** The workspace once the rename is written, and the way back from a place in it. */
interface RenamedCode extends ReturnType<typeof afterChanges> {
  originOf: (file: ParsedFile, place: Extent) => Origin;
}

/** A name in the renamed code. */
interface Written {
  file: ParsedFile;
  name: Name;
  origin: Origin;
}

/**
 * Resolves the new name everywhere in the renamed code, and compares what it means with what stood there before. A
 * name that would be captured, shadowed or declared twice refuses the rename, and one that would lead nowhere is a gap.
 */
export async function requireSameMeanings(analysis: Analysis, draft: Draft, from: SourceFile, newName: string) {
  const drafts = draft.files.filter(({ target }) => target !== undefined);
  const origins = new Map(drafts.map((file) => [file.target, originsIn(file)]));
  const after: RenamedCode = {
    ...afterChanges(analysis, draft.changes()),
    originOf: ({ source }, { start }) =>
      origins.get(source.path)?.(start) ?? { file: source, start, end: start, isRenamed: false },
  };
  await requireSameSyntax(analysis, draft, after, newName);

  const families = [from, ...drafts.map(({ source }) => source)].map((file) => analysis.languages.of(file)?.family);
  const all: Written[] = [];
  for (const family of new Set(families.filter(isPresent)))
    for (const file of await after.project.containing(family, newName))
      for (const name of file.named(newName)) all.push({ file, name, origin: after.originOf(file, name) });
  requireOneClassIfPrivate(analysis, all, newName);

  const pace = pacer(analysis.snapshot.signal);
  let lost: Span | undefined;
  for (const one of all) {
    await pace();
    if (!(await keepsMeaning(analysis, after, one))) lost ??= one.origin;
  }
  if (lost)
    analysis.report.gap(
      `After the rename, ${codeSpan(newName)} at ${plainText(analysis.place(lost))} may no longer lead to its declaration. Check that place, or choose another name.`,
    );
}

/** False if the name would lead nowhere. Throws if it would mean something else, or be declared twice. */
async function keepsMeaning(analysis: Analysis, after: RenamedCode, { file, name, origin }: Written): Promise<boolean> {
  const collidesWith = (other: Span) => collision(analysis, name.text, origin.isRenamed ? other : origin);
  const rival = rivalBinding(file, name, (other) => after.originOf(file, other).isRenamed !== origin.isRenamed);
  if (rival) throw collidesWith(after.originOf(file, rival));

  const meaning = await after.resolver.meaningOf(file, name);
  const declared = [...declarationsOf(meaning), ...(await offeredByWildcards(after, file, name))];
  const targets = declared.map((one) => after.originOf(one.file, one.declaration.name));
  // An untouched name may only go on to mean untouched declarations, and a renamed one renamed declarations.
  const crossed = targets.filter(({ isRenamed }) => isRenamed !== origin.isRenamed);
  if (crossed.length === 0 && !origin.isRenamed) return true;
  const meant = await meantAt(analysis, origin);
  const other = crossed.find((target) => !meant.has(spanKey(target)));
  if (other) throw collidesWith(other);
  // In `{ total }`, the name meant the variable, which stays. The key that it becomes was never resolved.
  const wasShorthand = (await analysis.project.parse(origin.file))?.nameAt(origin.start)?.shorthand === true;
  // A name may stand for several things, as an import does for a type and a value, and must go on doing so.
  const mayLoseSome = !wasShorthand && !file.language.resolution.overloading && name.binds?.is !== 'declaration';
  return (
    targets.length >= (mayLoseSome ? meant.size : 1) ||
    meant.size === 0 ||
    meaning.is === 'module' ||
    (wasShorthand && !name.shorthand && name.receiver !== undefined)
  );
}

function requireOneClassIfPrivate(analysis: Analysis, all: readonly Written[], newName: string): void {
  const [first, ...others] = all.filter(({ origin }) => origin.isRenamed);
  if (!first || !matchesConvention(analysis, first.file.source, 'classPrivateNames', newName)) return;
  const outside = others.find(({ name }) => classAround(name) !== classAround(first.name));
  if (outside)
    throw invalidParams(
      `${newName} would be private to one class, and ${analysis.place(outside.origin)} could not reach it. Choose another name.`,
    );
}

const classAround = ({ scope }: Name) => [...outward(scope)].find(({ kind }) => kind === 'class');

/** Which of a scope's bindings and wildcard imports wins can depend on their order, so each that has the name counts. */
async function offeredByWildcards({ resolver }: RenamedCode, file: ParsedFile, name: Name) {
  const offered: Declared[] = [];
  if (name.receiver !== undefined || name.binds || name.role === 'import') return offered;
  for (const scope of outward(name.scope)) {
    for (const wildcard of scope.wildcards ?? [])
      offered.push(
        ...declarationsOf(await resolver.modules.throughWildcard(file, wildcard, name.text, new LookupPath())),
      );
    if (offered.length > 0 || scope.bindings?.has(name.text)) break;
  }
  return offered.filter(({ declaration }) => inOneSpace(declaration.name, name));
}

/** The declarations that the name at a place means today. */
async function meantAt(analysis: Analysis, place: Span): Promise<Set<string>> {
  const file = await analysis.project.parse(place.file);
  const name = file?.nameAt(place.start);
  const all = file && name ? declarationsOf(await analysis.resolver.meaningOf(file, name)) : [];
  return new Set(all.map((one) => spanKey({ ...one.declaration.name, file: one.file.source })));
}

/**
 * The resolver looks through an import to what it names, and cannot tell two names from libraries apart. So this finds
 * an import that a bare name would newly see, and any second binding of a name in the scope that declares it.
 */
function rivalBinding(file: ParsedFile, name: Name, isOther: (name: Name) => boolean): Name | undefined {
  const nameOf = (binding: Declaration | Import) =>
    binding.is === 'declaration' ? binding.name : file.named(name.text).findLast(({ binds }) => binds === binding);
  const inScope = (scope: Scope) =>
    (scope.bindings?.get(name.text) ?? []).filter((one) => inOneSpace(nameOf(one) ?? name, name));
  const { binds } = name;
  if (binds) {
    const siblings = nameOf(binds) === name && inScope(binds.scope).includes(binds) ? inScope(binds.scope) : [];
    const isOverload = (other: Declaration | Import) =>
      file.language.resolution.overloading && [binds, other].every((one) => one.is === 'import' || one.parameters);
    return siblings
      .filter((other) => !isOverload(other))
      .map(nameOf)
      .filter(isPresent)
      .find(isOther);
  }
  if (name.receiver !== undefined || name.role === 'import') return undefined;
  for (const scope of outward(name.scope)) {
    const bindings = scope.kind === 'class' && scope !== name.scope ? [] : inScope(scope);
    if (bindings.length > 0)
      return bindings
        .filter(({ is }) => is === 'import')
        .map(nameOf)
        .filter(isPresent)
        .find(isOther);
  }
  return undefined;
}

/** The new name must be one to the grammar, and a module's path changes only with the module's file. */
async function requireSameSyntax(analysis: Analysis, draft: Draft, after: RenamedCode, newName: string) {
  const movesFiles = draft.movesFiles();
  for (const { source, target } of draft.files) {
    const old = await analysis.project.parse(source);
    const now = target === undefined ? undefined : await after.project.parsePath(target);
    if (!old || !now) continue;
    const [error] = now.facts.errors;
    if (error && old.facts.errors.length === 0)
      throw invalidParams(
        `${newName} would leave a syntax error at ${analysis.place({ file: now.source, start: error.start })}. Choose another name.`,
      );
    // In a template, a tag in lower case is an element.
    if (now.language.host && now.facts.names.length < old.facts.names.length)
      throw invalidParams(`${newName} would be no name in ${analysis.display(source)}. Choose another name.`);
    const known = new Set(old.facts.imports.map((one) => one.source));
    const rewritten = now.facts.imports.find((one) => one.source !== undefined && !known.has(one.source));
    if (rewritten && !movesFiles)
      throw new Failure(
        'unsupported',
        `The rename would change an import in ${analysis.display(source)} to ${rewritten.source ?? ''} without moving any file. Move the module's file instead.`,
      );
  }
}
