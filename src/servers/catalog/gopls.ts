import fs from 'node:fs';
import path from 'node:path';
import { isRecord } from '../../base/collections.js';
import { entriesOf, nearestWith } from '../../workspace/paths.js';
import type { Profile, Program, Restriction, UntrustedStart } from './profile.js';

const PLATFORM = /^(GOOS|GOARCH)$/;
const CGO_IMPORT = /^\s*(import\s*\(?\s*)?"C"/m;

const SYSTEMS =
  'aix android darwin dragonfly freebsd hurd illumos ios js linux nacl netbsd openbsd plan9 solaris wasip1 windows zos';
const PROCESSORS = String.raw`386 amd64\w* arm\w* loong64 mips\w* ppc\w* riscv\w* s390x? sparc\w* wasm`;
const PLATFORM_FILE = new RegExp(`_(${`${SYSTEMS} ${PROCESSORS}`.replaceAll(' ', '|')})(_test)?\\.`);
const BUILD_CONSTRAINT = /^\s*\/\/(go:build|\s*\+build)\s/m;
const IGNORED_BY_GO = /^([._]|(testdata|vendor|node_modules)$)/;

/** The module of a file that every build includes, whatever its platform and tags. */
function moduleOf(file: { path: string; text: string }): Program | undefined {
  const id = nearestWith(path.dirname(file.path), ['go.mod']);
  if (id === undefined) return undefined;
  const parts = path.relative(id, file.path).split(path.sep);
  const mayBeLeftOut =
    parts.some((part) => IGNORED_BY_GO.test(part)) ||
    PLATFORM_FILE.test(path.basename(file.path)) ||
    BUILD_CONSTRAINT.test(file.text) ||
    CGO_IMPORT.test(file.text);
  return mayBeLeftOut ? undefined : { id };
}

/** Other flags, such as `-toolexec` and `-overlay`, can name a project's files. */
const isPlainFlag = (flag: unknown) => typeof flag === 'string' && /^--?(tags|mod)=[\w,.]*$/.test(flag);

const usesCgo = (folder: string) =>
  entriesOf(folder).some(
    (entry) =>
      entry.isFile() &&
      entry.name.endsWith('.go') &&
      CGO_IMPORT.test(fs.readFileSync(path.join(folder, entry.name), 'latin1')),
  );

function restrict({ env, pinTool }: UntrustedStart): Restriction | undefined {
  const go = pinTool(['go'], ['env', 'GOROOT'], 'bin');
  return (
    go && {
      env: {
        PATH: go.searchPath,
        GOTOOLCHAIN: 'local',
        CGO_ENABLED: '0',
        GOFLAGS: [...(env.GOFLAGS ?? '').split(' ').filter(isPlainFlag), '-buildvcs=false'].join(' '),
        GOVCS: '*:off',
        GOPACKAGESDRIVER: 'off',
      },
      // It leaves out files that use cgo, so its silence about a file proves nothing.
      profile: { typed: false },
      limitation: (file) =>
        usesCgo(path.dirname(file)) ? 'Go files that use cgo are left out until you run lsap trust.' : undefined,
    }
  );
}

export const gopls: Profile = {
  name: 'gopls',
  install: 'go install golang.org/x/tools/gopls@latest',
  rootMarkers: ['go.work', 'go.mod'],
  foldersAtMarkers: true,
  commands: [['gopls']],
  signature: /"name":"gopls"/,
  languageIds: ['go'],
  checksSyntax: true,
  loadingProgress: /Setting up workspace/,
  typed: true,
  program: { of: (file) => Promise.resolve(moduleOf(file)), untypedHover: /\binvalid type\b/ },
  projectFiles: ['go.mod', 'go.work'],
  diagnostics: { by: 'barrier', request: (uri) => ({ method: 'gopls/diagnoseFiles', params: { files: [uri] } }) },
  editCommands: /^(gopls\.)?(apply_fix|fill_struct|undeclared_name|extract_(variable|function))$/,
  readsFileEvents: true,
  loads:
    "It runs `go list`, which may switch to the toolchain that `go.mod` names, run the C compiler with the project's flags, and run git with the project's configuration.",
  restricted: {
    prevention:
      'lsap sets `GOTOOLCHAIN=local`, `CGO_ENABLED=0`, `GOFLAGS=-buildvcs=false`, `GOVCS=*:off` and `GOPACKAGESDRIVER=off`. Settings for `env` and `buildFlags` are dropped, unless they only choose a platform or build tags. `GOFLAGS` saved with `go env -w` do not apply, and files that use cgo are not checked.',
    isUnsafeSetting(key, value) {
      if (/(^|\.)env$/.test(key)) return !isRecord(value) || Object.keys(value).some((name) => !PLATFORM.test(name));
      return /(^|\.)buildFlags$/.test(key) && !(Array.isArray(value) && value.every(isPlainFlag));
    },
    restrict,
  },
};
