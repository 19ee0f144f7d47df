// Declarations that go to another file, in their own package or in another.
import path from 'node:path';
import { isTestFile, conventionsOf } from '../../../analysis/core/conventions.js';
import { getOrCreate } from '../../../base/collections.js';
import { isMember, type Name } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf } from '../../../syntax/resolve/meaning.js';
import type { Extent } from '../../../workspace/text/source-file.js';
import type { LineEditor } from '../core/line-editor.js';
import { refusal, type Planner } from '../core/planner.js';
import { isFreeIn, isInAny, isTopLevelUse, memberAfter, spanIn, topLevelUses } from '../core/syntax.js';
import { editImports, importPathOf, importsOf, localNameOf, type Spec, type Written } from './imports.js';

export interface Transfer {
  planner: Planner;
  source: ParsedFile;
  /** The code that moves. */
  extents: readonly Extent[];
  /** The editor for that code. */
  copy: LineEditor;
  /** The file whose imports must serve the moved code: the target, or the source if that moves whole. */
  host: ParsedFile;
}

interface Package {
  folder: string;
  name: string;
  path: string | undefined;
  files: ParsedFile[];
}

/** The package that a folder has, or would get. */
export async function packageAt({ analysis }: Planner, like: ParsedFile, folder: string): Promise<Package> {
  const { project } = analysis;
  const files = await project.parseAll(await project.inFolder(like.language.family, folder));
  const own = files.find(({ facts }) => !facts.namespace.endsWith('_test'))?.facts.namespace;
  const name =
    own ??
    path
      .basename(folder)
      .toLowerCase()
      .replace(/^\d|\W/g, '');
  return {
    folder,
    name,
    files,
    path: importPathOf(analysis, like.language.resolution.modules?.manifest ?? '', folder),
  };
}

export class Transferral {
  private readonly added = new Map<ParsedFile, Spec[]>();
  /** The uses of imported names that go away. */
  private readonly dropped = new Set<Name>();

  constructor(
    private readonly transfer: Transfer,
    private readonly old: Package,
    private readonly now: Package,
  ) {}

  async run(): Promise<void> {
    const { planner, source, host } = this.transfer;
    const users =
      this.old.folder === this.now.folder || source.facts.namespace.endsWith('_test') ? [] : await this.crossPackages();
    if (host !== source) await this.bringImports();
    for (const file of new Set([source, host, ...users])) {
      const removed: Written[] = [];
      for (const spec of importsOf(file)) {
        const uses = topLevelUses(file, await localNameOf(planner.analysis, file, spec));
        const isNeeded = this.added.get(file)?.some((one) => one.path === spec.path);
        if (uses.length > 0 && !isNeeded && uses.every((use) => this.dropped.has(use))) removed.push(spec);
      }
      const added = (this.added.get(file) ?? []).filter(
        (one) => !importsOf(file).some((other) => other.path === one.path && other.alias === one.alias),
      );
      editImports(file, planner.editor(file.source), removed, added);
    }
  }

  private isMoved(file: ParsedFile, { start }: Extent): boolean {
    return file.path === this.transfer.source.path && isInAny(this.transfer.extents, start);
  }

  private add(file: ParsedFile, spec: Spec): void {
    const all = getOrCreate(this.added, file, (): Spec[] => []);
    if (!all.some((one) => one.path === spec.path && one.alias === spec.alias))
      all.push({ path: spec.path, alias: spec.alias });
  }

  private async bringImports(): Promise<void> {
    const { planner, source, host, extents } = this.transfer;
    const { analysis } = planner;
    for (const spec of importsOf(source)) {
      const local = await localNameOf(analysis, source, spec);
      const uses = topLevelUses(source, local);
      const moved = uses.filter((use) => isInAny(extents, use.start) && !this.dropped.has(use));
      if ((uses.length === 0 && local !== '_') || (spec.path === 'C' && moved.length > 0))
        planner.doubt(
          spanIn(source, spec),
          'lsap cannot tell whether the moved code needs this import, or give it one',
        );
      if (moved.length === 0) continue;
      for (const other of importsOf(host))
        if (other.path !== spec.path && (await localNameOf(analysis, host, other)) === local)
          throw refusal(
            `The import of ${spec.path} would clash with that of ${other.path} in ${planner.display(host.path)}.`,
          );
      const known = importsOf(host).find((one) => one.path === spec.path);
      this.add(host, known && (await localNameOf(analysis, host, known)) === local ? known : spec);
      for (const use of moved) this.dropped.add(use);
    }
  }

  /** The qualifier by which a file names a package, which it imports if it does not yet. */
  private async qualifier(file: ParsedFile, of: Package, avoid = file): Promise<string> {
    const { planner } = this.transfer;
    if (of.path === undefined || of.name === 'main')
      throw refusal(
        `${planner.display(file.path)} would have to import ${planner.display(of.folder) || 'the root'}, which is a program or in no module.`,
      );
    const known = importsOf(file).find((one) => one.path === of.path && one.alias !== '_' && one.alias !== '.');
    const name = isFreeIn(file, of.name) && isFreeIn(avoid, of.name) ? of.name : `${of.name}pkg`;
    this.add(file, known ?? { path: of.path, alias: name === path.posix.basename(of.path) ? undefined : name });
    return known ? localNameOf(planner.analysis, file, known) : name;
  }

