import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { counted, printTable, titleOf } from './report.js';

const SHOWN_LINES = 8;
const INTERNAL_ERROR = -32603;
/** Servers write in these while they run, and lsap changes nothing there. */
const UNCOMPARED = ['.git', 'node_modules', 'target'];

/** The bytes of each file below a folder. */
function filesBelow(folder, files = new Map()) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory() && !UNCOMPARED.includes(entry.name)) filesBelow(file, files);
    if (entry.isFile()) files.set(file, fs.readFileSync(file, 'latin1'));
  }
  return files;
}

const differing = (a, b) => [...new Set([...a.keys(), ...b.keys()])].filter((file) => a.get(file) !== b.get(file));

/** The check's output if it fails. A change can make tests loop for ever, so with `limit` it is ended after that time. */
async function failureOf(check, cwd, interruption, limit) {
  interruption.throwIfAborted();
  const child = spawn(check, { cwd, shell: true, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const end = () => process.kill(-child.pid, 'SIGKILL');
  const timer = limit && setTimeout(end, limit);
  interruption.addEventListener('abort', end);
  const [status, signal] = await once(child, 'close');
  clearTimeout(timer);
  interruption.removeEventListener('abort', end);
  interruption.throwIfAborted();
  return status === 0 ? undefined : output.trim() || `The check ended with ${status ?? signal}.`;
}

/** A longer name in the same style, so that prefixes with a meaning, such as `test_` or a capital, stay. */
function newNameFor(name) {
  if (/^[^a-z]{2,}$/.test(name)) return `${name}_ZQ`;
  return /[A-Z]/.test(name) ? `${name}Zq` : `${name}zq`;
}

const seconds = new Map();

/** Adds the time that `work` takes to the sum for its step. */
async function timed(step, work) {
  const started = performance.now();
  const value = await work();
  seconds.set(step, (seconds.get(step) ?? 0) + (performance.now() - started) / 1000);
  return value;
}

const request = (lsap, name, params) => timed(name, () => lsap.reply(`lsap/${name}`, { ...params, format: 'json' }));

/** The changes that a campaign tries by default: a rename and a deletion of each symbol. */
export const renamesAndDeletions = (symbols) =>
  symbols.flatMap((symbol) =>
    [
      {
        operation: 'rename',
        request: 'renamePreview',
        params: { locate: symbol.locate, new_name: newNameFor(symbol.name) },
      },
      { operation: 'delete', request: 'edit', params: { locate: symbol.locate, operation: 'delete' } },
    ].map((change) => ({ ...change, title: `${change.operation} ${titleOf(symbol)}` })),
  );

/** Gives lsap's last reply, and never passes `force`. */
async function apply(lsap, change) {
  const reply = await request(lsap, change.request, change.params);
  if (reply.error || change.request !== 'renamePreview') return reply;
  return request(lsap, 'renameExecute', { rename_id: reply.result.rename_id });
}

function reasonOf({ code, message, data }, request) {
  if (!data?.needs_force && /would fail at load time|import cycle/.test(message)) return 'import cycle';
  if (!data?.needs_force && /would clash/.test(message)) return 'name clash';
  if (!data?.needs_force) return code === INTERNAL_ERROR ? 'internal error' : (data?.kind ?? 'invalid');
  if (/was taken back/.test(message)) return 'taken back';
  if (request !== 'renamePreview' && request !== 'edit') return 'needs force';
  if (/ is used at /.test(message)) return 'in use';
  return /is incomplete|may be used|not certain/.test(message) ? 'undecided' : 'would harm other code';
}

/** Makes one change, has it checked, and takes it back. */
async function attempt(lsap, change, runCheck) {
  const { title, operation } = change;
  const before = filesBelow(lsap.root);
  const { result, error } = await apply(lsap, change);
  const changed = filesBelow(lsap.root);
  if (Boolean(error) !== (differing(before, changed).length === 0))
    throw new Error(`${title}: lsap ${error ? 'refused it, but changed files' : 'applied it, but changed no file'}.`);
  if (error) return { title, operation, error, reason: reasonOf(error, change.request) };

  const failure = await timed('check', runCheck);
  const writtenByCheck = differing(changed, filesBelow(lsap.root));
  await timed('undo', () => lsap.ask('undo', { undo_id: result.undo_id, format: 'json' }));
  const unrestored = differing(before, filesBelow(lsap.root)).filter((file) => !writtenByCheck.includes(file));
  if (unrestored.length > 0) throw new Error(`${title}: the undo did not restore ${unrestored.join(', ')}.`);
  if (failure && (await runCheck())) throw new Error(`${title}: the check still fails after the undo.\n${failure}`);
  const isReported = result.diagnostics?.introduced.some(({ severity }) => severity === 'Error') === true;
  return { title, operation, failure, isReported };
}

/** Tries each change, a `{ operation, title, request, params }`, and returns the number of faults. */
export async function measureChanges(lsap, changes, [Project, Server], { check, verbose, signal }) {
  const started = Date.now();
  const failure = await failureOf(check, lsap.root, signal);
  if (failure) throw new Error(`The check fails before any change:\n${failure}`);
  const limit = 60_000 + 10 * (Date.now() - started);

  const outcomes = [];
  for (const change of changes) {
    const outcome = await attempt(lsap, change, () => failureOf(check, lsap.root, signal, limit));
    const { title, error, failure, isReported } = outcome;
    outcomes.push(outcome);
    if (error && (verbose || error.code === INTERNAL_ERROR)) console.log(`Refused: ${title}: ${error.message}`);
    if (!failure) continue;
    console.log(`Broke the check: ${title}${isReported ? ' (lsap reported new errors)' : ''}`);
    for (const line of failure.split('\n', SHOWN_LINES)) console.log(`    ${line.slice(0, 200)}`);
  }
  const applied = outcomes.filter(({ error }) => !error);
  const broken = applied.filter((outcome) => outcome.failure);
  const reasons = outcomes.flatMap(({ reason }) => reason ?? []);
  const total = (all) =>
    all.length === 0 ? 0 : `${all.length} (${counted(all.map((one) => one.operation)).join(', ')})`;
  printTable({
    Project,
    Server,
    Tried: outcomes.length,
    Applied: total(applied),
    Refused: counted(reasons).join(', ') || 0,
    'Broke the check': total(broken),
  });
  if (verbose) console.log(`Seconds: ${[...seconds].map(([step, sum]) => `${step} ${sum.toFixed(1)}`).join(', ')}`);
  return broken.length + reasons.filter((reason) => reason === 'internal error').length;
}
