import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runningHere, sessionOn } from '../support/backends.js';
import { writeFiles } from '../support/project.js';

/** Function `i` lives in module `i % 3`, and calls those in `calls[i]`. */
function programOf(calls) {
  const body = (callees) => callees.map((callee) => `    m${callee % 3}.f${callee}()\n`).join('') || '    pass\n';
  const module = (n) =>
    `import m0, m1, m2\n${calls.map((callees, i) => (i % 3 === n ? `def f${i}():\n${body(callees)}` : '')).join('')}`;
  return Object.fromEntries([0, 1, 2].map((n) => [`m${n}.py`, module(n)]));
}

function bruteForce(calls, path, target, depth) {
  if (path.length > depth) return [];
  return calls[path.at(-1)].flatMap((next) =>
    next === target ? [[...path, next]] : path.includes(next) ? [] : bruteForce(calls, [...path, next], target, depth),
  );
}

const cases = fc.integer({ min: 2, max: 11 }).chain((size) => {
  const node = fc.nat(size - 1);
  const calls = fc.array(fc.uniqueArray(node, { maxLength: Math.min(size, 5), size: 'max' }), {
    minLength: size,
    maxLength: size,
  });
  return fc.tuple(calls, node, node, fc.integer({ min: 1, max: 8 }));
});

test.for(
  runningHere([
    ['none', 250],
    ['pyright', 25],
  ]),
)('relation equals a brute-force enumeration (%s)', async ([backend, numRuns], context) => {
  const lsap = await sessionOn(context, backend, programOf([[]]));
  let longest = 0;
  const agrees = async ([calls, source, target, max_depth]) => {
    writeFiles(lsap.root, programOf(calls));
    const params = { source: `f${source}`, target: `f${target}`, max_depth, max_chains: 10_000, format: 'json' };
    const { chains, meta } = await lsap.ask('relation', params);
    const found = chains.map((chain) => chain.map(({ name }) => Number(name.slice(1))));
    expect(found.toSorted()).toEqual(bruteForce(calls, [source], target, max_depth).sort());
    expect(found).toEqual(found.toSorted((a, b) => a.length - b.length));
    expect(meta.complete).toBe(true);
    longest = Math.max(longest, found.length);
  };
  await fc.assert(fc.asyncProperty(cases, agrees), { seed: 5, numRuns });
  expect(longest).toBeGreaterThan(3);
});

test.for(runningHere(['none']))(
  'a dense graph gives its shortest chains, and says that there are more',
  async (backend, context) => {
    const all = Array.from({ length: 40 }, (_, index) => index);
    const lsap = await sessionOn(context, backend, programOf(all.map(() => all)));
    const { chains, meta } = await lsap.ask('relation', { source: 'f0', target: 'f39' });
    expect(chains.map(({ length }) => length)).toEqual([2, ...Array(19).fill(3)]);
    expect(meta).toMatchObject({ complete: false, notes: [expect.stringContaining('Raise max_chains')] });
  },
);

test.for(runningHere(['none']))(
  '"no path" is not complete if the search was cut short, or a call is undecided',
  async (backend, context) => {
    const line = Array.from({ length: 9 }, (_, index) => (index < 8 ? [index + 1] : []));
    const lsap = await sessionOn(context, backend, {
      ...programOf(line),
      'a.py': 'def start(x): x.step()\ndef end(): ...\nclass A:\n    def step(self): end()\n',
    });
    expect(await lsap.ask('relation', { source: 'f0', target: 'f8', max_symbols: 4 })).toMatchObject({
      chains: [],
      meta: { complete: false, notes: [expect.stringContaining('up to 4 calls')] },
    });
    expect(await lsap.ask('relation', { source: 'start', target: 'end' })).toMatchObject({
      chains: [[{ name: 'start' }, { name: 'step', unsure: true }, { name: 'end' }]],
      meta: { complete: false },
    });
  },
);

test.for(runningHere(['none']))(
  'constructors, inner functions and overrides are followed only where control can pass',
  async (backend, context) => {
    const lsap = await sessionOn(
      context,
      backend,
      `
    //- a.py
    def sink(): ...
    class Base:
        def __init__(self): sink()
        def run(self): ...
    class Heir(Base):
        def run(self): sink()
    class Other(Base):
        def again(self): super().run()
    def builds(): Heir()
    def wraps():
        def inner(): sink()
        return inner
    def sibling(other: Other): other.run()
  `,
    );
    const chains = async (source) =>
      (await lsap.ask('relation', { source, target: 'sink' })).chains.map((chain) =>
        chain.map(({ name }) => name).join(' '),
      );
    expect(await Promise.all(['builds', 'wraps', 'sibling', 'again'].map(chains))).toEqual([
      ['builds Heir __init__ sink'],
      ['wraps inner sink'],
      [],
      [],
    ]);
  },
);

test.for(runningHere(['none']))('a diagram is Mermaid in which names stay text', async (backend, context) => {
  const lsap = await sessionOn(context, backend, { 'a.test.ts': "function f() {}\ntest('\"] --> <b>', () => f());\n" });
  const { markdown } = await lsap.ask('callHierarchy', { locate: 'f', diagram: true });
  expect(markdown).toContain('```mermaid\nflowchart LR\n  n0["#34;#93; #45;#45;#62; #60;b#62;"] --> n1["f"]\n```');
  expect((await lsap.ask('relation', { source: 'a.test.ts:2', target: 'f', diagram: true })).markdown).toContain(
    '--> n1["f"]',
  );
});

test.for(runningHere(['none']))('a tight budget cuts the deepest levels first', async (backend, context) => {
  const wide = Array.from({ length: 200 }, (_, index) => (index === 0 ? [] : [index < 4 ? 0 : 1]));
  const lsap = await sessionOn(context, backend, programOf(wide));
  const { markdown, meta } = await lsap.ask('callHierarchy', { locate: 'f0', direction: 'incoming', max_tokens: 200 });
  expect(markdown.match(/^- f\d+/gm).sort()).toEqual(['- f1', '- f2', '- f3']);
  expect(meta.complete).toBe(false);
});
