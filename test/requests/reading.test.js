import { expect, test } from 'vitest';
import { fixture, referenceLines, symbolLines } from '../support/fixture.js';

test('a server for a language without a grammar answers alone', async (context) => {
  const lsap = await fixture(
    context,
    'fortls',
    `
    //- tax.f90
    module tax
    contains
      real function rate(x)
        real :: x
        rate = x
      end function rate
    end module tax
    //- shop.f90
    program shop
      use tax
      ! the rate
      print *, rate(1.0)
    end program shop
    `,
  );
  const outline = await lsap.ask('outline', { path: 'tax.f90', recursive: true });
  expect(symbolLines(outline.items)).toEqual(['tax.f90 tax', 'tax.f90 tax.rate']);
  const uses = await lsap.ask('references', { locate: 'shop.f90:4@rate', glob: 'shop.f90' });
  expect(referenceLines(uses)).toEqual(['shop.f90:4 call']);
});

test('a link in a comment is no example, though the server lists it', async (context) => {
  const lsap = await fixture(context, 'typescript-language-server', {
    'tsconfig.json': '{}',
    'a.ts': 'export function rate() {}\n/** Like {@link rate}. */\nexport function total() {\n  rate();\n}\n',
  });
  expect(referenceLines(await lsap.ask('references', { locate: 'a.ts:rate' }))).toContain('a.ts:2 read');
  const { examples, markdown } = await lsap.ask('inspect', { locate: 'a.ts:rate' });
  expect(examples.map(({ call_pattern }) => call_pattern)).toEqual(['rate()']);
  expect(markdown).toContain('Examples: 1 of 1 use');
});

test('a name in quotes is an example only after the uses in code', async (context) => {
  const lsap = await fixture(context, 'pyright', {
    'a.py': "__all__ = ['rate']\ndef rate(): pass\n",
    'b.py': 'from a import rate\nlow = rate()\nhigh = rate()\n',
  });
  const { examples } = await lsap.ask('inspect', { locate: 'a.py:rate', context_lines: 0 });
  expect(examples.map(({ code }) => code)).toEqual(['low = rate()', 'high = rate()', "__all__ = ['rate']"]);
});
