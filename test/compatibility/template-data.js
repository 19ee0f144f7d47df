// Finds what reaches a user's template, by giving a built package templates that print their variables.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { Client } from '../support/client.js';
import { writeFiles } from '../support/project.js';
import { backendArguments } from '../support/servers.js';

/** It holds a case for every optional field: a cycle, an override, a test, an untyped call, a warning and so on. */
const PROJECT = `
  //- package.json
  { "name": "shop", "devDependencies": { "vitest": "*" } }
  //- tsconfig.json
  { "compilerOptions": { "strict": true, "types": [], "lib": ["es5"] } }
  //- tax.ts
  /** The tax rate of a region. */
  export function rate(region: string): number {
    return region ? rate('') : Math.abs(0.2);
  }
  function forgotten() { return 'rate'; }
  //- cart.ts
  import { rate } from './tax';
  export interface Priced { total(): number }
  /** Anything with a price. */
  export class Base implements Priced {
    count = 0;
    total(): number { return 0; }
  }
  export class Cart extends Base {
    /** What the cart costs. */
    total(): number {
      const tax = rate('eu');
      return this.count + tax;
    }
  }
  //- shop.ts
  import { Base, Cart } from './cart';
  import { rate } from './tax';
  export function checkout(base: Base): number {
    return new Cart().total() + base.total() + rate('us');
  }
  export function untyped(thing: any) { return thing.total(); }
  export function priced(base: Base) { return base.total(); }
  //- broken.ts
  export const wrong: string = 1;
  export const missing = checkout;
  //- tests/tax.test.ts
  import { rate } from '../tax';
  declare function test(title: string, body: () => void): void;
  test('the rate', () => { rate('eu'); });
  //- tests/cart.test.ts
  import '../cart';
  declare function test(title: string, body: () => void): void;
  test('Cart total', () => {});
  //- notes.txt
  Nothing yet.
`;

const [rate, total, cart] = ['tax.ts:rate', 'cart.ts:Cart.total', 'cart.ts:Cart'];

async function askWhatSyntaxAnswers(ask) {
  for (const locate of [rate, total]) {
    await ask('inspect', { locate, include_call_hierarchy: true });
    await ask('references', { locate, context_lines: 1 });
    await ask('symbol', { locate });
    await ask('callHierarchy', { locate, depth: 2 });
    await ask('impact', { locate });
  }
  await ask('references', { locate: rate, glob: 'cart.ts' });
  await ask('references', { locate: 'cart.ts:Base.total', mode: 'implementations' });
  await ask('definition', { locate: 'shop.ts@rate(' });
  await ask('definition', { locate: 'shop.ts@thing.<|>total' });
  await ask('hover', { locate: rate });
  await ask('hover', { locate: "shop.ts@rate(<|>'us'" });
  for (const path of ['cart.ts', '.']) await ask('outline', { path });
  await ask('search', { query: 'total' });
  await ask('grep', { pattern: 'rate' });
  await ask('map', {});
  await ask('callHierarchy', { locate: rate, depth: 1, diagram: true });
  await ask('typeHierarchy', { locate: 'cart.ts:Base' });
  await ask('typeHierarchy', { locate: cart, diagram: true });
  await ask('hierarchy', { locate: rate, hierarchy_type: 'call' });
  await ask('hierarchy', { locate: 'cart.ts:Base', hierarchy_type: 'type' });
  await ask('relation', { source: 'shop.ts:checkout', target: rate, diagram: true });
  await ask('explore', { locate: cart, resolve_info: true, include: ['siblings', 'dependents', 'hierarchy'] });
  await ask('explore', { locate: total, resolve_info: true, include: ['dependencies', 'calls'] });
  const { cursor_id } = await ask('cursor', { action: 'start', locate: total, include_body: true });
  await ask('cursor', { action: 'history', cursor_id });
  await ask('relation', { source: 'shop.ts:priced', target: rate });
  await ask('callHierarchy', { locate: 'shop.ts:priced', direction: 'outgoing', depth: 3 });
  await ask('testRelation', { locate: rate });
  await ask('testRelation', { locate: cart });
  await ask('testRelation', { locate: 'tests/tax.test.ts:3', direction: 'to_source' });
  await ask('impact', {});
  await ask('unused', {});
  await ask('unused', { include_implicit: true });
  await ask('locate', { locate: rate });
  await ask('locateRange', { locate: rate });
  await ask('status', {});
}

async function askWhatNeedsAServer(ask) {
  await ask('diagnostics', { file_path: 'broken.ts' });
  await ask('diagnostics', {});
  await ask('completion', { locate: 'shop.ts@new Cart().<|>total' });
  await ask('inlayHints', { file_path: 'cart.ts' });
  const { actions } = await ask('codeActions', { locate: 'broken.ts@<|>checkout' });
  await ask('undo', { undo_id: (await ask('codeActions', { action_id: actions[0].action_id })).undo_id });
  await ask('edit', { locate: rate, operation: 'delete', dry_run: true });
  await ask('edit', { locate: 'broken.ts:wrong', operation: 'replace', body: 'export const wrong: number = "";' });
  const preview = await ask('renamePreview', { locate: rate, new_name: 'levy' });
  await ask('renameExecute', { rename_id: preview.rename_id, exclude_files: ['shop.ts'], force: true });
  const { rename_id } = await ask('rename', { locate: total, new_name: 'sum' });
  await ask('rename', { mode: 'execute', rename_id, force: true });
}

