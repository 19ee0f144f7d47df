import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command, Diagnostic, Position, WorkspaceEdit } from 'vscode-languageserver-protocol';
import * as z from 'zod';
import { isPresent } from '../../base/collections.js';
import { canonical, isWithin, spelledPath, uriOfPath } from '../../workspace/paths.js';
import type { Ask, Program } from '../catalog/profile.js';
import { checked, listOf, optional } from './replies.js';

// Requests in tsserver's own protocol, which typescript-language-server passes on.

const Place = z.object({ line: z.number(), offset: z.number() });
const extent = { start: Place, end: Place };
const Finding = z.object({ ...extent, text: z.string(), code: optional(z.number()), category: z.string() });
const FileEdits = z.object({ fileName: z.string(), textChanges: listOf(z.object({ ...extent, newText: z.string() })) });

const ProjectInfo = z.object({ configFileName: z.string(), fileNames: optional(z.array(z.string())) });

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

/** tsserver answers for any file of a project, though typescript-language-server's own hover needs the file open. */
export async function tsserverSignature({ uri, position }: { uri: string; position: Position }, ask: Ask) {
  const place = { file: fileURLToPath(uri), line: position.line + 1, offset: position.character + 1 };
  return (await askTsserver(ask, 'quickinfo', place, z.object({ displayString: z.string() })))?.displayString;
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

/**
 * The configured project of an open file. An inferred project consists of whatever is open, and a project in another
 * folder has the file only while something keeps that project loaded, so neither counts.
 */
export async function tsserverProgram(file: { path: string; uri: string }, ask: Ask): Promise<Program | undefined> {
  const info = await askTsserver(ask, 'projectInfo', { file: file.uri, needFileNameList: true }, ProjectInfo);
  const id = info?.configFileName;
  if (!id?.endsWith('.json') || !isWithin(canonical(path.dirname(id)), file.path)) return undefined;
  const files = new Set(info?.fileNames?.map((name) => path.normalize(name)));
  return { id, has: (uri) => files.has(spelledPath(uri) ?? '') };
}
