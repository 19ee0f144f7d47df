// Seeded random edits and renames of real code, judged by TypeScript's compiler and by Python's.
// LSAP_TEST_SEED and LSAP_TEST_SCALE choose other and more changes.
import fc from 'fast-check';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { read } from '../support/changes.js';
import { project } from '../support/fixture.js';
import { askPython, typescriptBindings, typescriptStatements, withoutSemicolons } from '../support/judges.js';
import { contentsOf, writeFiles } from '../support/project.js';
import { copyRxjs, DJANGO, hasDjango } from '../support/real-code.js';
import { need } from '../support/servers.js';
import { session } from '../support/session.js';

const [seed, scale] = [Number(process.env.LSAP_TEST_SEED ?? 1), Number(process.env.LSAP_TEST_SCALE ?? 1)];

function picker() {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 5000 * scale });
  return (items) => items[numbers.pop() % items.length];
}

function copyTemplateEngine(context) {
  need(context, 'python3-django', hasDjango);
  const root = project(context);
  fs.cpSync(`${DJANGO}/template`, `${root}/django/template`, {
    recursive: true,
    filter: (file) => !file.endsWith('.pyc'),
  });
  return root;
}

const sourcesIn = (root) =>
  Object.entries(contentsOf(root))
    .flatMap(([file, text]) => (/\.(ts|py)$/.test(file) && text.length > 600 ? [file] : []))
    .sort();

const offsetOf = (text, { line, character }) =>
  text.split('\n', line - 1).join('\n').length + Number(line > 1) + character - 1;

/** Makes random edits, and yields those that lsap applied without force. Each file is put back afterwards. */
async function* randomEdits(context, root, count, bodies, prepare) {
  const [pick, files] = [picker(), sourcesIn(root)];
  const lsap = await session(context, {}, { root });
  for (let done = 0; done < count * scale;) {
    const file = pick(files);
    const original = read(lsap, file);
    const before = prepare(original);
    writeFiles(root, { [file]: before });
    const symbol = pick((await lsap.ask('outline', { path: file, recursive: true, format: 'json' })).items);
    if (symbol) {
      done++;
      const extent = { start: offsetOf(before, symbol.range.start), end: offsetOf(before, symbol.range.end) };
      const operation = pick(['replace', 'insert_before', 'insert_after', 'delete']);
      const own =
        operation === 'replace'
          ? `${before.slice(extent.start, extent.end)}\n${' '.repeat(symbol.range.start.character - 1)}`
          : '';
      const body = operation === 'delete' ? undefined : own + pick(bodies);
      const locate = `${file}:${symbol.name_position.line}:${symbol.name_position.character}`;
      const { error } = await lsap.reply('lsap/edit', { locate, operation, body, format: 'json' });
      const title = JSON.stringify({ locate, operation, body });
      if (error) expect([error.data, read(lsap, file)], title).toMatchObject([{ needs_force: true }, before]);
      else yield { title, before, after: read(lsap, file), extent, range: symbol.range };
    }
    writeFiles(root, { [file]: original });
  }
}

function expectKept({ title, before, after }, others, now) {
  expect(now, title).toBeTruthy();
  const left = new Set(now);
  expect(
    others.filter((statement) => !left.has(statement)),
    title,
  ).toEqual([]);
  expect(after.split('\n', 1), title).toEqual(before.split('\n', 1));
}

test('a random edit of TypeScript without semicolons leaves every other statement as it was', async (context) => {
  const bodies = [
    '[1].map(f)',
    '(f)()',
    '`a`.at(0)',
    'added = f',
    '*added() {}',
    'added() {}',
    'let added = 1 // one',
    '+1',
    '/a/.test(f)',
    'added = 1 +',
    '/* open',
  ];
  const prepare = (text) => `// Copyright 2020 Acme.\n${withoutSemicolons(text)}`;
  let applied = 0;
  for await (const edit of randomEdits(context, copyRxjs(project(context)), 60, bodies, prepare)) {
    expectKept(edit, typescriptStatements(edit.before, edit.extent), typescriptStatements(edit.after));
    applied++;
  }
  expect(applied).toBeGreaterThan(15 * scale);
});

