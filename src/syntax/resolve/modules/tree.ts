import path from 'node:path';
import { getOrCreate } from '../../../base/collections.js';
import { ancestors, isWithin } from '../../../workspace/paths.js';
import { nearestScope } from '../../extract/scopes.js';
import { outward, type Name, type Scope } from '../../facts.js';
import { declarationsOf, declared, UNKNOWN, type Meaning, type Module, type LookupPath } from '../meaning.js';
import type { Declared, ParsedFile } from '../../parse/parsed-file.js';
import type { ResolverContext } from '../context.js';
import { hasConditionalItems } from '../twins.js';
import { readPackages, type Packages } from './manifests.js';

const MACRO_SPACE = 'macro';

const isGlobal = ({ declaration }: Declared) => declaration.traits.includes('global');
const stemOf = (file: string) => path.basename(file, path.extname(file));

/** Modules that form a tree: each is declared in its parent, with its code there or in a file of its own. */
export class ModuleTree {
  private readonly declarations = new Map<ParsedFile, Promise<Declared | undefined>>();
  private packages: Promise<Packages> | undefined;

  constructor(private readonly resolver: ResolverContext) {}

  /** The file of a module that is declared without a body. */
  codeOf({ file, declaration }: Declared): Module | undefined {
    const files = this.resolver.modules.filesFor(file);
    const here = path.dirname(file.path);
    if (declaration.location !== undefined)
      return this.moduleOf(file, path.join(here, ...declaration.path.slice(0, -1), declaration.location));
    // A root under any name, such as a test, keeps its modules beside it.
    const code = [this.moduleOf(file, file.path).folder ?? here, here]
      .map((folder) => files?.at(path.join(folder, ...declaration.path))?.files[0])
      .find(Boolean);
    return code === undefined ? undefined : this.moduleOf(file, code);
  }

  /** What a word for this module, its parent or the root stands for. */
  async ofKeyword(file: ParsedFile, name: Name, lookups: LookupPath): Promise<Meaning> {
    if (name.keyword === 'root') return this.moduleOf(file, ((await this.chainOf(file)).at(-1) ?? file).path);
    const start = name.receiver
      ? await this.resolver.valueOf(file, name.receiver, lookups)
      : this.around(file, name.scope);
    if (name.keyword === 'module') return start;
    const code = start.is === 'module' ? await this.resolver.project.parsePath(start.files[0] ?? '') : undefined;
    const child = code ? await this.declarationOf(code) : declarationsOf(start)[0];
    return child ? this.around(child.file, child.declaration.scope) : UNKNOWN;
  }

  /** A name that no scope binds is a macro from another file, or the root of another package. */
  async unbound(from: ParsedFile, name: Name, lookups: LookupPath): Promise<Meaning | undefined> {
    if (name.space === MACRO_SPACE) {
      const [macros, chain] = await Promise.all([this.macrosNamed(from, name), this.chainOf(from)]);
      const reaches = await Promise.all(macros.map(({ file }) => this.outermostVisibleIn(file)));
      const nearest = chain.map((file) => declared(macros.filter((_, index) => reaches[index] === file))).find(Boolean);
      return nearest ?? declared(macros.filter(isGlobal));
    }
    const files = this.resolver.modules.filesFor(from);
    const packages = files && (await (this.packages ??= readPackages(files)));
    const root = packages?.rootFile(from.path, name.text);
    if (root !== undefined) return this.moduleOf(from, root);
    if (name.role !== 'import' || !packages?.importsFromRoot(from.path)) return undefined;
    const top = (await this.chainOf(from)).at(-1) ?? from;
    return top === from
      ? undefined
      : this.resolver.modules.member(this.moduleOf(from, top.path), name.text, from, lookups);
  }

  /** A macro that is exported is a member of its package's root, wherever it is written. */
  async exportedMacro(from: ParsedFile, name: Name, root: Meaning): Promise<Meaning | undefined> {
    const folder = root.is === 'module' ? root.folder : undefined;
    if (folder === undefined) return undefined;
    return declared(
      (await this.macrosNamed(from, name)).filter((one) => isGlobal(one) && isWithin(folder, one.file.path)),
    );
  }

