import type { Profile } from './profile.js';

export const luaLanguageServer: Profile = {
  name: 'lua-language-server',
  commands: [['lua-language-server', '--preview=true']],
  languageIds: ['lua'],
  install: 'Download a release of LuaLS/lua-language-server.',
  rootMarkers: ['.luarc.json', '.luarc.jsonc'],
  // It pushes nothing for a clean file. With `--preview` it answers a pull, without items, once it has pushed them.
  diagnostics: {
    by: 'barrier',
    request: (uri) => ({ method: 'textDocument/diagnostic', params: { textDocument: { uri } } }),
  },
};
