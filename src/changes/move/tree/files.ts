import path from 'node:path';
import type { Analysis } from '../../../analysis/core/analysis.js';
import { symbolOf } from '../../../analysis/core/code-symbol.js';
import type { Language } from '../../../syntax/language/language.js';
import type { Declared, ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf } from '../../../syntax/resolve/meaning.js';
import { isWithin } from '../../../workspace/paths.js';
import { escapeRegExp } from '../../../workspace/text/words.js';
import { leadingCommentStart } from '../../plan/comments.js';
import { refusal, type Planner } from '../core/planner.js';
import type { Move } from '../core/relocation.js';
import type { FileMove } from '../core/style.js';
import { bindingScopeOf, extentOf, isBareUse, isFreeIn, memberAfter, spanIn, textIn } from '../core/syntax.js';
import {
  declarationOf,
  declareModule,
  modulePathOf,
  placeOf,
  slotFor,
  startsWith,
  type ModulePath,
} from './modules.js';
import { isWidelyVisible, Paths, useAround, visibilityOf } from './paths.js';

/** A module's file and the folder of its submodules go together. */
export function companionsOf({ snapshot }: Analysis, { resolution }: Language, { from, to }: Move): Move[] {
  const { extensions: [extension = ''] = [], indexNames = [] } = resolution.modules ?? {};
  if (snapshot.probe(from) === 'folder')
    return snapshot.exists(from + extension) ? [{ from: from + extension, to: to + extension }] : [];
  if (!from.endsWith(extension) || indexNames.includes(path.parse(from).name)) return [];
  const [old, now] = [from, to].map((file) =>
    indexNames.includes(path.parse(file).name) ? path.dirname(file) : file.slice(0, -extension.length),
  ) as [string, string];
  return old !== now && snapshot.probe(old) === 'folder' && !isWithin(old, now) ? [{ from: old, to: now }] : [];
}

export async function moveFiles(move: FileMove): Promise<void> {
  const { planner, relocation, language, files } = move;
  const { analysis } = planner;
  const paths = new Paths(planner);
  for (const file of files) {
    const to = relocation.after(file.path);
    const declared = await declarationOf(analysis, file);
    const [old, now] = [placeOf(file, file.path), placeOf(file, to)];
    const top = spanIn(file, { start: 0, end: 0 });
    if (!declared) {
      const manifest = language.resolution.modules?.manifest ?? '';
      const isWholePackage = move.paths.some(
        (one) => path.basename(one) === manifest && isWithin(path.dirname(one), file.path),
      );
      const isRenamed =
        path.dirname(to) === path.dirname(file.path) && old !== path.dirname(file.path) && now !== path.dirname(to);
      if (!isWholePackage && (!isRenamed || /[\\/]src[\\/]|build\.\w+$/.test(file.path)))
        planner.doubt(top, 'lsap finds no mod for this file, so the build tool or a macro finds it by its path');
    } else if (
      declared.declaration.location !== undefined ||
      /\bpath\s*=/.test(textIn(declared.file, declared.declaration))
    ) {
      planner.doubt(spanIn(declared.file, declared.declaration.name), 'this module has a path of its own');
    } else if (old !== now && relocation.after(path.dirname(old)) + path.sep + path.basename(old) !== now) {
      const staying = (await analysis.project.paths(language.family)).find(
        (one) => isWithin(old, one) && !relocation.has(one),
      );
      if (staying !== undefined)
        throw refusal(`${planner.display(staying)} is a submodule of what moves. Move the folder instead.`);
      await moveModule(move, paths, file, declared);
    }
  }
  await paths.finish();
}

async function moveModule(move: FileMove, paths: Paths, file: ParsedFile, declared: Declared): Promise<void> {
  const { planner, relocation, language } = move;
  const { analysis } = planner;
  const to = relocation.after(file.path);
  const old = await modulePathOf(analysis, file);
  const now = await slotFor(planner, file, to, old.root);
  if (startsWith(now.parts, old.parts)) throw refusal('A module cannot move below itself.');
  const [oldName = '', newName = ''] = [old.parts.at(-1), now.parts.at(-1)];
  const isRename = old.parts.length === now.parts.length && startsWith(now.parts, old.parts.slice(0, -1));
  const { declaration, file: parent } = declared;
  if (isRename) planner.rewrite(spanIn(parent, declaration.name), newName);
  else {
    if (move.isByEditor && now.missing.length > 1)
      throw refusal(`The folder of ${planner.display(to)} is not a module yet.`);
    const start = leadingCommentStart(analysis, symbolOf(declared), parent.facts);
    const visibility = visibilityOf(parent, declaration);
    planner.editor(parent.source).remove({ start, end: declaration.end });
    planner.note(spanIn(parent, declaration.name), 'use');
    await declareModule(
      planner,
      now,
      to,
      visibility.text === 'pub ' ? 'pub ' : '',
      (line) => textIn(parent, { start, end: visibility.start }) + line,
    );
    await checkReach(move, declared, old, now);
  }

  for (const holder of await analysis.project.containing(language.family, oldName)) {
    for (const name of holder
      .named(oldName)
      .filter((one) => one !== declaration.name && one.binds?.is !== 'declaration')) {
      const module = await paths.moduleAt(holder, name);
      const isMeant = module?.root === old.root && module.parts.join() === old.parts.join();
      const isInPath = holder.source.text.startsWith('::', name.end) || name.role === 'import';
      if (!module && isInPath && (await analysis.resolver.meaningOf(holder, name)).is === 'unknown')
        planner.doubt(spanIn(holder, name), 'this may be the module');
      if (!isMeant || (!isInPath && name.role !== 'read') || (!isInPath && name.space !== 'type')) continue;
      const isImported =
        name.receiver === undefined &&
        bindingScopeOf(holder, name)
          .bindings?.get(oldName)
          ?.some((one) => one.is === 'import' && one.target?.name !== name);
      const isKept = oldName !== newName && !isFreeIn(holder, newName) && (holder !== parent || !isRename);
      const isBinding =
        name.role === 'import' &&
        !/^\s*(::(?!\{[^}]*\bself\b)|as\b)/.test(holder.source.text.slice(name.end, name.end + 200));
      if (isKept && (isImported || isBinding)) planner.doubt(spanIn(holder, name), `this file has another ${newName}`);
      if (isRename || isImported) planner.rewrite(spanIn(holder, name), newName);
      else await paths.redirect(holder, name, now);
    }
    const mention = new RegExp(String.raw`(?<=::)${escapeRegExp(oldName)}\b|\b${escapeRegExp(oldName)}(?=::)`, 'g');
    for (const match of holder.source.text.matchAll(mention))
      if (holder.isInProse(match.index))
        noteInProse(planner, holder, extentOf(match), /^pub\s+$/.test(visibilityOf(parent, declaration).text));
  }
  if (!isRename) await leaveParent(move, paths, old, now);
}

