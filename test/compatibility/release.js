import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';

/** One folder for each release, written by scripts/record-release.js. */
export const RELEASES = fileURLToPath(new URL('releases', import.meta.url));
export const TODAY = fileURLToPath(new URL('../..', import.meta.url));

export const readJson = (file) => JSON.parse(fs.readFileSync(file, 'utf8'));

/** As `[version, data]`, where the data is the named file of that release. */
export const recorded = (name) =>
  fs.readdirSync(RELEASES).map((version) => [version, readJson(`${RELEASES}/${version}/${name}.json`)]);

/** Runs the command line of the built package in `folder` to its end. */
export function runLsap(folder, words, { cwd, env, preload } = {}) {
  const args = [...(preload ? ['--import', preload] : []), `${folder}/dist/lsap.js`, ...words];
  return new Promise((resolve) => {
    const done = (error, stdout, stderr) => resolve({ status: error?.signal ?? error?.code ?? 0, stdout, stderr });
    execFile(process.execPath, args, { cwd, env: { ...process.env, ...env } }, done).stdin.end();
  });
}
