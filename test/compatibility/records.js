// What users store with a release: how the release writes each kind of record, and how a later version must use it.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { contentsOf, removeFolder, writeFiles } from '../support/project.js';
import { runLsap } from './release.js';

/** Records hold absolute paths and digests of them, so they are written and used at this one path. */
const STAGE = '/tmp/lsap-compatibility';
const SERVER = fs.readFileSync(new URL('record-server.mjs', import.meta.url), 'latin1');
const FAIL_WRITES = new URL('../support/fail-writes.js', import.meta.url).href;

// File contents are bytes, one to a character. 0x80 differs between Latin-1 and Windows-1252, and 0xE9 does not.
const sources = {
  'tax.py': 'def rate():\n    return 1\n\n\ndef total():\n    return rate()\n',
  'legacy.py': '# \x80 caf\xe9\nfrom tax import rate\nrate()\n',
  'declared.py': '# coding: latin-1\n# \x80 caf\xe9\nfrom tax import rate\nrate()\n',
  'marked.py': '\xef\xbb\xbfmarked = 1\r\n',
  'old.py': 'old = "\x80\xe9"\n',
  'deleted.py': 'deleted = "\x80\xe9"\n',
  'tools/server.mjs': SERVER,
};
const without = (files, ...names) =>
  Object.fromEntries(Object.entries(files).filter(([name]) => !names.includes(name)));
const afterAction = (before) => ({
  ...without(before, 'old.py', 'deleted.py'),
  'tax.py': `# last\n${sources['tax.py']}`,
  'legacy.py': `# \xe9\n${sources['legacy.py']}`,
  'marked.py': '\xef\xbb\xbf# \xc3\xa9\r\nmarked = 1\r\n',
  'new/created.py': 'created = "\xe2\x82\xac"\n',
  'new/moved.py': sources['old.py'],
});

const NO_SERVER = '--no-server';
const OWN_SERVER = '--server=node tools/server.mjs';
const previewAction = async ({ json }) => (await json('code-actions', 'tax.py:rate', OWN_SERVER)).actions[0].action_id;
const pendingRecords = () => fs.readdirSync(`${STAGE}/state/pending`);

