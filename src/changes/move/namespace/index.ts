// Languages in which a file declares a package that mirrors its folder, and is named after its type, as in Java.
import path from 'node:path';
import { oncePer } from '../../../base/collections.js';
import { invalidParams } from '../../../base/errors.js';
import { isType } from '../../../protocol/kinds.js';
import type { Declaration } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf } from '../../../syntax/resolve/meaning.js';
import { ancestors, isWithin } from '../../../workspace/paths.js';
import type { Extent } from '../../../workspace/text/source-file.js';
import { judgeName, placesNaming } from '../core/dotted-names.js';
import { refusal, type Planner } from '../core/planner.js';
import type { FileMove, MoveStyle, SymbolMove } from '../core/style.js';
import {
  extentOf,
  groupOf,
  isCodeAt,
  isInAny,
  isTopLevelUse,
  spanIn,
  textIn,
  topLevelUses,
  withoutComments,
} from '../core/syntax.js';

interface Import extends Extent {
  /** Dotted, with a final `*` for a wildcard. */
  name: string;
  isStatic: boolean;
}

const importsOf = oncePer((file: ParsedFile): Import[] =>
  file.facts.importStatements.map((statement) => {
    const [, modifier, name = ''] = /^import\s+(static\s+)?([^;]*)/.exec(textIn(file, statement)) ?? [];
    return {
      start: statement.start,
      end: statement.end,
      name: name.replace(/\s/g, ''),
      isStatic: modifier !== undefined,
    };
  }),
);

const clauseOf = (file: ParsedFile) => /\bpackage\s+([\p{L}\p{N}_.$]+)\s*;/du.exec(withoutComments(file));
const join = (...parts: string[]) => parts.filter(Boolean).join('.');
const typesOf = (file: ParsedFile) =>
  file.facts.declarations.filter(({ scope, kind }) => scope.kind === 'file' && isType(kind));

/** The folder at which a file's package starts. Undefined if its folders do not spell its package. */
function rootOf({ path: file, facts }: ParsedFile): string | undefined {
  const ending = facts.namespace === '' ? '' : path.sep + facts.namespace.replaceAll('.', path.sep);
  const folder = path.dirname(file);
  return folder.endsWith(ending) ? folder.slice(0, folder.length - ending.length) : undefined;
}

/** The package of a file at its new path. */
async function packageAfter({ planner, relocation }: FileMove, file: ParsedFile): Promise<string> {
  const { project } = planner.analysis;
  const folder = path.dirname(relocation.after(file.path));
  const own = rootOf(file);
  if (own === undefined)
    throw refusal(
      `The folders of ${planner.display(file.path)} do not spell its package, so lsap cannot tell its new one.`,
    );
  let root = isWithin(relocation.after(own), folder) ? relocation.after(own) : undefined;
  for (const above of root === undefined ? ancestors(folder) : []) {
    const peer = (await project.paths(file.language.family)).find(
      (one) => isWithin(above, one) && !relocation.has(one),
    );
    const parsed = peer === undefined ? undefined : await project.parsePath(peer);
    const found = path.basename(above) === path.basename(own) ? above : parsed && rootOf(parsed);
    if (root === undefined && found !== undefined && isWithin(found, folder)) root = found;
  }
  if (root === undefined) throw refusal(`${planner.display(folder)} is below no source root that lsap knows.`);
  if (root !== relocation.after(own))
    planner.doubt(
      spanIn(file, { start: 0, end: 0 }),
      'the file goes to another source root, which its users may not see',
    );
  const parts = path.relative(root, folder).split(path.sep).filter(Boolean);
  if (!parts.every((part) => /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(part)))
    throw invalidParams(`No package could be named after ${planner.display(folder)}.`);
  return parts.join('.');
}

function addImports(planner: Planner, file: ParsedFile, statements: readonly string[], kept = importsOf(file)): void {
  const editor = planner.editor(file.source);
  const plain = kept.filter(({ isStatic }) => !isStatic);
  const clause = clauseOf(file);
  const last = plain.at(-1) ?? kept.at(-1);
  for (const text of [...new Set(statements)].sort()) {
    const next = plain.find((one) => textIn(file, one) > text);
    if (next ?? last)
      editor.insertLines(next ? file.source.lineOf(next.start) : editor.lineAfter(last as Import), text);
    else editor.insertHead(clause ? editor.lineAfter(extentOf(clause)) : 0, text);
  }
}

