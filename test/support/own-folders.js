// No test may read or write the state, the cache or the configuration of the user who runs it.
import { afterAll } from 'vitest';
import { removeFolder, scratchFolder } from './project.js';

const folder = scratchFolder();
process.env.LSAP_STATE_DIR = `${folder}/state`;
process.env.LSAP_CACHE_DIR = `${folder}/cache`;
process.env.XDG_CONFIG_HOME = `${folder}/config`;
// Tests of the daemon turn it on themselves, and stop it.
process.env.LSAP_NO_DAEMON = '1';
// Node reads these at every start, which slows each of thousands of processes; no test uses the network.
delete process.env.NODE_EXTRA_CA_CERTS;
afterAll(() => removeFolder(folder));
