import path from 'node:path';
import type * as Toml from 'smol-toml';
import { dig, digText, isRecord } from '../../../base/collections.js';
import { isWithin } from '../../../workspace/paths.js';
import type { ModuleFiles } from './module-files.js';

/** The packages of a workspace, as their Cargo manifests describe them. */
export interface Packages {
  /** The root file of the library that `from` knows by this name, if it is in the workspace. */
  rootFile(from: string, name: string): string | undefined;
  /** Whether a file's imports start at its package's root, as in the 2015 edition. */
  importsFromRoot(from: string): boolean;
}

const DEPENDENCY_TABLES = ['dependencies', 'dev-dependencies', 'build-dependencies'];

const asIdentifier = (name: string) => name.replaceAll('-', '_');
const entriesOf = (table: unknown) => (isRecord(table) ? Object.entries(table) : []);

/** For each dependency under another name, as in `old = { package = "new" }`: the package by the name in the code. */
function renamedDependencies(manifest: unknown): Map<string, string | undefined> {
  const targets = entriesOf(dig(manifest, 'target')).map(([, target]) => target);
  const dependencies = [manifest, dig(manifest, 'workspace'), ...targets]
    .flatMap((owner) => DEPENDENCY_TABLES.flatMap((table) => entriesOf(dig(owner, table))))
    .filter(([, dependency]) => digText(dependency, 'package') !== undefined);
  return new Map(dependencies.map(([name, dependency]) => [asIdentifier(name), digText(dependency, 'package')]));
}

/** A manifest with a mistake is recorded as skipped, and the lines before the mistake still count. */
function parseManifest({ parse, TomlError }: typeof Toml, files: ModuleFiles, file: string): unknown {
  const lines = (files.text(file) ?? '').split('\n');
  for (let end = lines.length; ;) {
    try {
      return parse(`${lines.slice(0, end).join('\n')}\n`, { integersAsBigInt: 'asNeeded' });
    } catch (error) {
      if (!(error instanceof TomlError)) throw error;
      if (end === lines.length) files.project.snapshot.skipped.set(file, `invalid TOML at line ${error.line}`);
      end = Math.min(end, error.line) - 1;
    }
  }
}

export async function readPackages(files: ModuleFiles): Promise<Packages> {
  const [toml, found] = await Promise.all([import('smol-toml'), files.named(files.rules.manifest ?? '')]);
  const manifests = found.map((file) => {
    const content = parseManifest(toml, files, file);
    const folder = path.dirname(file);
    const name = digText(content, 'package', 'name');
    return {
      content,
      folder,
      name,
      identifier: asIdentifier(digText(content, 'lib', 'name') ?? name ?? ''),
      root: path.join(folder, digText(content, 'lib', 'path') ?? `src/lib${files.rules.extensions[0] ?? ''}`),
      renamed: renamedDependencies(content),
    };
  });
  const innermostFirst = manifests.toSorted((a, b) => b.folder.length - a.folder.length);
  const around = (file: string) => innermostFirst.filter(({ folder }) => isWithin(folder, file));
  return {
    importsFromRoot(from) {
      const enclosing = around(from);
      const [own] = enclosing;
      if (own?.name === undefined) return false;
      const edition = dig(own.content, 'package', 'edition') ?? '2015';
      // `edition.workspace = true` takes the edition from the nearest workspace.
      const workspace = enclosing.map(({ content }) => dig(content, 'workspace')).find(isRecord);
      return (isRecord(edition) ? dig(workspace, 'package', 'edition') : edition) === '2015';
    },
    rootFile(from, identifier) {
      const real = around(from)
        .map(({ renamed }) => renamed.get(identifier))
        .find(Boolean);
      return manifests
        .filter((manifest) => (real === undefined ? manifest.identifier === identifier : manifest.name === real))
        .find(({ root }) => files.project.snapshot.exists(root))?.root;
    },
  };
}
