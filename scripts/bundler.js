// What the builds of the package and of the extension share: the bundler's options, and the lists of what was bundled.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

export const commonOptions = {
  platform: 'node',
  transform: { target: 'node20' },
  // Bundles name each module by its path. Following a linked node_modules would make them differ between checkouts.
  resolve: { symlinks: false, mainFields: ['module', 'main'], extensionAlias: { '.js': ['.ts', '.js'] } },
  checks: { eval: false },
};

export const readJson = (file) => JSON.parse(fs.readFileSync(file, 'utf8'));

const SBOM = 'sbom.cdx.json';

const purlOf = ({ name, version }) => `pkg:npm/${name.replace('@', '%40')}@${encodeURIComponent(version)}`;
const licensesOf = ({ license }) => [/\s/.test(license) ? { expression: license } : { license: { id: license } }];
export const identityOf = (manifest, purl = purlOf(manifest)) => ({
  'bom-ref': purl,
  name: manifest.name,
  version: manifest.version,
  purl,
  licenses: licensesOf(manifest),
});
const evidenceOf = (locations) => ({ occurrences: [...new Set(locations)].sort().map((location) => ({ location })) });
const byPurl = (a, b) => (a.purl < b.purl ? -1 : 1);

/** The package from whose source a file in parsers/ was compiled. */
function sourceOfParser(file) {
  const folder = `${path.dirname(file)}/`;
  if (!file.endsWith('.wasm') || !fs.existsSync(`${folder}source.json`)) return undefined;
  const manifest = readJson(`${folder}source.json`);
  return { folder, manifest, subpath: manifest.folder, purl: purlOf(manifest), source: manifest };
}

/** The installed package that a file belongs to; undefined for lsap's own source. */
function packageOf(file) {
  const real = !file.includes('\0') && fs.existsSync(file) ? fs.realpathSync(file).replaceAll(path.sep, '/') : '';
  const [, project, key, subpath] = /^(.*?)\/((?:node_modules\/(?:@[^/]+\/)?[^/]+\/)+)(.*)/.exec(real) ?? [];
  if (key === undefined) return sourceOfParser(real);
  const folder = `${project}/${key}`;
  const manifest = readJson(`${folder}package.json`);
  return { folder, manifest, subpath, purl: purlOf(manifest), project, key: key.slice(0, -1) };
}

/** The hash of the package's archive, which was checked when the package was installed or compiled. */
function archiveHashes({ project, key, manifest, source }) {
  const { version, integrity = '' } = source ?? readJson(`${project}/package-lock.json`).packages[key] ?? {};
  const hash = /\bsha512-(\S+)/.exec(integrity)?.[1];
  if (version !== manifest.version || !hash) return undefined;
  return [{ alg: 'SHA-512', content: Buffer.from(hash, 'base64').toString('hex') }];
}

/** A file that is shipped as it is, such as a grammar, is a component of its own, with the hash of its content. */
const copiedComponent = ({ source, location, owner: { manifest, purl, subpath } }) => ({
  type: 'file',
  ...identityOf({ ...manifest, name: path.basename(location) }, `${purl}#${subpath}`),
  hashes: [{ alg: 'SHA-256', content: createHash('sha256').update(fs.readFileSync(source)).digest('hex') }],
  evidence: evidenceOf([location]),
});

/** For each module whose code is in one of rolldown's output files: where it comes from, and where it went. */
export const modulesIn = (builds) =>
  builds
    .flatMap(({ output }) => output)
    .flatMap(({ fileName, modules = {} }) =>
      Object.entries(modules)
        .filter(([, { renderedLength }]) => renderedLength > 0)
        .map(([source]) => ({ source, location: `dist/${fileName}` })),
    );

/** The components of a package that was copied to the folder `prefix` of another. */
function nestedComponents(root, prefix) {
  const { metadata, components } = readJson(`${root}/${prefix}/dist/${SBOM}`);
  const moved = components.map(({ evidence, ...component }) => ({
    ...component,
    evidence: evidenceOf(evidence.occurrences.map(({ location }) => `${prefix}/${location}`)),
  }));
  return [{ ...metadata.component, evidence: evidenceOf([prefix]) }, ...moved];
}

/**
 * Writes a CycloneDX list and the licence texts of all third-party code to `root`/dist. Each of `parts` is a `source`
 * file with the `location` that holds it, and is `copied` or bundled. The list has no date, so a build can be repeated.
 */
export function writeInventory({ root, product, parts, nestedPackage }) {
  const foreign = parts
    .filter(({ location }) => fs.existsSync(`${root}/${location}`))
    .map((part) => ({ ...part, owner: packageOf(part.source) }))
    .filter(({ owner }) => owner);
  const owners = [...new Map(foreign.map(({ owner }) => [owner.purl, owner])).values()].sort(byPurl);

  const libraries = owners.map((owner) => ({
    type: 'library',
    ...identityOf(owner.manifest),
    hashes: archiveHashes(owner),
    evidence: evidenceOf(foreign.filter((part) => part.owner.purl === owner.purl).map(({ location }) => location)),
  }));
  const files = foreign.filter(({ copied }) => copied).map(copiedComponent);
  const components = new Map();
  for (const component of [...libraries, ...files, ...(nestedPackage ? nestedComponents(root, nestedPackage) : [])]) {
    const occurrences = [components.get(component.purl), component].flatMap((one) => one?.evidence.occurrences ?? []);
    components.set(component.purl, { ...component, evidence: { occurrences } });
  }
  const sbom = {
    bomFormat: 'CycloneDX',
    specVersion: '1.6',
    version: 1,
    metadata: { component: { type: 'application', ...product } },
    components: [...components.values()].sort(byPurl),
  };
  fs.writeFileSync(`${root}/dist/${SBOM}`, `${JSON.stringify(sbom, null, 2)}\n`);

  const notices = owners.map(({ folder, manifest: { name, version, license } }) => {
    const texts = fs.readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
    return [`${name} ${version} (${license})`, ...texts.map((file) => fs.readFileSync(folder + file, 'utf8'))].join(
      '\n\n',
    );
  });
  fs.writeFileSync(`${root}/dist/THIRD-PARTY-LICENSES.txt`, notices.join(`\n${'-'.repeat(80)}\n`));
}
