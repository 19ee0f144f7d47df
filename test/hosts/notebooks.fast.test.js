import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Notebook, textAsRead, withCells } from '../../src/workspace/text/notebook.ts';
import { read, renamed } from '../support/changes.js';
import { doubts, refused } from '../support/moves.js';
import { session } from '../support/session.js';

const OUTPUT = [{ output_type: 'stream', name: 'stdout', text: ['rate 1\n'] }];
const linesOf = (text) => text.match(/.*\n|.+/g) ?? [];

/** A cell that starts with `md ` is Markdown. */
function notebook(cells, { language = 'python', split = linesOf, indent = 1 } = {}) {
  const cellOf = (text) =>
    text.startsWith('md ')
      ? { cell_type: 'markdown', metadata: {}, source: split(text.slice(3)) }
      : { cell_type: 'code', metadata: { source: 'rate' }, outputs: OUTPUT, source: split(text) };
  return `${JSON.stringify({ cells: cells.map(cellOf), metadata: { kernelspec: { language } }, nbformat: 4 }, null, indent)}\n`;
}

const TAX = 'def rate(year):\n    return 1\n\n\nBASE = 2\n';
const CELLS = [
  'md The rate',
  '%matplotlib inline\nfrom tax import rate',
  'def twice(a):\n\treturn 2 *\trate(a)',
  '%time x = twice(rate(1))\nprint("é\\n", x)',
];

const placesOf = async (lsap, locate) =>
  (await lsap.ask('references', { locate })).items
    .filter(({ location }) => location.cell)
    .map(({ location: { cell }, unsure }) => `${cell.number}:${cell.line}${unsure ? ' unsure' : ''}`);

test('cells share a scope, and a place has its cell and its position in the JSON', async (context) => {
  const json = notebook(CELLS);
  const lsap = await session(context, { 'tax.py': TAX, 'a.ipynb': json });
  const { items, meta, markdown } = await lsap.ask('references', { locate: 'tax.py:rate' });
  expect(meta.complete).toBe(true);
  expect(markdown).toContain('- cell 3:2 in twice: `return 2 *\trate(a)`');
  expect(await placesOf(lsap, 'tax.py:rate')).toEqual(['2:2', '3:2', '4:1']);
  for (const { location } of items.filter((one) => one.location.cell)) {
    const { start, end } = location.range;
    expect(json.split('\n')[start.line - 1].slice(start.character - 1, end.character - 1)).toBe('rate');
    expect(await placesOf(lsap, `a.ipynb:${start.line}:${start.character}`)).toHaveLength(3);
  }
  expect(await placesOf(lsap, 'a.ipynb:cell 4:1@twice')).toEqual(['3:1', '4:1']);
  await expect(lsap.ask('locate', { locate: 'a.ipynb:cell 4:3' })).rejects.toThrow(/no cell 4:3/);
  const callers = await lsap.ask('callHierarchy', { locate: 'tax.py:rate', direction: 'incoming' });
  expect(callers.markdown).toContain('twice a.ipynb:cell 3:2');
  expect((await lsap.ask('outline', { path: 'a.ipynb' })).markdown).toContain('- cell 3:1-2 `def twice(a)`');
});

test.for([
  [
    'a shell line',
    ['from tax import rate', 'if rate:\n    !echo {rate}\nrate?'],
    {},
    ['1:1', '2:1', '2:2 unsure', '2:3 unsure'],
  ],
  ['a cell magic', ['%%bash\nrate', '%%time\nfrom tax import rate'], {}, ['2:2', '1:2 unsure']],
  ['a cell that does not parse', ['x = """rate(', 'from tax import rate'], {}, ['2:1', '1:1 unsure']],
  ['a file that it runs', ['%run tax.py', 'rate(1)'], {}, ['2:1 unsure']],
  ['another kernel', ['rate(1)'], { language: 'R' }, ['1:1 unsure']],
])('%s stays undecided', async ([, cells, options, expected], context) => {
  const lsap = await session(context, { 'tax.py': TAX, 'a.ipynb': notebook(cells, options) });
  expect(await placesOf(lsap, 'tax.py:rate')).toEqual(expected);
});

test('a notebook that is damaged stays undecided', async (context) => {
  const lsap = await session(context, { 'tax.py': TAX, 'a.ipynb': notebook(CELLS).slice(0, -9) });
  await expect(renamed(lsap, 'tax.py:rate', 'levy')).rejects.toThrow(/cannot parse this part of \.ipynb/);
});

const LAYOUTS = { 'as Jupyter writes it': {}, 'on one line, with one string for a cell': { split: String, indent: 0 } };