/** `write` runs the release in a project of `files`, and returns an id. `use` runs a later version with that id. */
export const scenarios = {
  journal: {
    files: sources,
    write: async (lsap) =>
      (await lsap.json('code-actions', '--action-id', await previewAction(lsap), NO_SERVER)).undo_id,
    async use({ json, files }, id) {
      const applied = files();
      const { undo_id } = await json('undo', id, NO_SERVER);
      assert.deepEqual(files(), { ...sources, 'tools/server.mjs': applied['tools/server.mjs'] });
      await json('undo', undo_id, NO_SERVER);
      assert.deepEqual(files(), applied);
    },
  },

  'pending change': {
    files: sources,
    async write(lsap) {
      // The fifth write is the last, so every kind of change has reached the disk.
      const words = ['code-actions', '--action-id', await previewAction(lsap), NO_SERVER];
      const { status } = await lsap.run(words, { preload: FAIL_WRITES, env: { FAIL_WRITE: 'kill 5' } });
      assert.equal(status, 'SIGKILL');
      const drafts = Object.keys(lsap.files()).filter((file) => file.startsWith('.lsap-'));
      assert.deepEqual(without(lsap.files(), ...drafts), { ...afterAction(sources), 'tax.py': sources['tax.py'] });
    },
    async use({ json, files }) {
      // Here the writer's process id may belong to a live process, so it is replaced with one that has just ended.
      const record = `${STAGE}/state/pending/${pendingRecords()[0]}`;
      fs.writeFileSync(record, fs.readFileSync(record, 'utf8').replace(/"pid":\d+/, `"pid":${spawnSync('true').pid}`));
      await json('outline', 'tax.py', NO_SERVER);
      assert.deepEqual(without(files(), 'tools/server.mjs'), without(sources, 'tools/server.mjs'));
      assert.deepEqual(pendingRecords(), []);
    },
  },

  'action preview': {
    files: sources,
    write: previewAction,
    async use({ json, files }, id) {
      const before = files();
      await json('code-actions', '--action-id', id, NO_SERVER);
      assert.deepEqual(files(), afterAction(before));
    },
  },

  'rename preview': {
    files: without(sources, 'tools/server.mjs'),
    write: async ({ json }) => (await json('rename', 'tax.py:rate', 'levy', NO_SERVER)).rename_id,
    async use({ json, files }, id) {
      const renamed = Object.entries(files()).map(([file, text]) => [file, text.replaceAll('rate', 'levy')]);
      await json('rename-execute', id, NO_SERVER);
      assert.deepEqual(files(), Object.fromEntries(renamed));
    },
  },

  cursor: {
    files: { 'tax.py': sources['tax.py'].replace('return 1', 'return "\x80\xe9"') },
    async write({ json }) {
      const settings = ['--edge-types=calls,called-by', '--include-body', NO_SERVER];
      const { cursor_id } = await json('cursor', 'start', 'tax.py:total', ...settings);
      await json('cursor', 'move', 'rate', '--cursor-id', cursor_id, NO_SERVER);
      return cursor_id;
    },
    async use({ json, root }, id) {
      const cursor = (...words) => json('cursor', ...words, '--cursor-id', id, NO_SERVER);
      const { symbol, neighbors } = await cursor('look');
      assert.match(symbol.code, /^def rate/);
      assert.deepEqual(Object.keys(neighbors), ['calls', 'called-by']);
      // After a rename, only the stored digest of its text leads back to the first stop.
      const file = `${root}/tax.py`;
      fs.writeFileSync(file, fs.readFileSync(file, 'latin1').replace('total', 'amount'), 'latin1');
      assert.equal((await cursor('back')).symbol.name, 'amount');
      assert.deepEqual(
        (await cursor('move', 'rate')).trail.map(({ name }) => name),
        ['amount', 'rate'],
      );
    },
  },

  trust: {
    files: {
      '.lsap.toml': [
        'version = 1\ntemplates = "templates"\nshare = false\nignore = ["generated/"]',
        '[servers.own]\ncommand = ["node", "tools/server.mjs"]\nlanguages = ["python"]\nenv.GREETING = "trust"',
        'settings.own.strict = true\ninitialization_options.index = true',
        '[languages.python]\nservers = ["own"]\nextensions = [".bzl"]\n',
      ].join('\n'),
      'templates/hover.liquid': 'Own template: {% include "doc" %}',
      'templates/doc.liquid': '{{ text.doc | default: text.signature | raw }}',
      'tools/server.mjs': SERVER,
      'node_modules/.bin/bash-language-server': SERVER,
      'tax.py': sources['tax.py'],
      'run.sh': 'start() { :; }\n',
    },
    async write({ text }) {
      assert.doesNotMatch(await text('hover', 'tax.py:rate'), /Served/);
      assert.match(await text('trust'), /program .*bash-language-server/);
    },
    async use({ text, root }) {
      assert.equal(await text('hover', 'tax.py:rate'), 'Own template: Served with trust.');
      assert.equal(await text('hover', 'run.sh:start'), 'Own template: Served with no greeting.');
      fs.appendFileSync(`${root}/tools/server.mjs`, '// changed\n');
      assert.doesNotMatch(await text('hover', 'tax.py:rate'), /Served with trust/);
    },
  },

  config: {
    files: {
      '../config/lsap/config.toml': [
        'version = 1\ndetect = false\nignore = ["generated/"]\ngrammars = []\ntemplates = "templates"',
        'settle = false\nshare = false\ndaemon = false',
        '[servers.pyright]\nenabled = false\nsettings.python.analysis.typeCheckingMode = "strict"',
        '[servers.own]\ncommand = "node tools/server.mjs"\nlanguages = ["python"]\nlinter = false\nenv.GREETING = "config"',
        '[fill]\ndefault = true\nextra = ["code-lens"]\n[limits]\nconfirmations = 2000\n',
      ].join('\n'),
      '../config/lsap/templates/grep.liquid': '{% for item in items %}{{ item.symbol.title }} {% endfor %}',
      '.lsap.toml': 'ignore = ["vendored/"]\n[languages.python]\nextensions = [".bzl"]\n',
      'tools/server.mjs': SERVER,
      'tax.py': sources['tax.py'],
      'rules.bzl': 'def rule():\n    return "wanted"\n',
      'generated/a.py': 'def generated():\n    return "wanted"\n',
      'vendored/a.py': 'def vendored():\n    return "wanted"\n',
    },
    write: async ({ text }) => void (await text('status')),
    async use({ text }) {
      assert.match(await text('hover', 'tax.py:rate'), /Served with config/);
      assert.equal((await text('grep', 'wanted')).split('\n')[0], 'rule');
    },
  },

  "hook's baseline": {
    files: { 'a.py': 'def first(:\n    pass\n' },
    write: async ({ text }) => void (await text('hook', '--before', 'a.py', NO_SERVER)),
    async use({ text, root }) {
      fs.appendFileSync(`${root}/a.py`, '\n\ndef second(a:\n    pass\n');
      assert.match(await text('hook', 'a.py', NO_SERVER), /^New problems: 1\n.*a\.py:[56]/);
    },
  },
};

