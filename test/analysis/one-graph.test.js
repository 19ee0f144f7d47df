// Every request that lists callers and callees gives the same answer, with real servers.
import { test } from 'vitest';
import { callProjects, expectCalls } from '../support/call-views.js';
import { fixture } from '../support/fixture.js';

test.for([
  ['pylsp', 'python', true],
  ['pyright', 'python', false],
  ['typescript-language-server', 'typescript', false],
])('all requests list the same calls on %s', async ([backend, language, isFilledIn], context) => {
  const { files, calls } = callProjects[language];
  const lsap = await fixture(context, backend, files);
  for (const [locate, expected] of Object.entries(calls)) await expectCalls(lsap, locate, expected, { isFilledIn });
});

test('all requests list the same callers in a language with no grammar', async (context) => {
  const lsap = await fixture(
    context,
    'fortls',
    `
    //- m.f90
    module m
    contains
      subroutine rate()
      end subroutine rate
      subroutine total()
        call rate()
      end subroutine total
    end module m
    `,
  );
  await expectCalls(lsap, 'm.f90:m.rate', { callers: ['m.total'], callees: [] }, { isFilledIn: false });
});

test('a call through a base is found where only the server knows the type', async (context) => {
  const lsap = await fixture(
    context,
    'pylsp',
    `
    //- a.py
    class Base:
        def save(self): ...
    class Sub(Base):
        def save(self): ...
    class Unrelated:
        def save(self): ...
    def through_base(): {'a': Base()}['a'].save()
    def unrelated(): {'a': Unrelated()}['a'].save()
    `,
  );
  await expectCalls(lsap, 'a.py:Sub.save', { callers: ['through_base via Base.save'], callees: [] });
});

test('a read of a property is a call even where only the server knows the type', async (context) => {
  const lsap = await fixture(
    context,
    'pylsp',
    `
    //- a.py
    class Cart:
        @property
        def size(self): return 1
    def first(): return {'a': Cart()}['a'].size
    `,
  );
  await expectCalls(lsap, 'a.py:Cart.size', { callers: ['first'], callees: [] });
  await expectCalls(lsap, 'a.py:first', { callers: [], callees: ['Cart', 'Cart.size'] });
});