test('a random edit of Python leaves every other statement as it was', async (context) => {
  const bodies = [
    'added = 1',
    'def added(a):\n    return a',
    '@added',
    'added = (',
    'added = """',
    'added = 1 + \\',
    'if added:',
    'class Added:\n  a = 1',
  ];
  const edits = [];
  for await (const edit of randomEdits(
    context,
    copyTemplateEngine(context),
    50,
    bodies,
    (text) => `# Copyright 2020 Acme.\n${text}`,
  ))
    edits.push(edit);
  const answers = askPython(
    edits.flatMap(({ before, after, range }) => [
      ['statements', before, range.start.line, range.end.line],
      ['statements', after, 0, 0],
    ]),
  );
  for (const [index, edit] of edits.entries()) expectKept(edit, answers[index * 2], answers[index * 2 + 1]);
  expect(edits.length).toBeGreaterThan(10 * scale);
});

/** Renames random words to other words from nearby, which often collide. Yields the texts of the complete previews. */
async function* randomRenames(context, root, count, outcomes) {
  const [pick, files] = [picker(), sourcesIn(root)];
  const lsap = await session(context, {}, { root });
  while (outcomes.accepted + outcomes.refused < count * scale) {
    const file = pick(files);
    const words = read(lsap, file)
      .split('\n')
      .flatMap((line, index) =>
        /^\s*(\/?\*|\/\/|#)/.test(line) ? [] : [...line.matchAll(/\b[a-z_]\w*/gi)].map((word) => ({ word, index })),
      );
    const at = pick([...words.keys()]);
    const { word, index } = words[at];
    const new_name = pick(words.slice(Math.max(0, at - 60), at + 60)).word[0];
    const locate = `${file}:${index + 1}:${word.index + 1}`;
    const { result, error } = await lsap.reply('lsap/renamePreview', { locate, new_name, format: 'json' });
    expect(error?.code, error?.message).not.toBe(-32603);
    if (/would collide/.test(error?.message)) outcomes.refused++;
    if (!result?.meta.complete) continue;
    outcomes.accepted++;
    const renamed = ({ file_path, diffs }) =>
      diffs
        .reduce((lines, { line, modified }) => lines.with(line - 1, modified), read(lsap, file_path).split('\n'))
        .join('\n');
    const texts = Object.fromEntries(result.changes.map((change) => [change.file_path, renamed(change)]));
    yield { title: `${locate} ${result.old_name} to ${new_name}`, texts };
  }
}

test('after a random rename in TypeScript, every name is bound as before', async (context) => {
  const root = copyRxjs(project(context));
  const [bindingsIn, outcomes] = [typescriptBindings(root), { accepted: 0, refused: 0 }];
  for await (const { title, texts } of randomRenames(context, root, 24, outcomes))
    expect(bindingsIn(Object.keys(texts), texts), title).toEqual(bindingsIn(Object.keys(texts)));
  expect(Math.min(outcomes.accepted, outcomes.refused)).toBeGreaterThan(3 * scale);
});

test('after a random rename in Python, every name is bound as before', async (context) => {
  const root = copyTemplateEngine(context);
  const [outcomes, files] = [{ accepted: 0, refused: 0 }, []];
  for await (const { title, texts } of randomRenames(context, root, 60, outcomes))
    files.push(...Object.entries(texts).map(([file, after]) => ({ title, before: read({ root }, file), after })));
  const answers = askPython(
    files.flatMap(({ before, after }) => [
      ['bindings', before],
      ['bindings', after],
    ]),
  );
  for (const [index, { title }] of files.entries()) expect(answers[index * 2 + 1], title).toEqual(answers[index * 2]);
  expect(Math.min(outcomes.accepted, outcomes.refused)).toBeGreaterThan(8 * scale);
});
