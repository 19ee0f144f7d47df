import path from 'node:path';
import { isWithin } from '../../../workspace/paths.js';
import { EXTERNAL, UNKNOWN } from '../meaning.js';
import type { ModuleFinder } from './module-files.js';

const MODULE_LINE = /^\s*module\s+"?([^\s"]+)/m;

/** A module is all the files of a folder, named by the prefix in a manifest's `module` line and the path below it. */
export const findFolder: ModuleFinder = async (files, from, source) => {
  const manifests = (await files.named(files.rules.manifest ?? '')).map((file) => ({
    root: path.dirname(file),
    prefix: MODULE_LINE.exec(files.text(file) ?? '')?.[1] ?? '',
    isOwn: isWithin(path.dirname(file), from.path),
  }));
  const prefixed = manifests
    .filter(({ prefix }) => `${source}/`.startsWith(`${prefix}/`))
    .sort((a, b) => b.prefix.length - a.prefix.length || Number(b.isOwn) - Number(a.isOwn))
    .map(({ root, prefix }) => path.join(root, source.slice(prefix.length)));
  const own = manifests.filter(({ isOwn }) => isOwn);
  // A standard library has no prefix.
  const bare = own.filter(({ prefix }) => prefix === 'std').map(({ root }) => path.join(root, source));
  // With no manifest the prefix is unknown, so the longest ending of the path that is a folder counts.
  const parts = source.split('/');
  const endings = own.length > 0 ? [] : parts.slice(1).map((_, index) => parts.slice(index + 1));
  const guessed = files.project.snapshot.workspace.folders.flatMap((root) =>
    source.includes('.') ? endings.map((ending) => path.join(root, ...ending)) : [],
  );
  for (const folder of [...prefixed, ...bare, ...guessed]) {
    const paths = await files.project.pathsInFolder(from.language.family, folder);
    if (paths.length > 0) return { is: 'module', files: paths };
  }
  return own.length > 0 ? EXTERNAL : UNKNOWN;
};
