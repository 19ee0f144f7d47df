import { quote } from 'shlex';
import { describe, expect, test } from 'vitest';
import which from 'which';
import { catalog } from '../../src/servers/catalog/catalog.ts';
import { read, renamed } from '../support/changes.js';
import { LSAP } from '../support/client.js';
import { project, start } from '../support/fixture.js';
import { optionalServers } from '../support/optional-servers.js';
import { writeFiles } from '../support/project.js';

describe.for(Object.entries(optionalServers))('%s', ([name, { base, home, call, caller }]) => {
  const [command] = catalog.find((profile) => profile.name === name).commands;
  const installed = test.runIf(which.sync(command[0], { nothrow: true }));
  const [[alpha, good], [beta, other]] = ['alpha', 'beta'].map((file) => caller(file, call));
  const [, bad] = caller('alpha', `${call} + missing()`);
  const started = async (context, text) => {
    const lsap = start(context, [...LSAP, 'serve', '--server', command.map(quote).join(' ')], {
      cwd: project(context, { ...base, [alpha]: text, [beta]: other }),
    });
    await lsap.initialize();
    return lsap;
  };

  installed('the first references are whole, and a rename is checked in every file', async (context) => {
    const lsap = await started(context, good);
    const { items, meta } = await lsap.ask('references', { locate: `${home}:rate` });
    expect(items.map(({ location }) => location.file_path)).toEqual([alpha, beta, home].sort());
    expect(meta).toMatchObject({ complete: true, basis: expect.not.stringMatching('syntax') });
    expect(await renamed(lsap, `${home}:rate`, 'levy')).toMatchObject({
      diagnostics: { introduced: [] },
      meta: { complete: true },
    });
    expect(read(lsap, beta)).toBe(other.replace('rate', 'levy'));
  });

  installed('a problem comes and goes with the text on disk', async (context) => {
    const lsap = await started(context, bad);
    const filesWithProblems = async (file_path) => {
      const { items, meta } = await lsap.ask('diagnostics', { file_path, min_severity: 'Warning' });
      expect(meta.complete).toBe(true);
      return [...new Set(items.map((item) => item.file_path))];
    };
    expect(await filesWithProblems(alpha)).toEqual([alpha]);
    expect(await filesWithProblems(beta)).toEqual([]);
    for (let round = 0; round < 10; round++) {
      for (const text of [good, bad]) {
        writeFiles(lsap.root, { [alpha]: text });
        expect(await filesWithProblems(round % 2 ? alpha : '.')).toEqual(text === bad ? [alpha] : []);
      }
    }
  });
});