/** The examples in documentation are compiled against the public paths, and attributes may name a path in a string. */
export function noteInProse(
  planner: Planner,
  file: ParsedFile,
  extent: { start: number; end: number },
  isPublic: boolean,
): void {
  const place = spanIn(file, extent);
  const fences = file.source.text.slice(0, extent.start).match(/^\s*\/\/[/!] ?```/gm)?.length ?? 0;
  const isInAttribute = file.facts.attributes.some(({ start, end }) => start <= extent.start && extent.start < end);
  if (isInAttribute || (isPublic && fences % 2 === 1))
    planner.doubt(place, 'this path is in code that lsap does not parse');
  else planner.mention(place, 'comment');
}

/** `super` means another module now, and what is private to the old parent is out of reach. */
async function leaveParent(
  { planner, files }: FileMove,
  paths: Paths,
  old: ModulePath,
  now: ModulePath,
): Promise<void> {
  const { analysis } = planner;
  for (const file of files) {
    if (!startsWith((await modulePathOf(analysis, file)).parts, old.parts)) continue;
    for (const name of file.named('super').filter((one) => memberAfter(file, one)?.text !== 'super')) {
      const module = await paths.moduleAt(file, name);
      const isVisibility = /\bpub\s*\(\s*$/.test(file.source.text.slice(Math.max(0, name.start - 8), name.start));
      if (!module || startsWith(module.parts, old.parts) || planner.isJudged(spanIn(file, name))) continue;
      if (isVisibility) planner.rewrite(spanIn(file, name), 'crate');
      else await paths.redirect(file, name, module);
    }
    for (const name of file.facts.names.filter((one) => !one.binds || one.binds.is === 'import')) {
      if (
        isBareUse(name) &&
        name.space === 'macro' &&
        declarationsOf(await analysis.resolver.meaningOf(file, name)).some(
          (one) => !files.includes(one.file) && !one.declaration.traits.includes('global'),
        ) &&
        !(await useAround(planner, file, name.start)) &&
        !file.facts.top.bindings?.has(name.text) &&
        now.parts.length - old.parts.length !== 1
      )
        planner.doubt(
          spanIn(file, name),
          'a macro is known only after its definition, and the order of the modules changes',
        );
      for (const one of declarationsOf(await analysis.resolver.meaningOf(file, name)).filter(
        (other) => !isWidelyVisible(other.file, other.declaration) && other.declaration.name.space !== 'macro',
      )) {
        const { parts } = await modulePathOf(analysis, one.file, one.declaration.scope);
        const seenIn = /super/.test(visibilityOf(one.file, one.declaration).text) ? parts.slice(0, -1) : parts;
        if (
          !startsWith(parts, old.parts) &&
          !startsWith(now.parts, seenIn) &&
          parts.concat(one.declaration.name.text).join() !== old.parts.join()
        )
          planner.doubt(spanIn(file, name), 'this is private to a module that would no longer be above this one');
      }
    }
  }
}

/** The modules above the new place must let everyone through who reached the old one. */
async function checkReach(
  { planner }: FileMove,
  { file, declaration }: Declared,
  old: ModulePath,
  now: { parent: ParsedFile } & ModulePath,
) {
  const { analysis } = planner;
  const place = spanIn(file, declaration.name);
  const isPublic = visibilityOf(file, declaration).text === 'pub ';
  if (declaration.traits.includes('global')) planner.doubt(place, 'its macros are known only after this place');
  for (
    let above = await declarationOf(analysis, now.parent);
    above;
    above = await declarationOf(analysis, above.file)
  ) {
    const { parts } = await modulePathOf(analysis, above.file);
    const { text } = visibilityOf(above.file, above.declaration);
    const isShared = startsWith(old.parts, [...parts, above.declaration.name.text]);
    if (!isShared && (isPublic ? text !== 'pub ' : text === '' && parts.length > 0))
      planner.doubt(place, 'a private module would be on the way to this one');
    if (!isShared && /\bcfg\(/.test(textIn(above.file, above.declaration)))
      planner.doubt(place, 'only some builds have its new parent');
  }
  for (let above = await declarationOf(analysis, file); above; above = await declarationOf(analysis, above.file))
    if (/\bcfg\(/.test(textIn(above.file, above.declaration)))
      planner.doubt(place, 'only some builds have its old parent');
}
