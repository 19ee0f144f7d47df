import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { expectTrueSbom } from '../support/sbom.js';

test("the extension's CycloneDX list covers its own packages and those of the proxy inside it", async () => {
  const components = await expectTrueSbom(
    fileURLToPath(new URL('../../client-extension/dist/extension', import.meta.url)),
  );
  expect(components.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['vscode-languageclient', 'lsap-proxy', 'zod']),
  );
});
