import { randomBytes } from 'node:crypto';
import path from 'node:path';
import type { Analysis } from '../../analysis/core/analysis.js';
import { SourceFile } from '../../workspace/text/source-file.js';

/** No language allows this, so a server that says nothing about it does not check syntax. */
const INVALID_CODE = '\n)]} = = (\n';

/**
 * Whether the file's server finds no error in `text` that the present text lacks. A grammar can be older than the
 * language, so this overrules it. The server sees each text as an unsaved file beside the real one, which leaves the
 * disk and the editor's document alone.
 */
export async function serverAccepts(analysis: Analysis, file: SourceFile, text: string): Promise<boolean> {
  const server = await analysis.serverFor(file);
  if (!server) return false;
  const name = `lsap${randomBytes(4).toString('hex')}_${path.basename(file.path)}`;
  const errorsIn = async (content: string) => {
    const copy = new SourceFile(path.join(path.dirname(file.path), name), content, file.origin);
    const found = await server.diagnosticsOfUnsaved(copy);
    return found
      ?.filter(({ severity = 1 }) => severity === 1)
      .map(({ code, message }) => JSON.stringify([code, message]));
  };
  const known = await errorsIn(file.text);
  const addsError = (errors: readonly string[]) =>
    errors.some((error) => count(errors, error) > count(known ?? [], error));
  const now = known && (await errorsIn(text));
  if (!now || addsError(now)) return false;
  // An error in the present text may stop the server before it gets to the new code.
  return addsError((await errorsIn(text + INVALID_CODE)) ?? []);
}

const count = (items: readonly string[], wanted: string) => items.filter((item) => item === wanted).length;
