#!/usr/bin/env node
// A language server that is copied into the recorded projects. A trust record holds a digest of the server's file, so
// the server cannot be one that differs from machine to machine. It imports nothing, since it runs from the copy.
let root;
const uri = (name) => `${root}/${name}`;
const insertion = (name, newText) => ({
  textDocument: { uri: uri(name), version: null },
  edits: [{ range: { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } }, newText }],
});
const handlers = {
  initialize({ rootUri }) {
    root = rootUri;
    return { capabilities: { textDocumentSync: 1, hoverProvider: true, codeActionProvider: true } };
  },
  'textDocument/hover': () => ({ contents: `Served with ${process.env.GREETING ?? 'no greeting'}.` }),
  'textDocument/codeAction': () => [
    {
      title: 'Reorganise',
      kind: 'refactor',
      edit: {
        documentChanges: [
          insertion('legacy.py', '# é\n'),
          insertion('marked.py', '# é\n'),
          { kind: 'create', uri: uri('new/created.py') },
          insertion('new/created.py', 'created = "€"\n'),
          { kind: 'rename', oldUri: uri('old.py'), newUri: uri('new/moved.py') },
          { kind: 'delete', uri: uri('deleted.py') },
          insertion('tax.py', '# last\n'),
        ],
      },
    },
  ],
};

let unread = Buffer.alloc(0);
process.stdin.on('data', (chunk) => {
  unread = Buffer.concat([unread, chunk]);
  for (let header; (header = /^[^]*?Content-Length: (\d+)[^]*?\r\n\r\n/.exec(unread.toString('latin1')));) {
    const end = header[0].length + Number(header[1]);
    if (unread.length < end) return;
    const { id, method, params } = JSON.parse(unread.subarray(header[0].length, end));
    unread = unread.subarray(end);
    if (method === 'exit') process.exit(0);
    if (id === undefined || method === undefined) continue;
    const reply = JSON.stringify({ jsonrpc: '2.0', id, result: handlers[method]?.(params) ?? null });
    process.stdout.write(`Content-Length: ${Buffer.byteLength(reply)}\r\n\r\n${reply}`);
  }
});