/** Waits until no other checkout uses the stage. The lock is an abstract socket, which Linux frees with its process. */
async function lockStage() {
  const address = `\0${STAGE}`;
  for (;;) {
    const waiting = [];
    const lock = net.createServer((socket) => waiting.push(socket.on('error', () => {}))).listen(address);
    try {
      await once(lock, 'listening');
      return () => {
        lock.close();
        for (const socket of waiting) socket.destroy();
      };
    } catch (error) {
      if (error.code !== 'EADDRINUSE') throw error;
      const holder = net.connect(address).on('error', () => {});
      await new Promise((resolve) => holder.on('close', resolve).resume());
    }
  }
}

/** Puts `files` on an empty stage, and gives `work` the command line of the package in `folder`. */
async function onStage(folder, files, work) {
  const root = `${STAGE}/project`;
  const own = { LSAP_STATE_DIR: `${STAGE}/state`, XDG_CONFIG_HOME: `${STAGE}/config`, LSAP_NO_DAEMON: '1' };
  const run = (words, options) => runLsap(folder, words, { ...options, cwd: root, env: { ...own, ...options?.env } });
  const text = async (...words) => {
    const { status, stdout, stderr } = await run([...words, '--root', root]);
    assert.equal(status, 0, `lsap ${words.join(' ')}: ${stderr}`);
    return stdout.trim();
  };
  const json = async (...words) => JSON.parse(await text(...words, '--json'));
  const unlock = await lockStage();
  try {
    removeFolder(STAGE);
    for (const [file, bytes] of Object.entries(files)) {
      writeFiles(STAGE, { [file]: Buffer.from(bytes, 'latin1') });
      fs.chmodSync(`${STAGE}/${file}`, bytes.startsWith('#!') ? 0o755 : 0o644);
    }
    for (const name of ['', 'state']) if (fs.existsSync(`${STAGE}/${name}`)) fs.chmodSync(`${STAGE}/${name}`, 0o700);
    return await work({ root, run, text, json, files: () => contentsOf(root) });
  } finally {
    removeFolder(STAGE);
    unlock();
  }
}

/** Runs a scenario with the release in `folder`, and returns all that it left on the disk. */
export function writeRecords(folder, name) {
  const { files, write } = scenarios[name];
  const staged = Object.entries(files).map(([file, bytes]) => [path.join('project', file), bytes]);
  return onStage(folder, Object.fromEntries(staged), async (lsap) => ({
    id: await write(lsap),
    files: contentsOf(STAGE),
  }));
}

/** Restores what `writeRecords` returned, and throws unless the package in `folder` can use it. */
export const useRecords = (folder, name, { id, files }) =>
  onStage(folder, files, (lsap) => scenarios[name].use(lsap, id));
