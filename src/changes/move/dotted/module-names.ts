// From a file to the dotted name that imports it.
import path from 'node:path';
import type { Language, ModuleRules } from '../../../syntax/language/language.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { foldersOf, type Meaning } from '../../../syntax/resolve/meaning.js';
import { ancestors, isWithin } from '../../../workspace/paths.js';
import type { World } from '../core/planner.js';

const IDENTIFIER = /^[\p{L}_][\p{L}\p{N}_]*$/u;

/** The modules in one state of the code. A module's _place_ is its path without an extension or an index file. */
export class ModuleNames {
  readonly rules: ModuleRules;

  constructor(
    readonly world: World,
    language: Language,
  ) {
    this.rules = language.resolution.modules ?? { style: 'dotted', extensions: [], indexNames: [] };
  }

  placeOf(file: string): string {
    const { dir, name, ext } = path.parse(file);
    if (!this.rules.extensions.includes(ext)) return file;
    return this.rules.indexNames.includes(name) ? dir : path.join(dir, name);
  }

  /** The file of a module, or the folder of a package that has none. */
  pathOf(meaning: Meaning | undefined): string | undefined {
    return meaning?.is === 'module' ? (meaning.files[0] ?? foldersOf(meaning)[0]) : undefined;
  }

  async resolve(from: ParsedFile, text: string): Promise<string | undefined> {
    return this.pathOf(await this.world.resolver.modules.named(from, text));
  }

  indexOf(folder: string): string | undefined {
    const { indexNames, extensions } = this.rules;
    return indexNames
      .flatMap((name) => extensions.map((extension) => path.join(folder, name + extension)))
      .find((file) => this.world.project.snapshot.exists(file));
  }

  /** The folders around a place that have an index file, the outermost first. */
  packagesAround(place: string): string[] {
    const { workspace } = this.world.project.snapshot;
    return [...ancestors(path.dirname(place))].filter((one) => workspace.contains(one) && this.indexOf(one)).reverse();
  }

  /** The folder from which a place's name starts. `known` is one that an import of its old place started from. */
  rootOf(place: string, known?: { root: string; top: string }): string {
    const [outermost = this.indexOf(place) === undefined ? undefined : place] = this.packagesAround(place);
    if (known && isWithin(path.join(known.root, known.top), place)) return known.root;
    const isBelowKnown = known !== undefined && isWithin(known.root, place);
    const root = outermost === undefined ? undefined : path.dirname(outermost);
    // A folder without an index file is a part of the name, unless it is one that usually holds packages.
    if (
      isBelowKnown &&
      !(root !== undefined && root !== known.root && /^(src|lib)$/.test(path.basename(root))) &&
      (root === undefined || isWithin(known.root, root))
    )
      return known.root;
    if (root !== undefined) return root;
    const { workspace } = this.world.project.snapshot;
    const folders = [...ancestors(path.dirname(place))].filter((one) => workspace.contains(one));
    return folders.find((one) => path.basename(one) === 'src') ?? folders.at(-1) ?? path.dirname(place);
  }

  /** Undefined if a part of the path could not be written in an import. */
  absolute(place: string, root: string): string | undefined {
    const parts = path.relative(root, place).split(path.sep);
    return parts.every((part) => IDENTIFIER.test(part)) ? parts.join('.') : undefined;
  }

  /** Undefined unless both are in one top-level package. */
  relative(from: string, place: string, root: string): string | undefined {
    const top = path.join(root, path.relative(root, place).split(path.sep)[0] ?? '');
    if (!isWithin(top, path.dirname(from)) || this.absolute(place, root) === undefined) return undefined;
    const parts = path.relative(path.dirname(from), place).split(path.sep).filter(Boolean);
    const names = parts.filter((part) => part !== '..');
    return '.'.repeat(parts.length - names.length + 1) + names.join('.');
  }
}

/** Where an absolute import of a place starts, and its first word. */
export function originOf(place: string, text: string): { root: string; top: string } | undefined {
  const parts = text.split('.');
  const ending = path.sep + path.join(...parts);
  return !text.startsWith('.') && place.endsWith(ending)
    ? { root: place.slice(0, -ending.length), top: parts[0] ?? '' }
    : undefined;
}

/** A dotted name as the module that `from` takes, and the last word. The module is empty for a top-level name. */
export function splitLast(text: string): [string, string] {
  const [, dots = '', rest = ''] = /^(\.*)(.*)$/.exec(text) ?? [];
  const parts = rest.split('.');
  return [dots + parts.slice(0, -1).join('.'), parts.at(-1) ?? ''];
}

/** The place that a name with leading dots means in a file. */
export function placeOfRelative(from: string, text: string): string {
  const dots = /^\.*/.exec(text)?.[0].length ?? 0;
  return path.resolve(path.dirname(from), '../'.repeat(dots - 1), ...text.slice(dots).split('.'));
}
