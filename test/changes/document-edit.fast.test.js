import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { session, sharedSession } from '../support/session.js';

/** The file's text after the edit, or the reason for a refusal. */
async function edited(lsap, locate, text, operation, body) {
  const path = `${lsap.root}/${locate.split(':')[0]}`;
  fs.writeFileSync(path, text);
  const { error } = await lsap.reply('lsap/edit', { locate, operation, body });
  const after = fs.readFileSync(path, 'utf8');
  if (error) expect(after).toBe(text);
  return error ? `refused: ${error.message}` : after;
}

const shared = sharedSession({ 'empty.txt': '' });

const README = '# Shop\n\n## Install\n\nRun it.\n\n### Linux\n\nAlso.\n\n## Use\n\nCall it.\n';
const COMPOSE = 'services:\n  web:\n    image: a\n\n  # The store.\n  db:\n    image: b # pinned\n';
const STEPS = 'steps:\n  - name: a\n    run: b\n';
const PACKAGE = '{\n  "name": "a",\n  "scripts": {\n    "test": "b"\n  }\n}\n';
const CARGO = '[package]\nname = "a"\n\n# Libraries.\n[dependencies]\nb = "1"\n';

// prettier-ignore
test.for([
  ['a.md:Install', README, 'replace', '## Setup\n\n    indented\n\n', '# Shop\n\n## Setup\n\n    indented\n\n## Use\n\nCall it.\n'],
  ['a.md:Install', README, 'insert_after', '## Test\nTry.', README.replace('## Use', '## Test\nTry.\n\n## Use')],
  ['a.md:Use', README, 'insert_after', '## Test', `${README}\n## Test\n`],
  ['a.md:Use', README, 'insert_before', 'More.', README.replace('## Use', 'More.\n\n## Use')],
  ['a.md:Install', README, 'delete', undefined, '# Shop\n\n## Use\n\nCall it.\n'],
  ['a.md:Use', README, 'delete', undefined, README.replace('\n## Use\n\nCall it.\n', '')],
  ['a.md:A', '# A\r\n\r\n# B\r\n', 'replace', '# A\n\nText.', '# A\r\n\r\nText.\r\n\r\n# B\r\n'],
  ['a.yaml:services.web', COMPOSE, 'replace', 'web:\n  image: c', COMPOSE.replace('image: a', 'image: c')],
  ['a.yaml:services.web', COMPOSE, 'replace', 'web:\n    image: c', COMPOSE.replace('image: a', 'image: c')],
  ['a.yaml:services.web', COMPOSE, 'replace', '  web:\n    image: c', COMPOSE.replace('image: a', 'image: c')],
  ['a.yaml:services.web', COMPOSE, 'replace', 'web: &base\n  image: a', COMPOSE.replace('web:', 'web: &base')],
  ['a.yaml:db.image', COMPOSE, 'replace', 'image: c', COMPOSE.replace('image: b', 'image: c')],
  ['a.yaml:db.image', COMPOSE, 'insert_after', 'run: |\n  go', `${COMPOSE}    run: |\n      go\n`],
  ['a.yaml:db', COMPOSE, 'insert_before', 'cache: {}', COMPOSE.replace('  # The', '  cache: {}\n\n  # The')],
  ['a.yaml:db', COMPOSE, 'delete', undefined, 'services:\n  web:\n    image: a\n'],
  ['a.yaml:steps[0]', STEPS, 'insert_after', '- with:\n    a: 1', `${STEPS}  - with:\n      a: 1\n`],
  ['a.yaml:steps[0]', STEPS, 'replace', '- name: c\n    run: b', STEPS.replace('name: a', 'name: c')],
  ['a.yaml:steps.0.name', STEPS, 'delete', undefined, 'steps:\n  - run: b\n'],
  ['a.yaml:steps.0.name', STEPS, 'insert_before', 'id: x', STEPS.replace('name', 'id: x\n    name')],
  ['a.yaml:a[1]', 'a: [x, y]\n', 'insert_after', 'z', 'a: [x, y, z]\n'],
  ['a.json:scripts.test', PACKAGE, 'insert_after', '"lint": "c",', PACKAGE.replace('"b"', '"b",\n    "lint": "c"')],
  ['a.json:scripts', PACKAGE, 'replace', '"scripts": {\n  "test": "c"\n}', PACKAGE.replace('"b"', '"c"')],
  ['a.json:scripts', PACKAGE, 'replace', '"scripts": {\n    "test": "c"\n  }', PACKAGE.replace('"b"', '"c"')],
  ['a.json:scripts', PACKAGE, 'delete', undefined, '{\n  "name": "a"\n}\n'],
  ['a.json:a', '{\n  "a": 1 // one\n}\n', 'insert_after', '"b": 2', '{\n  "a": 1, // one\n  "b": 2\n}\n'],
  ['a.json:b', '{\n  "a": 1, // one\n  // two\n  "b": 2\n}\n', 'delete', undefined, '{\n  "a": 1 // one\n}\n'],
  ['a.toml:package', CARGO, 'replace', '[package]\nname = "c"', CARGO.replace('"a"', '"c"')],
  ['a.toml:package', CARGO, 'insert_after', '[lib]', CARGO.replace('# Lib', '[lib]\n\n# Lib')],
  ['a.toml:dependencies.b', CARGO, 'insert_after', 'c = "2"', `${CARGO}c = "2"\n`],
  ['a.toml:dependencies', CARGO, 'delete', undefined, '[package]\nname = "a"\n'],
  ['a.css:.a', '@media print {\n  .a { top: 0 }\n}\n', 'replace', '.a {\n  top: 1px;\n}', '@media print {\n  .a {\n    top: 1px;\n  }\n}\n'],
])('%s in %j: %s %j', async ([locate, text, operation, body, expected]) => {
  expect(await edited(await shared(), locate, text, operation, body)).toBe(expected);
});

