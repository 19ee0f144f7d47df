import fs from 'node:fs';
import path from 'node:path';
import { digText, isRecord } from '../../base/collections.js';
import { canonical, isWithin, statOf } from '../../workspace/paths.js';
import { typescript, TYPESCRIPT_PROGRAMS } from './ecosystems.js';
import type { Profile, ProgramRules } from './profile.js';

/** Before version 7, TypeScript's `tsc` is only a compiler. */
function isServer(program: string): boolean {
  if (path.parse(program).name !== 'tsc') return true;
  const manifest = [
    path.join(canonical(program), '../../package.json'),
    path.join(program, '../../typescript/package.json'),
  ].find(statOf);
  return manifest === undefined || !/"version":\s*"[0-6]\./.test(fs.readFileSync(manifest, 'utf8'));
}

/** A project in another folder has the file only while something keeps that project loaded. */
const programOf: ProgramRules['of'] = async (file, ask) => {
  const reply = await ask('custom/projectInfo', { textDocument: { uri: file.uri } });
  const id = isRecord(reply) ? reply.configFilePath : undefined;
  const isConfigured = typeof id === 'string' && id.endsWith('.json');
  return isConfigured && isWithin(canonical(path.dirname(id)), file.path) ? { id } : undefined;
};

const signatureAt: ProgramRules['signatureAt'] = async ({ uri, position }, ask) =>
  digText(await ask('textDocument/hover', { textDocument: { uri }, position }), 'contents', 'value');

const NO_DOWNLOADS = { disableAutomaticTypeAcquisition: true };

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
  program: { ...TYPESCRIPT_PROGRAMS, of: programOf, signatureAt },
  loadingProgress: 'none',
  readsFileEvents: true,
  isServer,
  // The options hold until the settings arrive, which replace them.
  initializationOptions: { userPreferences: NO_DOWNLOADS },
  settings: { typescript: NO_DOWNLOADS },
  loads: 'The content mappers that `tsconfig.json` names, if the client allows them. It runs npm to download typings.',
  restricted: {
    prevention: 'lsap sets `runExternalCode` to false, and turns off the download of typings.',
    restrict: () => ({ initializationOptions: { runExternalCode: false } }),
  },
};
