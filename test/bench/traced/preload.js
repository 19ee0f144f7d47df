// Each Node process of a traced command loads this first. It writes a raw part of the trace when the process exits.
import { createHook, executionAsyncResource } from 'node:async_hooks';
import fs from 'node:fs';
import Module, { register } from 'node:module';
import path from 'node:path';
import { instrument, PROBE, projectFile } from './instrument.js';

const { LSAP_TRACE_ROOT: root, LSAP_TRACE_PARTS: parts } = process.env;
// Tests may replace these.
const { writeFileSync } = fs;
const { captureStackTrace } = Error;

const calls = new Set();
const atImport = new Set();
/** A scope is a test, a suite or a hook. `ran` holds its own functions, and `hooks` those of the hooks in it. */
const newScope = (more) => ({ ran: new Set(), hooks: new Set(), ...more });
const outermost = newScope({ ran: atImport });
const scopes = [];
let currentScope = () => outermost;
let loading = 0;

const files = new Map();
function fileOf(frame) {
  const name = frame.getFileName();
  if (name && !files.has(name)) files.set(name, projectFile(name, root));
  return files.get(name);
}

const asFrames = (_, frames) => frames;
function framesAbove(top, limit) {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder = {};
  Error.prepareStackTrace = asFrames;
  Error.stackTraceLimit = limit;
  captureStackTrace(holder, top);
  const frames = holder.stack;
  Error.prepareStackTrace = prepareStackTrace;
  Error.stackTraceLimit = stackTraceLimit;
  // While V8 formats another stack, it gives only text.
  return Array.isArray(frames) ? frames : [];
}

const siteOf = (frame) => `${fileOf(frame)}:${frame.getLineNumber()}:${frame.getColumnNumber()}`;

/** A built-in has no file, and the constructor that a class gets by default has no code of its own. */
const isSkipped = (frame) =>
  frame.getFileName()
    ? frame.isConstructor() &&
      frame.getLineNumber() === frame.getEnclosingLineNumber() &&
      frame.getColumnNumber() === frame.getEnclosingColumnNumber()
    : !frame.isEval();

function enter(key) {
  (loading > 0 ? atImport : currentScope().ran).add(key);
  let caller = framesAbove(enter, 2)[1];
  if (caller && isSkipped(caller)) caller = framesAbove(enter, 12).find((frame, at) => at > 0 && !isSkipped(frame));
  // An async frame only waits for the function.
  if (caller && !caller.isAsync() && fileOf(caller)) calls.add(`${siteOf(caller)}\n${key}`);
}

/** Where the project declares the test that is being made. A helper may do so for the file that loads it. */
function declaration() {
  const frames = framesAbove(declaration, 40).filter((frame) => !frame.isAsync() && fileOf(frame));
  return frames.map(siteOf);
}

function followMocha(Suite) {
  const known = new Map();
  const scopeOf = (owner) => {
    if (owner && !known.has(owner)) known.set(owner, newScope({ parent: scopeOf(owner.parent) }));
    return known.get(owner);
  };
  const follow = (runnable, scope) => {
    const { run } = runnable;
    runnable.run = function (...args) {
      currentScope = () => scope;
      return run.apply(this, args);
    };
  };
  const { addTest, _createHook: createMochaHook } = Suite.prototype;
  Suite.prototype.addTest = function (test) {
    const scope = newScope({ parent: scopeOf(this), sites: declaration() });
    scope.describe = () => ({ file: test.file && projectFile(test.file, root), path: test.titlePath() });
    scopes.push(scope);
    follow(test, scope);
    return addTest.call(this, test);
  };
  Suite.prototype._createHook = function (...args) {
    const hook = createMochaHook.apply(this, args);
    follow(hook, { ran: scopeOf(this).hooks });
    return hook;
  };
}

/** node:test runs each test, suite and hook as an async resource. Other resources belong to the one that made them. */
function followNodeTest() {
  const owners = new WeakMap();
  const current = () => owners.get(executionAsyncResource()) ?? outermost;
  const init = (_id, type, _trigger, resource) => {
    const parent = current();
    if (type !== 'Test') return void owners.set(resource, parent);
    currentScope = current;
    const kind = resource.constructor.name;
    const names = () => [...(parent.names?.() ?? []), resource.name];
    const scope = newScope({ parent, names });
    if (kind === 'Test') {
      scope.sites = declaration();
      scope.describe = () => ({ file: projectFile(process.argv[1] ?? '', root), path: names() });
      scopes.push(scope);
    } else scope.ran = kind === 'Suite' ? atImport : parent.hooks;
    owners.set(resource, scope);
  };
  createHook({ init }).enable();
}

const compile = Module.prototype._compile;
Module.prototype._compile = function (text, name, ...rest) {
  const file = projectFile(name, root);
  // A file that node:test runs may start its first test while it is still being loaded.
  const depth = Number(Boolean(file) && this.id !== '.');
  loading += depth;
  try {
    return compile.call(this, file ? instrument(file, text.replace(/^\uFEFF/, '')) : text, name, ...rest);
  } finally {
    loading -= depth;
    if (/[\\/]mocha[\\/]lib[\\/]suite\.c?js$/.test(name)) followMocha(this.exports.Suite ?? this.exports);
  }
};

Object.defineProperty(globalThis, PROBE, { value: enter });
register('./instrument.js', import.meta.url);
followNodeTest();

process.on('exit', () => {
  const hooksAround = (scope) => (scope ? [...scope.hooks, ...hooksAround(scope.parent)] : []);
  const tests = scopes
    .filter(({ ran }) => ran.size > 0)
    .map((scope) => ({ ...scope.describe(), sites: scope.sites, functions: [...scope.ran, ...hooksAround(scope)] }));
  // A program that a test starts has no import time apart from its work, so only its calls count.
  const part = { calls: [...calls], tests, at_import: tests.length > 0 ? [...atImport] : [] };
  try {
    writeFileSync(path.join(parts, `node-${process.pid}-${process.hrtime.bigint()}.json`), JSON.stringify(part));
  } catch (error) {
    // The recording is over if this process has outlived the command.
    if (error.code !== 'ENOENT') throw error;
  }
});