test.for(Object.keys(LAYOUTS))('changes touch only the sources of a notebook %s', async (layout, context) => {
  const written = (cells) => notebook(cells, LAYOUTS[layout]).replace('é', '\\u00e9').replaceAll('\n', '\r\n');
  const lsap = await session(context, { 'tax.py': TAX, 'a.ipynb': written(CELLS) });
  const expectChange = async (change, ...pairs) => {
    const { undo_id } = await change;
    const cells = CELLS.map((cell, index) =>
      index ? pairs.reduce((text, pair) => text.replace(...pair), cell) : cell,
    );
    expect(read(lsap, 'a.ipynb')).toBe(written(cells));
    await lsap.ask('undo', { undo_id });
    expect([read(lsap, 'a.ipynb'), read(lsap, 'tax.py')]).toEqual([written(CELLS), TAX]);
  };
  await expectChange(renamed(lsap, 'a.ipynb@rate(a)', 'levy'), ['rate', 'levy']);
  await expectChange(renamed(lsap, 'a.ipynb:x', 'y'), [/\bx\b/g, 'y']);
  const signature = { locate: 'tax.py:rate', parameters: 'year, region', values: { region: '"eu"' } };
  await expectChange(lsap.ask('changeSignature', signature), [/rate\((\w)\)/, 'rate($1, "eu")']);
  await expectChange(lsap.ask('move', { path: 'tax.py', to: 'vat.py' }), ['from tax', 'from vat']);
  await expectChange(lsap.ask('move', { locate: 'tax.py:rate', to: 'vat.py' }), ['from tax', 'from vat']);
  const edit = { locate: 'a.ipynb:twice', operation: 'replace', body: 'def twice(a):\n\t"""Two."""\n\treturn 2' };
  await expectChange(lsap.ask('edit', edit), [/\treturn.*/, '\t"""Two."""\n\treturn 2']);
  await expectChange(
    lsap.ask('move', { locate: 'a.ipynb:twice', to: 'tax.py' }),
    ['import rate', 'import rate, twice'],
    [/^def[^]*/, ''],
  );
});

test('a module that is linked beside the notebooks needs force to move, and so do its symbols', async (context) => {
  const lsap = await session(context, { 'lib/tax.py': 'def rate(): ...\ndef twice(): rate()\n', 'nb/a.txt': '' });
  fs.symlinkSync('../lib/tax.py', `${lsap.root}/nb/tax.py`);
  for (const params of [{ path: 'lib/tax.py' }, { locate: 'lib/tax.py:rate' }])
    expect(await doubts(lsap, { ...params, to: 'lib/vat.py' })).toEqual([expect.stringContaining('nb/tax.py')]);
});

test('an undo keeps the outputs of a later run', async (context) => {
  const lsap = await session(context, { 'tax.py': TAX, 'a.ipynb': notebook(CELLS) });
  const { undo_id } = await renamed(lsap, 'tax.py:rate', 'levy');
  const run = (json) => json.replaceAll('"rate 1\\n"', '"2\\n",\n"3\\n"');
  fs.writeFileSync(`${lsap.root}/a.ipynb`, run(read(lsap, 'a.ipynb')));
  await lsap.ask('undo', { undo_id });
  expect(read(lsap, 'a.ipynb')).toBe(run(notebook(CELLS)));
});

test('what would break a notebook is not applied', async (context) => {
  const cells = ['import tax\nLOW = 1', 'def low():\n    return LOW', '%%sh\npython -c "from tax import BASE"'];
  const lsap = await session(context, { 'tax.py': TAX, 'a.ipynb': notebook(cells) });
  expect(await refused(lsap, { locate: 'a.ipynb:low', to: 'tax.py' })).toMatch(/needs LOW/);
  expect(await refused(lsap, { locate: 'tax.py:rate', to: 'a.ipynb' })).toMatch(/no plain module/);
  expect(await doubts(lsap, { locate: 'tax.py:BASE', to: 'base.py' })).toHaveLength(1);
  expect(await doubts(lsap, { path: 'tax.py', to: 'vat.py' })).toHaveLength(1);
  const edit = { locate: 'a.ipynb:low', operation: 'insert_after' };
  await expect(lsap.ask('edit', { ...edit, body: 'def high(:' })).rejects.toThrow(/syntax error/);
  await expect(lsap.ask('edit', { ...edit, body: '# %% cell 9: python\nx = 1', force: true })).rejects.toThrow(/cell/);
  expect(read(lsap, 'a.ipynb')).toBe(notebook(cells));
});

test('any text can be written to a cell, and each of its characters has its place in the JSON', () => {
  const text = fc.string({ unit: fc.constantFrom('a', '"', '\\', '\n', '\t', 'é', '😀', ' ', ']', '\\u') });
  fc.assert(
    fc.property(text, text, text, fc.constantFrom(...Object.values(LAYOUTS)), (first, old, now, layout) => {
      const [before, after] = [old, now].map((cell) => notebook([first, cell], layout));
      const wanted = textAsRead('a.ipynb', after);
      const json = withCells(before, wanted);
      expect(JSON.parse(json)).toEqual(JSON.parse(after));
      const file = Notebook.read('a.ipynb', json);
      const offset = wanted.lastIndexOf('a');
      if (now.includes('a')) {
        const { line, character } = file.positionAt(offset);
        expect([json.split('\n')[line][character], file.offsetAt({ line, character })]).toEqual(['a', offset]);
      }
    }),
    { seed: 1 },
  );
});
