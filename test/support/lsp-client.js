import { pathToFileURL } from 'node:url';
import { Peer } from './peer.js';

/** What an editor does in the project at `root`. A subclass connects it to a process or to an in-process session. */
export class LspClient extends Peer {
  respond = ({ method, params }) => (method === 'workspace/configuration' ? params.items.map(() => null) : null);

  ask(name, params) {
    return this.request(`lsap/${name}`, params);
  }

  /** The error that a request must end in. */
  async failure(name, params) {
    const { result, error } = await this.reply(`lsap/${name}`, params);
    if (!error) throw new Error(`Expected an error, got: ${JSON.stringify(result)}`);
    return error;
  }

  uri(file = '') {
    return pathToFileURL(file ? `${this.root}/${file}` : this.root).href;
  }

  async initialize(capabilities = {}, more = {}) {
    // typescript-language-server would otherwise start a process that fetches typings.
    const initializationOptions = { disableAutomaticTypingAcquisition: true };
    const folders = { rootUri: this.uri(), workspaceFolders: [{ uri: this.uri(), name: 'project' }] };
    const result = await this.request('initialize', {
      processId: process.pid,
      ...folders,
      capabilities,
      initializationOptions,
      ...more,
    });
    this.notify('initialized', {});
    this.capabilities = result.capabilities;
    return result;
  }

  open(file, text, languageId) {
    this.notify('textDocument/didOpen', { textDocument: { uri: this.uri(file), languageId, version: 1, text } });
  }

  change(file, version, ...contentChanges) {
    this.notify('textDocument/didChange', { textDocument: { uri: this.uri(file), version }, contentChanges });
  }

  /** Params for a standard request; the line and character are 0-based, as LSP has them. */
  at(file, line, character) {
    return { textDocument: { uri: this.uri(file) }, position: { line, character } };
  }
}
