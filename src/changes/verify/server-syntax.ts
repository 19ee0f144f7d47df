import type { Analysis } from '../../analysis/core/analysis.js';
import { addsError, errorsInCopy, INVALID_CODE } from '../../analysis/describe/server-checks.js';
import type { SourceFile } from '../../workspace/text/source-file.js';

/**
 * Whether the file's server finds no error in `text` that the present text lacks. A grammar can be older than the
 * language, so this overrules it.
 */
export async function serverAccepts(analysis: Analysis, file: SourceFile, text: string): Promise<boolean> {
  const server = await analysis.serverFor(file);
  if (!server) return false;
  const known = await errorsInCopy(server, file, file.text);
  const now = known && (await errorsInCopy(server, file, text));
  if (!known || !now || addsError(known, now)) return false;
  // An error in the present text may stop the server before it gets to the new code.
  return addsError(known, await errorsInCopy(server, file, text + INVALID_CODE));
}
