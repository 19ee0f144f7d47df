// Runs a test suite with both tracers, and joins the parts that its processes write. A trace holds:
//   functions  those that ran: the place of the name (or of the start, if `anonymous`), the qualified `name`, the `end`
//   calls      the place of each site, with its `caller` (null outside functions) and `callee` as indexes of functions
//   tests      the `file` that is run, the `path` of names, the `site` where it is written, and the `functions` that ran
//              in it or in its fixtures and hooks. The `cases` of a parametrized or generated test count as one test.
//   at_import  the functions that ran while modules were loaded or tests were collected
//   hashes     the hash of each file that the trace names
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeProbes } from './instrument.js';
import { compare, isBetween, keyOf, linesOf, remembered, textsIn } from './places.js';

export const TRACE_VERSION = 1;

export const hashOf = (text) => createHash('sha256').update(text).digest('hex').slice(0, 16);

function runTraced(root, command, parts) {
  const added = (name, separator, value) => ({ [name]: [process.env[name], value].filter(Boolean).join(separator) });
  const env = {
    ...process.env,
    LSAP_TRACE_ROOT: root,
    LSAP_TRACE_PARTS: parts,
    PYTHONDONTWRITEBYTECODE: '1',
    ...added('PYTHONPATH', path.delimiter, fileURLToPath(new URL('.', import.meta.url))),
    ...added('PYTEST_ADDOPTS', ' ', '-p lsap_trace'),
    ...added('NODE_OPTIONS', ' ', `--import=${new URL('preload.js', import.meta.url)}`),
  };
  const { status, signal } = spawnSync(command, { shell: true, cwd: root, env, stdio: ['ignore', 2, 2] });
  return status ?? signal;
}

/** Gives a Node process's part the form of Python's, which has places instead of probes. */
function decoded({ calls, tests, at_import }, probesOf) {
  const placeOf = (site) => {
    const [, file, line, column] = /^(.*):(\d+):(\d+)$/.exec(site);
    return probesOf(file).original(Number(line), Number(column));
  };
  const pairs = calls.map((call) => call.split('\n'));
  const keys = new Set([...pairs.map(([, key]) => key), ...tests.flatMap((test) => test.functions), ...at_import]);
  const functionOf = (key) => {
    const [, file, index] = /^(.*):(\d+)$/.exec(key);
    return [key, probesOf(file).functions[index]];
  };
  const located = tests.map(({ sites, ...test }) => {
    const places = sites.map(placeOf);
    const site = places.find(({ file }) => file === test.file) ?? places[0];
    return { ...test, file: test.file ?? site?.file, site, identity: site && keyOf(site) };
  });
  return {
    functions: Object.fromEntries([...keys].map(functionOf)),
    calls: pairs.map(([site, callee]) => ({ ...placeOf(site), callee })),
    tests: located.filter(({ file }) => file),
    at_import,
  };
}

/**
 * A generator or a Python coroutine is first seen when something starts it, and that need not be what called it. So
 * its start counts as a call only in code that names it, or if it is a special method such as `__iter__`.
 */
function isCalledThere(callee, caller, site, lines) {
  const name = callee.name.split('.').at(-1);
  const code = lines.slice((caller ?? site).line - 1 + Number(caller === callee), caller?.end.line ?? site.line);
  return /^__\w+__$/.test(name) || code.some((line) => line.split(/[^\p{L}\p{N}_$#]+/u).includes(name));
}

const inOrder = (a, b) => (a.file < b.file ? -1 : a.file > b.file ? 1 : compare(a, b));

function joined(parts, textOf) {
  const unique = new Map(parts.flatMap((part) => Object.values(part.functions)).map((one) => [keyOf(one), one]));
  const functions = [...unique.values()].sort(inOrder);
  const indexes = new Map(functions.map((one, index) => [keyOf(one), index]));
  const inFile = remembered((file) => functions.filter((one) => one.file === file));
  const lines = remembered((file) => linesOf(textOf(file)));
  const [calls, tests, atImport] = [new Map(), new Map(), new Set()];
  for (const part of parts) {
    const indexesOf = (keys) =>
      keys.flatMap((key) => (key in part.functions ? indexes.get(keyOf(part.functions[key])) : []));
    for (const { callee: key, ...site } of part.calls) {
      const [callee] = indexesOf([key]);
      const caller = inFile(site.file).findLast((one) => isBetween(one, one.end, site));
      if (functions[callee].lazy && !isCalledThere(functions[callee], caller, site, lines(site.file))) continue;
      calls.set(`${keyOf(site)} ${callee}`, { ...site, caller: caller ? indexes.get(keyOf(caller)) : null, callee });
    }
    for (const { identity, ...test } of part.tests) {
      const key = `${test.file} ${identity ?? test.path.join(' ')}`;
      const known = tests.get(key) ?? { ...test, cases: 0, functions: new Set() };
      for (const index of indexesOf(test.functions)) known.functions.add(index);
      tests.set(key, { ...known, cases: known.cases + 1 });
    }
    for (const index of indexesOf(part.at_import)) atImport.add(index);
  }
  const sorted = (set) => [...set].sort((a, b) => a - b);
  return {
    functions: functions.map(({ end, ...one }) => ({ ...one, end: { line: end.line, column: end.column } })),
    calls: [...calls.values()].sort((a, b) => inOrder(a, b) || a.callee - b.callee),
    tests: [...tests.keys()].sort().map((key) => ({ ...tests.get(key), functions: sorted(tests.get(key).functions) })),
    at_import: sorted(atImport),
  };
}

export function record(root, command, folder) {
  const status = runTraced(root, command, folder);
  const textOf = textsIn(root);
  const probesOf = remembered((file) => describeProbes(file, textOf(file)));
  const parts = fs.readdirSync(folder).map((name) => {
    const part = JSON.parse(fs.readFileSync(path.join(folder, name), 'utf8'));
    return name.startsWith('node-') ? decoded(part, probesOf) : part;
  });
  const trace = joined(parts, textOf);
  if (trace.tests.length === 0)
    throw new Error(`The command ended with ${status}, and ran no test with pytest, mocha or node:test.`);
  const files = new Set([...trace.functions, ...trace.calls, ...trace.tests].map(({ file }) => file));
  const hashes = Object.fromEntries([...files].map((file) => [file, hashOf(textOf(file))]));
  return { version: TRACE_VERSION, command, status, ...trace, hashes };
}
