import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import { Failure } from '../../base/errors.js';
import { plainText, plural } from '../../base/markdown.js';
import { globMatcher } from '../../workspace/glob.js';
import { isWithin, statOf } from '../../workspace/paths.js';

export const PathParam = z
  .string()
  .min(1)
  .optional()
  .describe('Cover only this file or folder. The default is the whole workspace.');

/** Tests files against a request's `path` and `glob`. A path that does not exist is an error, not an empty answer. */
export async function fileFilter(
  { snapshot }: Analysis,
  { path, glob }: { path?: string; glob?: string },
): Promise<(file: string) => boolean> {
  const target = path === undefined ? undefined : snapshot.namedPath(path);
  if (path !== undefined && !statOf(target ?? '')?.isDirectory()) await snapshot.namedFile(path);
  const matches = globMatcher(glob);
  return (file) =>
    (target === undefined || isWithin(target, file)) &&
    (glob === undefined || matches(snapshot.workspace.display(file)));
}

/** Fails if no grammar reads the files, since an empty answer would then look complete. */
export async function requireParsable(analysis: Analysis, inScope: (file: string) => boolean): Promise<void> {
  const parsable = new Set((await analysis.project.paths()).filter(inScope));
  const others = (await analysis.snapshot.list()).filter(
    (file) => inScope(file) && !parsable.has(file) && analysis.languages.familyOf(file),
  );
  const [first] = others;
  const hasGrammar = (file: string) => {
    const source = analysis.snapshot.peek(file);
    return source !== undefined && analysis.languages.of(source) !== undefined;
  };
  if (![...parsable].some(hasGrammar)) {
    const advice = first ? 'Try outline or search, which a server can answer.' : 'Check path and glob.';
    throw new Failure('unsupported', `No file there is in a language with a grammar. ${advice}`);
  }
  if (first)
    analysis.report.remark(
      `Passed over ${plural(others.length, 'file')} with no grammar, such as ${plainText(analysis.snapshot.workspace.display(first))}.`,
    );
}
