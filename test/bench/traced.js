// Compares lsap's callers, callees and selected tests with what a project's test suite really runs.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { Client, LSAP } from '../support/client.js';
import { removeFolder, scratchFolder } from '../support/project.js';
import { backendArguments, serverCommand, testedServers } from '../support/servers.js';
import { scoreCalls } from './traced/calls.js';
import { scoreImpact } from './traced/impact.js';
import { record, TRACE_VERSION } from './traced/record.js';
import { Symbols } from './traced/symbols.js';

const USAGE = `Usage: node test/bench/traced.js record FOLDER TRACE --run COMMAND
       node test/bench/traced.js score FOLDER TRACE [options]

record runs the shell command in FOLDER, and writes what its tests executed to the file TRACE.
The command must use pytest, mocha or node:test.

score compares lsap's answers with TRACE:
  --only calls|impact   Measure only callHierarchy, or only impact.
  --direction WHICH     Ask callHierarchy only for incoming, or only for outgoing calls.
  --functions N         Draw this many of the functions that ran, outside test files (100).
  --glob GLOB           Draw functions only from these files.
  --seed N              Draw other functions (1).
  --server NAME         none (the default), ${testedServers.join(', ')}
  --lsap FILE           Ask another build's dist/lsap.js.
  --verbose             Also print each call and test that an answer lacks.
  --sample-callers N    Also print this many sure callers that the trace does not confirm.`;

const text = (fallback) => ({ type: 'string', ...(fallback && { default: fallback }) });

function readArguments() {
  const { values: options, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      run: text(),
      only: text(),
      direction: text(),
      functions: text('100'),
      glob: text(),
      seed: text('1'),
      server: text('none'),
      lsap: text(LSAP[1]),
      verbose: { type: 'boolean' },
      'sample-callers': text('0'),
    },
  });
  const [step, folder, file] = positionals;
  const isValid =
    positionals.length === 3 &&
    step === (options.run ? 'record' : 'score') &&
    [undefined, 'calls', 'impact'].includes(options.only) &&
    [undefined, 'incoming', 'outgoing'].includes(options.direction) &&
    ['none', ...testedServers].includes(options.server) &&
    /^[1-9]\d*$/.test(options.functions) &&
    /^\d+$/.test(options['sample-callers']);
  if (!isValid) throw new Error(USAGE);
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`${folder} is not a folder.`);
  if (options.server !== 'none' && !serverCommand(options.server))
    throw new Error(`${options.server} is not installed.`);
  return { step, root: fs.realpathSync(folder), file, options };
}

async function score(root, trace, scratch, options) {
  if (trace.version !== TRACE_VERSION) throw new Error('The trace has another format. Record it again.');
  const env = {
    LSAP_STATE_DIR: path.join(scratch, 'state'),
    LSAP_CACHE_DIR: path.join(scratch, 'cache'),
    XDG_CONFIG_HOME: path.join(scratch, 'config'),
  };
  // Both of TypeScript's servers would otherwise run npm to get typings.
  const initializationOptions = {
    disableAutomaticTypingAcquisition: true,
    userPreferences: { disableAutomaticTypeAcquisition: true },
  };
  const command = [process.execPath, path.resolve(options.lsap), ...backendArguments(options.server)];
  const lsap = new Client(command, { cwd: root, env });
  lsap.keepsMessages = false;
  try {
    await lsap.initialize({}, { initializationOptions });
    const symbols = await Symbols.read(lsap, trace);
    const sample = symbols.draw(options);
    if (sample.length === 0) throw new Error('No function that ran is left to draw.');
    console.log(`${path.basename(root)}, server ${options.server}, seed ${options.seed}: ${sample.length} functions`);
    console.log(symbols.summary());
    if (options.only !== 'impact') await scoreCalls(lsap, trace, symbols, sample, options);
    if (options.only !== 'calls') await scoreImpact(lsap, trace, symbols, sample, options);
  } finally {
    await lsap.stop();
  }
}

const scratch = scratchFolder();
try {
  const { step, root, file, options } = readArguments();
  if (step === 'score') await score(root, JSON.parse(fs.readFileSync(file, 'utf8')), scratch, options);
  else {
    const trace = record(root, options.run, scratch);
    fs.writeFileSync(file, JSON.stringify(trace));
    const counts = ['functions', 'calls', 'tests'].map((key) => `${trace[key].length} ${key}`);
    console.log(`Recorded ${counts.join(', ')}. The command ended with ${trace.status}.`);
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
} finally {
  removeFolder(scratch);
}