  /** Qualifies each name that crosses between the two packages, and returns the files that have any. */
  private async crossPackages(): Promise<ParsedFile[]> {
    const { old, now } = this;
    const { planner, source, extents, copy, host } = this.transfer;
    const { analysis } = planner;
    const isPrivate = (text: string) =>
      new RegExp(conventionsOf(analysis, source.source).privacy ?? '(?!)', 'u').test(text);
    const declared = extents
      .flatMap((extent) => source.declaredIn(extent))
      .filter(({ scope, owner }) => scope.kind === 'file' && !owner);
    const names = new Set(declared.map(({ name }) => name.text));
    for (const file of now.files.filter(({ facts }) => facts.namespace === now.name)) {
      const rival = file.facts.declarations.find(
        ({ scope, owner, name }) =>
          scope.kind === 'file' && !owner && names.has(name.text) && !/^(_|init)$/.test(name.text),
      );
      if (rival)
        throw refusal(`${rival.name.text} would clash with the one at ${analysis.place(spanIn(file, rival.name))}.`);
    }
    const holders = await Promise.all(
      [...names].map((text) => analysis.project.containing(source.language.family, text)),
    );
    const siblings = old.files.filter(({ facts }) => facts.namespace === source.facts.namespace);
    const files = [...new Set([source, ...siblings, ...holders.flat()])];
    for (const file of files) {
      const isSibling = siblings.includes(file) || file === source;
      for (const name of isSibling ? file.facts.names : [...names].flatMap((text) => file.named(text))) {
        if (name.binds || name.role === 'import' || (name.receiver === undefined && !isTopLevelUse(file, name)))
          continue;
        const isMoved = this.isMoved(file, name);
        const meaning = await analysis.resolver.meaningOf(file, name);
        const [target] = declarationsOf(meaning);
        const place = spanIn(file, name);
        if (isMoved && meaning.is === 'module' && meaning.files.some((one) => path.dirname(one) === now.folder)) {
          copy.replace({ start: name.start, end: memberAfter(file, name)?.start ?? name.end }, '');
          this.dropped.add(name);
        }
        const isAcross = (one: { file: ParsedFile; declaration: { name: Name } }) =>
          this.isMoved(one.file, one.declaration.name) !== isMoved;
        if (
          !target &&
          meaning.is === 'unknown' &&
          isSibling &&
          isPrivate(name.text) &&
          siblings.some((other) =>
            other
              .declared(name.text)
              .some((declaration) => isMember(declaration) && isAcross({ file: other, declaration })),
          )
        )
          planner.doubt(place, 'this may be a member that only its own package can use');
        if (!target || target.declaration.local || path.dirname(target.file.path) !== old.folder || !isAcross(target))
          continue;
        if (isPrivate(name.text))
          throw refusal(
            `${name.text} is not exported, and ${analysis.place(place)} would use it from another package. Rename it first.`,
          );
        if (isMember(target.declaration)) continue;
        const owner = file.facts.declarations.find((one) => one.owner?.name === name);
        if (owner)
          throw refusal(
            `The method ${owner.name.text} at ${analysis.place(place)} must stay in the package of its type.`,
          );
        const isInTarget = path.dirname(file.path) === now.folder && file.facts.namespace === now.name;
        const start = name.receiver?.name.start ?? name.start;
        if (name.receiver) this.dropped.add(name.receiver.name);
        if (isMoved) copy.insertAt(name.start, `${await this.qualifier(host, old, source)}.`);
        else
          planner.rewrite(
            spanIn(file, { start, end: name.end }),
            isInTarget ? name.text : `${await this.qualifier(file, now)}.${name.text}`,
          );
      }
    }
    for (const { name } of declared.filter((one) => /^(_|init|main|TestMain)$/.test(one.name.text)))
      planner.doubt(spanIn(source, name), 'this runs only where its own package is used');
    const isHidden = (file: ParsedFile, inside: boolean) =>
      file.facts.declarations.filter(
        (one) => one.kind === 'method' && isPrivate(one.name.text) && this.isMoved(file, one.name) === inside,
      );
    for (const { name } of isHidden(source, true))
      if (siblings.some((file) => isHidden(file, false).some((other) => other.name.text === name.text)))
        planner.doubt(spanIn(source, name), 'a method that is not exported fits no interface of another package');
    if (
      isTestFile(analysis, source.source) &&
      this.added.has(host) &&
      old.files.every((file) => isTestFile(analysis, file.source))
    )
      planner.doubt(spanIn(source, { start: 0, end: 0 }), 'another package cannot use what a test file declares');
    for (const file of siblings.filter((one) => isTestFile(analysis, one.source) && one !== source))
      for (const name of extents.flatMap((extent) => source.namesIn(extent)))
        if (
          isTopLevelUse(source, name) &&
          file.facts.top.bindings?.get(name.text)?.some(({ is }) => is === 'declaration')
        )
          throw refusal(
            `${name.text} is declared in the test file ${planner.display(file.path)}, which no other package can use.`,
          );
    return files;
  }
}
