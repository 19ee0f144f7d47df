// What the requests say about calls through values, and about the places where lsap loses track of one.
import { expect, test } from 'vitest';
import { checkReferences } from '../support/check.js';
import { session } from '../support/session.js';

const job = `
  //- job.ts
  export function flush() {}
  export function idle() {}
  export class Job {
    run?: () => void;
    start() { this.run?.(); }
  }
  export function setUp(job: Job) {
    job.run = flush;
  }
  export function main(job: Job) { job.start(); }
`;
const names = ({ chains }) => chains.map((chain) => chain.map(({ name }) => name).join(' '));

test('an indirect call says how it arises, and on which line', async (context) => {
  const lsap = await session(context, job);
  const indirect = { how: 'stored in run', file_path: 'job.ts', line: 8 };
  const callers = await lsap.ask('callHierarchy', { locate: 'flush', direction: 'incoming', depth: 1 });
  expect(callers.items_incoming).toMatchObject([{ name: 'start', indirect }]);
  expect(callers.markdown).toContain('- Job.start job.ts:5 (stored in run at job.ts:8)');
  expect((await lsap.ask('inspect', { locate: 'flush' })).call_hierarchy.incoming).toMatchObject([{ indirect }]);
  const { calls } = await lsap.ask('explore', { locate: 'Job.start', include: ['calls'] });
  expect(calls.outgoing).toContainEqual(expect.objectContaining({ name: 'flush', indirect }));
});

test('a path leads through a field, and the lack of one is proved', async (context) => {
  const lsap = await session(context, job);
  const found = await lsap.ask('relation', { source: 'main', target: 'flush' });
  expect([names(found), found.meta.complete]).toEqual([['main start flush'], true]);
  const none = await lsap.ask('relation', { source: 'main', target: 'idle' });
  expect([names(none), none.meta.complete]).toEqual([[], true]);
});

test('a path leads through an anonymous function', async (context) => {
  const lsap = await session(context, {
    'a.py':
      'def flush(): pass\nHOOKS = []\ndef set_up(): HOOKS.append(lambda: flush())\ndef main():\n    for hook in HOOKS: hook()\n',
  });
  expect(names(await lsap.ask('relation', { source: 'main', target: 'flush' }))).toEqual(['main (anonymous) flush']);
});

test('a function that escapes leaves its callers and paths incomplete, and the place is named', async (context) => {
  const lsap = await session(context, {
    'a.py':
      'def flush(): pass\ndef set_up(target, key):\n    setattr(target, key, flush)\ndef main(job, key):\n    getattr(job, key)()\n',
  });
  const { meta } = await lsap.ask('callHierarchy', { locate: 'flush', direction: 'incoming' });
  expect(meta).toMatchObject({ complete: false, notes: [expect.stringContaining('loses track of it at a.py:3')] });
  const path = await lsap.ask('relation', { source: 'main', target: 'flush' });
  expect([path.chains, path.meta.complete]).toEqual([[], false]);
});

test('a search that runs out of steps is incomplete', async (context) => {
  const chain = Array.from({ length: 40 }, (_, index) => `v${index + 1} = v${index}\n`).join('');
  const files = { 'a.py': `def v0(): pass\n${chain}def main(): v40()\n` };
  const ask = async (lsap) => {
    const { items_incoming, meta } = await lsap.ask('callHierarchy', { locate: 'v0', direction: 'incoming', depth: 1 });
    return [items_incoming.map(({ name }) => name), meta.complete];
  };
  expect(await ask(await session(context, files))).toEqual([['main'], true]);
  const limited = await session(context, { ...files, '.lsap.toml': '[limits]\nflow_steps = 20\n' });
  expect(await ask(limited)).toEqual([[], false]);
});

