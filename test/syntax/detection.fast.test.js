// Which grammar a file is read with.
import { expect, test } from 'vitest';
import { referenceLines } from '../support/fixture.js';
import { session } from '../support/session.js';

const PYTHON = 'def marker(): ...\n';
const outline = async (lsap, path) =>
  (await lsap.ask('outline', { path, recursive: true })).items.map((item) => `${item.kind} ${item.path.join('.')}`);

test('a file is known by its extension in any case, its name or its #! line', async (context) => {
  const lsap = await session(context, {
    'lower.py': PYTHON,
    'UPPER.PY': PYTHON,
    SConstruct: PYTHON,
    'bin/direct': `#!/usr/bin/python3.11\n${PYTHON}`,
    'bin/through-env': '#!/usr/bin/env -S node --no-warnings\nfunction marker() {}\n',
    'bin/unknown': `#!/usr/bin/awk -f\n${PYTHON}`,
    'notes.txt': PYTHON,
    README: PYTHON,
  });
  const { items } = await lsap.ask('search', { query: 'marker' });
  expect(items.map((item) => item.file_path).sort()).toEqual([
    'SConstruct',
    'UPPER.PY',
    'bin/direct',
    'bin/through-env',
    'lower.py',
  ]);
});

test("the editor's language id wins across families, and the extension within one", async (context) => {
  const lsap = await session(context, { 'notes.txt': '', 'odd.js': '', 'view.tsx': '' });
  lsap.open('notes.txt', PYTHON, 'python');
  lsap.open('odd.js', PYTHON, 'python');
  lsap.open('view.tsx', 'const View = () => <a>{`${1}`}</a>;\nclass After {}\n', 'typescript');
  expect(await outline(lsap, 'notes.txt')).toEqual(['function marker']);
  expect(await outline(lsap, 'odd.js')).toEqual(['function marker']);
  expect(await outline(lsap, 'view.tsx')).toEqual(['function View', 'class After']);
});

test('a header is C++ if it looks it, and both languages see its names', async (context) => {
  const lsap = await session(context, {
    'plain.h':
      '/* Not a class: see std::map. */\nstruct node { int class; };\nint new(struct node *template);\nint shared(void);\n',
    'classy.h': '#include "plain.h"\nclass Cart {\n  int total() { return shared(); }\n};\n',
    'shared.c': '#include "plain.h"\nint shared(void) { return 1; }\n',
  });
  expect(await outline(lsap, 'plain.h')).toEqual([
    'struct node',
    'field node.class',
    'function new',
    'function shared',
  ]);
  expect(await outline(lsap, 'classy.h')).toEqual(['class Cart', 'method Cart.total']);
  expect(referenceLines(await lsap.ask('references', { locate: 'shared.c:shared' }))).toEqual([
    'classy.h:3 call',
    'plain.h:4 declaration',
    'shared.c:2 declaration',
  ]);
});
