// Languages in which a folder is a package, and its files share their names, as in Go.
import path from 'node:path';
import { isTestFile } from '../../../analysis/core/conventions.js';
import type { Language } from '../../../syntax/language/language.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { isWithin } from '../../../workspace/paths.js';
import { SourceFile } from '../../../workspace/text/source-file.js';
import { escapeRegExp } from '../../../workspace/text/words.js';
import { refusal, type Planner, type World } from '../core/planner.js';
import { patternOf } from '../core/rules.js';
import type { FileMove, MoveStyle, SymbolMove } from '../core/style.js';
import { extentOf, isFreeIn, isInComment, spanIn, textIn, topLevelUses } from '../core/syntax.js';
import { headersFor } from '../symbol/needs.js';
import { filesImportedBy, importPathOf, importsOf, localNameOf, packageClauseOf } from './imports.js';
import { packageAt, Transferral } from './transfer.js';

/** A file's name can limit it to tests, or to one system. */
function requireSameBuilds({ analysis }: Planner, source: ParsedFile, to: string): void {
  const suffixOf = (file: string) =>
    new RegExp(source.language.resolution.conditionalFiles?.name ?? '(?!)').exec(file)?.[0];
  const isTest = (file: string) => isTestFile(analysis, new SourceFile(file, ''));
  if (suffixOf(source.path) !== suffixOf(to) || isTest(source.path) !== isTest(to) || /^[._]/.test(path.basename(to)))
    throw refusal(`By its name, ${path.basename(to)} is compiled in other builds than ${path.basename(source.path)}.`);
}

const suffixOf = ({ facts }: ParsedFile) => (facts.namespace.endsWith('_test') ? '_test' : '');

async function moveFiles(move: FileMove): Promise<void> {
  const { planner, relocation, files } = move;
  const alone = files.filter((file) => relocation.moves.some(({ from }) => from === file.path));
  for (const source of alone) {
    const to = relocation.after(source.path);
    requireSameBuilds(planner, source, to);
    if (path.dirname(to) === path.dirname(source.path)) continue;
    if (alone.length > 1)
      throw refusal('Several files cannot go to another package at once. Move them one by one, or move their folder.');
    const [old, now] = [
      await packageAt(planner, source, path.dirname(source.path)),
      await packageAt(planner, source, path.dirname(to)),
    ];
    const copy = planner.editor(source.source);
    const clause = packageClauseOf(source);
    const isProgram = source.facts.namespace === 'main' && now.files.length === 0 && source.declared('main').length > 0;
    if (clause && !isProgram) copy.replace(clause, now.name + suffixOf(source));
    if (suffixOf(source) !== '' && old.files.some((one) => one !== source && suffixOf(one) !== ''))
      planner.doubt(
        spanIn(source, clause ?? { start: 0, end: 0 }),
        'the other tests of this package may share names with this file',
      );
    const extents = [{ start: 0, end: source.source.text.length }];
    await new Transferral({ planner, source, extents, copy, host: source }, old, now).run();
    const users =
      old.files.length > 1
        ? []
        : await planner.analysis.project.containing(source.language.family, path.basename(old.folder));
    for (const file of users)
      for (const spec of importsOf(file).filter((one) => one.path === old.path && one.alias === '_'))
        planner.rewrite(spanIn(file, spec.pathExtent), now.path ?? '');
  }
  for (const folder of new Set(files.filter((file) => !alone.includes(file)).map((file) => path.dirname(file.path))))
    await movePackage(move, folder);
}

