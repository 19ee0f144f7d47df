import fs from 'node:fs';
import path from 'node:path';
import { decode } from '../../workspace/text/decode.js';
import { entriesOf, statOf } from '../../workspace/paths.js';

const MAX_TEMPLATE_BYTES = 256 * 1024;

/** A folder's templates by name, without `.liquid`. They are all that a template can include; links are not followed. */
export function templatesIn(folder: string | undefined): Record<string, string> {
  const entries =
    folder === undefined ? [] : entriesOf(folder).filter((entry) => entry.isFile() && entry.name.endsWith('.liquid'));
  const read = ({ name }: fs.Dirent): [string, string][] => {
    const file = path.join(folder ?? '', name);
    const text =
      (statOf(file)?.size ?? Infinity) <= MAX_TEMPLATE_BYTES ? decode(fs.readFileSync(file))?.text : undefined;
    return text === undefined ? [] : [[name.replace(/\.liquid$/, ''), text.replace(/\r\n?/g, '\n')]];
  };
  return Object.fromEntries(entries.flatMap(read));
}
