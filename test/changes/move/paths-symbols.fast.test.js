import { expect, test } from 'vitest';
import { read } from '../../support/changes.js';
import { doubts, moved, refused } from '../../support/moves.js';
import { session } from '../../support/session.js';

test('a documentation block goes along across a blank line, unless it opens the file', async (context) => {
  const lsap = await session(context, {
    'a.ts': '/** Rates. */\n\nexport const low = 1;\n\n/** The most. */\n\nexport const high = 2;\n',
  });
  await lsap.ask('move', { locate: 'a.ts:high', to: 'b.ts' });
  await lsap.ask('move', { locate: 'a.ts:low', to: 'c.ts' });
  expect(['a.ts', 'b.ts', 'c.ts'].map((file) => read(lsap, file).trim())).toEqual([
    '/** Rates. */\n\nexport {};',
    '/** The most. */\n\nexport const high = 2;',
    'export const low = 1;',
  ]);
});

test('the target stops importing the symbol through an index file', async (context) => {
  const lsap = await session(context, {
    'index.ts': "export { Err, Ok } from './result';\n",
    'result.ts': 'export class Err {}\nexport class Ok {}\n',
    'later.ts': "import { Err, Ok } from './';\n\nexport const all = () => [Err, Ok];\n",
  });
  await lsap.ask('move', { locate: 'result.ts:Err', to: 'later.ts' });
  expect(read(lsap, 'later.ts')).toBe(
    "import { Ok } from './';\n\nexport const all = () => [Err, Ok];\n\nexport class Err {}\n",
  );
});

test('a function takes its comment, overloads and imports along, and all users follow', async (context) => {
  const lsap = await session(
    context,
    `
    //- src/tax.ts
    import fs, { type Stats } from "node:fs";
    import { round, floor } from "./util.js";

    interface Region { name: string }
    const BASE = 2;

    /** The rate. */
    export function rate(region: Region): number;
    export function rate(region: Stats): number;
    export function rate(region: unknown) {
      return round(BASE);
    }

    export const lowest = () => floor(rate(fs.statSync(".")));
    //- src/util.ts
    export const round = Math.round, floor = Math.floor;
    //- src/index.ts
    export * from "./tax.js";
    export { rate as taxRate, lowest as low } from "./tax.js";
    //- src/cart.ts
    import {
      lowest,
      rate as r, // Short.
    } from "./tax.js";
    import * as tax from "./tax.js";
    type Rate = typeof import("./tax.js").rate;
    export const all = [lowest, r, tax.rate];
    `,
  );
  expect(await moved(lsap, { locate: 'src/tax.ts:rate', to: 'src/money/rates.ts' })).toMatchInlineSnapshot(`
    "
    //- src/cart.ts
    import {
      lowest,
    } from "./tax.js";
    import { rate as r } from "./money/rates.js";
    import * as rates from "./money/rates.js";
    type Rate = typeof import("./money/rates.js").rate;
    export const all = [lowest, r, rates.rate];
    //- src/index.ts
    export * from "./tax.js";
    export { rate, rate as taxRate } from "./money/rates.js";
    export { lowest as low } from "./tax.js";
    //- src/money/rates.ts
    import { type Stats } from "node:fs";
    import { round } from "../util.js";
    import type { Region } from "../tax.js";
    import { BASE } from "../tax.js";

    /** The rate. */
    export function rate(region: Region): number;
    export function rate(region: Stats): number;
    export function rate(region: unknown) {
      return round(BASE);
    }
    //- src/tax.ts
    import fs from "node:fs";
    import { floor } from "./util.js";
    import { rate } from "./money/rates.js";

    export interface Region { name: string }
    export const BASE = 2;

    export const lowest = () => floor(rate(fs.statSync(".")));
    "
  `);
});

