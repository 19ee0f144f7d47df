import { plainText } from '../../../base/markdown.js';
import { isMember, type Declaration, type Import, type Name } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath } from '../../../syntax/resolve/meaning.js';
import { contains, startingIn, type Extent } from '../../../workspace/text/source-file.js';
import { escapeRegExp } from '../../../workspace/text/words.js';
import { refusal } from '../core/planner.js';
import { patternOf } from '../core/rules.js';
import type { SymbolMove, SymbolOutcome } from '../core/style.js';
import {
  bindingScopeOf,
  extentOf,
  isInAny,
  memberAfter,
  spanIn,
  textIn,
  topBindings,
  type Node,
} from '../core/syntax.js';
import { isInTarget, isUsedOutside, needsOf, type Need } from '../symbol/needs.js';
import { declarationOf, declareModule, modulePathOf, slotFor, startsWith, type ModulePath } from './modules.js';
import { chainOf, isWidelyVisible, Paths, useAround, visibilityOf, widen } from './paths.js';

/** The blocks that implement something for the symbol, with their attributes. */
export function attachedTo(source: ParsedFile, name: string, statements: readonly Node[]): Node[] {
  const head = new RegExp(
    String.raw`^(unsafe\s+)?impl\b(?:[^{]*\bfor\s+|\s*(<[^{]*?>)?\s+)(&(\S+\s+)?)?${escapeRegExp(name)}\b(?![^{]*\bfor\s+[^<\s])`,
  );
  const ownerOf = (index: number) => statements.slice(index).find(({ type }) => type !== 'attribute_item');
  return statements.filter((_, index) => head.test(textIn(source, ownerOf(index) ?? { start: 0, end: 0 })));
}

interface Context {
  move: SymbolMove;
  paths: Paths;
  old: ModulePath;
  now: ModulePath;
}

const absolute = ({ parts }: ModulePath, ...rest: string[]) => ['crate', ...parts, ...rest].join('::');

/** The attributes that limit a declaration to some builds, each on a line of its own. */
const conditionsOf = (file: ParsedFile, { start, name }: Declaration) =>
  startingIn(file.facts.attributes, start, name.start)
    .map((attribute) => `${textIn(file, attribute)}\n`)
    .filter((text) => text.startsWith('#[cfg('))
    .join('');

