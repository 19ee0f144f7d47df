import { expect, test } from 'vitest';
import { callsOf } from '../support/callers.js';
import { encodings } from '../support/encodings.js';
import { session } from '../support/session.js';

test.for(Object.keys(encodings))('a tsconfig and an ignore file saved as %s are read', async (name, context) => {
  const lsap = await session(context, {
    'tsconfig.json': encodings[name]('{\n"compilerOptions": { "paths": { "@tax": ["./lib/tax.ts"] } } // é\n}\n'),
    '.gitignore': encodings[name]('old\n# é\nbuilt\n'),
    'lib/tax.ts': 'export function rate() {}\n',
    ...Object.fromEntries(
      ['old', 'built', 'app'].map((folder) => [
        `${folder}/use.ts`,
        `import { rate } from '@tax';\nfunction ${folder}() { rate(); }\n`,
      ]),
    ),
  });
  expect(await callsOf(lsap, 'rate')).toEqual(['app:2']);
});
