// Files that are known by something other than their extension.
import { expect, test } from 'vitest';
import { session } from '../support/session.js';

const SAMPLES = {
  shell: 'total() { :; }',
  ruby: 'def total; end',
  lua: 'function total() end',
  php: '<?php function total() {}',
  kotlin: 'fun total() {}',
  java: 'class total extends Base {}',
  csharp: 'struct total {}',
};

const namesIn = async (lsap, path) => (await lsap.ask('outline', { path })).items.map(({ name }) => name);

test('recognises files by their names and first lines', async (context) => {
  const files = {
    Rakefile: SAMPLES.ruby,
    'config.ru': SAMPLES.ruby,
    '.bashrc': SAMPLES.shell,
    PKGBUILD: SAMPLES.shell,
    '.luacheckrc': SAMPLES.lua,
    'build.gradle.kts': SAMPLES.kotlin,
    'bin/posix': `#!/bin/sh -e\n${SAMPLES.shell}`,
    'bin/gem': `#!/usr/bin/env ruby3.1\n${SAMPLES.ruby}`,
    'bin/rock': `#!/usr/bin/lua5.4\n${SAMPLES.lua}`,
    'bin/console': `#!/usr/bin/env php\n${SAMPLES.php}`,
  };
  const lsap = await session(context, files);
  for (const path of Object.keys(files)) expect(await namesIn(lsap, path), path).toEqual(['total']);
});

test("recognises files by the editor's language id", async (context) => {
  const { shell, ...others } = SAMPLES;
  const byId = { ...others, shellscript: shell, sh: shell, cs: SAMPLES.csharp };
  const lsap = await session(context, {});
  for (const [id, text] of Object.entries(byId)) {
    lsap.open(`${id}.txt`, text, id);
    expect(await namesIn(lsap, `${id}.txt`), id).toEqual(['total']);
  }
});