test('a slice keeps the functions of its list', async (context) => {
  const lsap = await session(context, { 'a.py': 'def a(): pass\ndef main(): [None, a][1:][0]()\n' });
  const { items_incoming } = await lsap.ask('callHierarchy', { locate: 'a.py:a', direction: 'incoming' });
  expect(items_incoming.map(({ name }) => name)).toEqual(['main']);
});

test('a reference is decided by the values of its receiver, unless they disagree or may come from outside', (context) =>
  checkReferences(
    context,
    `
    //- a.py
    class Cart:
        def total(self): pass
    #       ^ target
    class Bill:
        def total(self): pass
    def show(cart): cart.total()
    #                    ^ use
    def either(one): one.total()
    #                    ^ unsure
    def public(bill): bill.total()
    #                      ^ unsure
    def main():
        show(Cart()); either(Cart()); either(Bill()); public(Bill())
        for bill in [Bill()]: bill.total()
    `,
  ));

test("a method whose name is called only on another class's values is unused", async (context) => {
  const lsap = await session(context, {
    'a.py':
      'class _Cart:\n    def _total(self): pass\nclass _Bill:\n    def _total(self): pass\n_Cart()\nfor bill in [_Bill()]: bill._total()\n',
  });
  expect((await lsap.ask('unused', {})).items.map(({ path }) => path.join('.'))).toEqual(['_Cart._total']);
});

test.for(['js', 'ts'])('a default export is followed through `default` in a list of names (%s)', (extension, context) =>
  checkReferences(
    context,
    `
    //- tax.${extension}
    function rate() {}
    //       ^ target
    export { rate as default };
    //       ^ use
    //- index.${extension}
    export { default } from './tax';
    //- cart.${extension}
    import { default as levy } from './index';
    //                  ^ use
    const a = levy();
    //        ^ use
    `,
  ),
);

test('a call of a method that only a type checker sees is a use of the inherited one', (context) =>
  checkReferences(
    context,
    `
    //- a.py
    class Base:
        def total(self): pass
    #       ^ target
    class Cart(Base):
        if TYPE_CHECKING:
            def total(self) -> int: ...
    #           ^ use
    def show(cart): cart.total()
    #                    ^ use
    show(Cart())
    `,
  ));

test('the callers of a constant include those of the wrapped function that it holds', async (context) => {
  const lsap = await session(context, {
    'package.json': '{ "dependencies": { "debounce": "1" } }',
    'a.js':
      "import debounce from 'debounce';\nconst save = debounce(() => {});\nfunction run(task) { task(); }\nrun(save);\n",
  });
  const { items_incoming } = await lsap.ask('callHierarchy', { locate: 'save', direction: 'incoming', depth: 1 });
  expect(items_incoming).toMatchObject([{ name: 'run', indirect: { how: 'through save' } }]);
});

const callers = async (lsap, locate) => {
  const { items_incoming, meta } = await lsap.ask('callHierarchy', { locate, direction: 'incoming', depth: 1 });
  return [
    ...items_incoming.map(({ name, unsure }) => name + (unsure ? '?' : '')),
    ...(meta.complete ? [] : ['incomplete']),
  ];
};

