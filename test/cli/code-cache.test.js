import fs from 'node:fs';
import { expect, test } from 'vitest';
import { cli, project } from '../support/fixture.js';

test('compiled code is kept between commands, and a damaged cache is replaced', async (context) => {
  const [root, state] = [project(context, { 'a.py': 'def rate(): ...\n' }), project(context)];
  const run = () => cli(root, ['outline', 'a.py', '--no-server'], { env: { LSAP_STATE_DIR: state } });
  const caches = () => fs.readdirSync(`${state}/code`).map((name) => `${state}/code/${name}`);
  const inodes = () => caches().map((file) => fs.statSync(file).ino);
  const first = await run();
  expect(first).toMatchObject({ status: 0, stdout: expect.stringContaining('rate') });
  const written = inodes();
  expect(written.length).toBeGreaterThan(1);
  expect(await run()).toEqual(first);
  expect(inodes()).toEqual(written);

  for (const file of caches()) fs.writeFileSync(file, 'damaged');
  expect(await run()).toEqual(first);
  expect(caches().filter((file) => fs.readFileSync(file, 'latin1') === 'damaged')).toEqual([]);
});
