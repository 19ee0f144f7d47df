import type { Command, Position, WorkspaceEdit } from 'vscode-languageserver-protocol';
import type { ProjectBoundary } from '../../workspace/boundary.js';
import type { Encoding, SourceFile } from '../../workspace/text/source-file.js';

/** Sends a request to the server, and resolves to its reply. */
export type Ask = (method: string, params: object) => Promise<unknown>;

/** All that lsap knows about one server in particular. An unknown server gets defaults that assume little. */
export interface Profile {
  name: string;
  /** Commands that start it, best first. The first word of each also identifies it in a user's command. */
  commands: string[][];
  /** Its program has other uses, so it is this server only if the words after it, joined by spaces, match. */
  serverArguments?: RegExp;
  /** Recognises it behind a wrapper script, by its `initialize` reply or its first log lines. */
  signature?: RegExp;
  /** Whether an installed program with one of its names is a language server at all. Default: it is. */
  isServer?: (program: string) => boolean;
  /** More arguments, which depend on the workspace. It adds none that the command has already. */
  projectArguments?: (command: readonly string[], root: string) => string[];
  /** Points it at the project's installed packages. Without trust, this must make it run nothing of the project. */
  projectEnvironment?: (start: {
    root: string;
    env: Partial<Record<string, string>>;
    isTrusted: boolean;
  }) => { env?: Record<string, string>; settings?: unknown } | undefined;
  /** What it would load or run from a workspace, in Markdown for the manual. Absent if nobody has checked. */
  loads?: string;
  /** How lsap turns all of that off. Without this, lsap starts the server only in a trusted project. */
  restricted?: RestrictedMode;
  /** Set while it runs restricted: what its diagnostics for a file lack, and how to get that. */
  limitation?: Restriction['limitation'];
  /** How to get it, as a command or a short sentence. */
  install?: string;
  /** Files that mark the root of a project that it serves. */
  rootMarkers?: string[];
  /** It is picked only where the workspace's root has one of its `rootMarkers`. */
  needsMarker?: boolean;
  /** It serves only the folders that it is given, so each project below the root is given as one. */
  foldersAtMarkers?: boolean;
  /** It only lints or formats, so it runs beside another server, and only when configured. */
  linter?: boolean;
  /** The languages that it serves. Absent for an unknown server. */
  languageIds?: string[];
  /** What its columns count when nothing was negotiated, if that is not UTF-16. */
  encoding?: Encoding;
  /** Which of its progress reports mean that answers are partial, by token and title. Default: all. */
  loadingProgress?: RegExp | 'none';
  /** It is loading until one of these messages; `params` is tested against their JSON. */
  readyWhen?: Signal[];
  /** It is loading again after one of these. */
  loadingWhen?: Signal[];
  /** Until it has loaded everything, it answers even a question about one project with too little. */
  loadsAllAtOnce?: boolean;
  /** It is alive but useless after this, and must be restarted. */
  brokenWhen?: Signal;
  /** A request that it answers only once the file's project is loaded. */
  barrier?: (uri: string) => { method: string; params: object };
  /** Its types decide every name, so a name that it did not report in a file of its `program` is no reference. */
  typed?: boolean;
  /** How lsap knows which files it searches. Without this, its silence about a file proves nothing. */
  program?: ProgramRules;
  /**
   * After the signal `when`, `workspace/symbol` with each of these params lists every method of the workspace and of its
   * libraries, up to a `limit` for one reply.
   */
  allSymbols?: { when: Signal; params: object[]; limit: number };
  /** It also searches the files that happen to be open, though its configuration leaves them out. */
  searchesOpenFiles?: boolean;
  /** Cancelling one of these requests can break it, so lsap only stops waiting for the reply. */
  uncancellable?: string[];
  /** Matches the errors with which it says only that it knows no symbol at a place. */
  noSymbolError?: RegExp;
  /** It infers an unannotated parameter's type from only some of the callers, so its answers there may be partial. */
  guessesParameters?: boolean;
  /** A folder with one of these is a project that it searches on its own. */
  projectFiles?: string[];
  /** `workspace/didChangeWatchedFiles` is enough for it to see the disk. Otherwise changed files are opened. */
  readsFileEvents?: boolean;
  /** It reports the syntax errors of every file, whatever its settings. Other servers have to show that they do. */
  checksSyntax?: boolean;
  /** Whether it checks nothing but the syntax of this file. */
  checksOnlySyntax?: (file: SourceFile) => boolean;
  /** It checks nothing itself, and reports only what optional programs find, such as this one. */
  linters?: string;
  /** How to get a file's current diagnostics. By default lsap pulls them if it can, and otherwise waits for a push. */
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
  /** Actions on a whole file that it never offers, but performs by a command that takes the file's URI. */
  fileActions?: { title: string; kind: string; command: string }[];
  /** Gets the edits of a command without running it, for commands that have side effects. */
  editsOfCommand?: (command: Command, ask: Ask) => Promise<WorkspaceEdit[]>;
  /** It loads nothing when given only a `rootUri`. */
  needsWorkspaceFolders?: boolean;
  /** The callers that it reports for a function are all among that function's references. */
  findsCallsByName?: boolean;
  /** Used only when lsap is the client; an editor's options are never touched. */
  initializationOptions?: unknown;
  /** Its settings when lsap starts it, below those of the user. */
  settings?: Record<string, unknown>;
}

