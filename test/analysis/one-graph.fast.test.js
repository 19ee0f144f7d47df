// Every request that lists callers and callees, or overrides, gives the same answer. These run with no server.
import { expect, test } from 'vitest';
import { callProjects, expectCalls } from '../support/call-views.js';
import { session } from '../support/session.js';

test.for(Object.keys(callProjects))('all requests list the same calls in %s', async (language, context) => {
  const { files, calls } = callProjects[language];
  const lsap = await session(context, files);
  for (const [locate, expected] of Object.entries(calls)) await expectCalls(lsap, locate, expected);
});

test("inspect says which base's member a caller names", async (context) => {
  const lsap = await session(context, callProjects.python.files);
  const { markdown } = await lsap.ask('inspect', { locate: 'shop.py:Other.save' });
  expect(markdown).toContain('## Callers: 2\n- shop.py: Base.run 4 (via Base.save)\n');
});

test("a type's callees are those of all its constructors", async (context) => {
  const lsap = await session(context, {
    'A.java': 'class A {\n A() { one(); }\n A(int n) { two(); }\n void one() {}\n void two() {}\n}\n',
  });
  await expectCalls(lsap, 'A.java:1@A', { callers: [], callees: ['A.one', 'A.two'] });
});

async function overridesOf(lsap, locate) {
  const { hierarchy } = await lsap.ask('explore', { locate, include: ['hierarchy'] });
  const lines = (symbols) => symbols.map(({ name_position }) => name_position.line);
  return { above: lines(hierarchy.parents), below: lines(hierarchy.children) };
}

test('an overload with other parameters is no override', async (context) => {
  const lsap = await session(
    context,
    `
    //- A.java
    class Base { void run() {} }
    class Mid extends Base { void run(int times) {} }
    class Sub extends Mid { void run() {} }
    `,
  );
  expect(await overridesOf(lsap, 'A.java:Base.run')).toEqual({ above: [], below: [3] });
  expect(await overridesOf(lsap, 'A.java:Mid.run')).toEqual({ above: [], below: [] });
  expect(await overridesOf(lsap, 'A.java:Sub.run')).toEqual({ above: [1], below: [] });
});

test("a method implements only its own block's trait", async (context) => {
  const lsap = await session(
    context,
    `
    //- lib.rs
    trait Left { fn name(&self); }
    trait Right { fn name(&self); }
    struct Both;
    impl Left for Both { fn name(&self) {} }
    impl Right for Both { fn name(&self) {} }
    `,
  );
  expect(await overridesOf(lsap, 'lib.rs:Left.name')).toEqual({ above: [], below: [4] });
  expect(await overridesOf(lsap, 'lib.rs:5@name')).toEqual({ above: [2], below: [] });
});
