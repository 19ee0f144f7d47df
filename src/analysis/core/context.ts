import type { ServerSet } from '../../servers/select/server-set.js';
import type { Languages } from '../../syntax/language/languages.js';
import type { Snapshot } from '../../workspace/snapshot.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { Deadline } from './deadline.js';
import type { Report } from './report.js';

export interface Caller {
  /** Aborts, with the error to reply with, when the caller cancels. */
  cancellation: AbortSignal;
  progress(message: string): void;
}

/** What the objects that an `Analysis` owns need to know of it. */
export interface RequestContext {
  readonly resources: { workspace: Workspace; servers: ServerSet };
  readonly snapshot: Snapshot;
  readonly languages: Languages;
  readonly report: Report;
  readonly deadline: Deadline;
  readonly caller: Caller;
  familyOf(file: SourceFile): string | undefined;
}