test('an existing target merges its imports, and gets the symbol before its first use', async (context) => {
  const lsap = await session(context, {
    'a.mjs':
      "import { join } from 'node:path'\r\nimport * as b from './b.mjs'\r\n\r\nclass Base { at = () => join(b.sep) }\r\nBase.kind = 1\r\n\r\nexport { Base as Root }\r\n",
    'b.mjs':
      "import { resolve } from 'node:path'\r\nimport { Root } from './a.mjs'\r\n\r\nexport const sep = resolve('/')\r\n\r\n// A leaf.\r\nexport class Leaf extends Root {}\r\n",
    'main.mjs':
      "import { Leaf } from './b.mjs'\nimport { Root } from './a.mjs'\nconsole.log(new Leaf().at(), Root.kind)\n",
  });
  expect(await moved(lsap, { locate: 'a.mjs:Base', to: 'b.mjs' }, 'node main.mjs')).toMatchInlineSnapshot(`
    "
    //- a.mjs
    export {}<CR>
    //- b.mjs
    import { join, resolve } from 'node:path'<CR>
    <CR>
    export const sep = resolve('/')<CR>
    <CR>
    export class Base { at = () => join(sep) }<CR>
    Base.kind = 1<CR>
    <CR>
    // A leaf.<CR>
    export class Leaf extends Base {}<CR>
    //- main.mjs
    import { Base as Root, Leaf } from './b.mjs'
    console.log(new Leaf().at(), Root.kind)
    "
  `);
});

test('types, default exports and elements get the imports that they need', async (context) => {
  const lsap = await session(
    context,
    `
    //- page.tsx
    'use client';
    import React from 'react';

    export type Props = { title: string };

    export default function Page({ title }: Props) {
      return <h1>{title}</h1>;
    }
    //- other.tsx
    'use client';
    export default 1;
    //- app.tsx
    import Main, { type Props } from './page';
    export const app: [unknown, Props?] = [Main];
    `,
  );
  expect(await moved(lsap, { locate: 'page.tsx:Page', to: 'title.tsx' })).toMatchInlineSnapshot(`
    "
    //- app.tsx
    import { type Props } from './page';
    import Main from './title';
    export const app: [unknown, Props?] = [Main];
    //- page.tsx
    'use client';

    export type Props = { title: string };
    //- title.tsx
    'use client';

    import React from 'react';
    import type { Props } from './page';

    export default function Page({ title }: Props) {
      return <h1>{title}</h1>;
    }
    "
  `);
  expect(await moved(lsap, { locate: 'page.tsx:Page', to: 'other.tsx' })).toMatchInlineSnapshot(`
    "
    //- app.tsx
    import { type Props } from './page';
    import { Page as Main } from './other';
    export const app: [unknown, Props?] = [Main];
    //- other.tsx
    'use client';

    import React from 'react';
    import type { Props } from './page';

    export function Page({ title }: Props) {
      return <h1>{title}</h1>;
    }

    export default 1;
    //- page.tsx
    'use client';

    export type Props = { title: string };
    "
  `);
  expect(await moved(lsap, { locate: 'page.tsx:Props', to: 'types.ts' })).toMatchInlineSnapshot(`
    "
    //- app.tsx
    import Main from './page';
    import { type Props } from './types';
    export const app: [unknown, Props?] = [Main];
    //- page.tsx
    'use client';
    import React from 'react';
    import type { Props } from './types';

    export default function Page({ title }: Props) {
      return <h1>{title}</h1>;
    }
    //- types.ts
    'use client';

    export type Props = { title: string };
    "
  `);
});

