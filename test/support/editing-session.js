import { Client, LSAP } from './client.js';
import { filesOf } from './project.js';
import { serverCommand } from './servers.js';
import { shops } from './shop.js';

const CALL_LINE = 6;

/**
 * Opens, edits, asks and closes as an editor would, and returns every reply by its step. `meanwhile` runs between the
 * steps, for an agent that shares the session.
 */
async function edit(client, capabilities, language, extension, meanwhile) {
  const [shop, tax] = [`shop.${extension}`, `tax.${extension}`];
  const files = filesOf(shops[language]);
  const textDocument = { uri: client.uri(shop) };
  const replies = { initialize: await client.initialize(capabilities) };
  const step = async (name, method, params) => {
    await meanwhile();
    const { result, error } = await client.reply(method, params, name);
    replies[name] = error ?? result;
  };
  client.notify('workspace/didChangeConfiguration', { settings: {} });
  // pyright orders its answers by when it met each file, so it must have listed them all before one is opened.
  if (client.process.spawnargs.some((word) => word.includes('pyright')))
    await client.waitFor(({ params }) => /Found \d+ source/.test(params?.message));
  client.open(shop, files[shop], language);
  const onRate = client.at(shop, CALL_LINE, files[shop].split('\n')[CALL_LINE].indexOf('rate'));
  const everyUse = { ...onRate, context: { includeDeclaration: true } };
  // Alone, a server answers before it has loaded.
  while ((await client.request('textDocument/references', everyUse))?.length !== 5);

  await step('hover', 'textDocument/hover', onRate);
  await step('definition', 'textDocument/definition', onRate);
  await step('symbols', 'textDocument/documentSymbol', { textDocument });
  await step('highlights', 'textDocument/documentHighlight', onRate);
  const start = { line: CALL_LINE, character: 0 };
  client.change(shop, 2, { range: { start, end: start }, text: '\n' });
  onRate.position.line++;
  await step('references', 'textDocument/references', everyUse);
  client.open(tax, `\n\n${files[tax]}`, language);
  await step('definition in an unsaved file', 'textDocument/definition', onRate);
  await step('signature', 'textDocument/signatureHelp', client.at(shop, CALL_LINE + 1, onRate.position.character + 5));
  await step('rename', 'textDocument/rename', { ...onRate, newName: 'levy' });
  await step('unknown', 'x/unknown', { a: 1 });
  client.notify('textDocument/didClose', { textDocument });
  await step('shutdown', 'shutdown');
  client.notify('exit');
  client.process.stdin.end();
  await client.exited;
  const diagnosed = client.received('textDocument/publishDiagnostics').map(({ uri }) => uri);
  return { replies, diagnosed: new Set(diagnosed) };
}

/** The same session with the bare server, and with lsap in front of it answering `lsap/*` requests in between. */
export async function withAndWithoutProxy(context, { root, backend, language, extension, capabilities, lsap = LSAP }) {
  const run = (command, meanwhile) => {
    const client = new Client(command, { cwd: root });
    context.onTestFinished(() => client.stop());
    return edit(client, capabilities, language, extension, () => meanwhile(client));
  };
  const direct = await run(serverCommand(backend), () => {});
  const proxied = await run([...lsap, '--', ...serverCommand(backend)], (client) =>
    client.ask('inspect', { locate: 'Cart.total' }),
  );
  const [own, all] = [direct, proxied].map(({ replies }) => replies.initialize.capabilities);
  delete all.experimental.lsap;
  if (!own.experimental) delete all.experimental;
  // lsap fills this in too, and it is the one addition that lies deeper than the top level.
  if (!own.workspace?.fileOperations?.willRename) delete all.workspace?.fileOperations?.willRename;
  if (!own.workspace?.fileOperations && Object.keys(all.workspace?.fileOperations ?? {}).length === 0)
    delete all.workspace?.fileOperations;
  const added = Object.keys(all).filter((name) => all[name] && !own[name]);
  for (const name of added) for (const capabilities of [own, all]) delete capabilities[name];
  return { direct, proxied, added };
}
