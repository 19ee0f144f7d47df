const MiB = 1024 * 1024;

/** Every bound that a user can run into. */
export const limits = {
  messageBytes: 256 * MiB,
  fileBytes: 16 * MiB,
  parseMilliseconds: 10_000,
  scopeDepth: 500,
  /** A language with more text than this is not parsed in the background. */
  readAheadCharacters: 1024 * MiB,
  patternLength: 2_000,
  /** The time that one pattern may take on one file or path. */
  regexMilliseconds: 1_000,
  /** The time that a restarted server has to answer `initialize`, while the editor's requests wait. */
  restartMilliseconds: 60_000,
  workspaceFiles: 500_000,
  /** Files that lsap keeps open in one server for its own requests. */
  openFiles: 64,
  /** lsap's own requests in flight in one server. It is low so that an editor's request never queues behind many. */
  concurrentQuestions: 4,
  /** Occurrences that one search may confirm with the server, each by a request of its own. */
  confirmations: 500,
  /** Symbols whose edges one walk of the graph may follow. */
  graphSymbols: 300,
  /** Steps that one search along the flow of values may take. A step is the look at one expression. */
  flowSteps: 6_000,
  /** Files whose code the search for the tests of a change may follow, before it says to run everything. */
  selectionFiles: 400,
  paginationIds: 32,
  /** Per workspace. */
  cursors: 50,
  /** Lines that one text search lists. */
  grepMatches: 20_000,
  /** Files whose diagnostics are compared around one change. */
  affectedFiles: 1_000,
  /** Per workspace. */
  undoEntries: 50,
  previews: 200,
  daemonIdleSeconds: 900,
  /** The time for which the servers that check a change before it is written outlive their last use. */
  trialIdleSeconds: 300,
  batchSteps: 100,
};

/** The limits that configuration can set. Each key there maps to the limit's name and its maximum. */
export const adjustableLimits = {
  file_bytes: ['fileBytes', 256 * MiB],
  regex_milliseconds: ['regexMilliseconds', 60_000],
  workspace_files: ['workspaceFiles', 10_000_000],
  read_ahead_characters: ['readAheadCharacters', 65_536 * MiB],
  open_files: ['openFiles', 10_000],
  concurrent_questions: ['concurrentQuestions', 64],
  confirmations: ['confirmations', 1_000_000],
  graph_symbols: ['graphSymbols', 100_000],
  flow_steps: ['flowSteps', 100_000_000],
  selection_files: ['selectionFiles', 10_000_000],
  grep_matches: ['grepMatches', 1_000_000],
  affected_files: ['affectedFiles', 1_000_000],
  daemon_idle_seconds: ['daemonIdleSeconds', 604_800],
} as const satisfies Record<string, readonly [keyof typeof limits, number]>;
