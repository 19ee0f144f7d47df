import fs from 'node:fs';
import path from 'node:path';
import { canonical, statOf } from '../../workspace/paths.js';
import { typescript } from './ecosystems.js';
import type { Profile } from './profile.js';

/** Before version 7, TypeScript's `tsc` is only a compiler. */
function isServer(program: string): boolean {
  if (path.parse(program).name !== 'tsc') return true;
  const manifest = [
    path.join(canonical(program), '../../package.json'),
    path.join(program, '../../typescript/package.json'),
  ].find(statOf);
  return manifest === undefined || !/"version":\s*"[0-6]\./.test(fs.readFileSync(manifest, 'utf8'));
}

export const tsc: Profile = {
  name: 'tsc',
  install: 'npm install -g typescript@7',
  commands: [
    ['tsc', '--lsp', '--stdio'],
    ['tsgo', '--lsp', '--stdio'],
  ],
  signature: /"name":"typescript(-go)?","version"/,
  ...typescript,
  typed: true,
  loadingProgress: 'none',
  readsFileEvents: true,
  isServer,
  loads: 'The content mappers that `tsconfig.json` names, if the client allows them.',
  restricted: {
    prevention: 'lsap sets `runExternalCode` to false.',
    restrict: () => ({ initializationOptions: { runExternalCode: false } }),
  },
};