test('CommonJS modules keep their way of exporting', async (context) => {
  const lsap = await session(
    context,
    `
    //- tax.js
    'use strict';

    const path = require('path');

    const BASE = 2;

    function rate() {
      return BASE + path.sep;
    }

    function lowest() {
      return 1;
    }

    module.exports = { rate, lowest };
    //- util.js
    exports.round = function (value) {
      return value;
    };
    //- main.js
    const { rate, lowest } = require('./tax');
    const tax = require('./tax');
    const one = require('./tax').rate;
    console.log(rate(), lowest(), tax.rate(), tax.lowest(), one(), require('./util').round(1));
    `,
  );
  expect(await moved(lsap, { locate: 'tax.js:rate', to: 'rates.js' }, 'node main.js')).toMatchInlineSnapshot(`
    "
    //- main.js
    const { lowest } = require('./tax');
    const { rate } = require('./rates');
    const tax = require('./tax');
    const rates = require('./rates');
    const one = require('./rates').rate;
    console.log(rate(), lowest(), rates.rate(), tax.lowest(), one(), require('./util').round(1));
    //- rates.js
    'use strict';

    const path = require('path');
    const { BASE } = require('./tax');

    function rate() {
      return BASE + path.sep;
    }

    module.exports = { rate };
    //- tax.js
    'use strict';

    const BASE = 2;

    function lowest() {
      return 1;
    }

    module.exports = { BASE, lowest };
    "
  `);
  expect(await moved(lsap, { locate: 'tax.js:lowest', to: 'util.js' }, 'node main.js')).toMatchInlineSnapshot(`
    "
    //- main.js
    const { rate } = require('./tax');
    const { lowest } = require('./util');
    const tax = require('./tax');
    const util = require('./util');
    const one = require('./tax').rate;
    console.log(rate(), lowest(), tax.rate(), util.lowest(), one(), require('./util').round(1));
    //- tax.js
    'use strict';

    const path = require('path');

    const BASE = 2;

    function rate() {
      return BASE + path.sep;
    }

    module.exports = { rate };
    //- util.js
    exports.round = function (value) {
      return value;
    };

    function lowest() {
      return 1;
    }

    exports.lowest = lowest;
    "
  `);
  expect(await moved(lsap, { locate: 'util.js:round', to: 'tax.js' }, 'node main.js')).toMatchInlineSnapshot(`
    "
    //- main.js
    const { rate, lowest } = require('./tax');
    const tax = require('./tax');
    const one = require('./tax').rate;
    console.log(rate(), lowest(), tax.rate(), tax.lowest(), one(), require('./tax').round(1));
    //- tax.js
    'use strict';

    const path = require('path');

    const BASE = 2;

    function rate() {
      return BASE + path.sep;
    }

    function lowest() {
      return 1;
    }

    module.exports = { rate, lowest };

    module.exports.round = function (value) {
      return value;
    };
    //- util.js
    "
  `);
});

test('a module that is used as a whole goes on exporting the symbol', async (context) => {
  const lsap = await session(context, {
    'a.mjs': 'export const a = 1;\nexport const b = 2;\n',
    'main.mjs': "import * as all from './a.mjs';\nconsole.log(Object.keys(all));\n",
  });
  expect(await moved(lsap, { locate: 'a.mjs:a', to: 'c.mjs' }, 'node main.mjs')).toMatchInlineSnapshot(`
    "
    //- a.mjs
    export { a } from './c.mjs';

    export const b = 2;
    //- c.mjs
    export const a = 1;
    "
  `);
});

test('clashes, shared state and cycles that fail on loading are refused', async (context) => {
  const lsap = await session(
    context,
    `
    //- a.ts
    let count = 0;
    export const next = () => ++count;
    export class Base {}
    export class Leaf extends Base {}
    export const leaf = new Leaf();
    export const get = () => fetch('/');
    export const x = 1, y = 2;
    export const typed = (n: number) => n;
    export const made = () => new Base();
    //- b.ts
    export const next = 1;
    const fetch = 2, Base = 3;
    //- c.cjs
    exports.c = 1;
    `,
  );
  const to = (name, file) => refused(lsap, { locate: `a.ts:${name}`, to: file });
  expect(await to('next', 'n.ts')).toMatch('count is assigned at a.ts:2');
  expect(await to('count', 'n.ts')).toMatch('count is assigned at a.ts:2');
  expect(await to('Leaf', 'n.ts')).toMatch(
    /fail at load time: in the import cycle a.ts -> n.ts -> a.ts, n.ts would use Base/,
  );
  expect(await to('get', 'b.ts')).toMatch('The fetch that get uses would clash with the fetch at b.ts:2');
  expect(await to('made', 'b.ts')).toMatch('The Base that made uses would clash');
  expect(await to('Base', 'b.ts')).toMatch('Base would clash with the Base at b.ts:2');
  expect(await to('x', 'n.ts')).toMatch('together with other names');
  expect(await to('typed', 'n.js')).toMatch('syntax error');
  expect(await to('typed', 'c.cjs')).toMatch('c.cjs is a CommonJS module');
});

