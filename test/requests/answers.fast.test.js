import { countTokens } from 'gpt-tokenizer';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { referenceLines } from '../support/fixture.js';
import { writeFiles } from '../support/project.js';
import { session, sharedSession } from '../support/session.js';
import { shops } from '../support/shop.js';

const uses = Array.from({ length: 200 }, (_, index) => [
  `use${index}.py`,
  `from tax import rate\ndef use${index}():\n${'    rate(1)\n'.repeat(9)}`,
]);
const crowd = sharedSession({
  ...Object.fromEntries(uses),
  'tax.py': `def rate(x):\n${'    x = x * 2 + 1\n'.repeat(3000)}`,
  'wide.py': `import tax\nx = [${'1, '.repeat(17_000)}tax.rate(7), ${'1, '.repeat(17_000)}]\n`,
});

test('pages keep to max_tokens, and cover each item once', async () => {
  const lsap = await crowd();
  const seen = [];
  for (let page = { has_more: true }; page.has_more;) {
    const { pagination_id } = page;
    page = await lsap.ask('references', { locate: 'rate', start_index: seen.length, pagination_id });
    seen.push(...referenceLines(page));
    expect(page.total).toBe(2002);
    expect(countTokens(page.markdown)).toBeLessThanOrEqual(5000);
    expect(page.markdown.includes(`Next: start_index=${seen.length}`)).toBe(page.has_more);
  }
  expect([seen.length, new Set(seen).size]).toEqual([2002, 2002]);
});

test('a long line is clipped around the match', async () => {
  const { items } = await (await crowd()).ask('references', { locate: 'rate', glob: 'wide.py' });
  expect(items[0].code).toMatch(/^….{20,80}tax\.rate\(7\).{20,120}…$/);
});

test('a page ends at max_items; past the end it says so', async () => {
  const lsap = await crowd();
  const page = await lsap.ask('search', { query: 'use', max_items: 3, start_index: 2 });
  expect(page).toMatchObject({ total: 200, has_more: true, start_index: 2, max_items: 3, items: { length: 3 } });
  const past = await lsap.ask('search', { query: 'use', start_index: 500 });
  expect(past.markdown).toContain('Nothing from start_index=500; the last is 199.');
});

test.for([
  ['symbol', { locate: 'rate' }],
  ['inspect', { locate: 'rate' }],
  ['definition', { locate: 'use1.py@rate' }],
  ['outline', { path: '.' }],
])('%s over its budget says what is left out', async ([name, params]) => {
  const lsap = await crowd();
  for (const max_tokens of [100, 600]) {
    const { markdown, meta } = await lsap.ask(name, { ...params, max_tokens });
    expect(countTokens(markdown)).toBeLessThanOrEqual(max_tokens);
    expect(meta.complete).toBe(false);
    const enough = Number(/Left out: .*max_tokens=(\d+)\.\n$/.exec(markdown)[1]);
    expect((await lsap.ask(name, { ...params, max_tokens: enough })).meta.complete).toBe(true);
  }
});

test('a pagination_id keeps its list through an edit; an unknown one is stale', async (context) => {
  const lsap = await session(context, shops.python);
  const { pagination_id } = await lsap.ask('references', { locate: 'rate', max_items: 2 });
  writeFiles(lsap.root, { 'shop.py': '' });
  expect((await lsap.ask('references', { locate: 'rate', start_index: 2, pagination_id })).total).toBe(5);
  expect((await lsap.ask('references', { locate: 'rate' })).total).toBe(3);
  expect((await lsap.failure('references', { locate: 'Cart', pagination_id })).data.kind).toBe('stale');
});

test('format chooses the parts, and request echoes the params with their defaults', async (context) => {
  const lsap = await session(context, shops.python);
  const keys = async (format) => Object.keys(await lsap.ask('definition', { locate: 'rate', format }));
  expect(await keys('both')).toEqual(['items', 'request', 'markdown', 'meta']);
  expect(await keys('json')).toEqual(['items', 'request', 'meta']);
  expect(await keys('markdown')).toEqual(['request', 'markdown', 'meta']);
  expect((await lsap.ask('definition', { locate: 'tax.py:rate' })).request).toEqual({
    locate: { file_path: 'tax.py', scope: { symbol_path: ['rate'] } },
    mode: 'definition',
    format: 'both',
    max_tokens: 5000,
    timeout: 60,
  });
});

test("users' text stays text", async (context) => {
  const name = '[x](y) *a* `b` | {{ c }} <i>.py';
  const doc = '```\n# Heading\n<script>1</script> {{ 1 | plus: 1 }} {% raw %}\n````';
  const call = '__odd__("`` **b** | <b> {{ x }}")';
  const lsap = await session(context, {
    [name]: `def __odd__(a):\n    """Doc.\n${doc}\n"""\n\nclass _A_:\n    def __b__(self):\n        ${call}\n`,
  });
  const locate = { file_path: name, symbol_path: ['__odd__'] };
  const markdownIt = new MarkdownIt({ html: true });
  for (const [request, params, texts] of [
    ['inspect', { locate }, [name, doc, call, '_A_.__b__']],
    ['symbol', { locate }, [name, doc]],
    ['definition', { locate }, [name, doc]],
    ['hover', { locate }, [name, doc]],
    ['references', { locate }, [name, call, '_A_.__b__']],
    ['references', { locate, context_lines: 9 }, [name, doc, call]],
    ['search', { query: '__' }, [name, '__odd__']],
    ['outline', { path: '.' }, [name, '__odd__']],
    ['outline', { path: name }, [name, '__b__']],
    ['locate', { locate }, [name]],
  ]) {
    const { markdown } = await lsap.ask(request, params);
    const tokens = markdownIt.parse(markdown, {}).flatMap((token) => token.children ?? token);
    expect(
      tokens.filter(({ type }) => /^(html|link|em|strong|table|s)_/.test(type)),
      markdown,
    ).toEqual([]);
    const shown = tokens.map(({ content }) => content.replace(/^ ?\d+ /gm, '')).join('');
    for (const text of texts) expect(shown, markdown).toContain(text);
  }
});