test.for([
  [
    'a module with a computed key',
    { 'a.ts': 'export function work() {}', 'b.ts': "import * as all from './a';\nfunction run(key) { all[key](); }" },
    ['run?', 'incomplete'],
  ],
  ['globals()', { 'a.py': 'def work(): pass\ndef run(key): globals()[key]()\n' }, ['incomplete']],
  [
    'a map from pairs',
    { 'a.ts': "function work() {}\nconst all = new Map([['w', work]]);\nfunction run() { all.get('w')!(); }" },
    ['run'],
  ],
  [
    'the entries of a map',
    {
      'a.ts':
        "function work() {}\nconst all = new Map();\nall.set('w', work);\nfunction run() { for (const [, f] of all) f(); }",
    },
    ['run'],
  ],
  [
    'a filled defaultdict',
    {
      'a.py': 'def work(): pass\nALL = defaultdict(list, {None: [work]})\ndef run(key):\n    for f in ALL[key]: f()\n',
    },
    ['run'],
  ],
  [
    'a choice of functions',
    { 'a.ts': 'const work = x ? () => {} : () => {};\nconst all = { work };\nfunction run() { all.work(); }' },
    ['run'],
  ],
  [
    'a patched module',
    { 'conf.py': 'def hook(): pass\ndef run(): hook()\n', 'a.py': 'import conf\ndef work(): pass\nconf.hook = work\n' },
    ['run'],
  ],
  [
    'a copy by a computed key',
    {
      'a.js':
        'class C { work() {} copy(key, into) { into[key] = this[key]; } }\nexport function run(k) { const o = {}; new C().copy(k, o); o[k](); }',
    },
    ['run?', 'incomplete'],
  ],
  [
    'an unpacked getter',
    { 'a.ts': 'class C { get work() { return 1; } }\nfunction run(c: C) { const { work } = c; }' },
    ['run'],
  ],
])('a function is not lost in %s', async ([, files, expected], context) => {
  expect(await callers(await session(context, files), 'work')).toEqual(expected);
});

test.for([
  [
    'a patched method',
    'a.py',
    'class M:\n    def go(self): pass\ndef work(self): pass\nM.go = work\ndef run(): M().go()\n',
  ],
  ['an initialiser', 'a.ts', 'function work() {}\nclass F { x = work(); }\nfunction run() { return new F(); }'],
  ['__post_init__', 'a.py', 'def work(): pass\nclass D:\n    def __post_init__(self): work()\ndef run(): D()\n'],
  [
    'async with',
    'a.py',
    'def work(): pass\nclass A:\n    async def __aenter__(self): work()\nasync def run():\n    async with A(): pass\n',
  ],
])('a path leads through %s', async ([, file, text], context) => {
  const lsap = await session(context, { [file]: text });
  expect((await lsap.ask('relation', { source: 'run', target: 'work' })).chains).toHaveLength(1);
});

test.for([
  [
    'a conversion',
    'a.ts',
    'function work() {}\nclass X { toString() { work(); } }\nfunction run() { return `${new X()}`; }',
  ],
  [
    'a sort',
    'a.py',
    'def work(): pass\nclass X:\n    def __lt__(self, other): work()\ndef run(): sorted([X(), X()])\n',
  ],
  ['a property', 'a.py', 'def work(self): pass\nclass X:\n    size = property(work)\ndef run(): return X().size\n'],
  [
    'the list of subclasses',
    'a.py',
    'def work(): pass\nclass B: pass\nclass X(B):\n    def __init__(self): work()\ndef run(): [c() for c in B.__subclasses__()]\n',
  ],
])('the lack of a path is not proved where the runtime makes a call for %s', async ([, file, text], context) => {
  const lsap = await session(context, { [file]: text });
  const { chains, meta } = await lsap.ask('relation', { source: 'run', target: 'work' });
  expect(chains.length === 0 && meta.complete).toBe(false);
});

test('a path leads through a wrapped default export', async (context) => {
  const lsap = await session(context, {
    'package.json': '{ "dependencies": { "react": "1" } }',
    'a.tsx': "import { memo } from 'react';\nfunction work() {}\nexport default memo(function Row() { work(); });",
    'b.tsx': "import Row from './a';\nfunction App() { return <Row />; }",
  });
  expect(names(await lsap.ask('relation', { source: 'App', target: 'work' }))).toContain('App Row work');
});

test.for([
  ['a name', '    def run(self):\n        for name in self.hooks: getattr(self, name)()\n'],
  ['a function', '    def run(self):\n        for hook in self.hooks: hook()\n'],
])('the callees are incomplete if no value is found for %s that is called', async ([, run], context) => {
  const lsap = await session(context, {
    'a.py':
      'class Meta(type):\n    def __init__(cls, *args): cls.hooks = find(cls)\n' +
      `class Schema(metaclass=Meta):\n    hooks = []\n    def check(self): pass\n${run}`,
  });
  const { meta } = await lsap.ask('callHierarchy', { locate: 'Schema.run', direction: 'outgoing' });
  expect(meta.complete).toBe(false);
});