/** A package that is named after its folder takes the new name, and so do its qualifiers. */
async function movePackage({ planner, relocation, language, files, placed }: FileMove, folder: string): Promise<void> {
  const { analysis } = planner;
  const manifest = language.resolution.modules?.manifest ?? '';
  const to = relocation.after(folder);
  const [old, now] = [importPathOf(analysis, manifest, folder), importPathOf(placed, manifest, to)];
  if (old === undefined || now === undefined)
    throw refusal(
      `${planner.display(old === undefined ? folder : to)} is in no module, so lsap cannot tell its import path.`,
    );
  const [oldName, newName] = [path.posix.basename(old), path.posix.basename(now)];
  const own = files.filter((file) => path.dirname(file.path) === folder);
  const isRenamed =
    oldName !== newName &&
    /^[a-z_]\w*$/i.test(newName) &&
    newName !== 'main' &&
    own.some(({ facts }) => facts.namespace === oldName);
  for (const file of isRenamed ? own : []) {
    const clause = packageClauseOf(file);
    if (clause && textIn(file, clause) === oldName + suffixOf(file))
      planner.rewrite(spanIn(file, clause), newName + suffixOf(file));
    const heading = new RegExp(`(?<=^(//|/\\*)\\s*Package )${escapeRegExp(oldName)}\\b`, 'm').exec(
      file.source.text.slice(0, clause?.start),
    );
    if (heading) planner.rewrite(spanIn(file, extentOf(heading)), newName);
  }
  if (old === now) return;
  for (const file of await analysis.project.parseMatching(language.family, ({ text }) => text.includes(old))) {
    for (const spec of importsOf(file).filter((one) => one.path === old)) {
      const local = await localNameOf(analysis, file, spec);
      const siblings = (await packageAt(planner, file, path.dirname(file.path))).files;
      const isFree =
        isFreeIn(file, newName) &&
        siblings.every(({ facts }) => !facts.top.bindings?.get(newName)?.some(({ is }) => is === 'declaration'));
      const follows = isRenamed && spec.alias === undefined && isFree;
      planner.rewrite(spanIn(file, spec.pathExtent), now);
      if (follows) for (const use of topLevelUses(file, local)) planner.rewrite(spanIn(file, use), newName);
      else if (spec.alias === undefined && oldName !== newName)
        planner.editor(file.source).insertAt(spec.start, `${local} `);
    }
  }
  for (const file of await analysis.project.textsWith(oldName.replace(/\W.*/, ''), () => true))
    for (const match of file.text.matchAll(new RegExp(`${escapeRegExp(old)}(?![\\w/-])`, 'g'))) {
      const place = { file, ...extentOf(match) };
      if (planner.isJudged(place)) continue;
      const parsed = await analysis.project.parse(file);
      const isDirective = patternOf(language, 'placedComments').test(file.lineText(file.lineOf(place.start)));
      if (parsed ? isInComment(parsed, place.start) && !isDirective : /\.(md|rst|txt)$/.test(file.path))
        planner.mention(place, 'comment');
      else planner.doubt(place, 'this is the old import path');
    }
}

async function moveSymbol(move: SymbolMove) {
  const { planner, source, target, extents, copy } = move;
  requireSameBuilds(planner, source, target.path);
  const [old, now] = [
    await packageAt(planner, source, path.dirname(source.path)),
    await packageAt(planner, source, path.dirname(target.path)),
  ];
  const name = old.folder === now.folder ? source.facts.namespace : now.name + suffixOf(source);
  if (target.source.text.trim() === '')
    planner.editor(target.source).insertLines(0, [...headersFor(move), `package ${name}`].join('\n\n'), 0, 1);
  else if (target.facts.namespace !== name)
    throw refusal(
      `${planner.display(target.path)} is in the package ${target.facts.namespace}, and the symbol in ${name}.`,
    );
  const constraintOf = (file: ParsedFile) => patternOf(file.language, 'headers', 'm').exec(file.source.text)?.[0];
  if (target.source.text.trim() !== '' && constraintOf(source) !== constraintOf(target))
    throw refusal(`${planner.display(target.path)} is compiled in other builds than ${planner.display(source.path)}.`);
  await new Transferral({ planner, source, extents, copy, host: target }, old, now).run();
  return {};
}

/** Refuses an import cycle between packages, and an import of an `internal` package from outside its tree. */
async function checkImports(
  planner: Planner,
  after: World,
  language: Language,
  changed: readonly string[],
): Promise<void> {
  const { project } = after;
  const visit = async (chain: readonly string[], done: Set<string>): Promise<void> => {
    const folder = chain.at(-1) ?? '';
    for (const file of await project.parseAll(await project.inFolder(language.family, folder))) {
      // Tests count only for their own package, and those with a package of their own can import anything.
      if (isTestFile(planner.analysis, file.source) && (chain.length > 1 || suffixOf(file) !== '')) continue;
      for (const spec of importsOf(file)) {
        const [first] = await filesImportedBy(after, file, spec);
        const next = first === undefined ? undefined : path.dirname(first);
        if (next === undefined || done.has(next)) continue;
        if (next === chain[0])
          throw refusal(
            `The move would make the import cycle ${[...chain, next].map((one) => planner.display(one) || '.').join(' -> ')}.`,
          );
        await visit([...chain, next], done.add(next));
      }
    }
  };
  for (const folder of new Set(changed.map((file) => path.dirname(file)))) await visit([folder], new Set());
  for (const importer of changed) {
    const file = await project.parsePath(importer);
    for (const spec of file ? importsOf(file) : []) {
      const [first = ''] = file ? await filesImportedBy(after, file, spec) : [];
      const owner = /^(.*)[\\/]internal[\\/]/.exec(first)?.[1];
      if (owner !== undefined && project.snapshot.workspace.contains(owner) && !isWithin(owner, importer))
        throw refusal(`${planner.display(importer)} could not import ${spec.path}, which is internal.`);
    }
  }
}

export const folders: MoveStyle = {
  moveFiles,
  moveSymbol,
  checkImports,
  // A method must be in the package of its type.
  attachedTo: (source, name, statements) =>
    statements.filter((node) =>
      source.declaredIn(node).some(({ owner, start }) => owner?.name.text === name && start === node.start),
    ),
};
