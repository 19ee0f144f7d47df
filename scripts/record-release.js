// Records a release for test/compatibility: its public surface, and the records that it stores for its users.
// Usage: node scripts/record-release.js <folder>, where the folder is a checkout of the release after its build.
import fs from 'node:fs';
import { scenarios, useRecords, writeRecords } from '../test/compatibility/records.js';
import { readJson, RELEASES } from '../test/compatibility/release.js';
import { surfaceOf } from '../test/compatibility/surface.js';
import { typingsOf, withoutRequestTypes } from '../test/compatibility/typings.js';
import { removeFolder, scratchFolder } from '../test/support/project.js';

if (!fs.existsSync(`${process.argv[2]}/dist/lsap.js`)) {
  console.error('Usage: node scripts/record-release.js <folder of a built release>');
  process.exit(2);
}
const folder = fs.realpathSync(process.argv[2]);
const target = `${RELEASES}/${readJson(`${folder}/package.json`).version}`;
if (fs.existsSync(target)) {
  console.error(`${target} already records this version. Give the new release a version of its own.`);
  process.exit(2);
}

// The release must see neither the settings nor the state of whoever records it.
const home = scratchFolder();
process.on('exit', () => removeFolder(home));
for (const name of Object.keys(process.env)) if (/^(LSAP|XDG)_/.test(name)) delete process.env[name];
Object.assign(process.env, {
  LSAP_STATE_DIR: `${home}/state`,
  LSAP_CACHE_DIR: `${home}/cache`,
  XDG_CONFIG_HOME: `${home}/config`,
  LSAP_NO_DAEMON: '1',
});

/** JSON with a line for each value at this depth, which keeps the file short and its lines searchable. */
function format(value, depth, indent = '') {
  if (depth === 0 || typeof value !== 'object' || Array.isArray(value)) return JSON.stringify(value);
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  const lines = fields.map(
    ([key, field]) => `${indent}  ${JSON.stringify(key)}: ${format(field, depth - 1, `${indent}  `)}`,
  );
  return `{\n${lines.join(',\n')}\n${indent}}`;
}

const records = {};
for (const name of Object.keys(scenarios)) {
  records[name] = await writeRecords(folder, name);
  // If the release cannot use its own records, the scenario is wrong.
  await useRecords(folder, name, records[name]);
}
const surface = { ...(await surfaceOf(folder)), typings: withoutRequestTypes(typingsOf(folder)) };

fs.mkdirSync(target, { recursive: true });
fs.writeFileSync(`${target}/records.json`, `${format(records, 3)}\n`);
fs.writeFileSync(`${target}/surface.json`, `${format(surface, 2)}\n`);
console.log(`Wrote ${target}`);