// prettier-ignore
test.for([
  ['a.md:Install', README, 'replace', '## Install\n\n```sh\nopen', /how Shop\.Use at a\.md:11 is read/],
  ['a.md:Install', README, 'replace', '# Install', /how Shop\.Use/],
  ['a.md:Install', README, 'replace', 'Only text.\n\n### Linux', /with its heading/],
  ['a.yaml:web', COMPOSE, 'replace', 'web: [a', /syntax error/],
  ['a.yaml:web', COMPOSE, 'insert_after', 'db: {}', /services\.db twice/],
  ['a.yaml:a', 'a: &base 1\nb: *base\n', 'delete', undefined, /alias base at a\.yaml:1/],
  ['a.yaml:a', 'a: 1\n', 'replace', 'two', /with its key/],
  ['a.json:name', PACKAGE, 'replace', '"b"', /syntax error/],
  ['a.json:name', PACKAGE, 'replace', '"name": [1,]', /leaves a\.json invalid/],
  ['a.toml:package.name', CARGO, 'insert_before', '[lib]', /how package\.name/],
  ['a.toml:package', CARGO, 'insert_after', '[dependencies]', /leaves a\.toml invalid/],
  ['a.css:.a', '.a {}\n.b {}\n', 'replace', '.a {', /syntax error/],
])('%s in %j: %s %j needs force', async ([locate, text, operation, body, reason]) => {
  expect(await edited(await shared(), locate, text, operation, body)).toMatch(reason);
});

test('an edit of JSON has the effect that it has on the parsed value, in any layout', async (context) => {
  const lsap = await session(context, { 'empty.txt': '' });
  const layouts = [
    (value) => JSON.stringify(value),
    (value) => JSON.stringify(value, null, '\t'),
    (value) => JSON.stringify(value, null, 2).replaceAll('\n', '\r\n'),
    (value) => JSON.stringify(value, null, 2).replace(/,\n( *) {2}/g, '\n$1, '),
  ];
  const cases = fc.record({
    list: fc.array(fc.constantFrom(1, 'a,', [], { b: [2, 3] }), { minLength: 1, maxLength: 3 }),
    place: fc.nat(),
    layout: fc.constantFrom(...layouts),
    operation: fc.constantFrom('replace', 'delete', 'insert_before', 'insert_after'),
  });
  for (const { list, place, layout, operation } of fc.sample(cases, { seed: 1, numRuns: 60 })) {
    const index = place % list.length;
    const added = operation === 'delete' ? [] : [{ c: 4 }];
    const expected = list.toSpliced(
      index + Number(operation === 'insert_after'),
      Number(!/^i/.test(operation)),
      ...added,
    );
    const body = added[0] && JSON.stringify(added[0], null, 2);
    const text = await edited(lsap, `a.json:list[${index}]`, layout({ list }), operation, body);
    expect(text, `${operation} ${index} in ${layout({ list })}`).not.toMatch(/^refused/);
    expect(JSON.parse(text)).toEqual({ list: expected });
  }
});
