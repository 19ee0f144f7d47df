import fs from 'node:fs';
import { expect, test } from 'vitest';
import { cli, project, referenceLines } from '../support/fixture.js';
import { fromModules } from '../support/servers.js';

test('the grammar folder in docs/grammars.md works as written', async (context) => {
  const page = fs.readFileSync(new URL('../../docs/grammars.md', import.meta.url), 'utf8');
  const fenced = (language) => new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(page)[1];
  const { wasm, queries } = JSON.parse(fenced('json'));
  const grammar = project(context, {
    'language.json': fenced('json'),
    [queries[0]]: fenced('scheme'),
    [wasm]: fs.readFileSync(fromModules(`@vscode/tree-sitter-wasm/wasm/${wasm}`)),
  });
  const root = project(context, {
    'tax.ps1': '# The tax rate.\nfunction Get-Rate {\n  return 1\n}\n',
    'cart.ps1': 'function Get-Total {\n  # Get-Rate\n  Get-Rate\n}\n',
  });
  const ask = async (...words) =>
    JSON.parse((await cli(root, [...words, '--grammar', grammar, '--no-server', '--json'])).stdout);
  expect((await ask('outline', 'tax.ps1')).items).toMatchObject([{ name: 'Get-Rate', kind: 'function' }]);
  expect((await ask('search', 'Total')).items).toMatchObject([{ name: 'Get-Total', file_path: 'cart.ps1' }]);
  expect(referenceLines(await ask('references', 'tax.ps1:Get-Rate'))).toEqual([
    'cart.ps1:3 call',
    'tax.ps1:2 declaration',
  ]);
  expect((await ask('symbol', 'cart.ps1:Get-Total')).call_hierarchy.outgoing).toMatchObject([{ name: 'Get-Rate' }]);
  // The facts that were stored for the old query are not used for a new one.
  fs.writeFileSync(`${grammar}/${queries[0]}`, fenced('scheme').replace('@definition.function', '@definition.class'));
  expect((await ask('outline', 'tax.ps1')).items).toMatchObject([{ name: 'Get-Rate', kind: 'class' }]);
});

test('the manual lists every key and every shipped capture', () => {
  const read = (file) => fs.readFileSync(new URL(`../../${file}`, import.meta.url), 'utf8');
  const found = (text, pattern) => Array.from(text.matchAll(pattern), ([, word]) => word);
  const types = read('src/syntax/language/language.ts') + read('src/analysis/core/conventions.ts');
  const keys = found(found(types, /^export interface \w+ \{$([^]*?)^\}/gm).join(''), /^ {2}(\w+)\??:/gm);
  const queries = fs
    .readdirSync(new URL('../../grammars', import.meta.url), { recursive: true })
    .filter((file) => file.endsWith('.scm'))
    .map((file) => read(`grammars/${file}`).replace(/"(\\.|[^"\\])*"|;.*/g, ''));
  // The page describes the kinds and spaces after these captures as a whole.
  const captures = found(queries.join('\n'), /(@[a-z][\w.]*)/g).map((name) =>
    name.replace(/^(@definition|@local)\..*/, '$1.<kind>').replace(/^@space\..*/, '@space.<name>'),
  );
  const words = [...new Set([...keys, ...captures])];
  expect(words).toEqual(expect.arrayContaining(['indentedBlocks', 'sameAs', '@call.callee']));
  // The table of flow patterns gives each kind without its prefix.
  const flowPage = read('docs/flow-queries.md').replace(/^\|[^|]*/gm, (cell) => cell.replace(/`(?=\w)/g, '`@flow.'));
  const page = read('docs/grammars.md') + flowPage;
  expect(words.filter((word) => !page.includes(`\`${word}\``))).toEqual([]);
});
