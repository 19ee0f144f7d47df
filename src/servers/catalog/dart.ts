import type { Profile } from './profile.js';

export const dart: Profile = {
  name: 'dart',
  commands: [['dart', 'language-server']],
  serverArguments: /^language-server( |$)/,
  languageIds: ['dart'],
  install: 'It comes with the Dart and Flutter SDKs.',
  rootMarkers: ['pubspec.yaml'],
  // It pushes nothing for a clean file. A hover waits for the file's analysis, and its progress for the pushes.
  diagnostics: {
    by: 'barrier',
    request: (uri) => ({
      method: 'textDocument/hover',
      params: { textDocument: { uri }, position: { line: 0, character: 0 } },
    }),
  },
};
