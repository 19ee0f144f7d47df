import { clangd } from './clangd.js';
import { dart } from './dart.js';
import { gopls } from './gopls.js';
import { jdtls } from './jdtls.js';
import { luaLanguageServer } from './lua-language-server.js';
import { deno, otherServers } from './other-servers.js';
import type { Profile } from './profile.js';
import { pylsp } from './pylsp.js';
import { pyright } from './pyright.js';
import { rustAnalyzer } from './rust-analyzer.js';
import { tsc } from './tsc.js';
import { typescriptLanguageServer } from './typescript-language-server.js';

/** For one language, earlier entries are preferred. Deno is first because it is picked only where its marker is. */
export const catalog: Profile[] = [
  deno,
  typescriptLanguageServer,
  tsc,
  pyright,
  pylsp,
  gopls,
  rustAnalyzer,
  clangd,
  jdtls,
  luaLanguageServer,
  dart,
  ...otherServers,
];

export const profileNamed = (name: string) => catalog.find((profile) => profile.name === name);

const programName = (word: string) => word.replace(/^.*[\\/]/, '').replace(/\.(exe|cmd|bat|[cm]?js)$/i, '');

/** Any word may name it, as in `npx pyright-langserver` or `python -m pylsp`. The first that does counts. */
export function profileOfCommand(command: readonly string[]): Profile | undefined {
  for (const [index, word] of command.entries()) {
    if (word.startsWith('-')) continue;
    const rest = command.slice(index + 1).join(' ');
    const named = catalog.find(
      ({ commands, serverArguments }) =>
        commands.some(([program]) => program === programName(word)) && (serverArguments?.test(rest) ?? true),
    );
    if (named) return named;
  }
  return undefined;
}

export const profileOfSignature = (text: string) => catalog.find((profile) => profile.signature?.test(text));

export const unknownProfile = (command: readonly string[]): Profile => ({
  name: programName(command[0] ?? ''),
  commands: [],
});
