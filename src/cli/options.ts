import fs from 'node:fs';
import path from 'node:path';
import { parseArgs, type ParseArgsConfig } from 'node:util';
import { split as splitCommand } from 'shlex';
import type { Overrides } from '../config/sources.js';
import { messageOf } from '../base/errors.js';
import { logTo } from '../base/log.js';
import { spellingSuggestions } from '../base/spelling-suggestions.js';
import { canonical, statOf } from '../workspace/paths.js';

/** Exit status 2. */
export class UsageError extends Error {}

export interface Flag {
  help: string;
  /** What its value is called in the help; absent for a switch. */
  value?: string;
  multiple?: boolean;
  short?: string;
}

export type Flags = Record<string, Flag>;
export type Values = Partial<Record<string, string | boolean | (string | boolean)[]>>;

export const sharedFlags = {
  root: {
    value: 'DIR',
    help: 'Use this folder as the workspace root. The default is the repository or project around the current folder.',
  },
  server: {
    value: '"COMMAND"',
    multiple: true,
    help: 'Use this language server instead of a known one on PATH. You can give several.',
  },
  'no-server': { help: 'Start no language server, and answer from the syntax of the files alone.' },
  grammar: { value: 'DIR', multiple: true, help: 'Add the language that this folder defines. You can give several.' },
  config: { value: 'FILE', help: "Read this configuration file after your own and the project's." },
  'no-daemon': {
    help: 'Stop the servers after this call, instead of keeping them in a background process (the daemon).',
  },
  'no-share': { help: 'Do not share servers and unsaved text between an editor and commands or agents.' },
  log: { value: 'FILE', help: "Append lsap's own messages to this file." },
  help: { short: 'h', help: 'Show this help.' },
} satisfies Flags;

/** Node's parser, with messages that name the mistake. */
export function parseFlags(words: string[], flags: Flags): { values: Values; positionals: string[] } {
  const options: ParseArgsConfig['options'] = {};
  for (const [name, { value, multiple = false, short }] of Object.entries(flags)) {
    options[name] = { type: value ? 'string' : 'boolean', multiple, ...(short && { short }) };
  }
  const { values, positionals, tokens } = parseArgs({ args: words, options, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const flag = Object.hasOwn(flags, token.name) ? flags[token.name] : undefined;
    if (!flag) {
      const [near] = spellingSuggestions(token.name, Object.keys(flags), 1);
      throw new UsageError(`Unknown option ${token.rawName}. ${near ? `Did you mean --${near}?` : 'See --help.'}`);
    }
    const lacksValue = token.value === undefined || (!token.inlineValue && token.value.startsWith('--'));
    if (flag.value && lacksValue)
      throw new UsageError(`${token.rawName} needs a value: ${token.rawName} ${flag.value}.`);
    if (!flag.value && token.value !== undefined) throw new UsageError(`${token.rawName} takes no value.`);
  }
  return { values, positionals };
}

export const textOf = (values: Values, name: string) =>
  [values[name]].flat().findLast((value) => typeof value === 'string');
export const listOf = (values: Values, name: string) =>
  [values[name]].flat().filter((value) => typeof value === 'string');

function commandOf(text: string): string[] {
  // A path needs no quoting of its spaces or backslashes. A bare name is never a file of the current folder.
  if (/[\\/]/.test(text) && fs.existsSync(text) && statOf(text)?.isFile()) return [path.resolve(text)];
  const words = usage(`--server ${JSON.stringify(text)}`, () =>
    splitCommand(process.platform === 'win32' ? text.replaceAll('\\', '\\\\') : text),
  );
  if (words.length === 0)
    throw new UsageError('--server needs a command, such as --server "pyright-langserver --stdio".');
  // A daemon starts it from the root.
  return words.map((word, index) =>
    /^\.\.?[\\/]/.test(word) || (index === 0 && /[\\/]/.test(word)) ? path.resolve(word) : word,
  );
}

export function usage<T>(flag: string, attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    throw new UsageError(`${flag}: ${messageOf(error)}`);
  }
}

/** A switch is on with its flag, or with a variable such as `LSAP_NO_DAEMON=1`. */
export function isOn(values: Values, flag: string): true | undefined {
  const variable = process.env[`LSAP_${flag.replaceAll('-', '_').toUpperCase()}`] ?? '';
  return values[flag] === true || !/^(0|false|no|)$/i.test(variable) ? true : undefined;
}

/** Checks the flags that every mode takes, over the environment, and opens the log. */
export function readSharedFlags(values: Values): { root: string | undefined; overrides: Overrides } {
  const setting = (name: string) => textOf(values, name) ?? (process.env[`LSAP_${name.toUpperCase()}`] || undefined);
  const [root, log, config] = ['root', 'log', 'config'].map(setting);
  if (root !== undefined && !statOf(root)?.isDirectory()) throw new UsageError(`--root ${root} is not a folder.`);
  if (config !== undefined && !statOf(config)?.isFile()) throw new UsageError(`--config ${config} is not a file.`);
  if (log !== undefined) usage('--log', () => logTo(log));
  const named = listOf(values, 'server');
  if (values['no-server'] && named.length > 0) throw new UsageError('Give --server or --no-server, not both.');
  const commands = named.length > 0 ? named : isOn(values, 'no-server') ? [] : setting('server')?.split('\n');
  const grammars = listOf(values, 'grammar').map(canonical);
  const missing = grammars.find((folder) => !statOf(path.join(folder, 'language.json')));
  if (missing) throw new UsageError(`--grammar ${missing} holds no language.json.`);
  const unless = (flag: string) => isOn(values, flag) && false;
  return {
    root: root && canonical(root),
    overrides: {
      config: config && canonical(config),
      commands: commands?.map(commandOf),
      grammars: grammars.length > 0 ? grammars : undefined,
      share: unless('no-share'),
      daemon: unless('no-daemon'),
      log: log && path.resolve(log),
    },
  };
}
