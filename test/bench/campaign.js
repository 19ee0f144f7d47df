// Lets a repository's own check judge lsap's changes. docs/accuracy.md has the method and the figures.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { Client, LSAP } from '../support/client.js';
import { removeFolder, scratchFolder } from '../support/project.js';
import { backendArguments, serverCommand, testedServers } from '../support/servers.js';
import { measureChanges, renamesAndDeletions } from './campaign/changes.js';
import { drawMoves } from './campaign/moves.js';
import { measureReferences } from './campaign/references.js';
import { drawSymbols } from './campaign/sample.js';
import { drawRemovals, drawSignatureChanges } from './campaign/signatures.js';

/** Each draws the changes of one kind, from a session without a server. */
const samplers = {
  renames: async (lsap, options) =>
    renamesAndDeletions(await drawSymbols(lsap, ['top level', 'member', 'local'], options)),
  moves: drawMoves,
  signatures: drawSignatureChanges,
  removals: drawRemovals,
};

/** lsap keeps 50 changes for undo, and each undo is one of them. */
const MOST_TOGETHER = 25;

const USAGE = `Usage: node test/bench/campaign.js FOLDER (--check COMMAND | --references) [options]
  --check COMMAND  Change a copy of FOLDER, and run this shell command there after each change.
  --changes KIND   ${Object.keys(samplers).join(', ')}; the first is the default.
  --together N     Run the check once for up to N changes, and for each half if it fails (1). N is at most ${MOST_TOGETHER}.
  --references     Only measure how many answers to references are complete.
  --server NAME    none (the default), ${testedServers.join(', ')}
  --glob GLOB      Draw symbols only from these files.
  --symbols N      Draw this many symbols, or moves (30).
  --seed N         Draw other symbols (1).
  --verbose        Also print each refusal, and each incomplete answer.`;

function fail(message) {
  console.error(message);
  process.exit(2);
}

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    check: { type: 'string' },
    changes: { type: 'string', default: 'renames' },
    together: { type: 'string', default: '1' },
    references: { type: 'boolean' },
    server: { type: 'string', default: 'none' },
    glob: { type: 'string' },
    symbols: { type: 'string', default: '30' },
    seed: { type: 'string', default: '1' },
    verbose: { type: 'boolean' },
  },
});
const { server, check } = options;
const hasCounts = [options.symbols, options.together].every((count) => /^[1-9]\d*$/.test(count));
if (positionals.length !== 1 || !check === !options.references || !hasCounts) fail(USAGE);
if (Number(options.together) > MOST_TOGETHER) fail(USAGE);
if (!fs.statSync(positionals[0], { throwIfNoEntry: false })?.isDirectory()) fail(`${positionals[0]} is not a folder.`);
if (!Object.hasOwn(samplers, options.changes)) fail(USAGE);
if (server !== 'none' && !testedServers.includes(server)) fail(USAGE);
if (server !== 'none' && !serverCommand(server)) fail(`${server} is not installed.`);

const source = fs.realpathSync(positionals[0]);
const scratch = scratchFolder();
const root = path.join(scratch, 'copy', path.basename(source));
const env = {
  LSAP_STATE_DIR: path.join(scratch, 'state'),
  LSAP_CACHE_DIR: path.join(scratch, 'cache'),
  XDG_CONFIG_HOME: path.join(scratch, 'config'),
  // Servers would otherwise download the dependencies that are missing.
  GOPROXY: 'off',
  CARGO_NET_OFFLINE: 'true',
  npm_config_offline: 'true',
};

/** Both of TypeScript's servers would otherwise run npm to get typings. */
const initializationOptions = {
  disableAutomaticTypingAcquisition: true,
  userPreferences: { disableAutomaticTypeAcquisition: true },
};

// An interruption ends lsap and the check, so that the copy is removed as after any other failure.
const interruption = new AbortController();
const { signal } = interruption;
for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => interruption.abort());

async function withSession(backend, use) {
  signal.throwIfAborted();
  const lsap = new Client([...LSAP, ...backendArguments(backend)], { cwd: root, env });
  lsap.keepsMessages = false;
  signal.addEventListener('abort', () => void lsap.stop());
  try {
    await lsap.initialize({}, { initializationOptions });
    return await use(lsap);
  } finally {
    await lsap.stop();
  }
}

try {
  // A relative link must lead into the copy, and not back into the original.
  fs.cpSync(source, root, { recursive: true, verbatimSymlinks: true });
  // The sample comes from a session of its own, so that it is the same with every server.
  const sample = await withSession('none', (lsap) =>
    check ? samplers[options.changes](lsap, options) : drawSymbols(lsap, ['top level', 'member'], options),
  );
  if (sample.length === 0) throw new Error(`lsap finds no symbol in ${source}.`);
  const measure = check ? measureChanges : measureReferences;
  const faults = await withSession(server, (lsap) =>
    measure(lsap, sample, [path.basename(source), server], { ...options, signal }),
  );
  if (faults > 0) process.exitCode = 1;
} catch (error) {
  console.error(signal.aborted ? 'The campaign was interrupted.' : error.message);
  process.exitCode = 2;
} finally {
  removeFolder(scratch);
}
