import { featureNames } from '../protocol/methods.js';
import { sharedFlags, type Flags } from './options.js';

const transportFlags = {
  stdio: { help: 'Talk LSP on standard input and output (the default).' },
  pipe: { value: 'NAME', help: "Connect to the client's pipe or socket file." },
  socket: { value: 'PORT', help: "Connect to the client's port on 127.0.0.1." },
  port: { value: 'PORT', help: 'The same as --socket.' },
  'node-ipc': { help: "Talk over Node's IPC channel." },
  clientProcessId: { value: 'PID', help: 'Exit when this process does.' },
} satisfies Flags;

export const lspFlags = {
  fill: { value: 'LIST', multiple: true, help: `Also fill in these, or all: ${featureNames.join(', ')}.` },
  'no-fill': { help: 'Fill in no standard feature that the server lacks, except those of --fill.' },
  settle: { help: 'Make standard cross-file requests wait for loading, and check them against syntax.' },
  ...transportFlags,
} satisfies Flags;

export const TRANSPORT_WORD = /^--(stdio|node-ipc|pipe|socket|port)(=|$)/;

/** The first word that is no flag and no flag's value. */
export function commandWordIndex(words: readonly string[]): number {
  const flags: Flags = { ...sharedFlags, ...lspFlags };
  const isValue = (index: number) =>
    words[index - 1]?.startsWith('--') === true && flags[words[index - 1]?.slice(2) ?? '']?.value !== undefined;
  return words.findIndex((word, index) => !word.startsWith('-') && !isValue(index));
}

/** Whether these arguments ask for an LSP session, and not for a request or for help. */
export function asksForSession(words: readonly string[]): boolean {
  const dashes = words.indexOf('--');
  const own = dashes < 0 ? words : words.slice(0, dashes);
  if (own.some((word) => ['--help', '-h', '--version'].includes(word))) return false;
  const commandWord = own[commandWordIndex(own)];
  return commandWord === undefined
    ? dashes >= 0 || own.some((word) => TRANSPORT_WORD.test(word))
    : commandWord === 'serve';
}
