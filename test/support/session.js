// A whole lsap session, run from the source in the test's own process. Only the fast suite can use it.
import { once } from 'node:events';
import net from 'node:net';
import pLimit from 'p-limit';
import { limits } from '../../src/base/limits.ts';
import { lspSessionOptions } from '../../src/cli/lsp-arguments.ts';
import { runLspSession } from '../../src/session/lsp-session.ts';
import { project, startedOnce } from './fixture.js';
import { LspClient } from './lsp-client.js';

const DEFAULT_LIMITS = { ...limits };
/** The test runner must get these itself. It would not report an unhandled error that has another listener. */
const EVENTS = ['SIGTERM', 'SIGINT', 'SIGHUP', 'uncaughtException', 'unhandledRejection'];

const oneAtATime = pLimit(1);

/** A starting session takes the process for its own: it reads the current folder, and listens for its events. */
const asOwnProcess = (folder, start) =>
  oneAtATime(async () => {
    const [cwd, listeners] = [process.cwd(), EVENTS.flatMap((event) => process.listeners(event))];
    process.chdir(folder);
    try {
      await start();
    } finally {
      process.chdir(cwd);
      for (const event of EVENTS)
        for (const listener of process.listeners(event))
          if (!listeners.includes(listener)) process.off(event, listener);
    }
  });

class SessionClient extends LspClient {
  /** The session reaches the test as it would an editor that passed `--pipe`, so no part of it is bypassed. */
  async connect(pipe, flags) {
    const options = lspSessionOptions(['serve', '--no-server', '--no-share', '--pipe', pipe, ...flags]);
    const listener = net.createServer();
    await once(listener.listen(pipe), 'listening');
    this.exited = runLspSession(options);
    const [socket] = await once(listener, 'connection');
    listener.close();
    socket.on('error', () => {});
    this.useStreams(socket, socket);
    this.exited.then((status) => this.end(new Error(`The session ended with ${status}.`)));
    // The refusal of this request shows that the session has started.
    await this.reply('test/started');
    [this.messages, this.texts] = [[], []];
  }

  initialize(capabilities, more) {
    // There is no other process for the session to watch.
    return super.initialize(capabilities, { processId: null, ...more });
  }

  async stop() {
    this.output.end();
    await this.exited;
    this.output.destroy();
    Object.assign(limits, DEFAULT_LIMITS);
  }
}

/**
 * What `lsap serve --no-server` does, in a project given as text or as the folder `root`. The client has the interface
 * of the one that `fixture` returns. Sessions that run at the same time share their configured limits.
 */
export async function session(context, files, { capabilities, flags = [], root, initializes = true } = {}) {
  const client = Object.assign(new SessionClient(), { root: root ?? project(context, files) });
  await asOwnProcess(client.root, () => client.connect(`${project(context)}/pipe`, flags));
  context.onTestFinished(() => client.stop());
  if (initializes) await client.initialize(capabilities);
  return client;
}

/** As `session`, but started once for all the tests of a `describe` or a file. Each test calls the result. */
export const sharedSession = (files, options) => startedOnce((lasting) => session(lasting, files, options));
