import { describe, expect, test } from 'vitest';
import { need } from '../support/servers.js';
import { useRecords } from './records.js';
import { recorded, TODAY } from './release.js';

describe.for(recorded('records'))('what release %s stored', ([, records]) => {
  test.for(Object.keys(records))('its %s still works', async (name, context) => {
    need(context, 'Linux', process.platform === 'linux');
    await useRecords(TODAY, name, records[name]);
  });

  test.for(['journal', 'trust'])('its %s is what makes that test pass', async (name, context) => {
    need(context, 'Linux', process.platform === 'linux');
    const files = Object.entries(records[name].files).filter(([file]) => !file.startsWith('state/'));
    const attempt = useRecords(TODAY, name, { ...records[name], files: Object.fromEntries(files) });
    await expect(attempt).rejects.toMatchObject({ code: 'ERR_ASSERTION' });
  });
});
