import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { grammarFolders } from '../support/grammars.js';
import { expectTrueSbom } from '../support/sbom.js';

const repository = fileURLToPath(new URL('../..', import.meta.url));

test('the CycloneDX list is valid, and names exactly the packages and grammars that the build holds', async () => {
  const components = await expectTrueSbom(repository);
  const parserOf = (name) => JSON.parse(fs.readFileSync(`${repository}/grammars/${name}/language.json`, 'utf8')).wasm;
  const parsers = new Set(grammarFolders.flatMap((name) => parserOf(name) ?? []));
  expect(components.filter(({ type }) => type === 'file')).toHaveLength(parsers.size + 1);
  expect(components.map(({ name }) => name)).toEqual(expect.arrayContaining(['zod', '@modelcontextprotocol/sdk']));
});
