import type { Command, Diagnostic, WorkspaceEdit } from 'vscode-languageserver-protocol';
import { digList } from '../../base/collections.js';
import { uriOfPath } from '../../workspace/paths.js';

interface Place {
  line: number;
  offset: number;
}

interface Reported {
  start: Place;
  end: Place;
  text: string;
  code: number;
  category: string;
}

const COMMANDS = ['syntacticDiagnosticsSync', 'semanticDiagnosticsSync', 'suggestionDiagnosticsSync'];
const SEVERITIES: Partial<Record<string, Diagnostic['severity']>> = { warning: 2, message: 3, suggestion: 4 };

const positionOf = ({ line, offset }: Place) => ({ line: Math.max(0, line - 1), character: Math.max(0, offset - 1) });

export type Ask = (method: string, params: object) => Promise<unknown>;

const askTsserver = (ask: Ask, command: string, params: unknown) =>
  ask('workspace/executeCommand', { command: 'typescript.tsserverRequest', arguments: [command, params] });

/** typescript-language-server's own command for a refactoring creates files, even if the edit is then declined. */
export async function tsserverRefactoring({ command, arguments: given }: Command, ask: Ask): Promise<WorkspaceEdit[]> {
  if (command !== '_typescript.applyRefactoring') return [];
  const reply = await askTsserver(ask, 'getEditsForRefactor', given?.[0]);
  const files = digList(reply, 'body', 'edits') as {
    fileName: string;
    textChanges: { start: Place; end: Place; newText: string }[];
  }[];
  const documentChanges = files.flatMap(({ fileName, textChanges }) => {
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
  const replies = await Promise.all(COMMANDS.map((command) => askTsserver(ask, command, { file: uri })));
  if (!replies.every((reply) => Array.isArray((reply as { body?: unknown } | null)?.body))) return undefined;
  return (replies.flatMap((reply) => digList(reply, 'body')) as Reported[]).map(
    ({ start, end, text, code, category }) => ({
      range: { start: positionOf(start), end: positionOf(end) },
      severity: SEVERITIES[category] ?? 1,
      message: text,
      source: 'typescript',
      code,
    }),
  );
}
