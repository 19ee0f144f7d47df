import type { Command, Diagnostic, WorkspaceEdit } from 'vscode-languageserver-protocol';
import * as z from 'zod';
import { isPresent } from '../../base/collections.js';
import { uriOfPath } from '../../workspace/paths.js';
import type { Ask } from '../catalog/profile.js';
import { checked, listOf, optional } from './replies.js';

// Requests in tsserver's own protocol, which typescript-language-server passes on.

const Place = z.object({ line: z.number(), offset: z.number() });
const extent = { start: Place, end: Place };
const Finding = z.object({ ...extent, text: z.string(), code: optional(z.number()), category: z.string() });
const FileEdits = z.object({ fileName: z.string(), textChanges: listOf(z.object({ ...extent, newText: z.string() })) });

const COMMANDS = ['syntacticDiagnosticsSync', 'semanticDiagnosticsSync', 'suggestionDiagnosticsSync'];
const SEVERITIES: Partial<Record<string, Diagnostic['severity']>> = { warning: 2, message: 3, suggestion: 4 };

const positionOf = ({ line, offset }: z.output<typeof Place>) => ({
  line: Math.max(0, line - 1),
  character: Math.max(0, offset - 1),
});

/** Returns the body of the reply, or undefined if tsserver gave none. */
async function askTsserver<Body>(ask: Ask, command: string, params: unknown, body: z.ZodType<Body>) {
  const reply = await ask('workspace/executeCommand', {
    command: 'typescript.tsserverRequest',
    arguments: [command, params],
  });
  return checked(z.object({ body: optional(body) }).nullable(), reply, 'tsserver', command)?.body;
}

/** typescript-language-server's own command for a refactoring creates files, even if the edit is then declined. */
export async function tsserverRefactoring({ command, arguments: given }: Command, ask: Ask): Promise<WorkspaceEdit[]> {
  if (command !== '_typescript.applyRefactoring') return [];
  const body = await askTsserver(ask, 'getEditsForRefactor', given?.[0], z.object({ edits: listOf(FileEdits) }));
  const documentChanges = (body?.edits ?? []).flatMap(({ fileName, textChanges }) => {
    const uri = uriOfPath(fileName);
    const edits = textChanges.map(({ start, end, newText }) => ({
      range: { start: positionOf(start), end: positionOf(end) },
      newText,
    }));
    return [
      { kind: 'create' as const, uri, options: { ignoreIfExists: true } },
      { textDocument: { uri, version: null }, edits },
    ];
  });
  return [{ documentChanges }];
}

/** typescript-language-server pushes no version, and nothing for a file that stays clean; its tsserver can be asked. */
export async function tsserverDiagnostics(uri: string, ask: Ask): Promise<Diagnostic[] | undefined> {
  const replies = await Promise.all(
    COMMANDS.map((command) => askTsserver(ask, command, { file: uri }, z.array(Finding))),
  );
  if (!replies.every(isPresent)) return undefined;
  return replies.flat().map(({ start, end, text, code, category }) => ({
    range: { start: positionOf(start), end: positionOf(end) },
    severity: SEVERITIES[category] ?? 1,
    message: text,
    source: 'typescript',
    code,
  }));
}
