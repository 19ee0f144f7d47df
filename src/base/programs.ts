import fs from 'node:fs';
import path from 'node:path';

// Windows looks for a program in the current folder before PATH, and so do libraries that imitate it. That folder is
// often a project, so lsap finds programs here and starts them by their absolute paths.

/** A working folder that no project controls. */
export const neutralFolder = path.dirname(process.execPath);

/** With this in its environment, a process on Windows does not look for programs in its current folder. */
export const NO_CURRENT_FOLDER_SEARCH = { NoDefaultCurrentDirectoryInExePath: '1' };

/** The entries of a list such as PATH, without the relative and empty ones, which name the current folder. */
export const absoluteEntries = (list = '') =>
  list
    .split(path.delimiter)
    .map((entry) => entry.replace(/^"(.*)"$/, '$1'))
    .filter((entry) => path.isAbsolute(entry));

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Every program of this name in exactly these folders, in their order. */
export function findPrograms(name: string, folders: readonly string[], platform = process.platform): string[] {
  const extensions = (process.env.PATHEXT ?? '.COM;.EXE;.BAT;.CMD').toLowerCase().split(';').filter(Boolean);
  const isWhole = platform !== 'win32' || extensions.includes(path.extname(name).toLowerCase());
  const names = isWhole ? [name] : extensions.map((extension) => name + extension);
  return folders.flatMap((folder) => names.map((one) => path.join(folder, one))).filter(isExecutable);
}

function interpreterOf(file: string): string | undefined {
  try {
    const [descriptor, start] = [fs.openSync(file, 'r'), Buffer.alloc(256)];
    fs.readSync(descriptor, start);
    fs.closeSync(descriptor);
    return /^#! *\S*?([^\s/]+)\s/.exec(start.toString().replace(/^#! *\S*\/env +/, '#!'))?.[1];
  } catch {
    return undefined;
  }
}

/**
 * The command with its program, and the interpreter of a script, found on PATH alone. One that is not there gets a
 * path where nothing is, so that starting it fails as usual.
 */
export function windowsCommand([program = '', ...args]: readonly string[], searchPath: string | undefined): string[] {
  const find = (name: string) =>
    findPrograms(name, absoluteEntries(searchPath), 'win32')[0] ?? path.join(neutralFolder, name);
  const file = /[\\/]/.test(program) ? program : find(program);
  const interpreter = interpreterOf(file);
  return [...(interpreter === undefined ? [] : [find(interpreter)]), file, ...args];
}

/** A program that comes with Windows. */
export const systemProgram = (name: string) =>
  path.win32.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', name);
