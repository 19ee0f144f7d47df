import { describe, expect, test } from 'vitest';
import { runningHere, sessionOn, sharedSessionOn } from '../support/backends.js';
import { referenceLines, symbolLines } from '../support/fixture.js';
import { shopBackends, shops } from '../support/shop.js';

describe.for(runningHere(shopBackends))('%s on %s', ([backend, language, x]) => {
  const shop = sharedSessionOn(backend, shops[language]);
  const [declaredOn, calledOn] = language === 'python' ? [1, 11] : [2, 9];
  const expectSound = ({ meta }) => {
    expect(meta).toMatchObject({ complete: true, notes: [] });
    expect(meta.basis === 'syntax').toBe(backend === 'none');
  };

  test('references', async (context) => {
    const lsap = await shop(context);
    const answer = await lsap.ask('references', { locate: `tax.${x}:rate` });
    expect(referenceLines(answer)).toEqual([
      `cart.${x}:1 import`,
      `cart.${x}:${calledOn} call`,
      `shop.${x}:2 import`,
      `shop.${x}:7 call`,
      `tax.${x}:${declaredOn} declaration`,
    ]);
    expect(answer.items.map(({ symbol }) => symbol?.path.join('.'))).toEqual([
      undefined,
      'Cart.total',
      undefined,
      'checkout',
      'rate',
    ]);
    expect(answer.markdown).toContain('# References to `rate` (function): 5 in 3 files');
    expect(answer.markdown.includes('From syntax alone')).toBe(backend === 'none');
    expectSound(answer);

    const some = await lsap.ask('references', {
      locate: `shop.${x}:rate`,
      include_declaration: false,
      glob: '!shop.*',
    });
    expect(referenceLines(some)).toEqual([`cart.${x}:1 import`, `cart.${x}:${calledOn} call`]);
  });

  test('implementations', async (context) => {
    const answer = await (await shop(context)).ask('references', { locate: 'Base.total', mode: 'implementations' });
    expect(symbolLines(answer.items.map(({ symbol }) => symbol))).toEqual([`cart.${x} Cart.total`]);
    expectSound(answer);
  });

  test('inspect', async (context) => {
    const answer = await (await shop(context)).ask('inspect', { locate: 'rate' });
    expect(answer.signature).toMatch(/rate\(region/);
    expect(answer.documentation).toBe('The tax rate of a region.');
    expect(answer.examples.map((example) => example.context)).toEqual(['Cart.total', 'checkout']);
    expect(answer.examples[1].call_pattern).toBe('rate(region)');
    expect(symbolLines(answer.call_hierarchy.incoming)).toEqual([`cart.${x} Cart.total`, `shop.${x} checkout`]);
    expectSound(answer);
  });

  test('symbol', async (context) => {
    const answer = await (await shop(context)).ask('symbol', { locate: `shop.${x}:checkout` });
    expect(answer.info.code).toMatch(/^(def|export function) checkout[^]*rate\(region\)(;\n\})?$/);
    expect(symbolLines(answer.call_hierarchy.outgoing)).toEqual([
      `cart.${x} Cart`,
      `cart.${x} Cart.total`,
      `tax.${x} rate`,
    ]);
    expectSound(answer);
  });

  test('definition', async (context) => {
    const lsap = await shop(context);
    const answer = await lsap.ask('definition', { locate: `shop.${x}@cart.total` });
    expect(symbolLines(answer.items)).toEqual([`cart.${x} Cart.total`]);
    expect(answer.items[0].code).toContain('1 + rate(');
    expectSound(answer);
    const type = await lsap.ask('definition', { locate: `shop.${x}@<|>cart.total`, mode: 'type_definition' });
    expect(symbolLines(type.items)).toEqual([`cart.${x} Cart`]);
  });

  test('hover', async (context) => {
    const lsap = await shop(context);
    const answer = await lsap.ask('hover', { locate: `shop.${x}:checkout@rate` });
    expect(answer.content).toContain('The tax rate of a region.');
    expectSound(answer);
    expect((await lsap.ask('hover', { locate: `shop.${x}@rate(<|>region)` })).signature).toMatch(/rate\(region/);
  });

  test('outline', async (context) => {
    const lsap = await shop(context);
    const names = async (params) => (await lsap.ask('outline', params)).items.map(({ path }) => path.join('.'));
    expect(await names({ path: `cart.${x}` })).toEqual(['Base', 'Cart']);
    expect(await names({ file_path: `cart.${x}`, recursive: true })).toEqual([
      'Base',
      'Base.total',
      'Cart',
      'Cart.total',
    ]);
    expect(await names({ path: `cart.${x}`, scope: { symbol_path: ['Cart'] } })).toEqual(['Cart', 'Cart.total']);
    expect(await lsap.ask('outline', { path: '.' })).toMatchObject({
      is_directory: true,
      total_files: 3,
      total_symbols: 4,
      has_subdirs: false,
    });
  });

  test('search', async (context) => {
    const lsap = await shop(context);
    const found = async (params) =>
      (await lsap.ask('search', params)).items.map((item) => `${item.container} ${item.name}`);
    expect(await found({ query: 'tot' })).toEqual(['Base total', 'Cart total']);
    expect(await found({ query: 'Cart.tot' })).toEqual(['Cart total']);
    expect(await found({ query: 'c', kinds: ['function'] })).toEqual(['null checkout']);
  });

  test('status', async (context) => {
    const { servers, languages } = await (await shop(context)).ask('status');
    expect(servers).toMatchObject(backend === 'none' ? [] : [{ state: 'ready', restarts: 0, pid: expect.any(Number) }]);
    expect(languages).toMatchObject([{ name: language, files: 3 }]);
    expect(languages[0].capabilities.call_hierarchy).toBe({ none: 'syntax', pylsp: 'composed' }[backend] ?? 'server');
  });

  test('a client that sends only initialize, with nothing in it, is fully served', async (context) => {
    const lsap = await sessionOn(context, backend, shops[language], { initializes: false });
    lsap.respond = () => undefined;
    await lsap.request('initialize', { capabilities: {} });
    const answer = await lsap.ask('references', { locate: 'rate' });
    expect(answer.total).toBe(5);
    expectSound(answer);
    expect(lsap.messages.filter(({ id, method }) => method && id !== undefined)).toEqual([]);
  });

  test('unsaved text wins over the disk, until it is closed', async (context) => {
    const lsap = await sessionOn(context, backend, shops[language]);
    const uses = async () => referenceLines(await lsap.ask('references', { locate: 'rate', glob: 'shop.*' }));
    const onDisk = await uses();
    const text = language === 'python' ? 'from tax import rate\n' : "import { rate } from './tax';\n";
    lsap.open(`shop.${x}`, text, language);
    expect(await uses()).toEqual([`shop.${x}:1 import`]);
    lsap.change(`shop.${x}`, 2, { text: `${text}\n["😀", rate("a")]\n` });
    expect(await uses()).toEqual([`shop.${x}:1 import`, `shop.${x}:3 call`]);
    lsap.notify('textDocument/didClose', { textDocument: { uri: lsap.uri(`shop.${x}`) } });
    expect(await uses()).toEqual(onDisk);
  });
});
