import fs from 'node:fs';
import path from 'node:path';
import { URI } from 'vscode-uri';
import { decode } from './text/decode.js';

/** The one spelling of a path: absolute, with links resolved as far as it exists. */
export function canonical(file: string): string {
  const absolute = path.resolve(file);
  try {
    return fs.realpathSync.native(absolute);
  } catch {
    const parent = path.dirname(absolute);
    return parent === absolute ? absolute : path.join(canonical(parent), path.basename(absolute));
  }
}

/** The path as the URI spells it; undefined for other schemes and for malformed URIs. */
export function spelledPath(uri: string): string | undefined {
  try {
    return /^file:/i.test(uri) ? URI.parse(uri).fsPath : undefined;
  } catch {
    return undefined;
  }
}

export function pathOfUri(uri: string): string | undefined {
  const spelled = spelledPath(uri);
  return spelled === undefined ? undefined : canonical(spelled);
}

export const uriOfPath = (file: string) => URI.file(file).toString();

export const isWithin = (folder: string, file: string) =>
  file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);

export const withSlashes = (file: string) => (path.sep === '/' ? file : file.replaceAll(path.sep, '/'));

/** The folder itself, then each parent. */
export function* ancestors(folder: string): Generator<string> {
  for (let current = folder; ; current = path.dirname(current)) {
    yield current;
    if (path.dirname(current) === current) return;
  }
}

export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The text of a small file of settings. It is empty if there is none, and a pipe of that name is never opened. */
export function textAt(file: string): string {
  try {
    return (statOf(file)?.isFile() ? decode(fs.readFileSync(file))?.text : undefined) ?? '';
  } catch {
    return '';
  }
}

/** The nearest folder, from `folder` upward, that holds one of these names. */
export function nearestWith(folder: string, names: readonly string[]): string | undefined {
  return [...ancestors(folder)].find((current) => names.some((name) => fs.existsSync(path.join(current, name))));
}

export function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

export const subfoldersOf = (folder: string) =>
  entriesOf(folder)
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => path.join(folder, name));

export const stampOf = (stat: fs.Stats) => `${stat.ino}:${stat.size}:${stat.mtimeMs}:${stat.ctimeMs}`;

/**
 * Whether the next write will change the file's stamp. One that comes within a tick of the clock may not, and whole
 * seconds indicate a coarse clock. Images of file systems have no times at all.
 */
export const hasReliableStamp = ({ ctimeMs }: fs.Stats) =>
  ctimeMs > 1000 && Math.abs(Date.now() - ctimeMs) >= (ctimeMs % 1000 === 0 ? 2000 : 50);

/** Differs whenever a file directly in one of these folders is added, removed or changed. */
export const stampOfFolders = (folders: readonly string[]) =>
  folders
    .flatMap((folder) => entriesOf(folder).map(({ name }) => statOf(path.join(folder, name))))
    .map((stat) => stat && stampOf(stat))
    .join();
