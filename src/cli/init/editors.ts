// Editors get `lsap serve` as their language server, in the user's configuration.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { dig, digList, digText } from '../../base/collections.js';
import { ROOT_MARKERS } from '../../workspace/root.js';
import type { Client } from './client.js';
import { languageGroups } from './editor-languages.js';
import { commandFields } from './launcher.js';
import { withBlock } from './marked-block.js';
import { prependToml, readToml, setToml } from './toml-text.js';

const languages = languageGroups.flat();
const isWindows = process.platform === 'win32';

function folderIn(variable: string): string | undefined {
  const folder = process.env[variable];
  return folder && path.isAbsolute(folder) ? folder : undefined;
}

const configHome = () => folderIn('XDG_CONFIG_HOME') ?? path.join(os.homedir(), '.config');

/** Lua and Emacs Lisp read these escapes as JSON does. */
const quoted = (text: string) => JSON.stringify(text);

/** The items of a Lua table, in lines that fit a screen. */
function luaTable(items: string[], indent: string): string {
  const lines = `${items.join(', ')},`.match(/\S.{0,90},/g) ?? [];
  return `{\n${lines.map((line) => `${indent}  ${line}\n`).join('')}${indent}}`;
}

function neovimProgram(launcher: readonly string[]): string {
  const filetypes = languages.flatMap(({ neovim }) => neovim);
  const renamed = languages.flatMap(({ id, neovim }) =>
    neovim.filter((name) => name !== id).map((name) => `${name} = ${quoted(id)}`),
  );
  return `if vim.fn.has("nvim-0.11") == 1 then
  local ids = { ${renamed.join(', ')} }
  vim.lsp.config("lsap", {
    cmd = { ${[...launcher, 'serve'].map(quoted).join(', ')} },
    filetypes = ${luaTable(filetypes.map(quoted), '    ')},
    root_markers = ${luaTable(ROOT_MARKERS.map(quoted), '    ')},
    get_language_id = function(_, filetype) return ids[filetype] or filetype end,
  })
  vim.lsp.enable("lsap")
end`;
}

export const neovim: Client = {
  summary: 'Add the language server for Neovim 0.11 or later.',
  files({ launcher }) {
    const home = folderIn('XDG_CONFIG_HOME') ?? (isWindows ? folderIn('LOCALAPPDATA') : undefined) ?? configHome();
    // Neovim runs every file in plugin/, whether the user has an init.lua or an init.vim.
    const file = path.join(home, process.env.NVIM_APPNAME || 'nvim', 'plugin/lsap.lua');
    return [{ path: file, merge: (text) => withBlock(text, '--', neovimProgram(launcher)) }];
  },
  next: 'Restart Neovim (0.11 or later). Disable your own entries for the servers that lsap starts, or they run twice.',
};

function withHelixLanguages(text: string, note: (text: string) => void): string {
  const shared: string[] = [];
  for (const name of languages.flatMap(({ helix }) => helix)) {
    const entries = digList(readToml(text), 'language');
    const found = entries.findIndex((entry) => digText(entry, 'name') === name);
    const servers = digList(entries[found], 'language-servers');
    if (servers.some((server) => server === 'lsap' || digText(server, 'name') === 'lsap')) continue;
    if (servers.length > 0) shared.push(name);
    const table = { keys: ['language'], index: found < 0 ? entries.length : found };
    text = prependToml(setToml(text, table, { name }), table, 'language-servers', 'lsap');
  }
  if (shared.length > 0)
    note(
      `Your own servers for ${shared.join(', ')} stay, after lsap. Remove those that lsap starts, or they run twice.`,
    );
  return text;
}

export const helix: Client = {
  summary: 'Add the language server.',
  files: ({ launcher }) => [
    {
      path: path.join((isWindows ? folderIn('APPDATA') : undefined) ?? configHome(), 'helix/languages.toml'),
      merge(text, note) {
        const keys = ['language-server', 'lsap'];
        const fields = commandFields(dig(readToml(text), ...keys), launcher, ['serve'], note);
        return withHelixLanguages(setToml(text, { keys }, fields), note);
      },
    },
  ],
  next: 'Restart Helix.',
};

/** Emacs reads only the first init file that it finds, so making an earlier one would switch off the user's. */
function emacsInitFile(): string {
  const home = isWindows ? (folderIn('HOME') ?? folderIn('APPDATA') ?? os.homedir()) : os.homedir();
  const single = ['.emacs.el', '.emacs'].map((name) => path.join(home, name)).find((file) => fs.existsSync(file));
  const traditional = path.join(home, '.emacs.d');
  const folder = [traditional, path.join(configHome(), 'emacs')].find((each) => fs.existsSync(each));
  return single ?? path.join(folder ?? traditional, 'init.el');
}

/** Lines after an unclosed list or string would never run. */
function checkBalanced(lisp: string): void {
  const commentStringOrCharacter = /;.*|"(?:\\[^]|[^"\\])*"|\\[^]|(?<=^|[\s()[\]'])\?\\?[^]/g;
  const code = lisp.replace(commentStringOrCharacter, '');
  if (code.includes('"') || code.split('(').length !== code.split(')').length)
    throw new Error('its parentheses or quotes do not balance');
}

function emacsProgram(launcher: readonly string[]): string {
  // One entry for each group: older Eglot gives all buffers of an entry the same language id.
  const entries = languageGroups.map((group) => {
    const modes = group.flatMap(({ id, emacs }) => emacs.map((mode) => `(${mode}-mode :language-id ${quoted(id)})`));
    return `(${modes.join(modes.length > 2 ? `\n${' '.repeat(14)}` : ' ')})`;
  });
  return `(with-eval-after-load 'eglot
  (dolist (modes
           '(${entries.join(`\n${' '.repeat(13)}`)}))
    (add-to-list 'eglot-server-programs (list modes ${[...launcher, 'serve'].map(quoted).join(' ')}))))`;
}

export const emacs: Client = {
  summary: 'Add the language server for Eglot.',
  files: ({ launcher }) => [
    {
      path: emacsInitFile(),
      merge(text) {
        checkBalanced(text);
        return withBlock(text, ';;', emacsProgram(launcher));
      },
    },
  ],
  next: 'Restart Emacs, and run M-x eglot in a source file.',
};
