import { describe, expect, test } from 'vitest';
import { failing, read, renamed } from '../support/changes.js';
import { contentsOf } from '../support/project.js';
import { session, sharedSession } from '../support/session.js';

test.for([
  ['a use that depends on a type', 'Cart.total', 'def pay(cart): return cart.total()\n'],
  ['a keyword argument', 'cart.py@region', 'Cart().total(region=1)\n'],
])('with no server, %s is undecided, so applying needs force', async ([, locate, use], context) => {
  const lsap = await session(context, { 'cart.py': `class Cart:\n    def total(self, region): ...\n${use}` });
  const { rename_id, leftovers, meta, markdown } = await lsap.ask('renamePreview', { locate, new_name: 'other' });
  expect(leftovers).toMatchObject([{ reason: 'undecided', location: { range: { start: { line: 3 } } } }]);
  expect(meta).toMatchObject({ basis: 'syntax', complete: false });
  expect(markdown).toContain(`rename_id=${rename_id} and force`);
  expect(await lsap.failure('renameExecute', { rename_id })).toMatchObject({ data: { needs_force: true } });
  expect(read(lsap, 'cart.py')).not.toContain('other');
  await lsap.ask('renameExecute', { rename_id, force: true });
  expect(read(lsap, 'cart.py').split('\n').slice(1, 3)).toEqual([expect.stringContaining('other'), use.trim()]);
});

describe('a bad new name', () => {
  const shared = sharedSession(`
    //- tax.py
    def rate(region): return len(region)
    def other(): ...
    class Cart:
        def total(self): ...
        def count(self): ...
    //- use.py
    from tax import rate
    def pay(amount):
        price = 1
        return rate(price), amount
    def apart(levy): ...
  `);
  test.for([
    ['tax.py:rate', '2x', /not a valid name/],
    ['tax.py:rate', 'a b', /not a valid name/],
    ['tax.py:rate', 'a.b', /not a valid name/],
    ['tax.py:rate', 'class', /reserved/],
    ['tax.py:rate', 'rate', /already/],
    ['tax.py:rate', 'other', /collide .* tax\.py:2/],
    ['tax.py:rate', 'len', /collide .* tax\.py:1/],
    ['tax.py:rate', 'pay', /collide .* use\.py:2/],
    ['tax.py:rate', 'price', /collide .* use\.py:3/],
    ['use.py@price', 'amount', /collide .* use\.py:2/],
    ['use.py@price', 'rate', /collide .* use\.py:4/],
    ['Cart.total', 'count', /collide .* tax\.py:5/],
  ])('%s to %s is refused', async ([locate, new_name, message]) => {
    const lsap = await shared();
    expect(await lsap.failure('renamePreview', { locate, new_name })).toMatchObject({
      code: -32602,
      message: expect.stringMatching(message),
    });
  });

  test.for([
    ['tax.py:rate', 'levy', 3],
    ['tax.py:rate', 'count', 3],
    ['use.py@price', 'other', 2],
    ['Cart.total', 'rate', 1],
  ])('%s to %s is no collision', async ([locate, new_name, places]) => {
    expect((await (await shared()).ask('renamePreview', { locate, new_name })).total_occurrences).toBe(places);
  });
});

test.for([
  ['a.rs', 'struct P { x: u8 }\nfn new(x: u8) -> P { P { x } }\nfn get(p: P) -> u8 { let P { x } = p; x }\n', 'P.x'],
  ['a.ts', 'interface P { x: 1 }\nconst make = (x: 1): P => ({ x });\nconst get = ({ x }: P) => x;\n', 'P.x'],
  ['test_a.py', '@pytest.fixture\ndef x(): ...\ndef test_a(x): ...\n', 'x', [3]],
])(
  'a shorthand key or a fixture parameter is undecided (%s)',
  async ([file, text, locate, lines = [2, 3]], context) => {
    const lsap = await session(context, { [file]: text });
    const { leftovers, meta } = await lsap.ask('renamePreview', { locate, new_name: 'other' });
    expect(leftovers.map(({ location, reason }) => [location.range.start.line, reason])).toEqual(
      lines.map((line) => [line, 'undecided']),
    );
    expect(meta.complete).toBe(false);
  },
);

test.for([
  ['TraceAttribute', 'Trace'],
  ['Tracer', 'Tracer'],
])('a C# attribute that is written without its suffix follows (%s)', async ([name, short], context) => {
  const text = (full, brief) => `class ${full} : System.Attribute {}\n[${brief}] class A {}\n[${full}] class B {}\n`;
  const lsap = await session(context, { 'a.cs': text('AuditAttribute', 'Audit') });
  await renamed(lsap, 'AuditAttribute', name);
  expect(read(lsap, 'a.cs')).toBe(text(name, short));
});

test('with no server, a Java file moves with its class, and a Rust module in a file is refused', async (context) => {
  const rust = { 'lib.rs': 'mod util;\n', 'util.rs': '' };
  const lsap = await session(context, { ...rust, 'Calc.java': 'public class Calc {}\n' });
  await renamed(lsap, 'Calc', 'Sums');
  expect(contentsOf(lsap.root)).toEqual({ ...rust, 'Sums.java': 'public class Sums {}\n' });
  expect(await lsap.failure('renamePreview', { locate: 'lib.rs@util', new_name: 'tools' })).toMatchObject(
    failing('unsupported', /takes a server/),
  );
});

test('the title of a group of tests is no key', async (context) => {
  const lsap = await session(context, { 'a.ts': "class Cart {\n  total() {}\n}\ndescribe('total', () => {});\n" });
  const { meta } = await lsap.ask('renamePreview', { locate: 'a.ts:Cart.total', new_name: 'sum' });
  expect(meta).toMatchObject({ complete: true, accounted: { uses: 1, text: 1 } });
});
