import { expect, test } from 'vitest';
import { Project } from '../../src/syntax/index/project.ts';
import { SyntaxIndex } from '../../src/syntax/index/syntax-index.ts';
import { Languages } from '../../src/syntax/language/languages.ts';
import { Store } from '../../src/workspace/cache/store.ts';
import { Snapshot } from '../../src/workspace/snapshot.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { project } from '../support/fixture.js';

// The number of files that hold a name sets how far a search goes, so a wrong count would change answers.
test('the files that hold a word are the same when a part of the word index is lost', async (context) => {
  const workspace = new Workspace(project(context, { 'a.py': 'rate = 1\n', 'b.py': 'other = 1\n' }));
  const [store, { signal }] = [Store.shared(), new AbortController()];
  const open = () => new SyntaxIndex(workspace, new Languages(), store, '');
  const isIndexed = async () => {
    const index = open();
    await index.build({ scope: 'everything', signal, onProgress() {} });
    return (await new Project(new Snapshot(workspace, signal), index).coverage()).unindexed.length === 0;
  };
  // A file that has just been written is not indexed yet.
  await expect.poll(isIndexed, { timeout: 60_000 }).toBe(true);
  for (const { id } of open().words.segments()) store.put(`${id}/words/0`, undefined);

  const holders = await new Project(new Snapshot(workspace, signal), open()).pathsHolding('python', ['rate'], 10);
  expect(holders).toEqual([`${workspace.root}/a.py`]);
});
