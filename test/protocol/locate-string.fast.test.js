import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseLocate } from '../../src/protocol/locate-string.ts';
import { holds, pieces } from '../support/properties.js';

test('a locate written as a string parses back to its parts', () => {
  const path = fc
    .tuple(fc.constantFrom('', 'C:\\', '/', '@scope/'), pieces('a', '/', '@', ':', ' ', '1', 'é'))
    .map(([start, parts]) => `${start}x${parts.join('')}.py`);
  const line = fc.integer({ min: 1, max: 9999 });
  const scope = fc.oneof(
    fc.constant(['', undefined]),
    line.map((n) => [`:${n}`, { line: n }]),
    fc.tuple(line, line).map(([n, m]) => [`:${n}:${m}`, { line: n, character: m }]),
    fc.tuple(line, line, fc.constantFrom(',', '-')).map(([n, m, mark]) => [`:${n}${mark}${m}`, { line: [n, m] }]),
    fc
      .tuple(
        fc.array(fc.stringMatching(/^[a-z_][a-z\d]{0,6}(\[\d\])?$/), { minLength: 1 }),
        fc.constantFrom('.', '/', '::'),
      )
      .map(([names, mark]) => [`:${names.join(mark)}`, { symbol_path: names }]),
  );
  const find = pieces('a', '@', ':', '<|>', ' ', '.py', '1').map((parts) => parts.join(''));
  holds(path, scope, find, (file_path, [written, parsed], text) => {
    const files = { exists: (name) => name === file_path, hasSourceExtension: (name) => name.endsWith('.py') };
    const locate = parseLocate(`${file_path}${written}${text && `@${text}`}`, files);
    expect(locate).toEqual({ file_path, scope: parsed, find: text || undefined });
  });
});
