import type { ClientCapabilities, Unregistration } from 'vscode-languageserver-protocol';
import { isPresent, isRecord } from '../base/collections.js';
import { messageOf } from '../base/errors.js';
import { trace } from '../base/log.js';
import { listed, SERVER_STATUS, type CheckedMessage } from '../protocol/frames/checked.js';
import type { Id, Message } from '../protocol/frames/message.js';
import { methodInfo } from '../protocol/methods.js';
import { defaultReply } from '../servers/process/default-replies.js';
import type { LanguageServer } from '../servers/process/language-server.js';
import type { Exit } from '../servers/process/process.js';
import { pathOfUri } from '../workspace/paths.js';
import { MessageType } from './editor.js';
import { isBare } from './handshake.js';

/** A bare client cannot be expected to answer these requests. */
const NEEDS_DECLARING = /^(client\/|workspace\/(configuration|workspaceFolders|.*\/refresh)$)/;

/** The editor, as one server sees it. */
export interface FilterClient {
  capabilities(): ClientCapabilities;
  notify(method: string, params: unknown): void;
  request(method: string, params: unknown): Promise<unknown>;
  /** Whether the server has a request of the editor to answer. */
  isAsking(): boolean;
  /** Whether lsap has announced this method in the server's place. */
  announces(method: string): boolean;
}

/** Keeps from the editor whatever the server sends only because lsap is there, and answers it instead. */
export class MessageFilter {
  /** What the editor holds from this server process, and must be told to drop if that dies. */
  readonly shown = { progress: new Set<unknown>(), registrations: new Map<string, string>(), requests: new Set<Id>() };
  private readonly createdTokens = new Set<unknown>();
  private readonly hiddenTokens = new Set<unknown>();
  private readonly hiddenRegistrations = new Set<string>();
  private readonly pathsWithDiagnostics = new Set<string>();
  private diagnosesClosedFiles = false;
  private lastStatus: string | null | undefined;

  constructor(
    private readonly client: FilterClient,
    private readonly server: LanguageServer,
  ) {}

  /** Has the editor drop what the dead process gave it, since the next one registers afresh. */
  serverDied(exit: Exit): void {
    const { progress, registrations, requests } = this.shown;
    for (const token of progress) this.client.notify('$/progress', { token, value: { kind: 'end' } });
    const unregisterations = Array.from(registrations, ([id, method]) => ({ id, method }));
    if (unregisterations.length > 0)
      this.client
        .request('client/unregisterCapability', { unregisterations })
        .catch((error: unknown) => trace(`the editor kept a dead server's registrations: ${messageOf(error)}`));
    for (const shown of [progress, registrations, requests]) shown.clear();
    if (!this.server.failure) return;
    const message = `${this.server.profile.name} keeps crashing, so lsap now answers from syntax alone. ${exit.description}`;
    this.client.notify('window/showMessage', { type: MessageType.error, message });
  }

  /** Returns what the editor should get: the very message, a changed one, or nothing. */
  filter(message: Message, checked: CheckedMessage | undefined): Message | undefined {
    const { id } = message;
    if (!isPresent(id)) return checked ? this.filterNotification(checked) : message;
    const passed = this.filterRequest(message, checked);
    const { channel, options, clientState } = this.server;
    if (passed) this.shown.requests.add(id);
    else channel.send(defaultReply(message, checked, options.workspace, clientState.settings));
    return passed;
  }

  private filterRequest(message: Message, checked: CheckedMessage | undefined): Message | undefined {
    const capabilities = this.client.capabilities();
    if (checked?.method === 'window/workDoneProgress/create') {
      const isWanted = capabilities.window?.workDoneProgress;
      (isWanted ? this.createdTokens : this.hiddenTokens).add(checked.params.token);
      return isWanted ? message : undefined;
    }
    if (isBare(capabilities) && NEEDS_DECLARING.test(message.method ?? '')) return undefined;
    const keeping = (key: string, all: Unregistration[], keeps: (entry: Unregistration) => boolean) => {
      const kept = all.filter(keeps);
      if (kept.length === all.length) return message;
      return kept.length > 0 ? { ...message, params: { ...checked?.params, [key]: kept } } : undefined;
    };
    if (checked?.method === 'client/registerCapability')
      return keeping('registrations', checked.params.registrations, (entry) => this.showsRegistration(entry));
    if (checked?.method !== 'client/unregisterCapability') return message;
    return keeping('unregisterations', checked.params.unregisterations, ({ id }) => {
      this.shown.registrations.delete(id);
      return !this.hiddenRegistrations.delete(id);
    });
  }

  /** What lsap has announced is registered already, and a second provider would show every answer twice. */
  private showsRegistration({ id, method }: Unregistration): boolean {
    const declared = methodInfo(method)?.clientCapability;
    const isHidden =
      this.client.announces(method) || (declared !== undefined && !this.client.capabilities().textDocument?.[declared]);
    if (isHidden) this.hiddenRegistrations.add(id);
    else this.shown.registrations.set(id, method);
    return !isHidden;
  }

  private filterNotification(message: CheckedMessage): Message | undefined {
    const { method, params } = message;
    if (method === '$/progress') return this.showsProgress(params.token, params.value?.kind) ? message : undefined;
    if (method === 'textDocument/publishDiagnostics') return this.showsDiagnostics(params) ? message : undefined;
    const experimental: unknown = this.client.capabilities().experimental;
    if (method !== SERVER_STATUS || (isRecord(experimental) && experimental.serverStatusNotification)) return message;
    // Had lsap not asked for its status, the server would have shown its problems as messages.
    const { health, message: text } = params;
    const isNew = isPresent(text) && text !== this.lastStatus && (health === 'warning' || health === 'error');
    this.lastStatus = text;
    return isNew ? { method: 'window/showMessage', params: { type: MessageType[health], message: text } } : undefined;
  }

  private showsProgress(token: unknown, kind: string | undefined): boolean {
    // pylsp reports each request on a token that nobody created. If only lsap is asking, the request is lsap's.
    const isAboutOwnRequest =
      this.server.profile.loadingProgress === 'none' && this.server.connection.isAsking && !this.client.isAsking();
    if (kind === 'begin' && isAboutOwnRequest && !this.createdTokens.has(token)) this.hiddenTokens.add(token);
    const isHidden = this.hiddenTokens.has(token);
    if (kind === 'begin' && !isHidden) this.shown.progress.add(token);
    if (kind === 'end')
      for (const tokens of [this.hiddenTokens, this.shown.progress, this.createdTokens]) tokens.delete(token);
    return !isHidden;
  }

  private showsDiagnostics({ uri, diagnostics }: CheckedMessage<'textDocument/publishDiagnostics'>['params']): boolean {
    const { ownDocuments, clientState, options } = this.server;
    const path = pathOfUri(uri);
    if (path === undefined) return true;
    const hasAny = listed(diagnostics).length > 0;
    if (!ownDocuments.wasEverOpened(path) && !clientState.wasEverOpened(path) && hasAny)
      this.diagnosesClosedFiles = true;
    const isOwn = ownDocuments.wasEverOpened(path) && !options.workspace.buffers.has(path);
    // A server that checks the whole workspace would have reported on the file without lsap opening it.
    if (isOwn && !this.pathsWithDiagnostics.has(path) && !(hasAny && this.diagnosesClosedFiles)) return false;
    if (hasAny) this.pathsWithDiagnostics.add(path);
    else this.pathsWithDiagnostics.delete(path);
    return true;
  }
}
