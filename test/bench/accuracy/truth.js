import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Client } from '../../support/client.js';
import { serverCommand } from '../../support/servers.js';
import { filesIn } from './corpora.js';

const CAPABILITIES = {
  window: { workDoneProgress: true },
  textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true }, callHierarchy: {} },
  experimental: { serverStatusNotification: true },
};
const KINDS = { namespace: 3, class: 5, method: 6, enum: 10, interface: 11, function: 12, object: 19, struct: 23 };
const TOP_LEVEL = [KINDS.class, KINDS.enum, KINDS.interface, KINDS.function, KINDS.struct];
const CONTENT_MODIFIED = -32801;

const outOfNamespaces = (symbol) =>
  symbol.kind === KINDS.namespace ? (symbol.children ?? []).flatMap(outOfNamespaces) : [symbol];

/** A client that opens each file while it asks about it. */
export class Reader {
  #lines = new Map();
  #keptOpen = new Map();

  constructor(corpus, root) {
    Object.assign(this, { corpus, root });
  }

  lines(file) {
    if (!this.#lines.has(file)) this.#lines.set(file, fs.readFileSync(path.join(this.root, file), 'utf8').split('\n'));
    return this.#lines.get(file);
  }

  /** Undefined for a file outside the corpus. */
  fileOf(uri) {
    const file = path.relative(this.root, fileURLToPath(uri));
    return file.startsWith('..') ? undefined : file;
  }

  keepOpen(client, file) {
    client.open(file, this.lines(file).join('\n'), this.corpus.languageId);
    this.#keptOpen.set(client, new Set([...(this.#keptOpen.get(client) ?? []), file]));
  }

  async withOpen(client, file, work) {
    if (this.corpus.isSlowToOpen && !this.#keptOpen.get(client).has(file)) this.keepOpen(client, file);
    if (this.corpus.readsClosedFiles || this.#keptOpen.get(client).has(file)) return work();
    client.open(file, this.lines(file).join('\n'), this.corpus.languageId);
    try {
      return await work();
    } finally {
      client.notify('textDocument/didClose', { textDocument: { uri: client.uri(file) } });
    }
  }
}

/** What the real server says, asked directly. Answers are kept in a file, and it starts only for one that is missing. */
export class Truth {
  #client;

  constructor(reader, cacheFile) {
    Object.assign(this, { reader, cacheFile });
    this.answers = fs.existsSync(cacheFile) ? JSON.parse(fs.readFileSync(cacheFile, 'utf8')) : {};
  }

  async remembered(key, file, ask) {
    if (key in this.answers) return this.answers[key];
    const client = (this.#client ??= await this.#settledServer());
    for (;;) {
      try {
        return (this.answers[key] = await this.reader.withOpen(client, file, () => ask(client)));
      } catch (error) {
        if (error.code === CONTENT_MODIFIED) continue;
        if (!client.ended) throw error;
        // gopls 0.5 crashes on some methods. There is no truth for those.
        this.#client = undefined;
        return (this.answers[key] = null);
      }
    }
  }

  /** Every top-level function and type, and every method, as the server lists them. */
  async symbols() {
    const { root, corpus } = this.reader;
    const found = { topLevel: [], methods: [] };
    for (const file of filesIn(root, corpus.extensions)) {
      const outline = await this.remembered(`symbols ${file}`, file, (client) =>
        client.request('textDocument/documentSymbol', { textDocument: { uri: client.uri(file) } }),
      );
      for (const symbol of (outline ?? []).flatMap(corpus.hasNamespaces ? outOfNamespaces : (one) => one)) {
        const members = symbol.kind === KINDS.function || symbol.kind === KINDS.method ? [] : (symbol.children ?? []);
        const holdsMethods = TOP_LEVEL.includes(symbol.kind) || symbol.kind === KINDS.object;
        const methods = [
          ...(symbol.kind === KINDS.method ? [symbol] : []),
          ...members.filter(({ kind }) => holdsMethods && (kind === KINDS.method || kind === KINDS.function)),
        ];
        if (TOP_LEVEL.includes(symbol.kind)) found.topLevel.push(...this.#placed(file, symbol));
        found.methods.push(...methods.flatMap((method) => this.#placed(file, method)));
      }
    }
    return found;
  }

  /** Leaves out what has no name in the text, such as a callback or a macro's product, and Python's `__special__`. */
  #placed(file, { name: label, kind, selectionRange: { start } }) {
    const name = label
      .replace(/(?<=\w)(<.*>)?(\(.*\))?$/, '')
      .split(/[.:]/)
      .at(-1);
    const isWritten = /^\w+$/.test(name) && this.reader.lines(file)[start.line].startsWith(name, start.character);
    const isFunction = kind === KINDS.function || kind === KINDS.method;
    return isWritten && !/^__\w+__$/.test(name) ? [{ file, name, isFunction, ...start }] : [];
  }

  async #settledServer() {
    const { root, corpus } = this.reader;
    const command = corpus.command?.(root) ?? serverCommand(corpus.server);
    if (!command) throw new Error(`${corpus.server} is not installed.`);
    const client = new Client([...command, ...(corpus.flags ?? [])], { cwd: root });
    client.keepsMessages = false;
    const ready = client.next(corpus.isReady);
    await client.initialize(CAPABILITIES, { initializationOptions: corpus.initializationOptions });
    // Some servers load a project only while one of its files is open.
    this.reader.keepOpen(client, filesIn(root, corpus.extensions.slice(0, 1))[0]);
    await ready;
    return client;
  }

  async close() {
    fs.writeFileSync(this.cacheFile, JSON.stringify(this.answers));
    await this.#client?.stop();
  }
}
