// The fast suite parses in its own thread, with the grammars in node_modules. This checks the build's copies and workers.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { sharedFixture } from '../support/fixture.js';
import { writeFiles } from '../support/project.js';

const shared = sharedFixture('none', {});

test.for(fs.readdirSync(new URL('../../grammars', import.meta.url)))(
  'the built binary outlines %s',
  async (language, context) => {
    const { default: cases } = await import(/* @vite-ignore */ new URL(`${language}.js`, import.meta.url).href);
    const lsap = await shared(context);
    writeFiles(`${lsap.root}/${language}`, cases.project);
    const [[file, expected]] = Object.entries(cases.outlines);
    const { items } = await lsap.ask('outline', { path: `${language}/${file}`, recursive: true });
    expect(items.map((item) => `${item.kind} ${item.path.join('.')}`)).toEqual(expected);
  },
);
