// One suite for every programming language in grammars/. Each language gives its project and the right answers in <name>.js.
import { beforeEach, describe, expect, test } from 'vitest';
import { referenceLines, symbolLines } from '../support/fixture.js';
import { codeGrammars } from '../support/grammars.js';
import { checkLocates } from '../support/locates.js';
import { filesOf } from '../support/project.js';
import { sharedSession } from '../support/session.js';

const REQUIRED_REFERENCES = ['across files', 'shadowing', 'comments and strings'];

for (const language of codeGrammars) {
  const { default: cases } = await import(/* @vite-ignore */ new URL(`${language}.js`, import.meta.url).href);
  const each = (table) => Object.entries(table ?? {});

  describe(language, () => {
    const started = sharedSession(cases.project);
    let lsap;
    beforeEach(async () => void (lsap = await started()));

    test('has the cases that every language needs', () => {
      expect(Object.keys(cases.references)).toEqual(expect.arrayContaining(REQUIRED_REFERENCES));
      for (const table of ['outlines', 'declarations', 'calls', 'tests'])
        expect(each(cases[table]), table).not.toEqual([]);
      expect(cases.implementations, 'give {} for a language without inheritance').toBeDefined();
    });

    test('parses its project without a syntax error', async () => {
      for (const [file, text] of each(filesOf(cases.project))) {
        const published = lsap.next(({ params }) => params?.uri === lsap.uri(file));
        lsap.open(file, text, 'unknown');
        expect((await published).params.diagnostics, file).toEqual([]);
      }
    });

    test.for(each(cases.outlines))('outline of %s', async ([path, expected]) => {
      const { items } = await lsap.ask('outline', { path, recursive: true });
      expect(items.map((item) => `${item.kind} ${item.path.join('.')}`)).toEqual(expected);
    });

    test('every path in an outline locates its symbol', async () => {
      const checked = await Promise.all(Object.keys(filesOf(cases.project)).map((file) => checkLocates(lsap, file)));
      expect(checked.flat().length).toBeGreaterThan(0);
    });

    test.for(each(cases.declarations))('declaration of %s', async ([locate, expected]) => {
      const { info } = await lsap.ask('symbol', { locate });
      const { signature, documentation } = await lsap.ask('inspect', { locate });
      expect({ code: info.code, signature, documentation }).toEqual(expected);
    });

    test.for(each(cases.references))('references: %s', async ([, [locate, expected]]) => {
      expect(referenceLines(await lsap.ask('references', { locate }))).toEqual(expected);
    });

    test.for(each(cases.calls))('calls of %s', async ([locate, expected]) => {
      const { incoming, outgoing } = (await lsap.ask('symbol', { locate })).call_hierarchy;
      const via = (line, index) => (incoming[index].via ? `${line} via ${incoming[index].via}` : line);
      expect({ callers: symbolLines(incoming).map(via), callees: symbolLines(outgoing) }).toEqual(expected);
    });

    test.for(each(cases.implementations))('implementations of %s', async ([locate, expected]) => {
      const { items } = await lsap.ask('references', { locate, mode: 'implementations' });
      expect(symbolLines(items.map(({ symbol, unsure }) => ({ ...symbol, unsure })))).toEqual(expected);
    });

    test.for(each(cases.tests))('tests in %s', async ([path, expected]) => {
      const { items } = await lsap.ask('outline', { path, recursive: true });
      expect(items.filter((item) => item.is_test).map((item) => item.name)).toEqual(expected);
    });
  });
}
