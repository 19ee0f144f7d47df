import { expect, test } from 'vitest';
import { adjustableLimits } from '../../src/base/limits.ts';
import { session } from '../support/session.js';

// This is why an untrusted project may set limits.
test('an answer that a lowered limit changes does not say that it is complete', async (context) => {
  const files = {
    'tax.py': 'def rate(): ...\n',
    'gen/use.py': 'from tax import rate\ndef total(): return rate()\ndef main(): return total()\n',
  };
  const questions = [
    ['references', { locate: 'tax.py:rate' }],
    ['grep', { pattern: 'rate' }],
    ['callHierarchy', { locate: 'tax.py:rate', direction: 'incoming', depth: 3 }],
    ['relation', { source: 'gen/use.py:main', target: 'tax.py:rate' }],
    ['impact', { locate: 'tax.py:rate' }],
  ];
  const answersWith = async (config) => {
    const lsap = await session(context, { ...files, '.lsap.toml': config });
    const replies = questions.map(([name, params]) => lsap.reply(`lsap/${name}`, params));
    const answers = (await Promise.all(replies)).map(({ result }) => result?.meta.complete && result.markdown);
    await lsap.stop();
    return answers;
  };
  const whole = await answersWith('');
  expect(whole).toEqual(questions.map(() => expect.any(String)));
  for (const key of Object.keys(adjustableLimits)) {
    const answers = await answersWith(`limits.${key} = 1`);
    expect(
      answers.map((answer, index) => answer || whole[index]),
      key,
    ).toEqual(whole);
  }
});
