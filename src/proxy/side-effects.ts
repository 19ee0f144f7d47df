import { dig, digList, digText } from '../base/collections.js';
import { newOwnId } from '../servers/process/connection.js';
import type { LanguageServer } from '../servers/process/language-server.js';
import type { Exit } from '../servers/process/process.js';
import { SERVER_STATUS, defaultReply } from '../servers/process/default-replies.js';
import type { Channel } from '../protocol/frames/channel.js';
import type { Id, Message } from '../protocol/frames/message.js';
import { methodInfo } from '../protocol/methods.js';
import { pathOfUri } from '../workspace/paths.js';
import { MessageType, type Editor } from './editor.js';
import { isBare, withField } from './handshake.js';

/** What a bare client cannot be expected to answer. */
const NEEDS_DECLARING = /^(client\/|workspace\/(configuration|workspaceFolders|.*\/refresh)$)/;

/** Keeps from the editor whatever the server sends only because lsap is there, and answers it instead. */
export class SideEffects {
  /** The client's latest `workspace/didChangeConfiguration`. */
  configuration: Message | undefined;
  plan: { announces(method: string): boolean } | undefined;
  /** What the editor holds from this server process, and must be told to drop if that dies. */
  readonly shown = { progress: new Set<unknown>(), registrations: new Map<string, string>(), requests: new Set<Id>() };
  private readonly created = new Set<unknown>();
  private readonly hiddenTokens = new Set<unknown>();
  private readonly hiddenRegistrations = new Set<string>();
  private readonly pathsWithDiagnostics = new Set<string>();
  private diagnosesClosedFiles = false;
  private readonly everOpen = new Set<string>();
  private lastStatus: string | undefined;

  constructor(
    private readonly editor: Pick<Editor, 'capabilities' | 'declares' | 'notify'> & { channel: Pick<Channel, 'send'> },
    private readonly server: LanguageServer,
    private readonly editorIsAsking: () => boolean,
  ) {}

  editorOpened(path: string): void {
    this.everOpen.add(path);
  }

  /** Has the editor drop what the dead process gave it; the next one registers afresh. */
  serverDied(exit: Exit): void {
    const { progress, registrations, requests } = this.shown;
    for (const token of progress) this.editor.notify('$/progress', { token, value: { kind: 'end' } });
    const unregisterations = Array.from(registrations, ([id, method]) => ({ id, method }));
    if (unregisterations.length > 0)
      this.editor.channel.send({ id: newOwnId(), method: 'client/unregisterCapability', params: { unregisterations } });
    for (const shown of [progress, registrations, requests]) shown.clear();
    if (!this.server.failure) return;
    const message = `${this.server.profile.name} keeps crashing, so lsap now answers from syntax alone. ${exit.description}`;
    this.editor.notify('window/showMessage', { type: MessageType.error, message });
  }

  /** What the editor should get: the very message, a changed one, or nothing. */
  filter(message: Message): Message | undefined {
    const { id } = message;
    if (id === undefined || id === null) return this.filterNotification(message);
    const passed = this.filterRequest(message);
    if (passed) this.shown.requests.add(id);
    else
      this.server.channel.send(
        defaultReply(message, this.server.options.workspace, dig(this.configuration?.params, 'settings')),
      );
    return passed;
  }

  private filterRequest(message: Message): Message | undefined {
    const { method = '', params } = message;
    if (method === 'window/workDoneProgress/create') {
      const isWanted = this.editor.declares('window', 'workDoneProgress');
      (isWanted ? this.created : this.hiddenTokens).add(dig(params, 'token'));
      return isWanted ? message : undefined;
    }
    if (isBare(this.editor.capabilities) && NEEDS_DECLARING.test(method)) return undefined;
    if (method === 'client/registerCapability')
      return this.keepEntries(message, 'registrations', (id, name) => this.showRegistration(id, name));
    if (method !== 'client/unregisterCapability') return message;
    return this.keepEntries(message, 'unregisterations', (id) => {
      this.shown.registrations.delete(id);
      return !this.hiddenRegistrations.delete(id);
    });
  }

  /** What lsap has announced is registered already; a second provider would show every answer twice. */
  private showRegistration(id: string, method: string): boolean {
    const declared = methodInfo(method)?.clientCapability;
    const isOurs =
      this.plan?.announces(method) === true ||
      (declared !== undefined && !this.editor.declares('textDocument', declared));
    if (isOurs) this.hiddenRegistrations.add(id);
    else this.shown.registrations.set(id, method);
    return !isOurs;
  }

  private keepEntries(
    message: Message,
    key: string,
    keep: (id: string, method: string) => boolean,
  ): Message | undefined {
    const all = digList(message.params, key);
    const kept = all.filter((entry) => keep(digText(entry, 'id') ?? '', digText(entry, 'method') ?? ''));
    if (kept.length === all.length) return message;
    return kept.length > 0 ? { ...message, params: withField(message.params, [key], kept) } : undefined;
  }

  private filterNotification(message: Message): Message | undefined {
    const { method, params } = message;
    if (method === '$/progress')
      return this.showsProgress(dig(params, 'token'), digText(params, 'value', 'kind')) ? message : undefined;
    if (method === 'textDocument/publishDiagnostics') return this.showsDiagnostics(params) ? message : undefined;
    if (method !== SERVER_STATUS || this.editor.declares('experimental', 'serverStatusNotification')) return message;
    // Had lsap not asked for its status, the server would have shown its problems as messages.
    const [health, text] = [digText(params, 'health'), digText(params, 'message')];
    const isNews = text !== undefined && text !== this.lastStatus && (health === 'warning' || health === 'error');
    this.lastStatus = text;
    return isNews ? { method: 'window/showMessage', params: { type: MessageType[health], message: text } } : undefined;
  }

  private showsProgress(token: unknown, kind: string | undefined): boolean {
    // pylsp reports each request on a token that nobody created; if only lsap is asking, the request is lsap's.
    const isAboutOurQuestion =
      this.server.profile.loadingProgress === 'none' && this.server.connection.isAsking && !this.editorIsAsking();
    if (kind === 'begin' && isAboutOurQuestion && !this.created.has(token)) this.hiddenTokens.add(token);
    const isHidden = this.hiddenTokens.has(token);
    if (kind === 'begin' && !isHidden) this.shown.progress.add(token);
    if (kind === 'end')
      for (const tokens of [this.hiddenTokens, this.shown.progress, this.created]) tokens.delete(token);
    return !isHidden;
  }

  private showsDiagnostics(params: unknown): boolean {
    const { ownDocuments, options } = this.server;
    const path = pathOfUri(digText(params, 'uri') ?? '');
    if (path === undefined) return true;
    const hasAny = digList(params, 'diagnostics').length > 0;
    if (!ownDocuments.wasEverOpened(path) && !this.everOpen.has(path) && hasAny) this.diagnosesClosedFiles = true;
    // A server that checks the whole workspace would have said this anyway.
    const isOurs = ownDocuments.wasEverOpened(path) && !options.workspace.buffers.has(path);
    if (isOurs && !this.pathsWithDiagnostics.has(path) && !(hasAny && this.diagnosesClosedFiles)) return false;
    if (hasAny) this.pathsWithDiagnostics.add(path);
    else this.pathsWithDiagnostics.delete(path);
    return true;
  }
}
