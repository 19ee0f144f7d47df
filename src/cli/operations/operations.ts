import { sharedFlags, type Flags, type Values } from '../options.js';
import { placeOf } from '../place.js';
import type { Additions } from '../run.js';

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
    summary: 'Serve the requests as MCP tools on stdio.',
    flags: {
      tools: {
        value: 'LIST',
        multiple: true,
        help: 'The requests to offer, or all; default stands for the usual ones.',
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
  trust: {
    usage: '',
    summary: "Let this project's .lsap.toml and the servers inside it run, as they are now.",
    flags: { revoke: { help: 'Take the trust back.' }, root, help },
    run: async (values) => (await import('./trust.js')).trust(placeOf(values).root, values.revoke === true),
  },
  hook: {
    usage: '[file…]',
    summary: "After an agent's edit, print only the new diagnostics. Without a file it reads the hook's JSON on stdin.",
    flags: { before: { help: 'Only note the present diagnostics, ahead of an edit.' }, ...sharedFlags },
    run: async (values, files) => (await import('./hook.js')).hook(values, files),
  },
  trace: {
    usage: '',
    summary: "Show the live messages of this workspace's sessions, with timings.",
    flags: {
      method: { value: 'TEXT', multiple: true, help: 'Only methods that hold this text; repeatable.' },
      peer: { value: 'NAME', help: 'Only the messages of editor, agent, or this server.' },
      'slower-than': { value: 'MS', help: 'Only replies that took longer.' },
      text: { help: 'Also print each whole message, source text included.' },
      root,
      help,
    },
    run: async (values) => (await import('./sessions.js')).traceSessions(placeOf(values), values),
  },
  stop: {
    usage: '',
    summary: "Stop this workspace's daemon and its servers.",
    flags: { all: { help: 'Stop those of every workspace.' }, root, help },
    run: async (values) => (await import('./sessions.js')).stopDaemons(values.all ? undefined : placeOf(values).root),
  },
};