/** One use of each filter that lsap adds, of its escaping, and of the Liquid features that its own templates use. */
const FILTERS = [
  "{{ '*a* [b]' }}",
  "{{ '*a*' | raw }}",
  "{{ 'a`b' | code }}",
  "{{ 'a' | block }}",
  "{{ 'a' | block: 'diff' }}",
  "{{ ' a \n b ' | line }}",
  "{{ '--- a\n+++ a\nb' | hunks: 'a' | raw }}",
  "{{ 1 | plural: 'file' }}, {{ 2 | plural: 'file' }}, {{ 2 | plural: 'entry', 'entries' }}",
  "{{ 'a,b' | split: ',' | abridge: 'items' | join: ' ' }}",
  "{{ 'b,a' | split: ',' | sort | group_by: 'size' | map: 'items' | json | raw }}",
  "{{ nothing | default: 'a b c d' | truncate: 6 | capitalize | replace: ' ', '-' | append: '!' }}",
  "{% if 0 or '' %}Liquid{% else %}JavaScript{% endif %} decides what is true",
];

const MARK = '@@@';
const WORD = /\b[a-z]\w{1,30}\b/g;

/** Liquid cannot list its variables, so a template tries each of `names`. */
const printing = (names) =>
  `{% assign _names = '${names.join(' ')}' | split: ' ' %}{% for _name in _names %}{% if [_name] != nil %}` +
  `${MARK}["{{ _name | raw }}", {{ [_name] | inspect | raw }}]{% endif %}{% endfor %}${MARK}`;

/** Any variable's name is a word of the package's code. */
function wordsOf(folder) {
  const files = fs.readdirSync(`${folder}/dist`).filter((file) => file.endsWith('.js'));
  const words = new Set(files.flatMap((file) => fs.readFileSync(`${folder}/dist/${file}`, 'utf8').match(WORD)));
  return [...words].filter((word) => word && !['forloop', 'size', 'first', 'last'].includes(word));
}

/** Some requests let an object of the analysis through, with a file's whole text and syntax. It is not an answer's data. */
const isInternal = (value) => typeof value.file?.text === 'string' || value === '[Circular]';

/** As `items[].line: number`. */
function pathsIn(value, path) {
  if (value === null || isInternal(value)) return [];
  if (Array.isArray(value)) return [`${path}: list`, ...value.flatMap((item) => pathsIn(item, `${path}[]`))];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  // A key such as `cart.ts:Cart` is an id from the project, and no variable's name.
  const stepTo = (key) => (/^[\w-]+$/.test(key) ? key : '*');
  return Object.entries(value).flatMap(([key, field]) => pathsIn(field, `${path}.${stepTo(key)}`));
}

/** For each request, the variables that its template gets; and the output of each filter. `names` narrows the search. */
export async function templateDataOf(folder, scratch, requests, names = wordsOf(folder)) {
  const root = writeFiles(`${scratch}/shop`, PROJECT);
  const git = (...words) => execFileSync('git', ['-c', 'user.name=a', '-c', 'user.email=a@b', ...words], { cwd: root });
  git('init', '-q');
  git('add', '.');
  git('commit', '-qm', 'Start');
  const tax = fs.readFileSync(`${root}/tax.ts`, 'utf8');
  writeFiles(root, { 'tax.ts': tax.replace('0.2', '0.3'), 'notes.txt': 'Changed.\n' });
  const templates = requests.map((name) => [`templates/${name}.liquid`, printing(names)]);
  writeFiles(scratch, { ...Object.fromEntries(templates), 'templates.toml': 'templates = "templates"\n' });

  const variables = {};
  async function session(backend, work) {
    const lsap = [process.execPath, `${folder}/dist/lsap.js`, '--config', `${scratch}/templates.toml`];
    const client = new Client([...lsap, ...backendArguments(backend)], { cwd: root });
    try {
      await client.initialize();
      return await work(client, async (name, params) => {
        const result = await client.ask(name, { ...params, max_tokens: 1e6, timeout: 170 });
        const printed = result.markdown.split(MARK).slice(1, -1);
        if (printed.length === 0) throw new Error(`The template of ${name} was not used: ${result.markdown}`);
        const paths = printed.map((text) => JSON.parse(text)).flatMap(([key, value]) => pathsIn(value, key));
        variables[name] = [...new Set([...(variables[name] ?? []), ...paths])].sort();
        return result;
      });
    } finally {
      await client.stop();
    }
  }
  await session('none', (_, ask) => askWhatSyntaxAnswers(ask));
  const filters = await session('typescript-language-server', async (client, ask) => {
    await askWhatSyntaxAnswers(ask);
    await askWhatNeedsAServer(ask);
    fs.rmSync(`${scratch}/templates`, { recursive: true });
    writeFiles(scratch, { 'templates/locate.liquid': FILTERS.join(MARK) + MARK });
    const outputs = (await client.ask('locate', { locate: cart })).markdown.split(MARK);
    return Object.fromEntries(FILTERS.map((filter, index) => [filter, outputs[index]]));
  });
  return { variables, filters };
}
