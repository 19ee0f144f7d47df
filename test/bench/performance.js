// Measures lsap beside the alternatives: npm run bench [-- part…]. docs/performance.md has the method.
import os from 'node:os';
import { removeFolder, scratchFolder } from '../support/project.js';

const parts = ['relay', 'cold', 'warm', 'cli', 'index', 'tokens', 'graph', 'large'];
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !parts.includes(name));
if (unknown) throw new Error(`There is no part ${unknown}. Choose from: ${parts.join(', ')}.`);

// Node reads these at every start, which would pad both sides of a ratio.
delete process.env.NODE_EXTRA_CA_CERTS;
const scratch = scratchFolder();
Object.assign(process.env, {
  LSAP_STATE_DIR: `${scratch}/state`,
  LSAP_CACHE_DIR: `${scratch}/cache`,
  XDG_CONFIG_HOME: `${scratch}/config`,
});
console.log(`${os.availableParallelism()} × ${os.cpus()[0].model}, Node ${process.versions.node}\n`);
console.log('| Work | lsap | Beside | Result | Target | |\n|---|---|---|---|---|---|');
try {
  for (const name of asked.length > 0 ? asked : parts) await (await import(`./performance/${name}.js`)).run(scratch);
} finally {
  removeFolder(scratch);
}
