import { spellingAdvice } from '../../base/spelling-suggestions.js';
import { packageFile } from '../../base/product.js';
import { canonical, statOf } from '../../workspace/paths.js';
import { findRoot } from '../../workspace/root.js';
import { parseFlags, sharedFlags, textOf, UsageError, type Flags } from '../options.js';
import { print } from '../print.js';
import { claudeCode, codex, cursor, vscode } from './agents.js';
import type { Client } from './client.js';
import { prepare, type ConfigFile } from './config-file.js';
import { emacs, helix, neovim } from './editors.js';
import { findLauncher } from './launcher.js';

const agents: Record<string, Client> = { 'claude-code': claudeCode, cursor, codex, vscode };
const clients = new Map(Object.entries({ ...agents, neovim, helix, emacs }));

const flags = {
  write: { help: "Add the configuration to the client's files, and keep what they already hold." },
  root: { value: 'DIR', help: 'Set up an agent in this project instead of the one around the current folder.' },
  help: sharedFlags.help,
} satisfies Flags;

/** `lsap init <client> [--write]`. Resolves to the exit status. */
export async function runInit(words: string[]): Promise<number> {
  const { values, positionals } = parseFlags(words, flags);
  await print(values.help ? help() : setUp(positionals, textOf(values, 'root'), values.write === true));
  return 0;
}

function help(): string {
  const row = (left: string, text: string) => `  ${left.padEnd(14)}${text}`;
  return [
    'Print the configuration that makes an agent or an editor use lsap, and say where it goes.',
    '\nUsage: lsap init <client> [--write] [--root DIR]\n\nClients:',
    ...[...clients].map(([name, { summary }]) => row(name, summary)),
    '\nOptions:',
    ...Object.entries<Flags[string]>(flags).map(([name, flag]) => row(`--${name} ${flag.value ?? ''}`, flag.help)),
  ].join('\n');
}

function clientNamed([name, ...extra]: string[]): Client {
  const choices = `Choose from: ${[...clients.keys()].join(', ')}.`;
  if (name === undefined || extra.length > 0) throw new UsageError(`init takes one client. ${choices}`);
  const client = clients.get(name);
  if (client) return client;
  throw new UsageError(`Unknown client ${name}.${spellingAdvice(name, clients.keys())} ${choices}`);
}

function setUp(names: string[], givenRoot: string | undefined, writes: boolean): string {
  const client = clientNamed(names);
  if (givenRoot !== undefined && !statOf(givenRoot)?.isDirectory())
    throw new UsageError(`--root ${givenRoot} is not a folder.`);
  const here = canonical(process.cwd());
  const launcher = findLauncher();
  const files = client.files({ root: canonical(givenRoot ?? findRoot(here) ?? here), launcher });
  const lines = writes ? write(files) : show(files);
  lines.push(client.next);
  if (launcher.length > 1)
    lines.push('The paths of Node and lsap hold on this machine only. Run this again if either moves.');
  if (Object.values(agents).includes(client))
    lines.push(`For the agent's instructions, a guide to the requests: ${packageFile('docs/agents.md')}`);
  return lines.join('\n');
}

const show = (files: ConfigFile[]) => [
  ...files.map((file) => `In ${file.path}:\n\n${file.merge('', () => {})}`),
  'Nothing was written; --write merges this in.',
];

function write(files: ConfigFile[]): string[] {
  const notes: string[] = [];
  const changes = files.map((file) => prepare(file, (note) => notes.push(note)));
  for (const change of changes) change.write();
  return [...changes.map(({ outcome, path }) => `${outcome} ${path}`), ...notes];
}
