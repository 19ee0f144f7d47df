import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runningHere, sessionOn } from '../support/backends.js';
import { callersProject, callsOf, serverLanguages } from '../support/callers.js';
import { referenceLines } from '../support/fixture.js';
import { profiles } from '../support/profiles.js';
import { writeFiles } from '../support/project.js';

describe.for(runningHere([...Object.entries(serverLanguages), ['none', 'python']]))('%s', ([backend, language]) => {
  const { files, locate, path, text, home } = callersProject(language);

  // This editor declares that it watches files, and then reports nothing.
  test.for(['an agent', 'an editor'])('every finished write is seen, under %s', async (client, context) => {
    const capabilities = client === 'an editor' ? profiles['vscode-1.100'] : {};
    const lsap = await sessionOn(context, backend, files(['alpha']), { capabilities });
    const write = (changes) => writeFiles(lsap.root, changes);
    const remove = (name) => fs.rmSync(`${lsap.root}/${path(name)}`);
    expect(await callsOf(lsap, locate)).toEqual(['alpha:2']);

    write({ [path('alpha')]: text('alpha', 3) });
    expect(await callsOf(lsap, locate), 'an edit').toEqual(['alpha:5']);

    write(files(['alpha', 'beta']));
    expect(await callsOf(lsap, locate), 'a new file').toEqual(['alpha:2', 'beta:2']);

    remove('alpha');
    write(files(['beta']));
    expect(await callsOf(lsap, locate), 'a deletion').toEqual(['beta:2']);

    fs.renameSync(`${lsap.root}/${path('beta')}`, `${lsap.root}/${path('gamma')}`);
    write({ ...files(['gamma']), [path('gamma')]: text('beta') });
    const moved = await lsap.ask('references', { locate, include_declaration: false });
    expect(referenceLines(moved), 'a rename').toEqual([`${path('gamma')}:2 call`]);

    // More files than lsap keeps open, and the declaration moves too.
    const branch = Array.from({ length: 70 }, (_, index) => `use${100 + index}`);
    remove('gamma');
    write({ ...files(branch), [home]: `\n\n${files([])[home]}` });
    expect(await callsOf(lsap, locate), 'a branch switch').toEqual(branch.map((name) => `${name}:2`));
    const { items } = await lsap.ask('definition', { locate: `${path('use100')}@rate` });
    expect(items.map(({ name, kind }) => `${kind} ${name}`)).toEqual(['function rate']);
  });

  test('an outline follows the disk at once', async (context) => {
    const lsap = await sessionOn(context, backend, files(['alpha']));
    const outline = async () =>
      (await lsap.ask('outline', { path: path('alpha') })).items.map(
        ({ name, range }) => `${name}:${range.start.line}`,
      );
    expect(await outline()).toEqual(['alpha:2']);
    // The second name has the length of the first, and the file's time is put back.
    const { atime, mtime } = fs.statSync(`${lsap.root}/${path('alpha')}`);
    writeFiles(lsap.root, { [path('alpha')]: text('omega') });
    fs.utimesSync(`${lsap.root}/${path('alpha')}`, atime, mtime);
    expect(await outline()).toEqual(['omega:2']);
  });
});
