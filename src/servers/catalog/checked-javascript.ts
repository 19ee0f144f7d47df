import fs from 'node:fs';
import path from 'node:path';
import { ancestors, statOf } from '../../workspace/paths.js';
import type { SourceFile } from '../../workspace/text/source-file.js';

const MAX_EXTENDS = 10;

/** The value of `checkJs` in a configuration, or in those that it extends by a relative path. */
function checkJsIn(config: string, depth = 0): boolean | undefined {
  const file = [config, `${config}.json`].find((one) => statOf(one)?.isFile());
  if (file === undefined || depth > MAX_EXTENDS) return undefined;
  const text = fs.readFileSync(file, 'utf8').replace(/("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g, '$1');
  const own = /"checkJs"\s*:\s*(\w+)/.exec(text)?.[1];
  if (own !== undefined) return own === 'true';
  const bases = /"extends"\s*:\s*("[^"]*"|\[[^\]]*\])/.exec(text)?.[1]?.match(/(?<=")\.[^"]*/g) ?? [];
  return bases
    .map((base) => checkJsIn(path.resolve(path.dirname(file), base), depth + 1))
    .findLast((value) => value !== undefined);
}

/** TypeScript checks the names and types of JavaScript only on request, and a comment can turn either on or off. */
export function typescriptChecksOnlySyntax({ path: file, text }: SourceFile): boolean {
  const comment = /^\s*\/\/\/?\s*@ts-(no)?check\b/m.exec(text);
  if (comment) return comment[1] !== undefined;
  if (!/\.[cm]?jsx?$/i.test(file)) return false;
  const config = [...ancestors(path.dirname(file))]
    .flatMap((folder) => ['tsconfig.json', 'jsconfig.json'].map((name) => path.join(folder, name)))
    .find(statOf);
  return config === undefined || checkJsIn(config) !== true;
}
