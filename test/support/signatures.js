// In a project for a signature change, ⟦old→new⟧ marks what must change. Every other byte must stay.
import { expect } from 'vitest';
import { contentsOf, filesOf } from './project.js';

const CHANGE = /⟦([^→⟧]*)→([^⟧]*)⟧/g;

export const sideOf = (project, side) =>
  Object.fromEntries(
    Object.entries(filesOf(project)).map(([file, text]) => [file, text.replace(CHANGE, side === 'old' ? '$1' : '$2')]),
  );

const sourcesOf = (lsap, project) => {
  const all = contentsOf(lsap.root);
  return Object.fromEntries(
    Object.keys(filesOf(project)).map((file) => [file, Buffer.from(all[file], 'latin1').toString()]),
  );
};

/** The change needs no force, gives exactly the new side, and is undone exactly. */
export async function expectChange(lsap, project, params) {
  const result = await lsap.ask('changeSignature', { timeout: 150, ...params });
  expect(sourcesOf(lsap, project)).toEqual(sideOf(project, 'new'));
  expect(result).toMatchObject({ applied: true, needs_force: false, leftovers: [], meta: { complete: true } });
  expect(result.diagnostics.introduced).toEqual([]);
  await lsap.ask('undo', { undo_id: result.undo_id, timeout: 150 });
  expect(sourcesOf(lsap, project)).toEqual(sideOf(project, 'old'));
}

/** The lines with `!!` and a pattern in a comment are the leftovers. Forcing the change gives the new side. */
export async function expectForce(lsap, project, params) {
  const marked = Object.entries(sideOf(project, 'old')).flatMap(([file, text]) =>
    text.split('\n').flatMap((line, index) => {
      const pattern = /!! (.*)/.exec(line)?.[1];
      return pattern ? [[`${file}:${index + 1}`, expect.stringMatching(pattern)]] : [];
    }),
  );
  const preview = await lsap.ask('changeSignature', { ...params, dry_run: true, timeout: 150 });
  expect(
    preview.leftovers.map(({ location, detail }) => [`${location.file_path}:${location.range.start.line}`, detail]),
  ).toEqual(marked);
  expect(preview).toMatchObject({ applied: false, needs_force: true, meta: { complete: false } });
  await expect(lsap.ask('changeSignature', params)).rejects.toMatchObject({ data: { needs_force: true } });
  expect(sourcesOf(lsap, project)).toEqual(sideOf(project, 'old'));
  await lsap.ask('changeSignature', { ...params, force: true, timeout: 150 });
  expect(sourcesOf(lsap, project)).toEqual(sideOf(project, 'new'));
}