  /** Whether only some builds have a module around the declaration. */
  async isConditional({ file, declaration }: Declared): Promise<boolean> {
    const { family, resolution } = file.language;
    const condition = new RegExp(resolution.conditionalItems ?? '(?!)');
    const chain = await this.chainOf(file);
    const inline = [...outward(declaration.scope)].map(
      (scope) => scope.declaration && { file, declaration: scope.declaration },
    );
    const modules = [...inline, ...(await Promise.all(chain.map((one) => this.declarationOf(one))))];
    const headOf = (one: Declared) => one.file.source.text.slice(one.declaration.start, one.declaration.name.start);
    if (modules.some((one) => one && condition.test(headOf(one)))) return true;
    // A macro or a conditional path may declare the module, so that it seems to be a root.
    const top = chain.at(-1) ?? file;
    const folder = this.moduleOf(top, top.path).folder ?? '';
    if (this.resolver.project.snapshot.exists(path.join(folder, '..', resolution.modules?.manifest ?? '')))
      return false;
    const namers = await this.resolver.project.containing(family, path.basename(folder));
    return namers.some((one) => one !== top && hasConditionalItems(one) && isWithin(path.dirname(one.path), folder));
  }

  private async macrosNamed(from: ParsedFile, { text }: Name): Promise<Declared[]> {
    return (await this.resolver.project.containing(from.language.family, text)).flatMap((file) =>
      file
        .declared(text)
        .filter(
          ({ name, scope }) => name.space === MACRO_SPACE && (scope.kind === 'file' || scope.kind === 'namespace'),
        )
        .map((declaration) => ({ file, declaration })),
    );
  }

  /** A macro reaches the modules below its own, and passes up through each module that is marked `global`. */
  private async outermostVisibleIn(file: ParsedFile): Promise<ParsedFile> {
    for (const one of await this.chainOf(file)) {
      const declaration = await this.declarationOf(one);
      if (!declaration || !isGlobal(declaration)) return one;
    }
    return file;
  }

  private moduleOf({ language }: ParsedFile, file: string): Module {
    const isIndex = language.resolution.modules?.indexNames.includes(stemOf(file));
    return { is: 'module', files: [file], folder: path.join(path.dirname(file), isIndex ? '' : stemOf(file)) };
  }

  private around(file: ParsedFile, scope: Scope): Meaning {
    const { declaration } = nearestScope(scope, ({ kind }) => kind === 'namespace');
    return declaration ? { is: 'declared', all: [{ file, declaration }] } : this.moduleOf(file, file.path);
  }

  /** The file, and those of the modules above it. */
  private async chainOf(file: ParsedFile): Promise<ParsedFile[]> {
    const chain = new Set([file]);
    for (const one of chain) chain.add((await this.declarationOf(one))?.file ?? one);
    return [...chain];
  }

  private declarationOf(file: ParsedFile): Promise<Declared | undefined> {
    return getOrCreate(this.declarations, file, () => this.findDeclaration(file));
  }

  private async findDeclaration(code: ParsedFile): Promise<Declared | undefined> {
    const { project } = this.resolver;
    const { family, resolution } = code.language;
    const { indexNames = [], extensions = [], manifest = '' } = resolution.modules ?? {};
    const own = this.moduleOf(code, code.path).folder ?? '';
    const declaredIn = (files: readonly (ParsedFile | undefined)[]) =>
      files
        .flatMap((file) =>
          file && file !== code ? file.facts.declarations.map((declaration) => ({ file, declaration })) : [],
        )
        .find(
          (one) =>
            one.declaration.kind === 'module' && !one.declaration.body && this.codeOf(one)?.files[0] === code.path,
        );

    const above = path.dirname(own);
    const usual = [above, ...indexNames.map((name) => path.join(above, name))]
      .flatMap((stem) => extensions.map((extension) => stem + extension))
      .filter((file) => project.snapshot.workspace.contains(file) && project.snapshot.exists(file));
    let found = declaredIn(await Promise.all(usual.map((file) => project.parsePath(file))));
    // It may be declared inside an inline module, or with a path of its own.
    for (const folder of ancestors(path.dirname(code.path))) {
      if (found || !project.snapshot.workspace.contains(folder)) break;
      found = declaredIn(await project.containingInFolder(family, folder, path.basename(own)));
      if (project.snapshot.exists(path.join(folder, manifest))) break;
    }
    return found;
  }
}
