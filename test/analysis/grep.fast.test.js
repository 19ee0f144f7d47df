import { expect, test } from 'vitest';
import { failing } from '../support/changes.js';
import { session } from '../support/session.js';

test('grep refuses a bad or runaway expression, and the session lives on', async (context) => {
  const lsap = await session(context, { 'a.txt': `${'a'.repeat(60)}!\n(\n` });
  expect((await lsap.failure('grep', { pattern: '(', regex: true })).code).toBe(-32602);
  expect(await lsap.failure('grep', { pattern: '^(a+)+$', regex: true })).toMatchObject(failing('too_large'));
  expect((await lsap.ask('grep', { pattern: '(' })).items).toMatchObject([{ code: '(', symbol: null }]);
});
