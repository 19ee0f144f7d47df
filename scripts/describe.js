// Writes what is derived from the declarations: specs for the command line, JSON Schemas, and the library's typings.
import { compile } from 'json-schema-to-typescript';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';

export async function describe() {
  const files = await (await import(pathToFileURL(path.resolve('dist/describe.js')).href)).files();
  fs.rmSync('dist/describe.js');
  for (const [name, content] of Object.entries(files)) fs.writeFileSync(`dist/${name}`, JSON.stringify(content));

  fs.mkdirSync('dist/types');
  for (const name of ['index', 'client', 'extend', 'schemas']) {
    const source = fs.readFileSync(`src/library/${name}.ts`, 'utf8');
    const { outputText, diagnostics } = ts.transpileDeclaration(source, { reportDiagnostics: true });
    if (diagnostics.length > 0)
      throw new Error(`${name}.ts: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, ' ')}`);
    fs.writeFileSync(`dist/types/${name}.d.ts`, outputText);
  }

  const $defs = {};
  const objectOf = (properties) => ({
    type: 'object',
    properties,
    required: Object.keys(properties),
    additionalProperties: false,
  });
  const hoisted = ({ $defs: own, ...schema }) => (Object.assign($defs, own), schema);
  const requests = Object.entries(files['schemas.json']).map(([name, { params, result }]) => [
    name,
    objectOf({ params: hoisted(params), result: hoisted(result) }),
  ]);
  const options = { bannerComment: '', format: false, additionalProperties: false, ignoreMinAndMaxItems: true };
  fs.writeFileSync(
    'dist/types/request-types.d.ts',
    await compile({ ...objectOf(Object.fromEntries(requests)), $defs }, 'RequestTypes', options),
  );
}
