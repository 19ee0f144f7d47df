import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runningHere, sessionOn } from '../support/backends.js';
import { encodings } from '../support/encodings.js';
import { project, referenceLines, symbolLines } from '../support/fixture.js';
import { writeFiles } from '../support/project.js';

const places = ({ items }) =>
  items.map(({ location: { file_path, range } }) => `${file_path}:${range.start.line}:${range.start.character}`);

describe.for(runningHere(['pyright', 'pylsp', 'none']))('%s', (backend) => {
  test.for(Object.keys(encodings))('a file saved as %s gives the same answer', async (name, context) => {
    const save = encodings[name];
    const lsap = await sessionOn(context, backend, {
      'tax.py': save('def rate():\n    """Café."""\n    return 1\n'),
      'use.py': save('from tax import rate\nx = ["é", rate()]\n'),
    });
    const answer = await lsap.ask('references', { locate: 'tax.py:rate' });
    expect(places(answer)).toEqual(['tax.py:1:5', 'use.py:1:17', 'use.py:2:11']);
    expect(answer.items[2].code).toBe('x = ["é", rate()]');
    expect(answer.meta.complete).toBe(true);
    expect((await lsap.ask('inspect', { locate: 'use.py:2@rate' })).documentation).toBe('Café.');
  });

  test('odd file names and a symlinked root give one document each, under its readable path', async (context) => {
    const names = ['(x).py', '100%25.py', 'UPPER.PY', 'a b#c.py', 'é.py'];
    const real = project(context, { 'tax.py': 'def rate(): ...\n' });
    for (const name of names) writeFiles(real, { [name]: 'import tax\ntax.rate()\n' });
    const link = `${project(context)}/link`;
    fs.symlinkSync(real, link);
    const lsap = await sessionOn(context, backend, undefined, { root: link });
    const text = 'import tax\n\ntax.rate()\n';
    lsap.notify('textDocument/didOpen', {
      textDocument: { uri: `${lsap.uri()}/%28x%29.py`, languageId: 'python', version: 1, text },
    });
    const answer = await lsap.ask('references', { locate: 'rate', include_declaration: false });
    expect(referenceLines(answer)).toEqual(names.map((name, index) => `${name}:${index === 0 ? 3 : 2} call`));
    expect(answer.meta.complete).toBe(true);
  });
});

test.for(runningHere(['clangd', 'none']))(
  '%s: two overloads are ambiguous, and each has its own caller',
  async (backend, context) => {
    const lsap = await sessionOn(context, backend, {
      'add.cpp':
        'int add(int a) { return a; }\nint add(int a, int b) { return a + b; }\nint one() { return add(1); }\nint two() { return add(1, 2); }\n',
    });
    const { data } = await lsap.failure('symbol', { locate: 'add.cpp:add' });
    expect(data.candidates.map(({ locate }) => locate)).toEqual(['add.cpp:add[0]', 'add.cpp:add[1]']);
    const answers = await Promise.all(data.candidates.map(({ locate }) => lsap.ask('symbol', { locate })));
    expect(answers.map(({ call_hierarchy }) => symbolLines(call_hierarchy.incoming))).toEqual([
      ['add.cpp one'],
      ['add.cpp two'],
    ]);
  },
);
