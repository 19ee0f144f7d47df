import { sharedFlags, type Flags, type Values } from '../options.js';
import { placeOf } from '../place.js';
import type { Additions } from '../additions.js';

export interface Operation {
  usage: string;
  summary: string;
  flags: Flags;
  run(values: Values, positionals: string[], additions?: Additions): Promise<number>;
}

const { root, help } = sharedFlags;

/** The commands that are not requests. Each loads its code only when it runs. */
export const operations: Record<string, Operation> = {
  mcp: {
    usage: '',
    summary: 'Offer the requests to an agent as MCP tools, on standard input and output.',
    flags: {
      tools: {
        value: 'LIST',
        multiple: true,
        help: 'Offer these requests. The word all stands for every request, and default for the usual ones.',
      },
      'read-only': { help: 'Offer nothing that changes files.' },
      ...sharedFlags,
    },
    run: async (values, _, additions) => (await import('./mcp.js')).mcpCommand(values, additions),
  },
  doctor: {
    usage: '',
    summary: "Check each language's server, and say how to install what is missing.",
    flags: sharedFlags,
    run: async (values) => (await import('./doctor.js')).doctor(placeOf(values)),
  },
  index: {
    usage: '',
    summary: "Parse the workspace's files now, and store the results. lsap otherwise does this in the background.",
    flags: {
      stats: { help: 'Only show how much of the workspace is stored, and where.' },
      clear: { help: 'Remove what is stored for all workspaces.' },
      json: { help: 'Print the figures as JSON.' },
      ...sharedFlags,
    },
    run: async (values) => (await import('./index-command.js')).indexCommand(placeOf(values), values),
  },
  trust: {
    usage: '',
    summary: "Let language servers run this project's code, and use all of its current .lsap.toml.",
    flags: { revoke: { help: 'Take the trust back.' }, root, help },
    run: async (values) => (await import('./trust.js')).trust(placeOf(values).root, values.revoke === true),
  },
  hook: {
    usage: '[file…]',
    summary:
      "Print the errors and warnings that an agent's edit introduced. Without a file, read the agent's hook event as JSON from standard input.",
    flags: {
      before: { help: 'Record the current errors and warnings before an edit, to compare with afterwards.' },
      ...sharedFlags,
    },
    run: async (values, files) => (await import('./hook.js')).hook(values, files),
  },
  trace: {
    usage: '',
    summary: 'Show the messages that lsap exchanges in this workspace as they happen, with timings.',
    flags: {
      method: {
        value: 'TEXT',
        multiple: true,
        help: 'Show only methods whose name contains this text. You can give several.',
      },
      peer: {
        value: 'NAME',
        help: 'Show only messages to and from this peer: editor, agent, or the name of a server.',
      },
      'slower-than': { value: 'MS', help: 'Show only replies that took longer than this many milliseconds.' },
      text: { help: 'Also print each whole message, source text included.' },
      root,
      help,
    },
    run: async (values) => (await import('./sessions.js')).traceSessions(placeOf(values), values),
  },
  stop: {
    usage: '',
    summary: "Stop the background process (the daemon) that keeps this workspace's servers running.",
    flags: { all: { help: 'Stop the daemons of all workspaces.' }, root, help },
    run: async (values) => (await import('./sessions.js')).stopDaemons(values.all ? undefined : placeOf(values).root),
  },
};
