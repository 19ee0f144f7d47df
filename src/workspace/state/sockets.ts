import fs from 'node:fs';
import path from 'node:path';

/** A socket's path has room for little more than 100 bytes. */
const MAX_SOCKET_BYTES = 100;

export function privateFolder(folder: string): string {
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  const stat = fs.lstatSync(folder);
  const isOwn = !process.getuid || (stat.isDirectory() && stat.uid === process.getuid() && (stat.mode & 0o077) === 0);
  if (!isOwn) throw new Error(`${folder} is open to other users. Remove it.`);
  return folder;
}

/** The address of a local socket with this unique name: in the folder if the path fits, or a named pipe on Windows. */
export function socketPath(folder: string, name: string): string {
  if (process.platform === 'win32') return `\\\\.\\pipe\\lsap-${name}`;
  const fits = Buffer.byteLength(path.join(folder, name)) <= MAX_SOCKET_BYTES;
  return path.join(privateFolder(fits ? folder : `/tmp/lsap-${process.getuid?.() ?? 0}`), name);
}
