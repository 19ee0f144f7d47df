// From the text of an import to a file, and back in the same style.
import path from 'node:path';
import { dig, isRecord } from '../../../base/collections.js';
import type { Language } from '../../../syntax/language/language.js';
import { PACKAGE_FILE } from '../../../syntax/resolve/modules/built-copies.js';
import { ModuleFiles } from '../../../syntax/resolve/modules/module-files.js';
import { findPackage, foldersAround, manifestIn } from '../../../syntax/resolve/modules/node-packages.js';
import { aliasTargets, compilerOption, findFrom } from '../../../syntax/resolve/modules/paths.js';
import { canonical, isWithin, withSlashes } from '../../../workspace/paths.js';
import type { World } from '../core/planner.js';
import { moveRulesOf, type MoveRules } from '../core/rules.js';

export const isRelative = (text: string) => /^\.\.?(\/|$)/.test(text);

/** Bundlers take options after the path, as in `./logo.svg?raw`. */
export const splitQuery = (text: string): [string, string] => {
  const at = text.search(/(?<=.)[?#]/);
  return at < 0 ? [text, ''] : [text.slice(0, at), text.slice(at)];
};

export function relativeText(folder: string, file: string): string {
  const text = withSlashes(path.relative(folder, file)) || '.';
  return isRelative(text) ? text : `./${text}`;
}

const extensionOf = (file: string) => /\.d\.[cm]?ts$/.exec(file)?.[0] ?? path.extname(file);
const withoutExtension = (file: string) => file.slice(0, file.length - extensionOf(file).length);

/** An import that shows how imports are written. */
export interface Example {
  text: string;
  target: string;
}

/** The imports of one family of languages in one state of the code. */
export class Specifiers {
  readonly modules: ModuleFiles;
  private readonly rules: MoveRules;

  constructor(
    readonly world: World,
    language: Language,
  ) {
    const { modules = { style: 'paths', extensions: [], indexNames: [] } } = language.resolution;
    this.rules = moveRulesOf(language) ?? {};
    this.modules = new ModuleFiles(world.project, modules);
  }

  /** The file that an import in `from` loads. Unlike the search for uses, it never takes a source for its built copy. */
  async resolve(from: string, specifier: string): Promise<string | undefined> {
    const [text] = splitQuery(specifier);
    const here = path.dirname(from);
    if (isRelative(text)) return this.fileAt(path.resolve(here, text), from, /(^|\/)\.*$/.test(text));
    for (const place of aliasTargets(this.modules, foldersAround(this.modules, here), text)) {
      const file = await this.fileAt(place, from, false);
      if (file !== undefined) return file;
    }
    const [name, found] = await this.packageNamed(from, text);
    if (found === undefined) return undefined;
    const isMapped = name === text || dig(manifestIn(this.modules, found), 'exports') !== undefined;
    return isMapped ? this.guess(from, text) : this.fileAt(path.join(found, text.slice(name.length)), from, false);
  }

  /** The source that an import stands for, even if it leads to a build's output. */
  async guess(from: string, text: string): Promise<string | undefined> {
    const meaning = await findFrom(this.modules, path.dirname(from), text);
    return meaning.is === 'module' ? meaning.files[0] : undefined;
  }

  /** Whether an import of the target must write an extension that the example does without. */
  lacksExtension(text: string, target: string, exampleTarget: string): boolean {
    const isExplicit = (file: string) => this.rules.explicitExtensions?.includes(extensionOf(file)) === true;
    const isNamed = [target, path.dirname(target)].some(
      (one) => path.basename(withoutExtension(one)) === path.basename(text),
    );
    return isNamed && isExplicit(target) && !isExplicit(exampleTarget);
  }

  /** The text by which `from` imports `target`, written as the example is. Undefined if lsap finds none that works. */
  async spell(from: string, target: string, example: Example): Promise<string | undefined> {
    const [text, query] = splitQuery(example.text);
    const endings = this.endingsOf(target, text, example.target);
    const aliased = isRelative(text)
      ? []
      : endings.flatMap((ending) => this.aliased(from, ending, text, example.target));
    // An import that names another package must go on doing so.
    const mayBeRelative = isRelative(text) || this.packageOf(from) === this.packageOf(target);
    const relative = endings.map((ending) => relativeText(path.dirname(from), ending));
    const slash = (one: string) =>
      text.endsWith('/') && one.endsWith(path.basename(path.dirname(target))) ? `${one}/` : one;
    for (const candidate of [...aliased, ...(mayBeRelative ? relative : [])].map(slash))
      if (
        !this.lacksExtension(candidate, target, example.target) &&
        (await this.resolve(from, candidate)) === target &&
        (await this.isOffered(from, candidate))
      )
        return candidate + query;
    return undefined;
  }

  /** Whether the text is a plain path to the file, and does not reach it through a manifest or a built copy. */
  isDirect(from: string, { text, target }: Example): boolean {
    const [written] = splitQuery(text);
    return this.endingsOf(target, written, target).includes(path.resolve(path.dirname(from), written));
  }

  async isLibrary(from: string, text: string): Promise<boolean> {
    return (await findFrom(this.modules, path.dirname(from), text)).is === 'external';
  }

  packageOf(file: string): string | undefined {
    return foldersAround(this.modules, path.dirname(file)).find((one) => manifestIn(this.modules, one) !== undefined);
  }

  /** An example for a file that has none, from what its compiler or Node requires. */
  defaultExample(from: string, isEsModule: boolean): Example {
    const option = (name: string) => String(compilerOption(this.modules, from, name));
    const extension = extensionOf(from);
    const needsExtension = this.rules.compiled?.[extension]
      ? /^node(1[6-9]|2\d|next)$/im.test(`${option('module')}\n${option('moduleResolution')}`)
      : isEsModule;
    return { text: needsExtension ? './a.js' : './a', target: path.join(path.dirname(from), 'a.js') };
  }

  isEsPackage(file: string): boolean {
    return dig(this.modules.json(path.join(this.packageOf(file) ?? '', PACKAGE_FILE)), 'type') === 'module';
  }

  private writtenExtensions(file: string): string[] {
    const own = extensionOf(file);
    const code = this.modules.rules.stubs?.[own] ?? this.rules.compiled?.[own];
    return [code, own, ...(own.endsWith('x') ? ['.jsx'] : [])].filter((one) => one !== undefined);
  }

  private async fileAt(place: string, from: string, isFolder: boolean): Promise<string | undefined> {
    const { snapshot } = this.world.project;
    const { extensions, indexNames, stubs = {} } = this.modules.rules;
    const { compiled = {}, embeddedIn = [] } = this.rules;
    const sources = Object.keys({ ...compiled, ...stubs }).flatMap((own) =>
      this.writtenExtensions(`a${own}`).flatMap((written) =>
        written !== own && place.endsWith(written) ? [place.slice(0, -written.length) + own] : [],
      ),
    );
    const isTyped = compiled[path.extname(from)] !== undefined;
    const endings = [...extensions, '.json', ...embeddedIn];
    const named = [
      ...(isTyped ? sources.filter((one) => !stubs[extensionOf(one)]) : []),
      place,
      ...sources,
      ...endings.map((one) => place + one),
    ];
    const isOwn = (file: string) => snapshot.workspace.contains(file) && snapshot.exists(file);
    const file = isFolder ? undefined : named.find(isOwn);
    if (file !== undefined) return canonical(file);
    if (isOwn(path.join(place, PACKAGE_FILE))) return this.guess(path.join(place, PACKAGE_FILE), '.');
    const index = indexNames.flatMap((name) => endings.map((one) => path.join(place, name + one))).find(isOwn);
    return index && canonical(index);
  }

  /** The name of the package that an import starts with, and its folder if it is in the workspace. */
  private async packageNamed(from: string, text: string): Promise<[string, string | undefined]> {
    const [name = text] = /^(@[^/]+\/)?[^/]+/.exec(text) ?? [];
    const found = isRelative(text) ? undefined : await findPackage(this.modules, path.dirname(from), name);
    return [name, typeof found === 'object' ? found.folder : undefined];
  }

  /** The target's path with the endings that an import may give it, the example's kind of ending first. */
  private endingsOf(target: string, text: string, exampleTarget: string): string[] {
    const { indexNames, droppedExtensions = [] } = this.modules.rules;
    const stem = withoutExtension(target);
    const written = [...droppedExtensions, path.extname(exampleTarget)].find(
      (ending) => ending !== '' && text.endsWith(ending),
    );
    const [usual = '', ...others] = this.writtenExtensions(target);
    const isSource = written !== undefined && this.rules.compiled?.[written] !== undefined;
    const extension = isSource
      ? extensionOf(target)
      : written !== undefined && others.includes(written) && written.endsWith('x')
        ? written
        : usual;
    if (written !== undefined) return [stem + extension];
    const namesIndex = indexNames.includes(path.posix.basename(text));
    const folder = indexNames.includes(path.basename(stem)) && !namesIndex ? [path.dirname(stem)] : [];
    return [...folder, stem, stem + usual];
  }

  /** Texts that may lead to a path through an alias: the example's own alias, and then the project's others. */
  private aliased(from: string, ending: string, text: string, exampleTarget: string): string[] {
    const parts = text.split('/');
    const [old = ''] = this.endingsOf(exampleTarget, text, exampleTarget);
    const own: string[] = [];
    for (let base = old; parts.length > 0 && parts.at(-1) === path.basename(base);) {
      parts.pop();
      base = path.dirname(base);
      if (isWithin(base, ending))
        own.push([...parts, withSlashes(path.relative(base, ending))].filter(Boolean).join('/'));
    }
    const table = compilerOption(this.modules, from, 'paths');
    const prefixes = Object.keys(isRecord(table) ? table : {}).flatMap((key) =>
      key.endsWith('*') ? [key.slice(0, -1)] : [],
    );
    const steps = withSlashes(this.world.project.snapshot.workspace.display(ending)).split('/');
    const tails = steps.map((_, index) => steps.slice(-index - 1).join('/'));
    const closestFirst = prefixes.sort((a, b) => Number(text.startsWith(b)) - Number(text.startsWith(a)));
    return [...own, ...closestFirst.flatMap((prefix) => tails.map((tail) => prefix + tail))];
  }

  /** A package with `exports` offers nothing but what they list. */
  private async isOffered(from: string, text: string): Promise<boolean> {
    const [name, folder] = await this.packageNamed(from, text);
    const offered = folder === undefined ? undefined : dig(manifestIn(this.modules, folder), 'exports');
    const subpath = `.${text.slice(name.length)}`;
    if (offered === undefined || subpath === '.') return true;
    return Object.keys(isRecord(offered) ? offered : {}).some((key) =>
      key.includes('*') ? subpath.startsWith(key.split('*')[0] ?? '') : key === subpath,
    );
  }
}
