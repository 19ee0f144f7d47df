import fs from 'node:fs';
import { expect, test } from 'vitest';
import { SyntaxIndex } from '../../src/syntax/index/syntax-index.ts';
import { Languages } from '../../src/syntax/language/languages.ts';
import { Store } from '../../src/workspace/cache/store.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { project } from '../support/fixture.js';

test.runIf(process.platform === 'linux')('a file in use is parsed again once it is written', async (context) => {
  const workspace = new Workspace(project(context, { 'used.py': 'used = 1\n', 'other.py': 'other = 1\n' }));
  const [languages, { root, listings }] = [new Languages(), workspace];
  const { facts } = new SyntaxIndex(workspace, languages, Store.shared(), '');
  listings.watcher.watch(root);
  context.onTestFinished(() => listings.watcher.reset());
  const read = (name) => workspace.read(`${root}/${name}`);
  const python = languages.of(read('used.py'));
  await facts.parse(read('used.py'), python, true);

  for (const name of ['other.py', 'used.py']) fs.appendFileSync(`${root}/${name}`, `# ${root}\n`);
  await listings.watcher.sync();
  await expect.poll(() => facts.stored(read('used.py'), python), { timeout: 60_000 }).toBeDefined();
  expect(facts.stored(read('other.py'), python)).toBeUndefined();
});
