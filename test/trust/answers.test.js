// What an untrusted project's .lsap.toml can and cannot do to an answer.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { LSAP } from '../support/client.js';
import { project, referenceLines, start } from '../support/fixture.js';
import { writeFiles } from '../support/project.js';
import { user } from '../support/sessions.js';

const shop = {
  '.git/HEAD': '',
  'tax.py': 'def rate(): ...\n',
  'gen/use.pyi': 'from tax import rate\n',
  'gen/use.py': 'from tax import rate\ndef total(): return rate()\ndef main(): return total()\n',
};

test("a project's templates need trust, and again when their content changes", async (context) => {
  const me = user(context);
  const root = project(context, {
    ...shop,
    '.lsap.toml': 'templates = "t"',
    't/hover.liquid': '{% include "part" %}',
    't/part.liquid': 'Own',
  });
  const ignored = {
    stdout: expect.stringContaining('def rate'),
    stderr: expect.stringMatching(/ignored: templates\..*run lsap trust/),
  };
  const hover = () => me.run(root, ['hover', 'tax.py:rate']);
  expect(await hover()).toMatchObject(ignored);
  expect((await me.run(root, ['trust'])).stdout).toContain(`templates ${root}/t`);
  expect(await hover()).toMatchObject({ stdout: expect.stringMatching(/^Own/), stderr: '' });

  const editor = start(context, [...LSAP, 'serve', '--no-share'], { cwd: root, env: me.env });
  await editor.initialize();
  const inEditor = async () => (await editor.ask('hover', { locate: 'tax.py:rate' })).markdown;
  expect(await inEditor()).toMatch(/^Own/);
  writeFiles(root, { 't/part.liquid': 'Changed' });
  expect(await hover()).toMatchObject(ignored);
  expect(await inEditor()).toContain('def rate');
});

test('a record of version 0.1.0 covers the templates and ignores that it first meets, and no later ones', async (context) => {
  const me = user(context);
  const root = project(context, {
    ...shop,
    '.lsap.toml': 'templates = "t"\nignore = ["gen/"]',
    't/hover.liquid': 'Own',
  });
  await me.run(root, ['trust']);
  const file = `${me.home}/state/trust/${fs.readdirSync(`${me.home}/state/trust`)[0]}`;
  const { version, digest, programs } = JSON.parse(fs.readFileSync(file, 'utf8'));
  fs.writeFileSync(file, JSON.stringify({ version, root, digest, programs }));
  const hover = async () => (await me.run(root, ['hover', 'tax.py:rate', '--no-daemon'])).stdout;
  expect(await hover()).toMatch(/^Own/);
  expect((await me.json(root, 'references', 'rate', '--no-daemon')).meta.complete).toBe(true);
  expect(JSON.parse(fs.readFileSync(file, 'utf8'))).toMatchObject({ version: 1, root, digest, programs });
  writeFiles(root, { 't/hover.liquid': 'Changed' });
  expect(await hover()).toContain('def rate');
});

test('what an untrusted project ignores is named, and makes the answer incomplete', async (context) => {
  const me = user(context);
  const root = project(context, { ...shop, '.lsap.toml': 'ignore = ["gen/"]' });
  const references = () => me.json(root, 'references', 'tax.py:rate');
  const hidden = { complete: false, notes: [expect.stringMatching(/gen.*\.lsap\.toml.*run lsap trust/)] };
  expect((await references()).meta).toMatchObject(hidden);
  expect((await me.run(root, ['rename', 'tax.py:rate', 'levy'])).stdout).toContain('force');
  await me.run(root, ['trust']);
  expect(referenceLines(await references())).toEqual(['tax.py:1 declaration']);
  expect((await references()).meta.complete).toBe(true);
  writeFiles(root, { '.lsap.toml': 'ignore = ["gen"]' });
  expect((await references()).meta).toMatchObject(hidden);
  // These patterns hide nothing that would have been searched.
  writeFiles(root, { '.lsap.toml': 'ignore = ["none/", "dist/"]', '.gitignore': 'dist', 'dist/a.py': '' });
  expect((await references()).meta.complete).toBe(true);
});

test('an untrusted project cannot take an extension from its language', async (context) => {
  const me = user(context);
  const root = project(context, { ...shop, '.lsap.toml': 'languages.ruby.extensions = [".pyi"]' });
  const symbols = () => me.run(root, ['references', 'tax.py:rate', '--no-daemon', '--json']);
  const { stdout, stderr } = await symbols();
  expect(referenceLines(JSON.parse(stdout))).toContain('gen/use.pyi:1 import');
  expect(stderr).toMatch(/ignored: the extension \.pyi for ruby/);
  await me.run(root, ['trust']);
  expect(referenceLines(JSON.parse((await symbols()).stdout))).not.toContain('gen/use.pyi:1 import');
});
