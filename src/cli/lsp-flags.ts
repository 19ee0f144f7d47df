import { featureNames } from '../protocol/methods.js';
import { sharedFlags, type Flags } from './options.js';

const transportFlags = {
  stdio: { help: 'Talk to the editor on standard input and output. This is the default.' },
  pipe: { value: 'NAME', help: "Connect to the client's pipe or socket file." },
  socket: { value: 'PORT', help: "Connect to the client's port on 127.0.0.1." },
  port: { value: 'PORT', help: 'This is an alias of --socket.' },
  'node-ipc': { help: "Talk over Node's IPC channel." },
  clientProcessId: { value: 'PID', help: 'Exit when the process with this id ends.' },
} satisfies Flags;

export const lspFlags = {
  fill: {
    value: 'LIST',
    multiple: true,
    help: `Supply these features where the server lacks them, even those that are off by default. Give all, or any of ${featureNames.join(', ')}.`,
  },
  'no-fill': { help: 'Do not supply features that the server lacks, except those named with --fill.' },
  settle: {
    help: 'Make standard requests such as references and rename wait until the server has loaded the project, and check their answers against the syntax.',
  },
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
