import { expect, test } from 'vitest';
import { doubts, moved, refused } from '../../support/moves.js';
import { session } from '../../support/session.js';

test('every kind of import follows a file, in its own style', async (context) => {
  const lsap = await session(
    context,
    `
    //- tsconfig.json
    { "compilerOptions": { "paths": { "@/*": ["./src/*"], "@tax": ["./src/tax.ts"] } } }
    //- src/tax.ts
    import { round } from './util/index.js';
    import data from './rates.json' with { type: 'json' };
    export const rate = round(data.rate);
    export const icon = new URL('./icon.svg', import.meta.url);
    //- src/rates.json
    { "rate": 1 }
    //- src/icon.svg
    <svg/>
    //- src/util/index.ts
    export const round = Math.round;
    //- src/cart.ts
    import { rate } from "./tax";
    import type * as T from './tax.js';
    import '@/tax';
    import '@tax';
    import raw from './tax.ts?raw';
    export * from './tax';
    const later = () => import(/* lazy */ \`./tax\`);
    // It used to import from './tax'.
    //- src/cart.test.ts
    vi.mock('./tax', () => ({}));
    //- src/Cart.vue
    <script>import { rate } from '@/tax';</script>
    //- README.md
    See [tax](src/tax.ts) for the tax.
    //- CHANGELOG.md
    Added src/tax.ts.
    `,
  );
  expect(await moved(lsap, { path: 'src/tax.ts', to: 'src/money/vat.ts' })).toMatchInlineSnapshot(`
    "
    //- README.md
    See [tax](src/money/vat.ts) for the tax.
    //- src/Cart.vue
    <script>import { rate } from '@/money/vat';</script>
    //- src/cart.test.ts
    vi.mock('./money/vat', () => ({}));
    //- src/cart.ts
    import { rate } from "./money/vat";
    import type * as T from './money/vat.js';
    import '@/money/vat';
    import '@tax';
    import raw from './money/vat.ts?raw';
    export * from './money/vat';
    const later = () => import(/* lazy */ \`./money/vat\`);
    // It used to import from './tax'.
    //- src/money/vat.ts
    import { round } from '../util/index.js';
    import data from '../rates.json' with { type: 'json' };
    export const rate = round(data.rate);
    export const icon = new URL('../icon.svg', import.meta.url);
    //- src/tax.ts is gone
    //- tsconfig.json
    { "compilerOptions": { "paths": { "@/*": ["./src/*"], "@tax": ["./src/money/vat.ts"] } } }
    left: CHANGELOG.md:1 comment
    left: src/cart.ts:8 comment
    "
  `);
});

test('a file becomes an index, and a folder moves with its own imports as they are', async (context) => {
  const lsap = await session(
    context,
    `
    //- package.json
    { "name": "shop", "main": "lib/index.js", "files": ["lib/"], "scripts": { "start": "node lib/index.js" } }
    //- lib/index.js
    module.exports = require('./tax').rate + require('../version.json') + require('path').join(__dirname, '..', 'version.json');
    //- lib/tax.js
    exports.rate = 2;
    //- version.json
    1
    //- main.js
    console.log(require('./'), require('./lib'), require('./lib/tax.js'));
    `,
  );
  expect(await moved(lsap, { path: 'lib/tax.js', to: 'lib/tax/index.js' }, 'node main.js')).toMatchInlineSnapshot(`
    "
    //- lib/tax/index.js is lib/tax.js
    //- main.js
    console.log(require('./'), require('./lib'), require('./lib/tax/index.js'));
    "
  `);
  expect(await moved(lsap, { path: 'lib', to: 'src/core' }, 'node main.js')).toMatchInlineSnapshot(`
    "
    //- lib/index.js is gone
    //- main.js
    console.log(require('./'), require('./src/core'), require('./src/core/tax.js'));
    //- package.json
    { "name": "shop", "main": "src/core/index.js", "files": ["src/core/"], "scripts": { "start": "node src/core/index.js" } }
    //- src/core/index.js
    module.exports = require('./tax').rate + require('../../version.json') + require('path').join(__dirname, '../../version.json');
    //- src/core/tax.js is lib/tax.js
    "
  `);
  expect(await moved(lsap, { path: 'version.json', to: 'lib' }, 'node main.js | cut -c1-2')).toMatchInlineSnapshot(`
    "
    //- lib/index.js
    module.exports = require('./tax').rate + require('./version.json') + require('path').join(__dirname, './version.json');
    //- lib/version.json is version.json
    "
  `);
});

