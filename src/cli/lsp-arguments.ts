import type { Transport } from '../proxy/transport.js';
import { profileOfCommand } from '../servers/catalog/catalog.js';
import { featureNames, type FeatureName } from '../protocol/methods.js';
import type { LspSessionOptions } from '../session/lsp-session.js';
import { lspFlags, TRANSPORT_WORD } from './lsp-flags.js';
import { isOn, listOf, parseFlags, readSharedFlags, sharedFlags, textOf, UsageError, type Values } from './options.js';

const APPENDED_WHOLE = /^--(stdio|node-ipc|(pipe|socket|port|clientProcessId)=.*)$/;
const APPENDED_WITH_VALUE = /^--(pipe|socket|port|clientProcessId)$/;

/** Splits off the flags that a client put after the server's own arguments. */
function splitAppended(command: string[]): [server: string[], appended: string[]] {
  let end = command.length;
  for (;;) {
    if (end > 1 && APPENDED_WHOLE.test(command[end - 1] ?? '')) end--;
    else if (end > 2 && APPENDED_WITH_VALUE.test(command[end - 2] ?? '')) end -= 2;
    else if (end > 1 && command[end - 1] === '--socket' && command[end]?.startsWith('--port')) end--;
    else return [command.slice(0, end), command.slice(end)];
  }
}

/**
 * The command lines that may start the server on stdio, best first. Some servers need `--stdio` and others reject it,
 * and a client adds or omits it for its own transport. If the server exits at once, the next command line is tried.
 */
function waysToStart(server: string[], appended: string[]): string[][] {
  const withFlag = [...server, '--stdio'];
  if (server.includes('--stdio') || !appended.some((word) => TRANSPORT_WORD.test(word))) return [server];
  const profile = profileOfCommand(server);
  if (profile) return [profile.commands.some((command) => command.includes('--stdio')) ? withFlag : server];
  return appended.includes('--stdio') ? [withFlag, server] : [server, withFlag];
}

function numberOf(values: Values, name: string, most: number): number | undefined {
  const text = textOf(values, name);
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
  throw new UsageError(`--${name} needs a number from 1 to ${most}, not ${text}.`);
}

function transportOf(values: Values): Transport {
  const name = textOf(values, 'pipe');
  const port = numberOf(values, 'socket', 65535) ?? numberOf(values, 'port', 65535);
  if (values['node-ipc']) return { kind: 'node-ipc' };
  if (name !== undefined) return { kind: 'pipe', name };
  return port === undefined ? { kind: 'stdio' } : { kind: 'socket', port };
}

function extraFeatures(values: Values): FeatureName[] {
  return listOf(values, 'fill')
    .flatMap((list) => list.split(','))
    .flatMap((name) => {
      const found = featureNames.filter((feature) => feature === name || name === 'all');
      if (found.length === 0)
        throw new UsageError(`--fill does not know ${name}. Choose from: all, ${featureNames.join(', ')}.`);
      return found;
    });
}

/** The options of the session that these arguments ask for. */
export function lspSessionOptions(words: string[]): LspSessionOptions {
  const dashes = words.indexOf('--');
  const own = dashes < 0 ? words : words.slice(0, dashes);
  const namesTransport = own.some((word) => TRANSPORT_WORD.test(word));
  const command = dashes < 0 ? [] : words.slice(dashes + 1);
  if (dashes >= 0 && command.length === 0) throw new UsageError('Name a server after --, as in: lsap -- pylsp');
  // With a transport before `--`, everything after it is the server's.
  const [server, appended] = namesTransport ? [command, []] : splitAppended(command);
  // Some clients write `--socket --port=N`.
  const flagWords = [...own, ...appended].filter(
    (word, index, all) => word !== '--socket' || !all[index + 1]?.startsWith('--port'),
  );
  const { values, positionals } = parseFlags(flagWords, { ...sharedFlags, ...lspFlags });
  if (positionals.length > 1)
    throw new UsageError(`serve takes no argument. To name a server: lsap -- ${positionals.slice(1).join(' ')}`);
  const { root, overrides } = readSharedFlags(values);
  if (server.length > 0 && (values.server ?? values['no-server']))
    throw new UsageError('A server after -- goes with neither --server nor --no-server.');
  return {
    transport: transportOf(values),
    relayed:
      server.length > 0
        ? waysToStart(server, appended)
        : overrides.commands?.length === 1
          ? overrides.commands
          : undefined,
    root,
    overrides: {
      ...overrides,
      fill: isOn(values, 'no-fill') && false,
      extraFills: extraFeatures(values),
      settle: isOn(values, 'settle'),
    },
    clientProcessId: numberOf(values, 'clientProcessId', 2 ** 31 - 1),
  };
}
