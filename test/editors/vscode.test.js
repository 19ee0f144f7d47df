import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cli } from '../support/fixture.js';
import { stillRunning } from '../support/processes.js';
import { twoFolders } from './support/projects.js';
import { sharedWindow } from './support/window.js';

const count = (text, part) => text.split(part).length - 1;

/** The command that the extension puts on the terminals' PATH. */
const shimIn = (home) => [`${home}/data/User/globalStorage/lsap.lsap/bin/lsap`];

const agentIn =
  (home) =>
  async (folder, ...args) => {
    const { stdout, stderr } = await cli(`${home}/${folder}`, args, { command: shimIn(home) });
    return stdout + stderr;
  };

describe('a workspace of two folders', () => {
  const openUntrusted = sharedWindow(twoFolders);
  let trusted;
  const open = async (context) => {
    const window = await openUntrusted(context);
    // Its server was there only to be refused.
    fs.rmSync(`${window.home}/shop/.lsap.toml`, { force: true });
    await (trusted ??= window.code.trust());
    return window;
  };

  test('none of its commands runs until VS Code trusts it', async (context) => {
    const { code, home } = await openUntrusted(context);
    const traces = () => fs.readdirSync(home).filter((name) => name.startsWith('ran-'));
    await code.goTo('fees.py', 1, 6);
    await code.run('lsap: References');
    expect(await code.reportOn('References to fee')).toContain('From syntax alone.');
    expect(await code.status()).toBe('lsap: syntax only');
    expect(traces()).toEqual([]);

    await open(context);
    await expect.poll(traces).toEqual(['ran-settings']);
  });

  test('Inspect answers through the built-in TypeScript', async (context) => {
    const { code } = await open(context);
    await code.goTo('tax.ts', 4, 18);
    await code.run('lsap: Inspect');
    const report = await code.reportOn('rate');
    // Only a type checker knows these two types.
    expect(report).toContain('function rate(region: string, reduced?: boolean): number');
    expect(report).not.toMatch(/syntax alone|Incomplete/);
    expect((await code.links()).sort()).toEqual(
      ['tax.ts:4', 'cart.ts:10', 'shop.ts:9', 'cart.ts', 'cart.ts:10', 'shop.ts', 'shop.ts:9', 'tax.ts', 'tax.ts:9']
        .map((place) => `src/${place}`)
        .sort(),
    );
    await expect.poll(() => code.status()).toBe('lsap: VS Code ready');
    expect(code.processes(/typescript-language-server/)).toEqual([]);
  });

  test('a location jumps there, and the report can be copied', async (context) => {
    const { code } = await open(context);
    await code.goTo('tax.ts', 4, 18);
    await code.run('lsap: References');
    await code.reportOn('References to rate');
    await code.report.locator('a[title="src/shop.ts:9"]').click();
    await expect.poll(() => code.cursor()).toBe('shop.ts:9:3');
    await code.run('lsap: Copy Report');
    await expect.poll(() => code.page.evaluate('navigator.clipboard.readText()')).toMatch(/^# References to `rate`/);
  });

  test('source text in a report stays text', async (context) => {
    const { code } = await open(context);
    await code.goTo('note.ts', 2, 15);
    await code.run('lsap: Inspect');
    expect(await code.reportOn('note')).toContain('<img src=x onerror=alert(1)> [run](command:');
    expect(await code.report.locator('main img, main script').count()).toBe(0);
    expect(await code.links()).toEqual(['src/note.ts:2']);
  });

  test('Call Path To, Call Hierarchy, Explore and Related Tests', async (context) => {
    const { code } = await open(context);
    await code.goTo('shop.ts', 4, 18);
    await code.run('lsap: Call Path To…');
    await code.picker.getByText('Call path from checkout').waitFor();
    await code.pick('looku', 'lookUp');
    expect(await code.reportOn('Relation')).toContain('1 chain');
    expect(await code.links()).toEqual(['src/shop.ts:4', 'src/cart.ts:8', 'src/tax.ts:4', 'src/tax.ts:9']);

    await code.goTo('cart.ts', 8, 4);
    await code.run('lsap: Related Tests');
    expect(await code.reportOn('Tests of')).toContain('an empty cart costs 0');
    expect(await code.links()).toEqual(['test/cart.test.ts', 'test/cart.test.ts:4']);
    await code.run('lsap: Explore');
    expect(await code.reportOn('Cart.total (method)')).toContain('Callees: 1 src/tax.ts: rate 4');
    await code.run('lsap: Call Hierarchy');
    expect(await code.reportOn('Calls of')).not.toContain('Incomplete');
    expect(await code.links()).toEqual(expect.arrayContaining(['src/shop.ts:5', 'src/cart.ts:10', 'src/tax.ts:9']));
  });

  test('TypeScript gains type hierarchy, and keeps its own call hierarchy and hover', async (context) => {
    const { code } = await open(context);
    await code.goTo('cart.ts', 3, 15);
    await code.run('lsap: Type Hierarchy');
    expect(await code.reportOn('Type hierarchy of Basket')).toContain('Subtypes Cart src/cart.ts:7');
    expect(count(await code.hover(), 'class Basket')).toBe(1);

    const tree = code.page.locator('[id="workbench.view.extension.references-view"] .monaco-list-row');
    await code.run('Types: Show Type Hierarchy');
    await expect.poll(() => tree.locator('.label-name').allInnerTexts()).toEqual(['Basket', 'Cart']);
    await code.goTo('cart.ts', 8, 4);
    await code.run('Calls: Show Call Hierarchy');
    // For a call in a test, the built-in provider names the file where lsap would name the test.
    await tree.filter({ hasText: 'cart.test.ts' }).waitFor();
  });

  test('Inspect and type hierarchy through a wrapped server, in the second folder', async (context) => {
    const { code } = await open(context);
    await code.goTo('fees.py', 1, 6);
    await code.run('lsap: Inspect');
    const report = await code.reportOn('fee (function)');
    expect(report).toContain('The fee on an amount.');
    expect(report).not.toMatch(/syntax alone|Incomplete/);
    await expect.poll(() => code.status()).toBe('lsap: pylsp ready');
    expect(count(await code.hover(), 'The fee on an amount.')).toBe(1);
    await code.report.locator('a[title="billing/invoice.py:10"]').first().click();
    await expect.poll(() => code.cursor()).toBe('invoice.py:10:9');

    await code.goTo('invoice.py', 4, 8);
    await code.run('Types: Show Type Hierarchy');
    const tree = code.page.locator('[id="workbench.view.extension.references-view"] .monaco-list-row .label-name');
    await expect.poll(() => tree.allInnerTexts()).toEqual(['Document', 'Invoice']);
  });

  test('a language that nothing serves gets syntax, and says so', async (context) => {
    const { code } = await open(context);
    await code.goTo('stock.go', 5, 29);
    await expect.poll(() => code.status()).toBe('lsap: syntax only');
    expect(count(await code.hover(), 'func count() int')).toBe(1);
    await code.run('Go to Definition');
    await expect.poll(() => code.cursor()).toBe('stock.go:3:6');
    await code.run('lsap: References');
    expect(await code.reportOn('References to count')).toContain('From syntax alone.');
  });

  test('agents get completions, fixes and hovers from the built-in TypeScript', async (context) => {
    const { code, home } = await open(context);
    const agent = agentIn(home);
    const file = `${home}/shop/src/hidden.ts`;
    const before = fs.readFileSync(file);
    context.onTestFinished(() => fs.writeFileSync(file, before));
    expect(await agent('shop', 'hover', 'src/hidden.ts:net')).toContain('const net: true');
    // VS Code has now loaded the file, and hears of this write only later.
    fs.writeFileSync(file, "export const net = 'a'.toUpperCase().length;\nexport const gross = nett;\n");
    expect(await agent('shop', 'hover', 'src/hidden.ts:net')).toContain('const net: number');
    expect(await agent('shop', 'completion', 'src/hidden.ts@toUp<|>')).toContain('`toUpperCase` method');
    const fixes = () => agent('shop', 'code-actions', 'src/hidden.ts@nett');
    expect(await fixes()).toContain('Open the file in a tab.');
    await code.goTo('hidden.ts');
    await expect.poll(fixes).toContain('+export const gross = net;');
  });

  test('a provider that is loading is waited for, and the wait can be cancelled', async (context) => {
    const { code, home } = await open(context);
    const toast = code.page.locator('.notification-toast', { hasText: 'lsap: References' });
    // Starts the clock for a later test.
    await code.goTo('Tray.java');
    await code.goTo('ship.rb', 1, 6);
    await code.run('lsap: References');
    await expect.poll(() => code.status()).toBe('lsap: VS Code loading');
    await toast.getByRole('button', { name: 'Cancel' }).click();
    await toast.waitFor({ state: 'detached' });

    await code.run('lsap: References');
    await toast.getByText('Waiting for').waitFor();
    fs.writeFileSync(`${home}/ruby-loaded`, '');
    const report = await code.reportOn('References to ship');
    expect(report).toContain('2 in 1 file');
    expect(report).not.toMatch(/syntax alone|Incomplete/);

    // It reloads, and has nothing to say for longer than lsap asks.
    fs.rmSync(`${home}/ruby-loaded`);
    expect(await agentIn(home)('shop', 'references', 'ship.rb:ship')).toMatch(
      /2 in 1 file[^]*Incomplete:.*may still be loading/,
    );
  });

  test('each mistake is shown once, and agents see unsaved text', async (context) => {
    const { code, home } = await open(context);
    const agent = agentIn(home);
    await code.run('View: Focus Problems (Errors, Warnings, Infos)');
    const edits = {
      'shop.ts': [3, 'export const draft: string = rate("it");)'],
      'stock.go': [2, ')'],
      'refund.py': [2, 'draft = missing'],
    };
    for (const [file, [line, text]] of Object.entries(edits)) {
      await code.goTo(file, line);
      await code.page.keyboard.type(text);
      await expect.poll(() => code.problems(file)).not.toEqual([]);
    }
    await expect
      .poll(() => code.problems('shop.ts'))
      .toEqual([expect.stringMatching(/not assignable.* ts /), expect.stringMatching(/statement expected. ts /)]);
    expect(await code.problems('stock.go')).toEqual([expect.stringContaining('lsap')]);
    expect(await code.problems('refund.py')).toEqual([expect.stringContaining("undefined name 'missing'")]);

    expect(fs.readFileSync(`${home}/shop/src/shop.ts`, 'utf8')).not.toContain('draft');
    expect(await agent('shop', 'references', 'src/tax.ts:rate')).toContain('rate("it")');
    expect(await agent('shop', 'diagnostics', 'src/shop.ts')).toContain("Type 'number' is not assignable");
    expect(await agent('shop', 'diagnostics', 'test/cart.test.ts')).toMatch(/: clean\s*$/);
    expect(await agent('billing', 'outline', 'refund.py')).toContain('draft');

    const mcp = new Client({ name: 'test', version: '1' });
    context.onTestFinished(() => mcp.close());
    const launch = { command: shimIn(home)[0], args: ['mcp'], cwd: `${home}/shop`, env: process.env };
    await mcp.connect(new StdioClientTransport(launch));
    const { content } = await mcp.callTool({ name: 'references', arguments: { locate: 'src/tax.ts:rate' } });
    expect(content[0].text).toContain('rate("it")');

    await code.run('lsap: Impact of My Changes');
    expect(await code.reportOn('Impact')).toContain('src/shop.ts: top level; draft 3 (added)');
    for (const file of Object.keys(edits)) {
      await code.goTo(file);
      await code.run('File: Revert File');
    }
    await code.run('View: Toggle Panel Visibility');
  });

  test('Rename with Preview changes nothing until applied, and can be undone', async (context) => {
    const { code, home } = await open(context);
    const changed = () => execFileSync('git', ['diff', '--name-only'], { cwd: `${home}/shop`, encoding: 'utf8' });
    await code.goTo('cart.ts', 8, 4);
    await code.run('lsap: Rename with Preview');
    await code.picker.getByText('Nothing changes until').waitFor();
    await code.picker.locator('input').fill('gross');
    await code.page.keyboard.press('Enter');
    expect(await code.reportOn('Preview: rename total to gross: 3 places in 3 files')).not.toContain('rename_id');
    expect(changed()).toBe('');
    await code.screenshot('rename preview');

    await code.report.getByText('Apply', { exact: true }).click();
    expect(await code.reportOn('Renamed')).toContain('No new problems.');
    expect(await code.code()).toContain('gross(region: string)');
    expect(changed()).toBe('src/cart.ts\nsrc/shop.ts\ntest/cart.test.ts\n');
    await code.report.getByText('Undo', { exact: true }).click();
    await code.reportOn('Restored 3 files');
    expect(changed()).toBe('');
  });

  test('a provider that never answers gives way to syntax, until it does', async (context) => {
    const { code, home } = await open(context);
    const references = () => agentIn(home)('shop', 'references', 'Tray.java:fill');
    await code.goTo('Tray.java', 1, 29);
    expect(await references()).toMatch(/2 in 1 file[^]*From syntax alone\.\s*$/);
    await expect.poll(() => code.status()).toBe('lsap: syntax only');
    expect(await code.hover()).toContain('void fill()');
    fs.writeFileSync(`${home}/java-loaded`, '');
    await expect.poll(() => code.status()).toBe('lsap: VS Code ready');
    await expect.poll(references).toMatch(/2 in 1 file(?![^]*(syntax alone|Incomplete))/);
  });

  test('a provider that no manifest announces is found and bridged', async (context) => {
    const { code, home } = await open(context);
    await code.goTo('game.lua', 2, 1);
    await expect.poll(() => code.status()).toBe('lsap: syntax only');
    fs.writeFileSync(`${home}/lua-loaded`, '');
    await expect.poll(() => code.status()).toBe('lsap: VS Code ready');
  });

  test('the log shows, and holds no error', async (context) => {
    const { code, home } = await open(context);
    await code.run('lsap: Show Log');
    await expect.poll(() => code.page.locator('.part.panel select:visible').inputValue()).toBe('lsap');
    await code.run('View: Toggle Panel Visibility');
    const logs = fs.readdirSync(`${home}/data/logs`, { recursive: true }).filter((file) => file.endsWith('/lsap.log'));
    expect(logs).toHaveLength(1);
    expect(fs.readFileSync(`${home}/data/logs/${logs[0]}`, 'utf8')).not.toMatch(/\[(error|warning)\]/);
  });

  test('Restart leaves no process behind, and the context menu has every command', async (context) => {
    const { code } = await open(context);
    await code.goTo('fees.py', 1, 6);
    const before = code.processes(/lsap\.js serve|bridge\.cjs|pylsp/);
    expect(before.length).toBeGreaterThanOrEqual(3);
    await code.run('lsap: Restart');
    await expect.poll(() => stillRunning(before)).toEqual([]);
    await expect.poll(() => code.status()).toBe('lsap: pylsp ready');

    await code.page.keyboard.press('Shift+F10');
    await code.page.getByRole('menuitem', { name: 'lsap' }).click();
    const entries = code.page.locator('.monaco-submenu .action-label:not(.separator)');
    await expect
      .poll(async () => (await entries.allInnerTexts()).join(', '))
      .toBe(
        'Inspect, References, Explore, Call Hierarchy, Type Hierarchy, Call Path To…, Related Tests, ' +
          'Impact of My Changes, Rename with Preview, Copy Report, Show Status, Restart, Show Log',
      );
  });

  test('a proxy that dies is replaced, and a server that fails is shown', async (context) => {
    const { code, home } = await open(context);
    await code.goTo('stock.go', 5, 29);
    const proxies = () => code.processes(/lsap\.js serve/);
    const [dead] = proxies();
    process.kill(dead, 'SIGKILL');
    await expect.poll(() => proxies().filter((pid) => pid !== dead)).toHaveLength(1);
    expect(count(await code.hover(), 'func count() int')).toBe(1);

    const file = `${home}/store.code-workspace`;
    const settings = { 'lsap.servers': { pylsp: { command: [`${home}/missing`], languages: ['python'] } } };
    fs.writeFileSync(file, JSON.stringify({ ...JSON.parse(fs.readFileSync(file, 'utf8')), settings }));
    await code.goTo('fees.py', 1, 6);
    await expect.poll(() => code.status()).toBe('lsap: pylsp failed, syntax only');
    await code.run('lsap: References');
    expect(await code.reportOn('References to fee')).toMatch(/5 in 3 files.*From syntax alone.*was not found/);
  });
});
