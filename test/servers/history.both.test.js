// One long session takes seeded random steps. In a twin of its project, a new process takes each of the same steps, and
// both must answer alike. LSAP_TEST_SEED chooses other steps. LSAP_TEST_SCALE takes more, and tries every server.
import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { runningHere, sessionOn } from '../support/backends.js';
import { project } from '../support/fixture.js';
import * as projects from '../support/history-projects.js';
import { writeFiles } from '../support/project.js';

const [seed, scale] = [Number(process.env.LSAP_TEST_SEED ?? 1), Number(process.env.LSAP_TEST_SCALE ?? 1)];

const SHORT = [
  ['none', 'typescript', 40],
  ['none', 'python', 40],
  ['typescript7', 'typescript', 16],
];
const LONG = [
  ['none', 'go', 40],
  ['none', 'rust', 40],
  ['typescript-language-server', 'typescript', 16],
  ['pyright', 'python', 16],
  ['pylsp', 'python', 16],
  ['gopls', 'go', 16],
  ['rust-analyzer', 'rust', 16],
];

const git = (cwd, ...args) =>
  execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], {
    cwd,
    encoding: 'utf8',
    stdio: 'pipe',
  });

function commitAndSwitch(root, ...branch) {
  git(root, 'add', '--all');
  git(root, 'commit', '--allow-empty', '--no-gpg-sign', '--message', 'Work');
  git(root, 'switch', ...branch);
}

function repositoryOf(context, { main, other }) {
  const root = project(context, main);
  writeFiles(root, { '.gitignore': 'target\nCargo.lock\n__pycache__\n' });
  git(root, 'init', '--initial-branch', 'main');
  commitAndSwitch(root, '--create', 'other');
  commitAndSwitch(writeFiles(root, other), 'main');
  return root;
}

function textsIn(root) {
  const files = git(root, 'ls-files', '--cached', '--others', '--exclude-standard').trim().split('\n').sort();
  const present = files.filter((file) => fs.existsSync(`${root}/${file}`));
  return Object.fromEntries(present.map((file) => [file, fs.readFileSync(`${root}/${file}`, 'utf8')]));
}

/** Each place where one of the names stands, also after renames have added digits to it. */
const placesIn = (texts, names) =>
  Object.entries(texts).flatMap(([file, text]) =>
    text.split('\n').flatMap((line, index) =>
      Array.from(line.matchAll(new RegExp(`\\b(${names.replaceAll(' ', '|')})\\d*\\b`, 'g')), (match) => ({
        file,
        word: match[0],
        stem: match[1],
        locate: `${file}:${index + 1}:${match.index + 1}`,
      })),
    ),
  );

/** One of the two copies of the project, with the ids that were given out in it. */
class Side {
  ids = { undo_id: [], rename_id: [] };

  constructor(root, withSession) {
    Object.assign(this, { root, withSession });
  }

  /** The whole reply, without what names this copy. */
  async ask(name, params) {
    const own = typeof params === 'function' ? params(this.ids) : params;
    const { result, error } = await this.withSession((lsap) => lsap.reply(`lsap/${name}`, { ...own, format: 'json' }));
    let text = JSON.stringify({ result, error }).replaceAll(this.root, '<root>');
    for (const [key, ids] of Object.entries(this.ids)) {
      if (result?.[key]) ids.push(result[key]);
      for (const id of ids) text = text.replaceAll(id, `<${key}>`);
    }
    return JSON.parse(text);
  }
}

const QUESTIONS = [
  ({ locate }) => ['references', { locate }],
  ({ locate }) => ['references', { locate }],
  ({ locate }) => ['references', { locate }],
  ({ locate }) => ['references', { locate, mode: 'implementations' }],
  ({ locate }) => ['callHierarchy', { locate, depth: 2 }],
  ({ locate }) => ['definition', { locate }],
  ({ locate }) => ['inspect', { locate }],
  ({ locate }) => ['explore', { locate }],
  ({ locate }) => ['impact', { locate }],
  ({ stem }) => ['search', { query: stem }],
  ({ file }) => ['unused', { path: file }],
  ({ file }) => ['diagnostics', { file_path: file }],
  () => ['map', {}],
];
const KINDS = [...Array(8).fill('ask'), 'again', 'again', 'edit', 'rename', 'rename', 'undo', 'write', 'switch'];

test.for(runningHere(scale > 1 ? [...SHORT, ...LONG] : SHORT))(
  '%s, %s: a long session answers as a new process does',
  { timeout: 300_000 * scale },
  async ([backend, language, steps], context) => {
    const example = projects[language];
    const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 10 * steps * scale });
    const pick = (items) => items[numbers.pop() % items.length];
    const lasting = await sessionOn(context, backend, {}, { root: repositoryOf(context, example) });
    const old = new Side(lasting.root, (use) => use(lasting));
    const fresh = new Side(repositoryOf(context, example), async (use) => {
      const lsap = await sessionOn(context, backend, {}, { root: fresh.root });
      return use(lsap).finally(() => lsap.stop());
    });

    const log = [];
    let answered = 0;
    const compare = async (name, params) => {
      log.push(`${name} ${JSON.stringify(typeof params === 'function' ? params(old.ids) : params)}`);
      const [got, expected] = [await old.ask(name, params), await fresh.ask(name, params)];
      expect.soft(got, `Seed ${seed}, after these steps:\n${log.join('\n')}\n`).toEqual(expected);
      expect(textsIn(old.root), log.join('\n')).toEqual(textsIn(fresh.root));
      if (got.result) answered++;
      return got.result && expected.result;
    };
    const onDisk = (title, change) => {
      log.push(title);
      for (const { root } of [old, fresh]) change(root);
    };

    const asked = [];
    const actions = {
      ask: (place) => compare(...asked[asked.push(pick(QUESTIONS)(place)) - 1]),
      again: (place) => (asked.length > 0 ? compare(...pick(asked.slice(-3))) : actions.ask(place)),
      edit: ({ locate, word }, step) =>
        compare('edit', { locate, operation: 'insert_after', body: example.added(`added${step}`, word), force: true }),
      async rename({ locate, stem }, step) {
        if (await compare('renamePreview', { locate, new_name: `${stem}${step}` }))
          await compare('renameExecute', (ids) => ({ rename_id: ids.rename_id.at(-1), force: true }));
      },
      undo: () => old.ids.undo_id.length > 0 && compare('undo', (ids) => ({ undo_id: ids.undo_id.at(-1) })),
      write({ file }, step) {
        const text = fs.readFileSync(`${old.root}/${file}`, 'utf8');
        const copy = file.replace(/[^/]*$/, (name) => `copy${step}${name}`);
        const target = pick([file, copy]);
        onDisk(`write ${target}`, (root) => writeFiles(root, { [target]: `\n${text}` }));
      },
      switch: () => onDisk('git switch -', (root) => commitAndSwitch(root, '-')),
    };
    for (let step = 1; step <= steps * scale; step++)
      await actions[pick(KINDS)](pick(placesIn(textsIn(old.root), example.names)), step);
    // Two sides that fail alike would prove nothing.
    expect(answered).toBeGreaterThan((steps * scale) / 2);
  },
);
