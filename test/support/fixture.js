import { execFile } from 'node:child_process';
import { afterAll } from 'vitest';
import { Client, LSAP, refuseInFastSuite } from './client.js';
import { removeFolder, scratchFolder, writeFiles } from './project.js';
import { backendArguments, need } from './servers.js';

/** A scratch project that goes when the test ends. */
export function project(context, files = {}) {
  const root = writeFiles(scratchFolder(), files);
  context.onTestFinished(() => removeFolder(root));
  return root;
}

/** A client of any command, not yet initialized, that is stopped when the test ends. */
export function start(context, command, options) {
  const client = new Client(command, options);
  context.onTestFinished(async () => {
    await client.stop();
    // lsap survives an error that nothing handled, so only its log tells of one.
    if (!client.expectsErrors && client.stderr.includes('lsap: unexpected error')) throw new Error(client.stderr);
  });
  return client;
}

/**
 * The built binary, initialized, in front of a real server or with `none`, in a project given as text or as a folder.
 */
export async function fixture(context, backend, files, { capabilities, flags = [], root, initializes = true } = {}) {
  need(context, backend);
  const client = start(context, [...LSAP, ...flags, ...backendArguments(backend)], {
    cwd: root ?? project(context, files),
  });
  // Indexing Rust's standard library ahead of time takes seconds, and no fixture uses it.
  const more = backend === 'rust-analyzer' ? { initializationOptions: { cachePriming: { enable: false } } } : {};
  if (initializes) await client.initialize(capabilities, more);
  return client;
}

/** Runs the command line to its end. */
export function cli(cwd, args, { env, command = LSAP, input } = {}) {
  refuseInFastSuite(command);
  return new Promise((resolve) => {
    const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 1 << 28 };
    const done = (error, stdout, stderr) => resolve({ status: error?.code ?? 0, stdout, stderr });
    execFile(command[0], [...command.slice(1), ...args], options, done).stdin.end(input);
  });
}

const mark = (entry) => (entry.unsure ? ' unsure' : '');

/** As `cart.py:2 call`. */
export const referenceLines = ({ items }) =>
  items.map((item) => `${item.location.file_path}:${item.location.range.start.line} ${item.role}${mark(item)}`);

/** As `cart.py Cart.total`. */
export const symbolLines = (symbols) =>
  symbols.map((symbol) => `${symbol.file_path} ${symbol.path.join('.')}${mark(symbol)}`);

/** Runs `start` at the first call only. Its context lasts until the end of the `describe` or file. */
export function startedOnce(start) {
  const cleanups = [];
  let started;
  afterAll(async () => {
    for (const cleanup of cleanups.reverse()) await cleanup();
  });
  return () => (started ??= start({ onTestFinished: (cleanup) => cleanups.push(cleanup) }));
}

/** As `fixture`, but started once for all the tests of a `describe`. Each test calls the result with its context. */
export function sharedFixture(backend, files, options) {
  const started = startedOnce((lasting) =>
    typeof files === 'function'
      ? fixture(lasting, backend, {}, { ...options, root: files(project(lasting)) })
      : fixture(lasting, backend, files, options),
  );
  return (context) => {
    need(context, backend);
    return started();
  };
}