/** Files that a server analyses together. A search that finds a use in one of them has covered them all. */
export interface Program {
  id: string;
  /** Whether it has the file with this URI. Given only by a server that `listsFiles`. */
  has?: (uri: string) => boolean;
}

export interface ProgramRules {
  /** Undefined if the file is in no program, or in one that depends on which files are open. */
  of: (file: { path: string; uri: string; text: string }, ask: Ask) => Promise<Program | undefined>;
  /** It tells the program of an open file only, and then lists all its files. */
  listsFiles?: boolean;
  /** Whether a file with this text, while it is open, can change what names mean in files that do not import it. */
  declaresGlobals?: (text: string) => boolean;
  /** The names of files in which it often knows no type, though they are in a program. */
  untypedFiles?: RegExp;
  /** Given a file's text, returns a test for the offsets at which it may skip the code. */
  blindSpots?: (text: string) => (offset: number) => boolean;
  /** Matches its hover for a member of a value whose type is dynamic or unknown, about which its silence proves nothing. */
  untypedHover?: RegExp;
  /** Gives the signature that a hover would show in a file of a program, without the cost of opening that file. */
  signatureAt?: (place: { uri: string; position: Position }, ask: Ask) => Promise<string | undefined>;
  /** The whole signature of a member that it knows nothing of, and so has no definition for. */
  dynamicSignature?: string;
  /** A folder with this file is a package, which other packages of the program may know only by its built copy. */
  packageFile?: string;
}

export interface Signal {
  method: string;
  params?: RegExp;
}

/** How a server runs in a project that is not trusted. Each needs a test in test/trust/servers.test.js. */
export interface RestrictedMode {
  /** What lsap does, in Markdown for the manual. */
  prevention: string;
  /** Whether a setting or initialization option, at any depth, could make it run the project's code. */
  isUnsafeSetting?: (key: string, value: unknown, project: ProjectBoundary) => boolean;
  /** Undefined if this installation cannot be made safe, so that it needs trust. */
  restrict: (start: UntrustedStart) => Restriction | undefined;
}

export interface UntrustedStart {
  program: string;
  project: ProjectBoundary;
  /** Its environment, whose search paths no longer lead into the project. */
  env: Partial<Record<string, string>>;
  /**
   * A PATH on which the first of these tools is the real program, and not a version manager's shim, which lets a file
   * in the project choose what runs. Given `question`, the tool prints its folder, or the parent of `subfolder`.
   * Undefined if a shim does not answer.
   */
  pinTool: (
    names: string[],
    question: string[],
    subfolder?: string,
  ) => { searchPath: string; wasShim: boolean } | undefined;
}

/** These win over the user's configuration. */
export interface Restriction {
  env?: Record<string, string>;
  initializationOptions?: Record<string, unknown>;
  profile?: Partial<Profile>;
  /** A condition on the project's files, which is checked before every start. */
  holds?: () => boolean;
  limitation?: (file: string) => string | undefined;
}