test('mocks and side effects need force', async (context) => {
  const lsap = await session(
    context,
    `
    //- a.ts
    import './polyfill';
    export const a = () => 1;
    export const b = 2;
    //- polyfill.ts
    globalThis.ready = true;
    //- main.ts
    import { a } from './a';
    jest.mock('./a');
    a();
    `,
  );
  expect(await doubts(lsap, { locate: 'a.ts:a', to: 'c.ts' })).toMatchInlineSnapshot(`
    [
      "a.ts:1 loading main.ts would no longer run this code",
      "main.ts:2 this replaces the old module, and would miss the moved code",
      "polyfill.ts:1 loading main.ts would no longer run this code",
    ]
  `);
});

test('declarations of one name move together, and a batch sees each move', async (context) => {
  const lsap = await session(context, {
    'a.ts': '@sealed\nclass A {}\n\nexport const b = 1;\n\ninterface A { x: 1 }\n\nexport default A;\n',
    'main.ts': "import Z, { b } from './a';\nnew Z(b);\n",
  });
  expect(await moved(lsap, { locate: 'a.ts:A', to: 'c.ts' })).toMatchInlineSnapshot(`
    "
    //- a.ts
    export const b = 1;
    //- c.ts
    @sealed
    export class A {}

    export interface A { x: 1 }
    //- main.ts
    import { b } from './a';
    import { A as Z } from './c';
    new Z(b);
    "
  `);
  const changes = [
    { request: 'move', params: { path: 'a.ts', to: 'lib/a.ts' } },
    { request: 'move', params: { locate: 'lib/a.ts:b', to: 'lib/b.ts' } },
    { request: 'move', params: { path: 'lib', to: 'src' } },
  ];
  await lsap.ask('batch', { changes });
  expect(read(lsap, 'main.ts')).toBe("import Z from './src/a';\nimport { b } from './src/b';\nnew Z(b);\n");
});

test('with isolatedDeclarations, only what has a written type is exported without force', async (context) => {
  const lsap = await session(context, {
    'tsconfig.json': '{ "compilerOptions": { "isolatedDeclarations": true } }',
    'a.ts':
      'const loose = (n: number) => n + 1;\nconst typed = (n: number): number => n;\nexport const a: unknown = () => loose;\nexport const b: unknown = () => typed;\n',
  });
  expect(await doubts(lsap, { locate: 'a.ts:a', to: 'b.ts' })).toEqual([
    expect.stringMatching(/^a.ts:1 with isolatedDeclarations/),
  ]);
  expect(await moved(lsap, { locate: 'a.ts:b', to: 'b.ts' })).toMatch('export const typed');
});

test('a component keeps its import, and a mock follows its module', async (context) => {
  const lsap = await session(context, {
    'a.ts': 'export default function tax() {}\n',
    '__mocks__/a.ts': 'export default 1;\n',
    'App.mdx': "import other from './a';\n",
  });
  expect(await moved(lsap, { locate: 'a.ts:tax', to: 'b.ts' })).toMatch("export { default } from './b'");
  expect(await moved(lsap, { path: 'a.ts', to: 'lib/b.ts' })).toMatch('lib/__mocks__/b.ts is __mocks__/a.ts');
});

test('a new export needs force where code goes through all exports', async (context) => {
  const lsap = await session(context, {
    'a.ts': 'export const a = 1;\n',
    'steps.ts': 'export const pay = 1;\n',
    'main.ts': "import * as steps from './steps';\nexport const all = Object.values(steps);\n",
  });
  expect(await doubts(lsap, { locate: 'a.ts:a', to: 'steps.ts' })).toEqual([
    expect.stringMatching(/^main.ts:2 this goes through all exports/),
  ]);
});
