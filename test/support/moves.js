import { execFileSync } from 'node:child_process';
import { expect } from 'vitest';
import { contentsOf } from './project.js';

/** The files that differ, in the form in which tests write projects. */
function changedFiles(before, after) {
  const files = [...new Set([...Object.keys(before), ...Object.keys(after)])].sort();
  return files
    .filter(
      (file) =>
        before[file] !== after[file] && !(after[file] === undefined && Object.values(after).includes(before[file])),
    )
    .map((file) => {
      const origin =
        before[file] === undefined &&
        after[file] !== '' &&
        files.find((one) => !(one in after) && before[one] === after[file]);
      if (origin) return `//- ${file} is ${origin}\n`;
      return file in after ? `//- ${file}\n${after[file]}` : `//- ${file} is gone\n`;
    })
    .join('');
}

const leftoverLines = ({ leftovers }) =>
  leftovers.map(
    ({ location: { file_path, range }, reason, detail }) => `${file_path}:${range.start.line} ${detail ?? reason}`,
  );

/**
 * Applies a move without `force`, and gives the files that it changed, with its leftovers. The command `runs` must
 * print the same before and after. The undo must then restore every byte.
 */
export async function moved(lsap, params, runs) {
  const env = { ...process.env, PYTHONDONTWRITEBYTECODE: '1', GOPROXY: 'off' };
  const output = () =>
    runs && execFileSync('sh', ['-c', runs], { cwd: lsap.root, env, encoding: 'utf8', stdio: 'pipe' });
  const [before, printed] = [contentsOf(lsap.root), output()];
  const result = await lsap.ask('move', { ...params, format: 'json', timeout: 150 });
  const after = contentsOf(lsap.root);
  expect(output()).toBe(printed);
  await lsap.ask('undo', { undo_id: result.undo_id, timeout: 150 });
  expect(contentsOf(lsap.root)).toEqual(before);
  return `\n${changedFiles(before, after)}${leftoverLines(result)
    .map((line) => `left: ${line}\n`)
    .join('')}`.replaceAll('\r', '<CR>');
}

/** The places that make a move need `force`. Without it, nothing may change. */
export async function doubts(lsap, params) {
  const before = contentsOf(lsap.root);
  const result = await lsap.ask('move', { ...params, dry_run: true, format: 'json' });
  expect([result.needs_force, result.meta.complete]).toEqual([true, false]);
  const { error } = await lsap.reply('lsap/move', params);
  expect([error?.data.needs_force, contentsOf(lsap.root)]).toEqual([true, before]);
  return leftoverLines({ leftovers: result.leftovers.filter(({ reason }) => reason === 'undecided') });
}

/** The message of a refusal that `force` does not lift. */
export async function refused(lsap, params) {
  const before = contentsOf(lsap.root);
  const { error } = await lsap.reply('lsap/move', { ...params, force: true });
  expect(contentsOf(lsap.root)).toEqual(before);
  return error?.message;
}
