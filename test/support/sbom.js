import { Spec, Validation } from '@cyclonedx/cyclonedx-library';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { PackageURL } from 'packageurl-js';
import { expect } from 'vitest';

const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));

/** The bundler starts each module with a comment that holds its path. */
const MODULE_COMMENT =
  /^\s*\/\/(?:#region)? (?:\S*?\/)??((?:client-extension\/)?node_modules\/(?:\S*\/node_modules\/)?(?:@[^/]+\/)?[^/]+)\//gm;

/** As `dist/a.js zod@4.0.0`, read from the shipped code and not from the build's own account of it. */
function packagesIn(root, files) {
  const found = files.flatMap((file) =>
    Array.from(fs.readFileSync(`${root}/${file}`, 'utf8').matchAll(MODULE_COMMENT), ([, folder]) => {
      const { name, version } = JSON.parse(fs.readFileSync(path.join(REPOSITORY, folder, 'package.json'), 'utf8'));
      return `${file} ${name}@${version}`;
    }),
  );
  return [...new Set(found)].sort();
}

/**
 * Checks the CycloneDX list of the unpacked package or extension in `root` against the schema and against the files.
 */
export async function expectTrueSbom(root) {
  const text = fs.readFileSync(`${root}/dist/sbom.cdx.json`, 'utf8');
  expect(await new Validation.JsonStrictValidator(Spec.Version.v1dot6).validate(text)).toBeNull();
  expect(text, 'an address, a date or a path of the build').not.toMatch(/:\/\/|timestamp|serialNumber|node_modules/);

  const { components } = JSON.parse(text);
  const listed = (type, describe) =>
    components
      .filter((component) => component.type === type)
      .flatMap((component) =>
        component.evidence.occurrences.map(({ location }) => `${location} ${describe(component)}`),
      )
      .sort();
  const files = fs.readdirSync(root, { recursive: true }).filter((file) => /^(proxy\/)?dist\//.test(file));
  const scripts = files.filter((file) => /\.c?js$/.test(file));
  const libraries = listed('library', ({ name, version }) => `${name}@${version}`);
  expect(libraries.filter((entry) => !entry.includes('.wasm '))).toEqual(packagesIn(root, scripts));
  const withHash = (file) =>
    `${file} ${createHash('sha256')
      .update(fs.readFileSync(`${root}/${file}`))
      .digest('hex')}`;
  const grammars = files.filter((file) => file.endsWith('.wasm'));
  expect(listed('file', ({ hashes }) => hashes[0].content)).toEqual(grammars.map(withHash).sort());

  const read = (file) => fs.readFileSync(`${root}/${file}`, 'utf8');
  const notices = files.filter((file) => file.endsWith('THIRD-PARTY-LICENSES.txt')).map(read);
  for (const { name, version, purl, hashes, licenses } of components.filter(({ type }) => type === 'library')) {
    const parsed = PackageURL.fromString(purl);
    expect([[parsed.namespace, parsed.name].filter(Boolean).join('/'), parsed.version]).toEqual([name, version]);
    expect(hashes, name).toEqual([{ alg: 'SHA-512', content: expect.stringMatching(/^[\da-f]{128}$/) }]);
    const heading = `${name} ${version} (${licenses[0].expression ?? licenses[0].license.id})`;
    expect(
      notices.some((notice) => notice.includes(heading)),
      heading,
    ).toBe(true);
  }
  return components;
}
