import { randomBytes } from 'node:crypto';
import path from 'node:path';
import type { Diagnostic } from 'vscode-languageserver-protocol';
import { SourceFile } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import type { ServerView } from '../core/server-view.js';

// Experiments that show whether a server's silence about a file means anything.

/** No language allows this, so a server that says nothing about it does not check syntax. */
export const INVALID_CODE = '\n)]} = = (\n';

export const errorsAmong = (diagnostics: readonly Diagnostic[]) =>
  diagnostics.filter(({ severity = 1 }) => severity === 1).map(({ code, message }) => JSON.stringify([code, message]));

const count = (items: readonly string[], wanted: string) => items.filter((item) => item === wanted).length;

export const addsError = (known: readonly string[], now: readonly string[] = []) =>
  now.some((error) => count(now, error) > count(known, error));

/** The errors that a server finds in a text. It sees an unsaved file beside `file`, which leaves that one alone. */
export async function errorsInCopy(server: ServerView, file: SourceFile, text: string): Promise<string[] | undefined> {
  const name = `lsap${randomBytes(4).toString('hex')}_${path.basename(file.path)}`;
  const found = await server.diagnosticsOfUnsaved(
    new SourceFile(path.join(path.dirname(file.path), name), text, file.origin),
  );
  return found && errorsAmong(found);
}

/** Whether the server finds syntax errors in files like this one. Settings can change that, so each request asks anew. */
export async function findsSyntaxErrors(analysis: Analysis, server: ServerView, file: SourceFile): Promise<boolean> {
  const { checksSyntax, name, linters } = server.profile;
  if (checksSyntax) return true;
  // A server's configuration may leave out whole folders, but a linter is either installed or not.
  const kind = [name, path.extname(file.path), linters ? '' : path.dirname(file.path)].join('\0');
  return analysis.once('finds syntax errors', kind, async () => {
    // This line is what makes some files code at all.
    const opening = /^(#!.*|<\?\w*)/.exec(file.text)?.[0] ?? '';
    return addsError([], await errorsInCopy(server, file, opening + INVALID_CODE));
  });
}

/** Whether the server would have reported a syntax error anywhere in the file, given what it did report. */
export async function readsWholeFile(
  analysis: Analysis,
  server: ServerView,
  file: SourceFile,
  reported: readonly Diagnostic[],
): Promise<boolean> {
  if (!(await findsSyntaxErrors(analysis, server, file))) return false;
  const known = errorsAmong(reported);
  // A linter stops at the first syntax error, where a compiler goes on.
  if (!server.profile.linters || known.length === 0) return true;
  return addsError(known, await errorsInCopy(server, file, file.text + INVALID_CODE));
}
