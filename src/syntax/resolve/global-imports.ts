import path from 'node:path';
import { getOrCreate } from '../../base/collections.js';
import { isWithin } from '../../workspace/paths.js';
import type { Name } from '../facts.js';
import type { Language } from '../language/language.js';
import { combine, type Meaning, type LookupPath } from './meaning.js';
import { inSpaceOf } from './namesakes.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import type { ResolverContext } from './context.js';

interface Found {
  files: ParsedFile[];
  /** The folders of the projects, innermost first. */
  projects: string[];
}

/** Imports that one file writes for all the files of its project. */
export class GlobalImports {
  private readonly found = new Map<Language, Promise<Found>>();

  constructor(private readonly resolver: ResolverContext) {}

  async lookUp(from: ParsedFile, name: Name, lookups: LookupPath): Promise<Meaning | undefined> {
    const { modules } = this.resolver;
    const { files, projects } = await getOrCreate(this.found, from.language, () => this.find(from.language));
    const projectOf = (file: ParsedFile) => projects.find((folder) => isWithin(folder, file.path));
    const imports = files
      .filter((file) => projectOf(file) === projectOf(from))
      .flatMap((file) => file.facts.imports.filter(({ global }) => global).map((entry) => ({ file, entry })));
    const named = imports.find(({ entry }) => entry.alias === name.text);
    if (named) return modules.follow(named.file, named.entry, lookups);
    const meanings = imports
      .filter(({ entry }) => entry.alias === undefined)
      .map(({ file, entry }) => modules.throughWildcard(file, entry, name.text, lookups));
    const meaning = inSpaceOf(name, combine(await Promise.all(meanings)));
    return meaning?.is === 'declared' ? meaning : undefined;
  }

  private async find({ family, resolution: { globalImports } }: Language): Promise<Found> {
    if (!globalImports) return { files: [], projects: [] };
    const { project } = this.resolver;
    const pattern = new RegExp(globalImports.declared);
    const markers = (await project.snapshot.paths()).filter((file) => file.endsWith(globalImports.projectFile));
    return {
      files: await project.parseAll(await project.matching(family, pattern)),
      projects: markers.map((file) => path.dirname(file)).sort((a, b) => b.length - a.length),
    };
  }
}
