import { expect, test } from 'vitest';
import { fixture } from '../support/fixture.js';
import { hasDjango } from '../support/real-code.js';

test.skipIf(!hasDjango)("a callee is the workspace's own code, not an installed copy of it", async (context) => {
  const lsap = await fixture(context, 'pylsp', {
    'django/__init__.py': '',
    'django/utils/__init__.py': '',
    'django/utils/text.py': 'def slugify(value): ...\n',
    'django/page.py': 'from django.utils.text import slugify\ndef title(): slugify(1)\n',
  });
  const [item] = await lsap.request('textDocument/prepareCallHierarchy', lsap.at('django/page.py', 1, 4));
  const found = await lsap.request('callHierarchy/outgoingCalls', { item });
  expect(found.map(({ to }) => to.uri)).toEqual([lsap.uri('django/utils/text.py')]);
});
