// Keeps the docs true. `npm run docs` rewrites the generated ones.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { split } from 'shlex';
import { expect, test } from 'vitest';
import { adjustableLimits } from '../src/base/limits.js';
import { ConfigFile, ServerTable } from '../src/config/schema.js';
import { runExamples } from './support/example-project.js';
import { cli, project } from './support/fixture.js';
import { referencePage } from './support/reference-page.js';

const repository = fileURLToPath(new URL('..', import.meta.url));
const read = (file) => fs.readFileSync(path.join(repository, file), 'utf8');
const pages = fs
  .readdirSync(`${repository}/docs`)
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

test('docs/requests.md is what the declarations say, and what their examples print', async (context) => {
  const [specs, schemas] = ['requests', 'schemas'].map((name) => JSON.parse(read(`dist/${name}.json`)));
  const page = referencePage(specs, schemas, await runExamples(context, specs));
  await expect(page).toMatchFileSnapshot('../docs/requests.md');
});

test('every link leads to a file, and the README lists every page', () => {
  const targets = (page) =>
    Array.from(read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g), ([, link]) => path.join(path.dirname(page), link));
  expect(
    ['README.md', 'CONTRIBUTING.md', ...pages]
      .flatMap(targets)
      .filter((file) => !fs.existsSync(path.join(repository, file))),
  ).toEqual([]);
  expect(targets('README.md')).toEqual(expect.arrayContaining(pages));
});

test("the README's first command prints a report about this repository", async () => {
  const [, words] = /npx lsap ([^#\n]*)/.exec(read('README.md'));
  const { stdout, status } = await cli(repository, split(words));
  expect([stdout, status]).toEqual([expect.stringMatching(/## Examples[^]*## Callers/), 0]);
});

test('the examples of configuration are valid, and every key and adjustable limit is documented', async (context) => {
  const examples = Array.from(read('docs/configuration.md').matchAll(/```toml\n([^]*?)```/g), ([, text]) => text);
  expect(examples).not.toHaveLength(0);
  const root = project(context, { 'own.toml': examples.join('\n'), 'a.txt': 'x' });
  expect(await cli(root, ['grep', 'x', '--config', 'own.toml'])).toMatchObject({ status: 0, stderr: '' });
  for (const key of Object.keys({ ...ConfigFile.shape, ...ServerTable.shape }))
    expect(read('docs/configuration.md')).toMatch(new RegExp(`\`\\[?${key}[\`.\\]]`));
  for (const key of Object.keys(adjustableLimits)) expect(read('docs/guarantees.md')).toContain(`\`${key}\``);
});