export async function moveSymbol(move: SymbolMove): Promise<SymbolOutcome> {
  const { planner, source, target, name, declarations, extents, copy } = move;
  const { analysis } = planner;
  const [first] = declarations as [Declaration];
  if (first.kind === 'module' || first.name.space === 'macro')
    throw refusal(`${name} is a module or a macro, whose place in its file matters. Move a module by its file.`);
  const old = await modulePathOf(analysis, source);
  const isNew = !analysis.snapshot.exists(target.path);
  const slot = isNew ? await slotFor(planner, source, target.path, old.root) : undefined;
  const now = slot ?? (await modulePathOf(analysis, target));
  if (now.root !== old.root)
    throw refusal(`${planner.display(target.path)} is in another crate, and lsap moves code only within one.`);
  await isInTarget(move, name);
  if (slot) await declareModule(planner, slot, target.path, '', (line) => line);
  for (const file of [source, slot?.parent ?? target])
    for (let above = await declarationOf(analysis, file); above; above = await declarationOf(analysis, above.file)) {
      const isHidden =
        file !== source &&
        visibilityOf(above.file, above.declaration).text === '' &&
        (await modulePathOf(analysis, above.file)).parts.length > 0;
      if (isHidden || /\bcfg\(/.test(textIn(above.file, above.declaration)))
        planner.doubt(
          spanIn(above.file, above.declaration.name),
          'not all code, or not every build, can reach this module',
        );
    }
  const root = await analysis.project.parsePath(old.root);
  const strict = root && /^#!\[(deny|forbid)\([^)]*\b(warnings|unused|unused_imports)\b/m.exec(root.source.text);
  if (strict)
    planner.doubt(spanIn(root, extentOf(strict)), 'lsap may leave an unused import, which this makes an error');
  if (conditionsOf(source, first) !== '')
    planner.doubt(
      spanIn(source, first.name),
      'only some builds have this, and its imports would need the same condition',
    );

  const context = { move, paths: new Paths(planner), old, now };
  const isStillExported = declarations.some((one) => visibilityOf(source, one).text === 'pub ');
  const isUsed = await updateUsers(context, isStillExported);
  if (isUsed || isStillExported)
    context.paths.editorOf(source).addStatement(`${isStillExported ? 'pub ' : ''}use ${absolute(now, name)};`);
  if (isStillExported)
    analysis.report.remark(
      `${plainText(analysis.display(source.source))} still exports ${plainText(name)}, because it is public.`,
    );
  await bringNeeds(context);
  for (const word of extents
    .flatMap((extent) => source.namesIn(extent))
    .filter(({ keyword }) => keyword === 'parent' || keyword === 'module')) {
    const module = memberAfter(source, word)?.text === 'super' ? undefined : await context.paths.moduleAt(source, word);
    if (
      /\bpub\s*\(\s*$/.test(source.source.text.slice(word.start - 8, word.start)) ||
      memberAfter(source, word)?.text === name
    )
      continue;
    if (module && module.parts.length <= old.parts.length) await context.paths.redirect(source, word, module, copy);
  }
  widenAcross(context);
  await widenElsewhere(context);
  await context.paths.finish();
  return { isStillExported };
}

/** Returns whether the rest of the source needs the symbol. */
async function updateUsers({ move, paths, now, old }: Context, isStillExported: boolean): Promise<boolean> {
  const { planner, source, target, name, extents, copy, declarations } = move;
  const place = { root: now.root, parts: [...now.parts, name] };
  // The methods of a trait are called without naming it.
  const methods = declarations.flatMap((one) =>
    one.kind === 'interface' ? source.declaredIn(one).filter(isMember) : [],
  );
  let isUsed =
    isUsedOutside(source, name, extents) ||
    methods.some((one) => source.named(one.name.text).some(({ start }) => !isInAny(extents, start)));
  for (const span of move.uses) {
    const file = await planner.analysis.project.parse(span.file);
    const use = file?.nameAt(span.start);
    if (!file || use?.text !== name || use.binds?.is === 'declaration') continue;
    const isMoved = file === source && isInAny(extents, use.start);
    const own = await modulePathOf(planner.analysis, file, use.scope);
    const through = use.receiver ? await paths.moduleAt(file, use.receiver.name) : undefined;
    const statement = await useAround(planner, file, use.start);
    if (own.root !== now.root && isStillExported) continue;
    if (through?.parts.join() === old.parts.join()) {
      const isOwnImport =
        file === target && statement && use.scope.kind === 'file' && /^\s*[,;}]/.test(file.source.text.slice(use.end));
      if (isOwnImport) paths.editorOf(file).remove(statement);
      else await paths.redirect(file, use, place, isMoved ? copy : undefined);
    } else if (
      use.receiver === undefined &&
      !isMoved &&
      file !== target &&
      !bindingScopeOf(file, use).bindings?.has(name)
    ) {
      // A wildcard brings it, and goes on doing so for the modules below the source if that imports it.
      if (startsWith(own.parts, old.parts)) isUsed = true;
      else if (!isStillExported) paths.editorOf(file).add(absolute(place));
    } else if (file === source && !isMoved) isUsed = true;
  }
  const imported = topBindings(target, name).find((one) => one.is === 'import')?.target?.name;
  const statement = imported && (await useAround(planner, target, imported.start));
  if (statement) paths.editorOf(target).remove(statement);
  if (statement && textIn(target, statement.node).startsWith('pub ') && !isStillExported)
    planner.doubt(spanIn(target, statement), 'this offers the symbol more widely than its declaration does');
  return isUsed;
}

/** The path of one of the source's imports, as another module of the crate must write it. */
async function pathOfImport({ move: { source }, paths, old }: Context, entry: Import): Promise<string> {
  const chain = entry.target ? chainOf(entry.target.name) : [];
  const last = chain.findLastIndex(({ keyword }) => keyword !== undefined);
  const module = last < 0 ? undefined : await paths.moduleAt(source, chain[last] as Name);
  const words = chain.slice(last + 1).map(({ text }) => text);
  const isLocal = last < 0 && topBindings(source, words[0] ?? '').some((one) => one !== entry);
  const text = module ? absolute(module, ...words) : isLocal ? absolute(old, ...words) : words.join('::');
  return entry.alias === undefined ? `${text}::*` : entry.alias === words.at(-1) ? text : `${text} as ${entry.alias}`;
}

async function bringNeeds(context: Context): Promise<void> {
  const { move, paths, old, now } = context;
  const { planner, source, target, extents } = move;
  const { resolver } = planner.analysis;
  const names = extents.flatMap((extent) => source.namesIn(extent));
  const needs = new Map<string, Need | undefined>(needsOf(move).map((need) => [need.text, need]));
  const hasCalls = (among: readonly Name[]) =>
    among.some((one) => (one.receiver !== undefined && one.role === 'call') || /^write(ln)?$/.test(one.text));
  const mayBeNeeded = async (text: string, among: readonly Name[]) => {
    const meaning = await resolver.meaningOfBindings(source, topBindings(source, text), new LookupPath());
    const [own] = declarationsOf(meaning);
    if (own)
      return (
        own.declaration.kind === 'interface' &&
        own.file
          .declaredIn(own.declaration)
          .some((one) => isMember(one) && among.some((use) => use.text === one.name.text && !use.binds))
      );
    const isNamed = source.named(text).some(({ role }) => role !== 'import');
    return hasCalls(among) && (patternOf(source.language, 'traits').test(text) || (!isNamed && /^[A-Z_]/.test(text)));
  };
  const rest = source.facts.names.filter(({ start }) => !isInAny(extents, start));
  for (const [text] of source.facts.top.bindings ?? [])
    if (!needs.has(text) && text !== move.name && (await mayBeNeeded(text, names))) needs.set(text, undefined);

  for (const [text, need] of needs) {
    const bindings = topBindings(source, text);
    const [macro] = need?.uses.filter(({ space }) => space === 'macro') ?? [];
    const isTextual =
      macro &&
      bindings.every(({ is }) => is !== 'import') &&
      declarationsOf(await resolver.meaningOf(source, macro)).some((one) => one.file === source);
    if (macro && isTextual) planner.doubt(spanIn(source, macro), 'a macro is known only after its definition');
    if (bindings.length === 0 || isTextual) continue;
    const isKnown = text !== '_' && (await isInTarget(move, text));
    for (const one of isKnown ? [] : bindings)
      if (one.is === 'declaration')
        paths.editorOf(target).addStatement(`${conditionsOf(source, one)}use ${absolute(old, text)};`);
    for (const entry of bindings.filter((one) => one.is === 'import')) {
      const statement = entry.target && (await useAround(planner, source, entry.target.name.start));
      const head = statement ? textIn(source, { start: statement.start, end: statement.node.start }) : '';
      if (!isKnown) paths.editorOf(target).addStatement(`${head}use ${await pathOfImport(context, entry)};`);
      // A module below the source may take the name from it.
      const hasChildren = source.facts.declarations.some(({ kind }) => kind === 'module');
      const isStillUsed =
        isUsedOutside(source, text, [...extents, ...source.facts.importStatements]) ||
        source.facts.imports.some((one) => one !== entry && one.target && chainOf(one.target.name)[0]?.text === text);
      const isWhole =
        statement &&
        !contains(
          { start: entry.target?.name.end ?? 0, end: (entry.target?.name.end ?? 0) + 2 },
          source.source.text.indexOf('::', entry.target?.name.end),
        );
      if (
        statement &&
        isWhole &&
        need &&
        !entry.exported &&
        !isStillUsed &&
        !(hasChildren && (await isUsedBelow(context, text))) &&
        !(await mayBeNeeded(text, rest))
      )
        paths.editorOf(source).remove(statement);
    }
  }
  const isUnbound = [...needs].some(([text, need]) => need?.bindings.length === 0 && text !== '');
  for (const wildcard of isUnbound ? (source.facts.top.wildcards ?? []) : []) {
    const text = await pathOfImport(context, wildcard);
    if (text !== absolute(now, '*') && !target.source.text.includes(`use ${text};`)) paths.editorOf(target).add(text);
  }
}

async function isUsedBelow({ move: { planner, source }, old }: Context, text: string): Promise<boolean> {
  for (const file of await planner.analysis.project.containing(source.language.family, text)) {
    const { root, parts } = await modulePathOf(planner.analysis, file);
    if (
      file !== source &&
      root === old.root &&
      startsWith(parts, old.parts) &&
      (file.facts.imports.some(({ alias }) => alias === undefined) || /\b(super|crate)::/.test(file.source.text))
    )
      return true;
  }
  return false;
}

/** What the moved code uses in other files may be visible only to the modules near its old place. */
async function widenElsewhere({ move: { planner, source, extents }, now }: Context): Promise<void> {
  const { analysis } = planner;
  for (const name of extents.flatMap((extent) => source.namesIn(extent)).filter(({ keyword }) => !keyword)) {
    const meaning = await analysis.resolver.meaningOf(source, name);
    const code = meaning.is === 'module' ? await analysis.project.parsePath(meaning.files[0] ?? '') : undefined;
    const module = code && (await declarationOf(analysis, code));
    const isGuessed = meaning.is === 'unknown' && name.receiver !== undefined;
    const holders = isGuessed ? await analysis.project.declaring(source.language.family, name.text) : [];
    const namesakes = holders.flatMap((file) =>
      file
        .declared(name.text)
        .filter(isMember)
        .map((declaration) => ({ file, declaration })),
    );
    for (const { file, declaration } of [...declarationsOf(meaning), ...(module ? [module] : []), ...namesakes]) {
      if (file === source || declaration.name.space === 'macro' || isWidelyVisible(file, declaration)) continue;
      const { parts } = await modulePathOf(analysis, file, declaration.scope);
      const seenIn = /super/.test(visibilityOf(file, declaration).text) ? parts.slice(0, -1) : parts;
      const wasSeen = startsWith((await modulePathOf(analysis, source)).parts, seenIn);
      if (wasSeen && !startsWith(now.parts, seenIn)) widen(planner.editor(file.source), file, declaration);
    }
  }
}

/** What one side names and the other declares privately becomes visible in the crate. */
function widenAcross({ move, old, now }: Context): void {
  const { planner, source, extents, copy, name } = move;
  const isMoved = ({ start }: Extent) => isInAny(extents, start);
  const hasChildren = source.facts.declarations.some(({ kind, body }) => kind === 'module' && !body);
  const wordsOn = (side: boolean) =>
    new Set(source.facts.names.filter((one) => isMoved(one) === side && !one.binds).map(({ text }) => text));
  const [inside, outside] = [wordsOn(true), wordsOn(false)];
  const [isBelow, isAbove] = [startsWith(now.parts, old.parts), startsWith(old.parts, now.parts)];
  const items = source.facts.declarations.filter(
    (one) => !one.local && (one.scope.kind === 'file' || one.scope.kind === 'class') && one.name.space !== 'macro',
  );
  const pending = new Set(
    items.filter((one) =>
      isMoved(one)
        ? !isAbove &&
          (one.name.text === name || hasChildren || outside.has(one.name.text) || visibilityOf(source, one).text !== '')
        : !isBelow && inside.has(one.name.text),
    ),
  );
  for (const one of pending) {
    const editor = isMoved(one) ? copy : planner.editor(source.source);
    const fields =
      one.kind === 'struct' && one.bodyStart === undefined
        ? /\(([^]*)\)/d.exec(textIn(source, { start: one.name.end, end: one.end }))
        : null;
    for (const field of fields?.[1]?.matchAll(/(?<=(^|,(?![^<(]*[>)]))\s*)(?=[^\s,#])(?!pub\b)/g) ?? [])
      editor.insertAt(one.name.end + (fields?.indices?.[1]?.[0] ?? 0) + field.index, 'pub(crate) ');
    if (isWidelyVisible(source, one)) continue;
    widen(editor, source, one);
    // A type in a signature must be as visible as the signature.
    const named = new Set(
      source
        .namesIn({ start: one.name.end, end: one.kind === 'enum' ? one.end : (one.bodyStart ?? one.end) })
        .map(({ text }) => text),
    );
    for (const other of items)
      if (other.scope.kind === 'file' && other.kind !== 'function' && named.has(other.name.text)) pending.add(other);
  }
}
