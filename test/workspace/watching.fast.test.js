import fs from 'node:fs';
import { expect, test } from 'vitest';
import { project } from '../support/fixture.js';
import { writeFiles } from '../support/project.js';
import { session } from '../support/session.js';

const declares = (name) => `def ${name}(): ...\n`;

test('every kind of write is seen by the next request, although answers are remembered', async (context) => {
  const outside = project(context, { 'linked.py': declares('f_linked') });
  const lsap = await session(context, { 'a.py': declares('f_a'), 'empty.py': '' });
  const { root } = lsap;
  const after = async (write, ...names) => {
    write();
    for (let round = 0; round < 3; round++)
      expect((await lsap.ask('search', { query: 'f_' })).items.map(({ name }) => name).sort()).toEqual(names);
  };
  const write = (files) => () => writeFiles(root, files);
  await after(() => {}, 'f_a');
  await after(write({ 'a.py': declares('f_b') }), 'f_b');
  await after(() => fs.renameSync(`${writeFiles(root, { 'a.tmp': declares('f_c') })}/a.tmp`, `${root}/a.py`), 'f_c');
  await after(write({ 'x/y/d.py': declares('f_d') }), 'f_c', 'f_d');
  await after(() => fs.renameSync(`${root}/x`, `${root}/z`), 'f_c', 'f_d');
  await after(write({ 'z/y/d.py': declares('f_e') }), 'f_c', 'f_e');
  await after(write({ '.gitignore': 'z\n' }), 'f_c');
  await after(write({ '.gitignore': 'a.py\n' }), 'f_e');
  await after(write({ 'z/.git': 'gitdir: ../gone/worktrees/z' }));
  await after(() => fs.rmSync(`${root}/z/.git`, { recursive: true }), 'f_e');
  for (const name of ['f_f', 'f_g']) {
    await after(() => (fs.rmSync(root, { recursive: true }), writeFiles(root, { 'a.py': declares(name) })), name);
    await after(write({ 'a.py': declares('f_h') }), 'f_h');
  }
  await after(() => fs.linkSync(`${outside}/linked.py`, `${root}/linked.py`), 'f_h', 'f_linked');
  await after(() => writeFiles(outside, { 'linked.py': declares('f_other') }), 'f_h', 'f_other');
});
