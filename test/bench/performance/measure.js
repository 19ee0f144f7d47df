import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { Client, LSAP } from '../../support/client.js';
import { realCode } from '../../support/real-answers.js';
import { backendArguments } from '../../support/servers.js';

export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];
export const median = (values) => quantile(values, 0.5);

/** What is timed next finds no stored index. */
export const emptyCache = () => fs.rmSync(process.env.LSAP_CACHE_DIR, { recursive: true, force: true });

export async function timed(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

/** The median of each contender's figures. They take turns, in an order that flips every round. */
export async function interleaved(rounds, ...contenders) {
  const figures = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    const order = [...contenders.keys()];
    for (const index of round % 2 ? order.reverse() : order) figures[index].push(await contenders[index](round));
  }
  return figures.map(median);
}

const shown = (value, unit) => `${Number(value.toPrecision(3))} ${unit}`;

export function row(work, ours, theirs, result, target, isMet) {
  const verdict = target ? `${target} | ${isMet ? 'met' : '**missed**'}` : 'none |';
  console.log(`| ${work} | ${ours} | ${theirs} | ${result} | ${verdict} |`);
  if (target && !isMet) process.exitCode = 1;
}

export const ratio = (work, [ours, theirs], most, unit = 'ms') =>
  row(
    work,
    shown(ours, unit),
    shown(theirs, unit),
    `${(ours / theirs).toFixed(2)}×`,
    most && `≤ ${most}×`,
    ours / theirs <= most,
  );

export const bounded = (work, value, most, unit) =>
  row(work, shown(value, unit), '', '', `≤ ${most} ${unit}`, value <= most);

export const corpora = [
  { name: 'rxjs', backend: 'typescript-language-server', languageId: 'typescript' },
  { name: 'django', backend: 'pyright', languageId: 'python' },
].map((corpus) => ({ ...corpus, ...realCode[corpus.name] }));

export function rootOf(scratch, { name, copy }) {
  const root = `${scratch}/${name}`;
  if (!fs.existsSync(root)) copy((fs.mkdirSync(root), root));
  return root;
}

export async function started(command, root, capabilities) {
  const client = new Client(command, { cwd: root });
  client.keepsMessages = false;
  await client.initialize(capabilities);
  return client;
}

export const proxied = (backend, root) => started([...LSAP, ...backendArguments(backend)], root);

export async function indexed(lsap) {
  while ((await lsap.ask('status', {})).index.building) await delay(100);
}

/** Opens the symbol's file in a bare server, and returns the params that point at its declaration. */
export function openAt(server, locate, languageId) {
  const [file, name] = locate.split(':');
  const text = fs.readFileSync(`${server.root}/${file}`, 'utf8');
  server.opened ??= new Set();
  if (!server.opened.has(file)) server.open(file, text, languageId);
  server.opened.add(file);
  const declares = new RegExp(`(?<=^\\s*(export function|def|class|export class) )${name}\\b`);
  const line = text.split('\n').findIndex((one) => declares.test(one));
  return { ...server.at(file, line, text.split('\n')[line].search(declares)), context: { includeDeclaration: true } };
}

/** Top-level functions that other files use, spread evenly over the ranking. */
export async function sampleFunctions(root, count) {
  const lsap = await proxied('none', root);
  const { items } = await lsap.ask('map', { max_tokens: 1e6, format: 'json' });
  await lsap.stop();
  const used = items.filter(
    ({ kind, path, used_by_files, detail }) =>
      kind === 'function' && path.length === 1 && used_by_files >= 2 && /^(export function|def) /.test(detail),
  );
  return Array.from({ length: count }, (_, index) => used[Math.floor(((index + 0.5) * used.length) / count)]).map(
    ({ file_path, name }) => `${file_path}:${name}`,
  );
}
