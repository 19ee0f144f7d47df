// The fast suite parses in its own thread, with the grammars in node_modules. This checks the build's copies and workers.
import { expect, test } from 'vitest';
import { sharedFixture } from '../support/fixture.js';
import { codeGrammars, documentGrammars } from '../support/grammars.js';
import { writeFiles } from '../support/project.js';
import { documents, entryLine } from './documents.js';

const shared = sharedFixture('none', {});

test.for(codeGrammars)('the built binary outlines %s', async (language, context) => {
  const { default: cases } = await import(/* @vite-ignore */ new URL(`${language}.js`, import.meta.url).href);
  const lsap = await shared(context);
  writeFiles(`${lsap.root}/${language}`, cases.project);
  const [[file, expected]] = Object.entries(cases.outlines);
  const { items } = await lsap.ask('outline', { path: `${language}/${file}`, recursive: true });
  expect(items.map((item) => `${item.kind} ${item.path.join('.')}`)).toEqual(expected);
});

test.for(documentGrammars)('the built binary outlines %s', async (format, context) => {
  const { file, text, outline } = documents[format];
  const lsap = await shared(context);
  writeFiles(lsap.root, { [file]: text });
  expect((await lsap.ask('outline', { path: file, recursive: true })).items.map(entryLine)).toEqual(outline);
});
