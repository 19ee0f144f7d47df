import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { messageOf } from '../../base/errors.js';
import { NO_CONTENT, rewrite } from '../../workspace/text/encode.js';
import { canonical, statOf } from '../../workspace/paths.js';
import { readStored, replaceFile } from '../../workspace/state/files.js';

/** One of a client's configuration files, and what lsap adds to it. */
export interface ConfigFile {
  path: string;
  /** Returns the text with lsap in it, and throws if that cannot be done safely. A missing file is an empty text. */
  merge(text: string, note: (text: string) => void): string;
}

export interface Prepared {
  path: string;
  outcome: 'Created' | 'Updated' | 'Already set up:';
  write(): void;
}

/** For added lines. Existing ones keep theirs, even in a file that mixes both. */
export const lineEndOf = (text: string) => /\r?\n/.exec(text)?.[0] ?? '\n';

/** Adds a paragraph to the end, after one blank line. */
export function appended(text: string, paragraph: string): string {
  const gap = text === '' || /\n\r?\n$/.test(text) ? '' : text.endsWith('\n') ? '\n' : '\n\n';
  return text + `${gap}${paragraph}\n`.replaceAll('\n', lineEndOf(text));
}

function prepared(file: ConfigFile, note: (text: string) => void): Prepared {
  const real = canonical(file.path);
  const stat = statOf(real);
  if (!stat && fs.lstatSync(real, { throwIfNoEntry: false })) throw new Error('it is a link that leads nowhere');
  const stored = readStored(real);
  if (stat && !stored) throw new Error('it is not a text file');
  const text = file.merge(stored?.text ?? '', note);
  if (text === stored?.text) return { path: file.path, outcome: 'Already set up:', write() {} };
  if (stat && (stat.mode & 0o222) === 0) throw new Error('it is read-only');
  const bytes = rewrite(stored ?? NO_CONTENT, text);
  if (typeof bytes === 'string') throw new Error(`it ${bytes}`);
  return {
    path: file.path,
    outcome: stat ? 'Updated' : 'Created',
    write() {
      try {
        replaceFile(real, bytes, stat && stat.mode & 0o7777, `.lsap-${randomBytes(4).toString('hex')}`);
      } catch (error) {
        throw new Error(`Cannot write ${file.path}: ${messageOf(error)}`, { cause: error });
      }
    },
  };
}

/** Works out the change without making it, so that one bad file stops all of a client's files. */
export function prepare(file: ConfigFile, note: (text: string) => void): Prepared {
  try {
    return prepared(file, note);
  } catch (error) {
    const advice = 'Nothing was changed. Fix the file, or run without --write and add the lines yourself.';
    throw new Error(`Cannot add lsap to ${file.path}: ${messageOf(error)}. ${advice}`, { cause: error });
  }
}
