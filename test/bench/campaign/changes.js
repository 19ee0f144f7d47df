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
    ].map((change) => ({ ...change, head: { ...symbol, lines: 1 }, title: `${change.operation} ${titleOf(symbol)}` })),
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

/** What a drawn change relies on: the lines at its locate, and whether its paths exist. */
function groundOf(root, { head, params }) {
  const exists = (file) => file !== undefined && fs.existsSync(path.join(root, file));
  const lines = exists(head?.file) ? fs.readFileSync(path.join(root, head.file), 'utf8').split(/\r\n?|\n/) : undefined;
  return JSON.stringify([lines?.slice(head.line, head.line + head.lines), exists(params.path), exists(params.to)]);
}

async function attempt(lsap, change) {
  const before = filesBelow(lsap.root);
  const { result, error } = await apply(lsap, change);
  if (Boolean(error) !== (differing(before, filesBelow(lsap.root)).length === 0))
    throw new Error(
      `${change.title}: lsap ${error ? 'refused it, but changed files' : 'applied it, but changed no file'}.`,
    );
  if (error) return { ...change, error, reason: reasonOf(error, change.request) };
  const isReported = result.diagnostics?.introduced.some(({ severity }) => severity === 'Error') === true;
  return { ...change, undo_id: result.undo_id, isReported };
}

/**
 * Takes changes from `waiting` until `size` are applied, has them checked, and takes them back. One whose ground an
 * earlier one has changed waits for the next round. If the check fails, each half of them is tried again.
 */
async function round(lsap, waiting, size, runCheck) {
  const before = filesBelow(lsap.root);
  const grounds = new Map(waiting.map((change) => [change, groundOf(lsap.root, change)]));
  const [refused, applied] = [[], []];
  for (const [change, ground] of grounds) {
    if (applied.length === size) break;
    if (groundOf(lsap.root, change) !== ground) continue;
    waiting.splice(waiting.indexOf(change), 1);
    const outcome = await attempt(lsap, change);
    (outcome.error ? refused : applied).push(outcome);
  }
  if (applied.length === 0) return refused;

  const title = applied.map((one) => one.title).join('; ');
  const changed = filesBelow(lsap.root);
  const failure = await timed('check', runCheck);
  const writtenByCheck = differing(changed, filesBelow(lsap.root));
  for (const { undo_id } of applied.toReversed())
    await timed('undo', () => lsap.ask('undo', { undo_id, format: 'json' }));
  const unrestored = differing(before, filesBelow(lsap.root)).filter((file) => !writtenByCheck.includes(file));
  if (unrestored.length > 0) throw new Error(`${title}: the undo did not restore ${unrestored.join(', ')}.`);
  if (!failure) return [...refused, ...applied];
  if (await runCheck()) throw new Error(`${title}: the check still fails after the undo.\n${failure}`);

  const half = Math.ceil(applied.length / 2);
  const [again, inHalves] = [applied.length > 1 ? [...applied] : [], []];
  while (again.length > 0) inHalves.push(...(await round(lsap, again, half, runCheck)));
  if (inHalves.some((one) => one.failure)) return [...refused, ...inHalves];
  // Changes that break the check only together count as one fault.
  return [...refused, ...applied.with(-1, { ...applied.at(-1), title, failure })];
}

function print({ title, error, failure, isReported }, verbose) {
  if (error && (verbose || error.code === INTERNAL_ERROR)) console.log(`Refused: ${title}: ${error.message}`);
  if (!failure) return;
  console.log(`Broke the check: ${title}${isReported ? ' (lsap reported new errors)' : ''}`);
  for (const line of failure.split('\n', SHOWN_LINES)) console.log(`    ${line.slice(0, 200)}`);
}

/** Tries each change, a `{ operation, title, head, request, params }`, and returns the number of faults. */
export async function measureChanges(lsap, changes, [Project, Server], { check, together, verbose, signal }) {
  const started = Date.now();
  const failure = await failureOf(check, lsap.root, signal);
  if (failure) throw new Error(`The check fails before any change:\n${failure}`);
  const limit = 60_000 + 10 * (Date.now() - started);

  const outcomes = [];
  const waiting = [...changes];
  while (waiting.length > 0) {
    const found = await round(lsap, waiting, Number(together), () => failureOf(check, lsap.root, signal, limit));
    for (const outcome of found) print(outcome, verbose);
    outcomes.push(...found);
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
