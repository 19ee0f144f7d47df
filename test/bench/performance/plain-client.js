import { encode } from 'gpt-tokenizer';
import fs from 'node:fs';

export const tokensOf = (text) => encode(text, { disallowedSpecial: new Set() }).length;

/** A client of plain LSP that counts the tokens of what it sends, gets and reads. */
export class PlainClient {
  messages = 0;
  /** Of the lines that it needs, as if it knew beforehand which those are. */
  lines = 0;
  /** The files that it asks about or reads. */
  files = new Set();
  callsFound = 0;

  constructor(server) {
    this.server = server;
  }

  get least() {
    return this.messages + this.lines;
  }

  get withWholeFiles() {
    return [...this.files].reduce((sum, file) => sum + tokensOf(this.textOf(file)), this.messages);
  }

  textOf(file) {
    return fs.readFileSync(`${this.server.root}/${file}`, 'utf8');
  }

  async request(method, params) {
    const result = await this.server.request(method, params);
    this.messages += tokensOf(JSON.stringify({ method, params }) + JSON.stringify(result));
    return result;
  }

  /** The params that point at a node of lsap's answer. Of a function with overloads, that is the implementation. */
  at({ file_path, range_start: { line, character } }) {
    this.files.add(file_path);
    return this.server.at(file_path, line - 1, character - 1);
  }

  read({ file_path, range }, around) {
    const line = range.start.line - 1;
    const needed = this.textOf(file_path)
      .split('\n')
      .slice(Math.max(0, line - around), line + around + 1);
    this.lines += tokensOf(this.server.uri(file_path) + needed.join('\n'));
    this.files.add(file_path);
  }

  /** Breadth first, within the workspace; it stops at the level that holds `goal`. */
  async walk(node, directions, depth, goal) {
    const [root] = await this.request('textDocument/prepareCallHierarchy', this.at(node));
    for (const direction of directions) {
      const seen = new Set();
      let level = [root];
      for (let step = 0; step < depth && !level.some(({ name }) => name === goal); step++) {
        const calls = [];
        for (const item of level)
          calls.push(...((await this.request(`callHierarchy/${direction}Calls`, { item })) ?? []));
        level = calls
          .map(({ from, to }) => from ?? to)
          .filter(
            ({ uri, range }) =>
              uri.startsWith(this.server.uri()) && seen.size < seen.add(`${uri}:${range.start.line}`).size,
          );
      }
      this.callsFound += seen.size;
    }
  }
}
