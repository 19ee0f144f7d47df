import { describe, expect, test } from 'vitest';
import { referenceLines } from '../support/fixture.js';
import { documentGrammars } from '../support/grammars.js';
import { checkLocates } from '../support/locates.js';
import { session, sharedSession } from '../support/session.js';
import { documents, entryLine } from './documents.js';

const files = Object.fromEntries(Object.values(documents).map(({ file, text }) => [file, text]));
const shared = sharedSession(files);

describe.for(documentGrammars)('%s', (format) => {
  const { file, text, outline } = documents[format];

  test('has an outline, in which every path locates its entry', async () => {
    const lsap = await shared();
    const { items, meta } = await lsap.ask('outline', { path: file, recursive: true });
    expect(items.map(entryLine)).toEqual(outline);
    expect(meta.complete).toBe(true);
    expect(await checkLocates(lsap, file)).toHaveLength(outline.length);
  });

  test.for([
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['no last line break', text.trimEnd()],
    ['a byte-order mark', `\uFEFF${text}`],
  ])('has the same outline with %s', async ([, variant], context) => {
    const lsap = await session(context, { [file]: variant });
    expect((await lsap.ask('outline', { path: file, recursive: true })).items.map(entryLine)).toEqual(outline);
  });
});

test.for([
  ['README.md:Use', 'Use\n---'],
  ['README.md:15', '### With `npm` ###'],
  ['package.json:files[1]', '{ "build:js": [] }'],
  ['package.json:dependencies.@types/node', '"@types/node": "20"'],
  ['compose.yaml:web.image', 'image: shop'],
  ['compose.yaml:steps[0].if', 'if: always'],
  ['Cargo.toml:bin[1].name', 'name = "b"'],
  ['style.css:.total', '.total { display: none; }'],
  ['style.css:@media print', '@media print {\n  .total { display: none; }\n}'],
])('%s shows its text', async ([locate, code]) => {
  expect((await (await shared()).ask('symbol', { locate })).info.code).toBe(code);
});

test.for([
  ['symbol', { locate: 'README.md:Instal' }, 'not_found', /Shop\.Install/],
  ['symbol', { locate: 'README.md:npm' }, 'not_found', /no symbol npm/],
  ['symbol', { locate: 'package.json:files[2]' }, 'not_found', /no symbol files\[2\]/],
  ['symbol', { locate: 'Cargo.toml:bin' }, 'ambiguous', /Cargo\.toml:bin\[1\]/],
  ['references', { locate: 'compose.yaml:services.web' }, 'unsupported', /references/],
  ['renamePreview', { locate: 'compose.yaml:services.web', new_name: 'site' }, 'unsupported', /compose\.yaml/],
])('%s %j fails', async ([request, params, kind, message]) => {
  const { error } = await (await shared()).reply(`lsap/${request}`, params);
  expect(error).toMatchObject({ data: { kind }, message: expect.stringMatching(message) });
});

test('the outline of a document with a syntax error is incomplete', async (context) => {
  const lsap = await session(context, { 'a.json': '{ "a": 1, "b" 2 }' });
  expect((await lsap.ask('outline', { path: 'a.json' })).meta.complete).toBe(false);
});

test('the keys and headings of documents are no symbols of the project', async (context) => {
  const lsap = await session(context, {
    'tax.py': 'def rate():\n    return 1\n',
    'README.md': '# rate\n\n## lonely\n',
    'data.json': '{ "rate": 1, "lonely": 2 }\n',
    'pyproject.toml': '[project.scripts]\nshop = "tax:rate"\n',
  });
  await Promise.all(['README.md', 'data.json', 'pyproject.toml'].map((path) => lsap.ask('outline', { path })));
  const references = await lsap.ask('references', { locate: 'rate' });
  expect(referenceLines(references)).toEqual(['tax.py:1 declaration', 'pyproject.toml:2 read unsure']);
  expect(references.meta.accounted).toMatchObject({ uses: 1, text: 2, undecided: 1, other_symbols: 0 });
  expect((await lsap.ask('search', { query: 'lonely' })).items).toEqual([]);
  expect((await lsap.ask('outline', {})).files.map(({ file_path }) => file_path)).toEqual(['tax.py']);
  for (const request of ['map', 'unused']) expect(JSON.stringify(await lsap.ask(request, {}))).not.toContain('lonely');
});
