import { expect, test } from 'vitest';
import { read } from '../../support/changes.js';
import { cli, fixture, project } from '../../support/fixture.js';
import { moved } from '../../support/moves.js';
import { contentsOf } from '../../support/project.js';

const TYPESCRIPT = {
  'tsconfig.json': '{ "compilerOptions": { "strict": true, "noUnusedLocals": true }, "include": ["src"] }\n',
  'src/util.ts': 'export const half = (n: number) => n / 2;\n',
  'src/tax.ts': "import { half } from './util';\n\nexport const rate = () => half(1);\n\nexport const low = 0;\n",
  'src/cart.ts': "import { rate } from './tax';\n\nexport const total = rate();\n",
};

test.for(['typescript7', 'typescript-language-server'])(
  '%s agrees with a move, and finds no error',
  async (server, context) => {
    const lsap = await fixture(context, server, TYPESCRIPT);
    const file = await lsap.ask('move', { path: 'src/tax.ts', to: 'src/money/tax.ts', timeout: 150 });
    expect([file.diagnostics.introduced, file.meta]).toMatchObject([[], { complete: true, basis: 'composed' }]);
    expect(read(lsap, 'src/cart.ts')).toMatch("from './money/tax';");
    const symbol = await lsap.ask('move', { locate: 'src/money/tax.ts:rate', to: 'src/rates.ts', timeout: 150 });
    expect([symbol.diagnostics.introduced, symbol.meta.complete]).toEqual([[], true]);
    expect(read(lsap, 'src/rates.ts')).toBe("import { half } from './util';\n\nexport const rate = () => half(1);\n");
  },
);

test('in front of pyright, lsap moves modules, and answers the editor for Python alone', async (context) => {
  const files = {
    'shop/__init__.py': '',
    'shop/tax.py': 'def rate():\n    return 1\n',
    'main.py': 'from shop.tax import rate\nprint(rate())\n',
    ...TYPESCRIPT,
  };
  const lsap = await fixture(context, 'pyright', files, {
    capabilities: { workspace: { fileOperations: { willRename: true } } },
  });
  const ask = (from, to) =>
    lsap.request('workspace/willRenameFiles', { files: [{ oldUri: lsap.uri(from), newUri: lsap.uri(to) }] });
  expect((await ask('shop/tax.py', 'shop/vat.py')).changes[lsap.uri('main.py')]).toMatchObject([
    { newText: 'shop.vat' },
  ]);
  expect(await ask('src/tax.ts', 'src/vat.ts')).toBeNull();
  expect(await moved(lsap, { path: 'shop', to: 'store' }, 'python3 main.py')).toMatch('from store.tax import rate');
  expect(await moved(lsap, { locate: 'shop/tax.py:rate', to: 'shop/rates.py' }, 'python3 main.py')).toMatch(
    'from shop.rates import rate',
  );
});

test('on the command line, both paths start at the current folder', async (context) => {
  const root = project(context, { ...TYPESCRIPT, 'package.json': '{}', 'src/old/a.ts': 'export {};\n' });
  const run = (...words) => cli(`${root}/src`, ['move', ...words, '--no-server', '--no-daemon']);
  for (const words of [
    ['tax.ts', 'vat.ts'],
    ['old', 'new'],
    ['vat.ts:low', 'new/a.ts'],
  ])
    expect(await run(...words)).toMatchObject({ status: 0, stderr: '' });
  expect(contentsOf(root)).toMatchObject({
    'src/new/a.ts': expect.stringMatching('low'),
    'src/vat.ts': expect.any(String),
  });
});
