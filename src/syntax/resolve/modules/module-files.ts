import { parse as parseJsonWithComments } from 'jsonc-parser';
import path from 'node:path';
import { getOrCreate, groupBy } from '../../../base/collections.js';
import { canonical } from '../../../workspace/paths.js';
import type { ModuleRules } from '../../language/language.js';
import { joinModules, type Meaning, type Module } from '../meaning.js';
import type { ParsedFile } from '../../parse/parsed-file.js';
import type { Project } from '../../index/project.js';

/** Finds the module that an import names; `external` or `unknown` when it is not in the workspace. */
export type ModuleFinder = (files: ModuleFiles, from: ParsedFile, source: string) => Promise<Meaning>;

/** A list of files stays the same object from one request to the next, while no file comes or goes. */
const filesByName = new WeakMap<readonly string[], Map<string, string[]>>();

/** The file look-ups that module finders share, remembered for one request. */
export class ModuleFiles {
  private readonly modules = new Map<string, { module: Module | undefined }>();
  private readonly manifests = new Map<string, { json: unknown }>();
  private readonly imports = new Map<string, Promise<Meaning>>();
  private linkedByName: Promise<Map<string, string[]>> | undefined;
  private foldersByName: Promise<Map<string, string[]>> | undefined;

  constructor(
    readonly project: Project,
    readonly rules: ModuleRules,
  ) {}

  /** The module at a path that lacks its extension: a file, else a folder with its index file. */
  at(stem: string): Module | undefined {
    return getOrCreate(this.modules, stem, () => ({ module: this.find(path.resolve(stem)) })).module;
  }

  /** Remembers what an import leads to. */
  once(key: string, find: () => Promise<Meaning>): Promise<Meaning> {
    return getOrCreate(this.imports, key, find);
  }

  /** The first of these modules that has a file. Folders without one are the portions of one package. */
  across(stems: readonly string[]): Module | undefined {
    const modules = stems.map((stem) => this.at(stem));
    return modules.find((module) => module?.files.length) ?? joinModules(modules);
  }

  /** The folders with this base name that have a module's file somewhere below them. */
  async foldersNamed(name: string): Promise<string[]> {
    this.foldersByName ??= this.project.snapshot.paths().then((files) => {
      const folders = new Set<string>();
      for (const file of files.filter((one) => this.rules.extensions.includes(path.extname(one))))
        for (let folder = path.dirname(file); !folders.has(folder); folder = path.dirname(folder)) folders.add(folder);
      return groupBy(folders, (folder) => path.basename(folder));
    });
    return (await this.foldersByName).get(name) ?? [];
  }

  /** The text of a file inside the workspace. */
  text(file: string): string | undefined {
    const { snapshot } = this.project;
    return snapshot.workspace.contains(file) ? snapshot.file(file)?.text : undefined;
  }

  json(file: string): unknown {
    return getOrCreate(this.manifests, file, () => ({ json: parseJsonWithComments(this.text(file) ?? '') as unknown }))
      .json;
  }

  /** The project's files with this base name. */
  async named(name: string): Promise<string[]> {
    const files = await this.project.snapshot.paths();
    return getOrCreate(filesByName, files, () => groupBy(files, (file) => path.basename(file))).get(name) ?? [];
  }

  /** The same, with the paths that links give to files. */
  async namedOrLinked(name: string): Promise<string[]> {
    this.linkedByName ??= this.project.snapshot
      .linkedPaths()
      .then((all) => groupBy(all.keys(), (file) => path.basename(file)));
    return [...(await this.named(name)), ...((await this.linkedByName).get(name) ?? [])];
  }

  private find(stem: string): Module | undefined {
    const { snapshot } = this.project;
    if (!snapshot.workspace.contains(stem)) return undefined;
    const withExtension = (base: string) =>
      this.rules.extensions.map((extension) => base + extension).find((file) => snapshot.exists(file));
    const folder = snapshot.probe(stem) === 'folder' ? stem : undefined;
    const file =
      withExtension(stem) ??
      (folder && this.rules.indexNames.map((name) => withExtension(path.join(stem, name))).find(Boolean));
    // A file that is reached through a link is known by its real path.
    const files = (file ? [canonical(file)] : []).filter((real) => snapshot.workspace.contains(real));
    return files.length > 0 || folder ? { is: 'module', files, folder: folder && canonical(folder) } : undefined;
  }
}
