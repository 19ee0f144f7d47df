import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const STUBS = fileURLToPath(new URL('../../../node_modules/pyright/dist/typeshed-fallback/stdlib', import.meta.url));

/** A function or a method, or a member that is given as an alias, a callable or a class. */
const CALLABLE = /^\s*(?:(?:async )?def|class) (_?[a-z]\w*)|^\s+(_?[a-z]\w*)(?: = [a-z_]|: .*\b(?:Callable|type)\[)/gim;

// After an update of pyright, run this with --update to write the list anew.
test("the list of Python's standard names agrees with typeshed", async () => {
  const files = fs.readdirSync(STUBS, { recursive: true }).filter((file) => file.endsWith('.pyi'));
  const lines = files.flatMap((file) => [
    `import ${/^\w+/.exec(file)[0]}`,
    ...Array.from(fs.readFileSync(path.join(STUBS, file), 'utf8').matchAll(CALLABLE), (match) => match[1] ?? match[2]),
  ]);
  await expect(`${[...new Set(lines)].sort().join('\n')}\n`).toMatchFileSnapshot(
    '../../../grammars/python/standard-library.txt',
  );
});
