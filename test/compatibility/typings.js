// Lets the compiler judge whether code written against a release's typings still compiles.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { writeFiles } from '../support/project.js';
import { fromModules } from '../support/servers.js';

/** This file is generated from the schemas, which are compared on their own, so both sides get today's. */
const REQUEST_TYPES = 'request-types.d.ts';

/** The declaration files of a built package, by name. */
export function typingsOf(folder) {
  const files = fs.readdirSync(`${folder}/dist/types`).filter((file) => file.endsWith('.d.ts'));
  return Object.fromEntries(files.map((file) => [file, fs.readFileSync(`${folder}/dist/types/${file}`, 'utf8')]));
}

export const withoutRequestTypes = (typings) =>
  Object.fromEntries(Object.entries(typings).filter(([file]) => file !== REQUEST_TYPES));

/** A value must serve wherever the released one did. A type must keep its members, and each must only widen or narrow. */
function checksOf(released, requests) {
  const declarations = Object.values(released).join('\n');
  const exported = Array.from(released['index.d.ts'].matchAll(/export (type )?\{(.*?)\}/gs)).flatMap(
    ([, isType, list]) => list.split(',').map((entry) => `${isType ?? ''}${entry.trim()}`),
  );
  const checks = exported.map((entry) => {
    const name = entry.replace('type ', '');
    if (name === entry) return `export const ${name}: typeof Released.${name} = Today.${name};`;
    const generics = new RegExp(`(?:interface|type) ${name}<(.*?)> [={]`).exec(declarations)?.[1];
    const type = generics ? `${name}<${generics.split(',').fill('any').join()}>` : name;
    return `export const ${name}: Lost<Released.${type}, Today.${type}> extends never ? true : false = true;`;
  });
  return [
    "import * as Released from './released/index.js';",
    "import * as Today from './today/index.js';",
    'type Related<A, B> = [A] extends [B] ? true : [B] extends [A] ? true : false;',
    'type Lost<A, B> = { [K in keyof A]-?: K extends keyof B ? (Related<A[K], B[K]> extends true ? never : K) : K }[keyof A];',
    `export const requests: (keyof Today.RequestTypes)[] = ${JSON.stringify(requests)};`,
    ...checks,
  ];
}

/** The compiler's errors, each after the name of the export that it concerns. `scratch` is an empty folder. */
export function typingBreaks(released, today, requests, scratch) {
  const checks = checksOf(released, requests);
  writeFiles(`${scratch}/released`, { ...released, [REQUEST_TYPES]: "export * from '../today/request-types.js';" });
  writeFiles(`${scratch}/today`, today);
  writeFiles(scratch, { 'check.ts': checks.join('\n'), 'package.json': '{ "type": "module" }' });
  fs.symlinkSync(fromModules(''), `${scratch}/node_modules`);
  const options = ['--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext', '--types', 'node', 'check.ts'];
  const { status, stdout, stderr } = spawnSync(process.execPath, [fromModules('typescript7/bin/tsc'), ...options], {
    cwd: scratch,
    encoding: 'utf8',
  });
  if (status === 0) return [];
  const nameAt = (line) => /const (\w+)/.exec(checks[line - 1])?.[1];
  const errors = (stdout + stderr).trim().split(/\n(?=\S)/);
  return errors.map((error) => error.replace(/^check\.ts\((\d+),\d+\)/, (_, line) => nameAt(line)));
}