const callees = async (lsap, locate) => {
  const { items_outgoing } = await lsap.ask('callHierarchy', { locate, direction: 'outgoing', depth: 1 });
  return items_outgoing.map(({ name, unsure }) => name + (unsure ? '?' : ''));
};

test('the callees include the methods that Python runs for a statement or a built-in function', async (context) => {
  const cases = {
    __getattr__: 'x.absent',
    __setattr__: 'x.absent = 1',
    __delitem__: 'del x[1]',
    __iter__: 'a, b = x',
    __aiter__: 'async for a in x: pass',
    __await__: 'await x',
    __bool__: 'x and 1',
    __eq__: '[].count(x)',
    __abs__: 'abs(x)',
    __get__: 'x.field',
  };
  const names = Object.keys(cases);
  const methods = names.filter((name) => name !== '__get__').map((name) => `    def ${name}(self, *rest): pass\n`);
  const users = names.map((name) => `async def use${name}(x: X):\n    ${cases[name]}\n`);
  const lsap = await session(context, {
    'a.py': `class Field:\n    def __get__(self, *rest): pass\nclass X:\n    field = Field()\n${[...methods, ...users].join('')}`,
  });
  for (const name of names) expect(await callees(lsap, `use${name}`)).toEqual([name]);
});

test('a property that a helper installs is called where it is read', async (context) => {
  const lsap = await session(context, {
    'a.js':
      'const request = {};\nfunction define(on, key, get) { Object.defineProperty(on, key, { get }); }\n' +
      "function host() {}\nfunction port() {}\ndefine(request, 'name', host);\ndefine(request, 'number', port);\n" +
      'function run() { return request.name; }\nfunction other() { return { name: 1 }.name; }\n',
  });
  expect([await callees(lsap, 'run'), await callees(lsap, 'other')]).toEqual([['host'], []]);
  expect(await callers(lsap, 'host')).toEqual(['run', 'incomplete']);
});

test('the callees of a field are those of the functions that are written into it', async (context) => {
  const lsap = await session(context, {
    'a.js':
      'function work() {}\nclass Job {\n  constructor() { this.run = null; }\n  setUp() { this.run = () => work(); }\n}\n',
  });
  expect(await callees(lsap, 'Job.run')).toEqual(['work']);
});

test('a call on an unknown value may run a method, its overrides, or that of the class which it is named after', async (context) => {
  const classes = ['A', 'B', 'C', 'D'].map((name) => `class ${name}(Node):\n    def fold(self): pass\n`).join('');
  const lsap = await session(context, {
    'a.py': `class Node:\n    def fold(self): pass\n${classes}def run(x): x.fold()\n`,
    'b.py': ['Cart', 'Bill', 'Tax', 'Fee'].map((name) => `class ${name}:\n    def total(self): pass\n`).join(''),
    'c.py': 'def pay(bill): bill.total()\ndef show(x): x.total()\n',
  });
  expect(await callees(lsap, 'run')).toEqual(Array(5).fill('fold?'));
  expect([await callees(lsap, 'pay'), await callees(lsap, 'show')]).toEqual([['total?'], []]);
});

test('a function without a name is listed under the key that it is written into', async (context) => {
  const lsap = await session(context, {
    'a.js': "function run(table, key) { table[key](); }\nrun({ 'text/html': () => {} }, 'text/html');\n",
  });
  const { items_outgoing } = await lsap.ask('callHierarchy', { locate: 'run', direction: 'outgoing', depth: 2 });
  expect(items_outgoing).toMatchObject([{ name: 'text/html', file_path: 'a.js' }]);
});
