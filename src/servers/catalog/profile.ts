import type { Command, WorkspaceEdit } from 'vscode-languageserver-protocol';
import type { Encoding } from '../../workspace/text/source-file.js';
import type { Ask } from './tsserver.js';

/** All that lsap knows about one server in particular. An unknown server gets the cautious defaults. */
export interface Profile {
  name: string;
  /** Commands that start it, best first. The first word of each also identifies it in a user's command. */
  commands: string[][];
  /** Its program has other uses, so it is this server only if the words after it, joined by spaces, match. */
  serverArguments?: RegExp;
  /** Recognises it behind a wrapper script, by its `initialize` reply or its first log lines. */
  signature?: RegExp;
  /** It was started with some of its work turned off; this says what, and how to turn it on. */
  untrusted?: string;
  /** How to get it, as a command or a short sentence. */
  install?: string;
  /** Files that mark the root of a project that it serves. */
  rootMarkers?: string[];
  /** It is picked only where the workspace's root has one of those. */
  needsMarker?: boolean;
  /** It serves only the folders that it is given, so each project below the root is given as one. */
  foldersAtMarkers?: boolean;
  /** It only lints or formats, so it runs beside another server, and only when configured. */
  linter?: boolean;
  /** Absent when unknown. */
  languageIds?: string[];
  /** What its columns count when nothing was negotiated, if that is not UTF-16. */
  encoding?: Encoding;
  /** Which of its progress reports mean that answers are partial, by token and title. Default: all. */
  loadingProgress?: RegExp | 'none';
  /** It is loading until one of these messages; `params` is tested against their JSON. */
  readyWhen?: Signal[];
  /** It is loading again after one of these. */
  loadingWhen?: Signal[];
  /** It is alive but useless after this, and must be restarted. */
  brokenWhen?: Signal;
  /** A request that it answers only once the file's project is loaded. */
  barrier?: (uri: string) => { method: string; params: object };
  /** Its types decide every name, so a name that it did not report in a project that it searched is no reference. */
  typed?: boolean;
  /** It takes the type of a parameter that has none from some of the function's callers. */
  guessesParameters?: boolean;
  /** A folder with one of these is a project that it searches on its own. */
  projectFiles?: string[];
  /** `workspace/didChangeWatchedFiles` is enough for it to see the disk. Otherwise changed files are opened. */
  readsFileEvents?: boolean;
  /** How to learn a file's current diagnostics, where pulling if announced and else waiting for a push will not do. */
  diagnostics?:
    /** It answers a pull without announcing it. */
    | { by: 'pull' }
    | { by: 'tsserver' }
    /** It pushes nothing for a clean file, but has pushed all that it will once it answers this. */
    | { by: 'barrier'; request: (uri: string) => { method: string; params: object } };
  /** A compiler that it runs on the saved files when told to. Its findings come by push, before its progress ends. */
  check?: { start: { method: string; params: object }; progress: RegExp; sources: RegExp };
  /** Commands that do nothing but ask the client to apply an edit, and so are safe to run for a preview. */
  editCommands?: RegExp;
  /** Another way to learn what a command would change. */
  editsOfCommand?: (command: Command, ask: Ask) => Promise<WorkspaceEdit[]>;
  /** It loads nothing when given only a `rootUri`. */
  needsWorkspaceFolders?: boolean;
  /** Used only when lsap is the client; an editor's options are never touched. */
  initializationOptions?: unknown;
}

export interface Signal {
  method: string;
  params?: RegExp;
}
