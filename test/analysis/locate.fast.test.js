import { expect, test } from 'vitest';
import { symbolLines } from '../support/fixture.js';
import { session, sharedSession } from '../support/session.js';

const project = sharedSession(`
  //- cart.py
  from tax import rate


  class Cart:
      # the sum of totals
      def total(self, subtotal):
          sum = subtotal + rate( 1,2 )
          return sum

      @property
      def size(self):
          return "<|>" + self.total(0)


  class Box:
      def size(self): ...
  //- tax.py
  def rate(a, b): ...
  //- odd@dir:1/a@b.py
  x = y@z
  //- add.ts
  export function add(a: string): string;
  export function add(a: number): number;
  export function add(a: unknown) { return a; }
  `);

test.for([
  ['cart.py:Cart.total', '6:9'],
  ['cart.py:Cart/total', '6:9'],
  ['cart.py:Cart::total', '6:9'],
  ['cart.py:total', '6:9'],
  ['Cart.total', '6:9'],
  ['cart.py:rate', '1:17'],
  ['cart.py:7', '7:9'],
  ['cart.py:7:15', '7:15'],
  ['cart.py:7,8@return <|>sum', '8:16'],
  ['cart.py:7-8@return <HERE>sum', '8:16'],
  ['cart.py@sum', '7:9'],
  ['cart.py@total', '6:9'],
  ['cart.py@subtotal+rate(1, <|>2)', '7:34'],
  ['cart.py:Cart.size@self.<|>', '12:29'],
  ['cart.py@"<|>" + <<|>>self', '12:24'],
  ['odd@dir:1/a@b.py@y@<|>z', '1:7'],
  ['add.ts:add', '3:17'],
  [{ file_path: 'cart.py', scope: { symbol_path: ['Cart', 'total'] } }, '6:9'],
  [{ file_path: 'cart.py', symbol_path: ['Box'], find: 'size' }, '16:9'],
  [{ file_path: 'cart.py', scope: { start_line: 9, end_line: 0 } }, '10:5'],
  [{ file_path: 'cart.py', scope: { line: [11, 12] }, find: 'return' }, '12:9'],
])('%j is at %s', async ([locate, expected]) => {
  const { position } = await (await project()).ask('locate', { locate });
  expect(`${position.line}:${position.character}`).toBe(expected);
});

test('a path may be absolute or a URI, and comes back relative', async () => {
  const lsap = await project();
  for (const file_path of [`${lsap.root}/cart.py`, lsap.uri('cart.py'), './odd/../cart.py']) {
    expect((await lsap.ask('locate', { locate: `${file_path}:Cart` })).file_path).toBe('cart.py');
    expect((await lsap.ask('locate', { locate: { file_path, find: 'Cart' } })).file_path).toBe('cart.py');
  }
});

test.for([
  ['cart.py:Cart.size', 'cart.py:10:5-12:37'],
  ['cart.py:7-8', 'cart.py:7:1-8:19'],
  ['cart.py@rate(1,2)', 'cart.py:7:26-7:37'],
  ['add.ts:add', 'add.ts:1:1-3:46'],
])('%s covers %s', async ([locate, expected]) => {
  expect((await (await project()).ask('locateRange', { locate })).markdown).toContain(`${expected}\n`);
});

test.for(['cart.py@def total', 'cart.py@def total<|>', 'cart.py:6', 'cart.py@self.total'])(
  '%s snaps to the method',
  async (locate) => {
    expect(symbolLines([(await (await project()).ask('symbol', { locate })).info])).toEqual(['cart.py Cart.total']);
  },
);

test('an ambiguous path lists locates that work', async () => {
  const lsap = await project();
  const { code, data } = await lsap.failure('symbol', { locate: 'size' });
  expect([code, data.kind]).toEqual([-32803, 'ambiguous']);
  const found = await Promise.all(data.candidates.map(({ locate }) => lsap.ask('symbol', { locate })));
  expect(symbolLines(found.map(({ info }) => info))).toEqual(['cart.py Cart.size', 'cart.py Box.size']);
});

test.for([
  ['cart.py:Cart.totl', 'not_found', /Did you mean Cart\.total/],
  ['Cart.totl', 'not_found', /Did you mean Cart\.total/],
  ['crat.py:Cart', 'not_found', /Did you mean cart\.py/],
  ['cart.py:99', 'not_found', /has 16 lines/],
  ['cart.py:8:90', 'not_found', /only 18 characters/],
  ['cart.py@returnsum', 'not_found', /not in cart\.py/],
  ['cart.py:Box@return sum', 'not_found', /It is on line 8/],
  [{ file_path: 'cart.py', scope: { start_line: 7, end_line: 8 }, find: 'return' }, 'not_found', /lines 7–7/],
  ['../other.py:1', 'outside_workspace', /outside the workspace/],
])('%j fails as %s', async ([locate, kind, message]) => {
  const error = await (await project()).failure('locate', { locate });
  expect(error).toMatchObject({ code: -32803, data: { kind }, message: expect.stringMatching(message) });
});

test.for([
  [{}, /locate is required/],
  [{ locat: 'Cart' }, /Unknown field locat\. Did you mean locate/],
  [{ locate: { file_path: 'cart.py', fnd: 'x' } }, /Did you mean find/],
  [{ locate: 'cart.py' }, /needs a scope or a find/],
  [{ locate: 'cart.py:0' }, /locate\.scope/],
  [{ locate: 'cart.py:9-7' }, /first line is after the last/],
  [{ locate: `cart.py@${'x'.repeat(2001)}` }, /2000/],
  [{ locate: 'Cart', max_tokens: 'many' }, /max_tokens: expected number/],
  [{ locate: 7 }, /locate/],
  [['Cart'], /must be an object/],
])('bad params %# are named', async ([params, message]) => {
  const error = await (await project()).failure('locate', params);
  expect(error).toMatchObject({ code: -32602, message: expect.stringMatching(message) });
});

test('an unknown request names the nearest one', async () => {
  const error = await (await project()).failure('refrences', {});
  expect(error).toMatchObject({ code: -32601, message: expect.stringContaining('lsap/references') });
});

test('a path that ends like a file is a member, unless the file exists or nothing declares its owner', async (context) => {
  const lsap = await session(context, {
    'a.py': 'class M:\n    def go(self): pass\n    def rs(self): pass\n',
    'M.rs': 'x',
  });
  expect(await lsap.ask('locate', { locate: 'M.go' })).toMatchObject({ file_path: 'a.py', position: { line: 2 } });
  expect(await lsap.ask('locate', { locate: 'M.go@pass' })).toMatchObject({ position: { line: 2, character: 19 } });
  expect(await lsap.ask('locate', { locate: 'M.rs@x' })).toMatchObject({ file_path: 'M.rs' });
  const failure = async (locate) => (await lsap.reply('lsap/locate', { locate })).error.message;
  expect(await failure('M.py')).toMatch(/^There is no symbol M\.py/);
  expect(await failure('b.py')).toMatch(/^There is no file b\.py/);
});