async function moveFiles(move: FileMove): Promise<void> {
  const { planner, relocation, language, files } = move;
  const { analysis } = planner;
  const packages = new Map<string, string>();
  for (const file of files) {
    const [from, to] = [path.parse(file.path), path.parse(relocation.after(file.path))];
    if (file.language.name !== language.name)
      throw refusal(`lsap cannot update the imports of ${planner.display(file.path)}.`);
    if (from.name !== to.name && typesOf(file).some(({ name }) => name.text === from.name))
      throw refusal(`${from.base} is named after its type. Use rename on ${from.name}, which renames the file too.`);
    const now = await packageAfter(move, file);
    if (now === file.facts.namespace) continue;
    packages.set(file.path, now);
    const [clause, editor] = [clauseOf(file), planner.editor(file.source)];
    if (!clause) editor.insertLines(file.source.lineOf(importsOf(file)[0]?.start ?? 0), `package ${now};`, 0, 1);
    else if (now === '') editor.remove(extentOf(clause));
    else planner.rewrite(spanIn(file, groupOf(clause, 1) ?? extentOf(clause)), now);
  }
  const packageOf = (file: ParsedFile) => packages.get(file.path) ?? file.facts.namespace;
  const moved = files.filter((file) => packages.has(file.path));
  const users = new Set(moved);
  for (const file of moved) {
    for (const { name } of typesOf(file)) {
      const holders = await analysis.project.containing(language.family, name.text);
      const rival = holders.find(
        (one) =>
          one !== file &&
          packageOf(one) === packageOf(file) &&
          typesOf(one).some((other) => other.name.text === name.text),
      );
      if (rival) throw refusal(`${name.text} would clash with the one in ${planner.display(rival.path)}.`);
      for (const holder of holders) users.add(holder);
      await updateFullNames(move, join(file.facts.namespace, name.text), join(packageOf(file), name.text));
    }
    for (const one of await analysis.project.containing(language.family, file.facts.namespace.split('.').at(-1) ?? ''))
      users.add(one);
  }
  const remaining = new Set([...users].map(packageOf));
  for (const file of users) {
    if (file.language.name === language.name) await updateUser(planner, file, packageOf, moved, remaining);
    else if (moved.some((one) => typesOf(one).some(({ name }) => file.named(name.text).length > 0)))
      planner.doubt(
        spanIn(file, { start: 0, end: 0 }),
        'this file may use a moved type, and lsap cannot update its imports',
      );
  }
  for (const [old, now] of new Map(moved.map((file) => [file.facts.namespace, packageOf(file)])))
    for (const place of old === '' || remaining.has(old)
      ? []
      : await placesNaming(planner, old, String.raw`(?!\.\w)`)) {
      const parsed = await analysis.project.parse(place.file);
      if (parsed && isCodeAt(parsed, place.start) && path.parse(place.file.path).name === 'module-info')
        planner.rewrite(place, now);
      else await judgeName(planner, language, place, now, old.includes('.'));
    }
}

