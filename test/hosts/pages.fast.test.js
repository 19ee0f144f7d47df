// The elements of a page, and Angular's templates. A mark `unsure` is a place that must stay undecided.
import { describe, expect, test } from 'vitest';
import { read, renamed } from '../support/changes.js';
import { checkReferences } from '../support/check.js';
import { session } from '../support/session.js';

describe('a page', () => {
  const PAGE = `<title>Shop</title>
<main id="main">
  <h1>The <b>cart</b></h1>
  <ul>
    <li id="a">one
    <li id=b>two
  </ul>
  <button id="save" onclick="save()">Save</button>
  <script>function save() {}</script>
</main>
`;

  test('has an outline of its headings, ids and scripts, which a locate can name', async (context) => {
    const lsap = await session(context, { 'a.html': PAGE });
    const { items } = await lsap.ask('outline', { path: 'a.html', recursive: true });
    expect(items.map(({ path, range }) => `${path.join('.')} ${range.start.line}-${range.end.line}`)).toEqual([
      'Shop 1-1',
      '#main 2-10',
      '#main.The cart 3-3',
      '#main.#a 5-5',
      '#main.#b 6-6',
      '#main.#save 8-8',
      'save 9-9',
    ]);
    expect((await lsap.ask('inspect', { locate: 'a.html:#save' })).markdown).toContain('<button id="save"');
    expect((await lsap.ask('references', { locate: 'a.html:#save' })).meta.complete).toBe(false);
  });

  test('takes an edit of an element that leaves the others and the scripts alone', async (context) => {
    const lsap = await session(context, { 'a.html': PAGE });
    const edit = (name, operation, body) => lsap.ask('edit', { locate: `a.html:${name}`, operation, body });
    await expect(edit('#main', 'replace', '<main></main>')).rejects.toThrow(/holds a script/);
    await expect(edit('#a', 'replace', '<li id="a')).rejects.toThrow(/elements around/);
    await expect(edit('The cart', 'insert_after', '</main>')).rejects.toThrow(/elements around/);
    await edit('The cart', 'replace', '<h2>Basket</h2>');
    await edit('#b', 'insert_after', '<li id="c">three');
    await edit('#a', 'delete');
    expect(read(lsap, 'a.html')).toMatch(/<h2>Basket<\/h2>\n {2}<ul>\n {4}<li id=b>two\n+ {4}<li id="c">three\n/);
  });
});

describe('an Angular template', () => {
  const component = (members, options = "templateUrl: './a.html'", name = 'A') =>
    `import { Component } from '@angular/core';\n@Component({ ${options} })\nexport class ${name} {\n  ${members}\n}\n`;
  const templates = {
    bindings: `<p [title]="‹total›()" (click)="‹total›(); size = 1" alt="{{ ‹total›() }}" class="a total">The total {{ ‹total›() | number }}</p>`,
    'structural directives': '<p *ngIf="‹total›() || size; else none"><i *ngFor="let one of ‹total›()"></i></p>',
    blocks: '@if (‹total›() > 1) { total } @for (one of ‹total›(); track one) { {{ one }} } @let sum = ‹total›();',
    'a pipe': '<p [a]="size | ⟨total⟩: ⟨total⟩()" [b]="(⟨total⟩() | async)?.a">',
    'a variable of its name': '<input #⟨total⟩ [a]="⟨total⟩.value">',
    'an input of another component': '<app-b [⟨total⟩]="1"></app-b>',
    'a message with a plural': '<p [a]="1">{⟨total⟩(), plural, =0 {none}}</p>',
    'a directive of its own': '<p [a]="1" *appIf="⟨total⟩()"></p>',
  };
  test.for(Object.entries(templates))('%s', ([, template], context) =>
    checkReferences(context, { 'a.ts': component('«total»() { return 1; }'), 'a.html': template }),
  );

  test('names the members of its own class only, and of the types that those have', (context) =>
    checkReferences(context, {
      'cart.ts': 'export class Cart { «total» = 1; }\nexport function total() {}\n',
      'a.ts': `import { Cart } from './cart';\n${component('total = 2;\n  cart: Cart;', "templateUrl: 'a.component.html'")}`,
      'a.component.html': '{{ total }} {{ cart.‹total› }}',
    }));

  test.for([
    ['no class loads it', { 'a.ts': component('«total» = 1;', '') }],
    ['two classes load it', { 'a.ts': component('«total» = 1;'), 'b.ts': component('', undefined, 'B') }],
  ])('stays undecided if %s', ([, files], context) =>
    checkReferences(context, { ...files, 'a.html': '<p [a]="⟨total⟩">' }),
  );

  test('stays undecided in a string', (context) =>
    checkReferences(context, {
      'a.ts': component('«total» = 1;', "\n  host: { '[a]': '⟨total⟩ + 1' },\n  template: `\n<p>{{ ⟨total⟩ }}</p>`,\n"),
    }));

  test('is changed by a rename and by a new signature', async (context) => {
    const lsap = await session(context, {
      'a.ts': component('total(a: number, b: number) { return a - b; }'),
      'a.html': '<p #box (click)="total(1, 2)">total</p>',
    });
    await renamed(lsap, 'a.ts:A.total', 'sum');
    await lsap.ask('changeSignature', { locate: 'a.ts:A.sum', parameters: 'b: number, a: number' });
    expect(read(lsap, 'a.html')).toBe('<p #box (click)="sum(2, 1)">total</p>');
    await expect(renamed(lsap, 'a.ts:A.sum', 'box')).rejects.toThrow(/a\.html/);
    const added = { locate: 'a.ts:A.sum', parameters: 'b: number, a: number, c: number', values: { c: 'Math.PI' } };
    await expect(lsap.ask('changeSignature', added)).rejects.toThrow(/a\.html/);
  });
});