test('a module takes its declarations along, and no import is captured', async (context) => {
  const lsap = await session(context, {
    'a.js': 'export const a = 1;\r\n',
    'a.d.ts': 'export const a: number;\n',
    'b/index.js': 'export const b = 2;\n',
    'main.ts': "import { a } from './a';\r\nimport { b } from './b';\r\n",
  });
  expect(await moved(lsap, { path: 'a.js', to: 'b.js' })).toMatchInlineSnapshot(`
    "
    //- b.d.ts is a.d.ts
    //- b.js is a.js
    //- main.ts
    import { a } from './b';<CR>
    import { b } from './b/index';<CR>
    "
  `);
});

test('what cannot be proved needs force', async (context) => {
  const lsap = await session(
    context,
    `
    //- package.json
    { "scripts": { "test": "mocha src/locales/*.js" } }
    //- src/locales/de.js
    export default process.cwd() + __dirname;
    //- src/main.js
    import de from '~/locales/de';
    const load = (name) => import(\`./locales/\${name}.js\`);
    read('src/locales/de.js');
    `,
  );
  expect(await doubts(lsap, { path: 'src/locales/de.js', to: 'src/de.js' })).toMatchInlineSnapshot(`
    [
      "package.json:1 this pattern would no longer match src/de.js",
      "src/locales/de.js:1 the code works from the path of its own file, which changes",
      "src/main.js:1 this may be an alias for what moves, which only a bundler knows",
      "src/main.js:2 a path that is computed here may lead to what moves",
      "src/main.js:3 this may be a path that the move changes",
    ]
  `);
});

test('bad moves are refused whole', async (context) => {
  const lsap = await session(context, {
    'a.ts': 'export {};\n',
    'b.ts': 'export {};\n',
    'lib/c.rb': 'C = 1\n',
    'lib/d.ts': '',
  });
  expect(await refused(lsap, { path: 'a.ts', to: 'b.ts' })).toMatch('b.ts exists already');
  expect(await refused(lsap, { path: 'aa.ts', to: 'c.ts' })).toMatch('There is no file aa.ts');
  expect(await refused(lsap, { path: 'a.ts', to: 'a.py' })).toMatch('another language');
  expect(await refused(lsap, { path: 'a.ts', to: '../a.ts' })).toMatch('outside the workspace');
  expect(await refused(lsap, { path: 'lib', to: 'lib/inner' })).toMatch('into itself');
  expect(await refused(lsap, { path: 'lib', to: 'src' })).toMatch('lib/c.rb is ruby code');
  expect(await refused(lsap, { locate: 'lib/c.rb:C', to: 'lib/e.rb' })).toMatch('cannot update the imports');
  expect(await refused(lsap, { to: 'c.ts' })).toMatch('Give either path');
});

test('an editor that moves a file gets the edits for its imports', async (context) => {
  const lsap = await session(
    context,
    { 'a.ts': "import './b';\n", 'b.ts': "import './a';\n", 'c.rb': '' },
    { initializes: false },
  );
  const { capabilities } = await lsap.initialize({ workspace: { fileOperations: { willRename: true } } });
  expect(capabilities.workspace.fileOperations.willRename.filters).toHaveLength(1);
  const ask = (from, to) =>
    lsap.reply('workspace/willRenameFiles', { files: [{ oldUri: lsap.uri(from), newUri: lsap.uri(to) }] });
  const edit = (newText) => [{ range: { start: { line: 0, character: 8 }, end: { line: 0, character: 11 } }, newText }];
  expect((await ask('a.ts', 'x/a.ts')).result).toEqual({
    changes: { [lsap.uri('a.ts')]: edit('../b'), [lsap.uri('b.ts')]: edit('./x/a') },
  });
  expect((await ask('c.rb', 'd.rb')).result).toBeNull();
});

test('an import is not taken to be right because a built copy could stand for the file', async (context) => {
  const lsap = await session(context, {
    'package.json': '{}',
    'lib/a.js': "console.log(require('./b'));\n",
    'lib/b.js': 'module.exports = 1;\n',
    'main.js': "require('./lib/a');\nrequire('./lib/b');\n",
  });
  expect(await moved(lsap, { path: 'lib/a.js', to: 'lib/inner/a.js' }, 'node main.js')).toMatch("require('../b')");
  expect(await moved(lsap, { path: 'lib/b.js', to: 'src/b.cjs' }, 'node main.js')).toMatch("require('./src/b.cjs')");
});
