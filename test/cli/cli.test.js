import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { quote } from 'shlex';
import { expect, test } from 'vitest';
import { loadRequests } from '../../src/requests/registry.ts';
import { LSAP } from '../support/client.js';
import { cli, project } from '../support/fixture.js';
import { mockServer } from '../support/mock.js';
import { fromModules, need, serverCommand } from '../support/servers.js';
import { shops } from '../support/shop.js';

const requests = await loadRequests();

const commandLine = (words) => words.map(quote).join(' ');
const json = async (...args) => JSON.parse((await cli(...args)).stdout);

// test/docs.test.js runs these examples.
test.for(requests)('the help lists $name, and gives its example', async ({ name, example }, context) => {
  const root = project(context);
  const [, command, words] = /^Example: lsap (\S+) ?(.*)$/m.exec((await cli(root, [name, '--help'])).stdout);
  expect(words).toBe(example);
  expect((await cli(root, ['--help'])).stdout).toContain(`\n  ${command} `);
});

test('it finds the root from a subfolder, and takes paths from either', async (context) => {
  const root = project(context, {
    '.git/HEAD': '',
    'lib/tax.py': 'def rate(): ...\n',
    'app/pyproject.toml': '',
    'app/shop.py': 'from lib.tax import rate\n',
  });
  for (const locate of ['shop.py:rate', 'app/shop.py:rate', '../lib/tax.py:rate']) {
    const { items } = await json(`${root}/app`, ['references', locate, '--no-server', '--json']);
    expect(items.map(({ location }) => location.file_path)).toEqual(['app/shop.py', 'lib/tax.py']);
  }
});

test('it uses --server, else a known server on PATH that runs, else syntax', async (context) => {
  const root = project(context, shops.python);
  const [stubs, real] = [project(context, { 'pyright-langserver': '#!/bin/sh\nexit 1\n' }), project(context)];
  fs.chmodSync(`${stubs}/pyright-langserver`, 0o755);
  fs.symlinkSync(fromModules('.bin/pyright-langserver'), `${real}/pyright-langserver`);
  fs.symlinkSync(process.execPath, `${real}/node`);
  const meta = async (folders, ...flags) =>
    (await json(root, ['references', 'rate', '--json', ...flags], { env: { PATH: folders.join(path.delimiter) } }))
      .meta;
  const accounted = { occurrences: 6, uses: 5, other_symbols: 0, text: 1, undecided: 0 };
  const sound = (basis) => ({ basis, complete: true, notes: [], accounted, undecided: [], skipped: [] });
  expect(await meta([root])).toEqual(sound('syntax'));
  expect(await meta([stubs, real])).toEqual(sound('server'));
  expect(await meta([real], '--no-server')).toEqual(sound('syntax'));
  expect(await meta([root], '--server', commandLine(serverCommand('pyright')))).toEqual(sound('server'));
  expect(await meta([stubs])).toMatchObject({
    basis: 'syntax',
    notes: [expect.stringContaining('exited with status 1')],
  });
});

test.for([
  [['refrences', 'rate'], 2, /Did you mean references\?/],
  [['references'], 2, /needs a locate, as in: lsap references/],
  [['references', 'rate', 'more'], 2, /no use for "more"/],
  [['references', 'rate', '--max-item', '3'], 2, /Did you mean --max-items\?/],
  [['references', 'rate', '--max-items', 'few'], 2, /needs a number/],
  [['references', 'rate', '--max-items', '0'], 2, /max_items/],
  [['references', 'rate', '--mode', 'all'], 2, /"references"\|"implementations"/],
  [['references', 'rate', '--glob'], 2, /needs a value/],
  [['references', 'rate', '--root', 'nowhere'], 2, /not a folder/],
  [['references', 'rate', '--server', '"unclosed'], 2, /--server/],
  [['references', 'rate', '--server', 'x', '--no-server'], 2, /not both/],
  [['references', 'rate', '--log', 'no/such/folder'], 2, /--log/],
  [['references', 'rate', '--grammar', 'nowhere'], 2, /--grammar/],
  [['--'], 2, /Name a server/],
  [['--socket=x', '--', 'pylsp'], 2, /needs a number/],
  [['--fill', 'all,x', '--', 'pylsp'], 2, /does not know x/],
  [['references', 'rat', '--no-server'], 1, /Did you mean rate\?/],
  [['references', 'rate', '--server', 'no-such-server'], 1, /`no-such-server` was not found/],
  [['serve', '--pipe', 'nowhere'], 1, /cannot reach the client/],
])('%j gets one line and status %i', async ([words, status, message], context) => {
  const result = await cli(project(context, shops.python), words);
  expect(result).toEqual({ status, stdout: '', stderr: expect.stringMatching(/^lsap: .*\n$/) });
  expect(result.stderr).toMatch(message);
});

test('with --json a failure is JSON too', async (context) => {
  const { error } = await json(project(context, shops.python), ['symbol', 'total', '--json', '--no-server']);
  expect(error.data.candidates.map(({ locate }) => locate)).toEqual(['cart.py:Base.total', 'cart.py:Cart.total']);
});

test('on a terminal, a long wait shows what it is for', async (context) => {
  const hasScript = process.platform === 'linux' && fs.existsSync('/usr/bin/script');
  need(context, "util-linux's script", hasScript);
  const initialize = (_, server) => {
    server.progress('load', 'begin');
    return { capabilities: { referencesProvider: true } };
  };
  const mock = mockServer(context, {}, { initialize, 'textDocument/references': () => [] });
  const words = ['references', 'rate', '--timeout', '4', '--server', commandLine(mock.command)];
  const root = project(context, shops.python);
  const onTerminal = ['script', '-qec', commandLine([...LSAP, ...words]), '/dev/null'];
  const { stdout } = await cli(root, [], { command: onTerminal });
  expect(stdout).toMatch(/Waiting for \w+: Loading \(\d s\)/);
  expect(stdout).toContain('was still loading');
});

test('--version is the package version', () => {
  const { version } = JSON.parse(fs.readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  expect(execFileSync(LSAP[0], [LSAP[1], '--version'], { encoding: 'utf8' })).toBe(`${version}\n`);
});
