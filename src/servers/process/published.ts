import type { CheckedMessage } from '../../protocol/frames/checked.js';
import { pathOfUri } from '../../workspace/paths.js';

export interface Push {
  /** They are checked when they are read, so that relaying them costs nothing. */
  diagnostics: unknown;
  version: number | undefined;
  /** Its number among all pushes. */
  sequence: number;
  /** The revision of the editor's buffers when it came. */
  revision: number;
}

/** The latest diagnostics that a server has pushed for each file. */
export class Published {
  count = 0;
  /** Some push has had a version, so one without is only the clearing of a closed file. */
  hasVersions = false;
  private outdatedUpTo = 0;
  private readonly pushes = new Map<string, Push>();

  record(params: CheckedMessage<'textDocument/publishDiagnostics'>['params'], revision: number): void {
    const { uri, diagnostics } = params;
    const path = pathOfUri(uri);
    const version = typeof params.version === 'number' ? params.version : undefined;
    this.hasVersions ||= version !== undefined;
    if (path !== undefined) this.pushes.set(path, { diagnostics, version, revision, sequence: ++this.count });
  }

  of(path: string): Push | undefined {
    return this.pushes.get(path);
  }

  /** The push for this version of the file, if no file has changed since it came. */
  current(path: string, version: number | undefined, revision: number): Push | undefined {
    const push = this.pushes.get(path);
    const isCurrent = push?.revision === revision && push.sequence > this.outdatedUpTo;
    return isCurrent && (push.version ?? version) === version ? push : undefined;
  }

  /** Call this when files have changed on disk. No earlier push is current after that. */
  outdate(): void {
    this.outdatedUpTo = this.count;
  }

  forget(): void {
    this.pushes.clear();
  }
}