async function updateFullNames({ planner, language }: FileMove, old: string, now: string): Promise<void> {
  for (const place of old.includes('.') ? await placesNaming(planner, old) : []) {
    const parsed = await planner.analysis.project.parse(place.file);
    const isLink = /\{@link(plain)?\s+$|@(see|throws)\s+$/.test(
      place.file.text.slice(Math.max(0, place.start - 20), place.start),
    );
    if (parsed?.language.name === language.name && (isLink || isCodeAt(parsed, place.start)))
      planner.rewrite(place, now);
    else await judgeName(planner, language, place, now, true);
  }
}

const isPackagePrivate = (file: ParsedFile, { start, name, local, kind, parent }: Declaration) =>
  !local &&
  kind !== 'enumMember' &&
  parent?.kind !== 'interface' &&
  !/\b(public|private)\s/.test(withoutComments(file).slice(start, name.start));

/** Imports what a file no longer shares a package with, and doubts what it could then not reach. */
async function updateUser(
  planner: Planner,
  file: ParsedFile,
  packageOf: (file: ParsedFile) => string,
  moved: readonly ParsedFile[],
  remaining: ReadonlySet<string>,
) {
  const { analysis } = planner;
  const own = packageOf(file);
  const emptied = new Set(moved.map(({ facts }) => facts.namespace).filter((one) => !remaining.has(one)));
  const removed = importsOf(file).filter(({ name, isStatic }) => {
    const type = moved.find((one) => typesOf(one).some((other) => join(one.facts.namespace, other.name.text) === name));
    const isNowOwn = type ? packageOf(type) === own : moved.includes(file) && name.replace(/\.[^.]+$/, '') === own;
    return !isStatic && (isNowOwn || (name.endsWith('.*') && emptied.has(name.slice(0, -2))));
  });
  for (const one of removed) planner.editor(file.source).remove(one);
  const kept = importsOf(file).filter((one) => !removed.includes(one));

  const added: string[] = [];
  const siblings = await analysis.project.parseAll(
    await analysis.project.inFolder(file.language.family, path.dirname(file.path)),
  );
  const parted = [...new Set([...siblings, ...moved])].filter(
    (one) => one.facts.namespace === file.facts.namespace && packageOf(one) !== own,
  );
  for (const name of file.facts.names) {
    if (name.role === 'import' || name.keyword) continue;
    const hidden = parted.flatMap((one) =>
      one
        .declared(name.text)
        .filter((other) => isPackagePrivate(one, other))
        .map((declaration) => ({ file: one, declaration })),
    );
    const isBare = isTopLevelUse(file, name) && !file.facts.top.bindings?.has(name.text);
    if (!isBare && hidden.length === 0) continue;
    const meaning = await analysis.resolver.meaningOf(file, name);
    const targets = declarationsOf(meaning);
    const [type] = targets.filter(({ declaration }) => declaration.scope.kind === 'file');
    const isMeant = hidden.some((one) =>
      targets.some(
        ({ declaration }) =>
          declaration === one.declaration || (name.role === 'call' && declaration === one.declaration.parent),
      ),
    );
    const isOverride =
      name.binds?.is === 'declaration' &&
      name.binds.kind === 'method' &&
      name.binds.parent?.bases.some((base) =>
        hidden.some(({ declaration }) => declaration.parent?.name.text === base.type.name.text),
      );
    const isInherited =
      hidden.every((one) =>
        /\bprotected\s/.test(textIn(one.file, { start: one.declaration.start, end: one.declaration.name.start })),
      ) &&
      (name.receiver === undefined || name.receiver?.name.keyword !== undefined) &&
      !type;
    const isSuperCall =
      type &&
      parted.includes(type.file) &&
      file.facts.declarations.some(({ bases }) => bases.some((base) => base.type.name === name)) &&
      hidden.some(({ declaration }) => declaration.kind === 'constructor');
    if (
      hidden.length > 0 &&
      !isInherited &&
      (isMeant || isOverride || isSuperCall || (meaning.is === 'unknown' && !name.binds))
    )
      planner.doubt(spanIn(file, name), 'this is not public, and would be used from another package');
    if (
      !isBare ||
      !type ||
      packageOf(type.file) === own ||
      kept.some((one) => one.name === `${packageOf(type.file)}.*`)
    )
      continue;
    if (packageOf(type.file) === '')
      throw refusal(`${planner.display(file.path)} could not import ${name.text} from the unnamed package.`);
    added.push(`import ${packageOf(type.file)}.${name.text};`);
  }
  addImports(planner, file, added, kept);
}

/** A second type of a file, which is never public, can go to another file of its package. */
function moveSymbol({ planner, source, target, name, extents }: SymbolMove) {
  if (path.dirname(source.path) !== path.dirname(target.path) || target.language.name !== source.language.name)
    throw refusal(`${name} is not public. Move it to a file of its own in its package first, and then move that file.`);
  const isMoved = ({ start }: Extent) => isInAny(extents, start);
  const added: string[] = [];
  for (const one of importsOf(source)) {
    const word = one.name.split('.').at(-1) ?? '';
    const uses = word === '*' ? [] : topLevelUses(source, word);
    if (word !== '*' && !uses.some(isMoved)) continue;
    const rival = importsOf(target).find(
      (other) => word !== '*' && other.name.endsWith(`.${word}`) && other.name !== one.name,
    );
    if (rival)
      throw refusal(
        `The import of ${one.name} would clash with that of ${rival.name} in ${planner.display(target.path)}.`,
      );
    if (!importsOf(target).some((other) => other.name === one.name)) added.push(textIn(source, one));
    if (word !== '*' && uses.every(isMoved)) planner.editor(source.source).remove(one);
  }
  if (target.source.text.trim() === '' && source.facts.namespace !== '')
    planner.editor(target.source).insertLines(0, `package ${source.facts.namespace};`, 0, 1);
  addImports(planner, target, added);
  return Promise.resolve({});
}

export const namespace: MoveStyle = { moveFiles, moveSymbol };
