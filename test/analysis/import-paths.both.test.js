import { expect, test } from 'vitest';
import { failing } from '../support/changes.js';
import { runningHere, sessionOn } from '../support/backends.js';

const PYTHON = {
  'pkg/__init__.py': '',
  'pkg/m.py': 'def f(): ...\n',
  'pkg/n.py': 'from .m import f\nfrom . import m\n',
};
const TYPESCRIPT = { 'tsconfig.json': '{}', 'lib/tax.ts': 'export function rate() {}\n' };

/** By language: its servers, a project, and the file that each locate leads to. */
const CASES = {
  python: [
    ['pyright'],
    { ...PYTHON, 'use.py': 'from pkg.m import f\nimport pkg.n as n\nimport pkg.m\n' },
    {
      'use.py@pkg.<|>m': 'pkg/m.py',
      'use.py@pkg.m<|>': 'pkg/m.py',
      'use.py@pkg.m': 'pkg/m.py',
      'use.py@<|>pkg.m': 'pkg/__init__.py',
      'use.py@pkg.<|>n': 'pkg/n.py',
      'use.py@import pkg.<|>m': 'pkg/m.py',
      'pkg/n.py@.<|>m': 'pkg/m.py',
      'pkg/n.py@<|>. import': 'pkg/__init__.py',
    },
  ],
  typescript: [
    ['typescript7', 'typescript-language-server'],
    {
      ...TYPESCRIPT,
      'a.ts': `import { rate } from "./lib/tax";\nimport "./lib/tax.js";\nexport * from './lib/tax';\nimport("./lib/tax");\n`,
    },
    Object.fromEntries(
      ['1@<|>lib', '1@<|>"', '1@./lib/tax', '2', '3@t<|>ax', '4@<|>tax'].map((at) => [`a.ts:${at}`, 'lib/tax.ts']),
    ),
  ],
  go: [
    ['gopls'],
    {
      'go.mod': 'module shop\n\ngo 1.19\n',
      'tax/a.go': 'package tax\n',
      'a.go': 'package main\n\nimport _ "shop/tax"\n',
    },
    { 'a.go@shop/<|>tax': 'tax/a.go' },
  ],
  c: [
    ['clangd'],
    { 'lib/tax.h': 'int rate();\n', 'a.c': '#include "lib/tax.h"\n' },
    { 'a.c@<|>tax': 'lib/tax.h', 'a.c:1': 'lib/tax.h' },
  ],
  lua: [
    [],
    { 'lib/tax.lua': 'return {}\n', 'a.lua': 'local t = require("lib.tax")\n' },
    { 'a.lua@<|>tax': 'lib/tax.lua' },
  ],
  bash: [
    [],
    { 'tax.sh': 'rate() { :; }\n', 'a.sh': 'source ./tax.sh\n. "./tax.sh"\n' },
    { 'a.sh:1@<|>tax': 'tax.sh', 'a.sh:2@<|>tax': 'tax.sh' },
  ],
  ruby: [[], { 'tax.rb': 'RATE = 1\n', 'a.rb': "require_relative 'tax'\n" }, { 'a.rb@<|>tax': 'tax.rb' }],
  php: [
    [],
    {
      'tax.php': '<?php\nnamespace Shop;\nclass Tax {}\n',
      'a.php': "<?php\nrequire __DIR__ . '/tax.php';\nuse Shop\\Tax;\n",
    },
    { 'a.php@<|>tax.php': 'tax.php', 'a.php@<|>Shop': 'tax.php' },
  ],
  java: [
    [],
    { 'Tax.java': 'package com.shop;\npublic class Tax {}\n', 'A.java': 'import com.shop.Tax;\n' },
    { 'A.java@<|>shop': 'Tax.java' },
  ],
  kotlin: [
    [],
    { 'Tax.kt': 'package com.shop\nclass Tax\n', 'A.kt': 'import com.shop.Tax\n' },
    { 'A.kt@<|>shop': 'Tax.kt' },
  ],
  // A module of Rust has a declaration of its own.
  rust: [
    [],
    {
      'Cargo.toml': '[package]\nname = "a"\nedition = "2021"\n',
      'src/tax.rs': 'pub fn rate() {}\n',
      'src/lib.rs': 'mod tax;\nuse crate::tax::rate;\n',
    },
    { 'src/lib.rs@::<|>tax': 'src/lib.rs' },
  ],
};

const rows = Object.entries(CASES).flatMap(([language, [servers, ...rest]]) =>
  ['none', ...servers].map((backend) => [language, backend, ...rest]),
);

test.for(runningHere(rows))(
  'the path of an import in %s is its module, and is not renamed (%s)',
  async ([language, backend, files, places], context) => {
    const lsap = await sessionOn(context, backend, files);
    for (const [locate, expected] of Object.entries(places)) {
      const { items, meta } = await lsap.ask('definition', { locate });
      expect([items.map(({ file_path, kind }) => `${kind} ${file_path}`), meta.complete], locate).toEqual([
        [`${language === 'rust' ? 'module' : 'file'} ${expected}`],
        true,
      ]);
      expect(await lsap.failure('renamePreview', { locate, new_name: 'levy' }), locate).toMatchObject(
        failing('unsupported'),
      );
    }
  },
);
