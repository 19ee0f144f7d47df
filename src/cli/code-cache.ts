import fs from 'node:fs';
import type { Module } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { stateFolder } from '../workspace/state/folder.js';

type Loader = (module: Module, file: string) => unknown;

/** V8 accepts a cache only under the version and flags with which it was made, and parsing changes the flags. */
const v8State = () => new vm.Script('0').createCachedData().toString('hex', 4, 16);

const KEPT_MS = 30 * 24 * 3600 * 1000;

function read(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file);
  } catch {
    return undefined;
  }
}

/** Replaces each file in one step, since V8 does not notice a cache that is cut short. */
function save(folder: string, caches: ReadonlyMap<string, () => Buffer>): void {
  try {
    // A cache is no reason to create the state folder, or to bring back one that the user has removed.
    if (!fs.existsSync(folder)) fs.mkdirSync(folder, { mode: 0o700 });
    for (const file of fs.readdirSync(folder).map((name) => path.join(folder, name)))
      if (Date.now() - fs.statSync(file).mtimeMs > KEPT_MS) fs.rmSync(file);
    for (const [file, content] of caches) {
      fs.writeFileSync(`${file}.${process.pid}`, content(), { flush: true });
      fs.renameSync(`${file}.${process.pid}`, file);
    }
  } catch {
    // Without the cache, lsap only starts more slowly.
  }
}

/**
 * Keeps V8's compiled code for lsap's own bundles between processes, which Node does by itself only from version 22.
 * The name of a bundle holds a hash of its content, so a cache is never used for other code.
 */
export function enableCodeCache(): void {
  const folder = path.join(stateFolder(), 'code');
  const loaders = (module.constructor as unknown as { _extensions: Record<'.js', Loader> })._extensions;
  const loadPlainly = loaders['.js'];
  const uncached = new Map<string, () => Buffer>();
  loaders['.js'] = (loaded, filename) => {
    if (path.dirname(filename) !== __dirname || !/-[\w-]{8}\.js$/.test(filename)) return loadPlainly(loaded, filename);
    const state = v8State();
    const cache = path.join(folder, `${path.basename(filename, '.js')}-${process.arch}-${state}`);
    const source = `(function (exports, require, module, __filename, __dirname) {${fs.readFileSync(filename, 'utf8')}\n})`;
    const script = new vm.Script(source, { filename, cachedData: read(cache) });
    const run = script.runInThisContext() as (...given: unknown[]) => unknown;
    run.call(loaded.exports, loaded.exports, loaded.require.bind(loaded), loaded, filename, __dirname);
    if (script.cachedDataRejected === false) return undefined;
    // A cache made at the exit also holds the functions that were compiled on their first call.
    const early = script.createCachedData();
    return uncached.set(cache, () => (v8State() === state ? script.createCachedData() : early));
  };
  process.once('exit', () => uncached.size > 0 && save(folder, uncached));
}
