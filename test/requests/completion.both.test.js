import { describe, expect, test } from 'vitest';
import { runningHere, sessionOn } from '../support/backends.js';
import { shopBackends, shops } from '../support/shop.js';

describe.for(runningHere(shopBackends))('%s, %s', ([backend, language, extension]) => {
  test('completion lists members, documents the top ones, and filters by what is typed', async (context) => {
    const lsap = await sessionOn(context, backend, shops[language]);
    const members = await lsap.ask('completion', { locate: `shop.${extension}@cart.<|>` });
    expect(members.items[0]).toMatchObject({ label: expect.stringMatching(/^total/), insert_text: 'total' });
    const { items, meta } = await lsap.ask('completion', { locate: `shop.${extension}@+ rat<|>e` });
    expect(items[0]).toMatchObject({
      insert_text: 'rate',
      documentation: expect.stringContaining('The tax rate of a region.'),
    });
    expect(items.map(({ label }) => label)).not.toContain('cart');
    expect(meta.complete).toBe(backend !== 'none');
  });

  test('inlay hints name parameters', async (context) => {
    const lsap = await sessionOn(context, backend, shops[language]);
    const { decorated_content } = await lsap.ask('inlayHints', { file_path: `cart.${extension}`, scope: 'Cart.total' });
    expect(decorated_content).toMatch(/^ +(def )?total.*\n.*return 1 \+ rate\(\/\*region:\*\/.eu.\)/);
  });
});
