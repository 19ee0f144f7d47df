import { randomUUID } from 'node:crypto';
import type { ClientCapabilities, WorkDoneProgressReport } from 'vscode-languageserver-protocol';
import type { BuildProgress } from '../syntax/index/build.js';

export interface ProgressClient {
  capabilities: ClientCapabilities;
  request(method: string, params: unknown): Promise<unknown>;
  notify(method: string, params: unknown): void;
}

/** A build that parses fewer files than this is over before anyone could read about it. */
const PARSES_BEFORE_SHOWING = 100;

/** Shows the background builds of the index in an editor, as LSP's work-done progress. */
export function reportTo(editor: ProgressClient): (progress: BuildProgress | undefined) => void {
  /** Resolves to undefined if the editor has refused the token. */
  let token: Promise<string | undefined> | undefined;
  let shown = -1;
  const send = (value: Partial<Omit<WorkDoneProgressReport, 'kind'>> & { kind: string; title?: string }) =>
    void token?.then((known) => known && editor.notify('$/progress', { token: known, value }));
  return (progress) => {
    if (!progress) {
      send({ kind: 'end' });
      [token, shown] = [undefined, -1];
      return;
    }
    const { done, total, parsed } = progress;
    const percentage = Math.floor((100 * done) / total);
    if (parsed < PARSES_BEFORE_SHOWING || percentage === shown || !editor.capabilities.window?.workDoneProgress) return;
    shown = percentage;
    const report = { message: `${done} of ${total} files`, percentage };
    if (token) return send({ kind: 'report', ...report });
    const fresh = `lsap-index-${randomUUID()}`;
    token = editor.request('window/workDoneProgress/create', { token: fresh }).then(
      () => fresh,
      () => undefined,
    );
    send({ kind: 'begin', title: 'lsap: indexing', ...report });
  };
}
