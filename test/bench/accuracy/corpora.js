// Real code, each with the server whose answers count as the truth about it.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { eclipseProject } from '../../support/optional-servers.js';
import { writeFiles } from '../../support/project.js';
import { copyDjango, copyRxjs } from '../../support/real-code.js';

const GO_SOURCE = '/usr/share/go/src';
const GO_PACKAGES = ['go', 'text', 'html', 'regexp', 'encoding/json', 'encoding/xml', 'archive', 'container'];
const RUST_LIBRARY = '/usr/lib/rustlib/src/rust/library';
const RUST_CRATES = {
  adler2: [],
  miniz_oxide: ['adler2'],
  gimli: [],
  addr2line: ['gimli'],
  getopts: [],
  'rustc-demangle': [],
};
const PENLIGHT = '/usr/share/lua/5.1/pl';
const GOOGLETEST = '/usr/src/googletest/googletest';
const C_PACKAGE = 'tree-sitter@0.25.1';

export const filesIn = (root, extensions) =>
  fs
    .readdirSync(root, { recursive: true })
    .filter((file) => extensions.includes(path.extname(file)) && fs.statSync(path.join(root, file)).isFile())
    .sort();

function copy(from, to, isWanted = () => true) {
  fs.cpSync(from, to, { recursive: true, dereference: true, filter: isWanted });
}

/** The copies import each other, and the rest of the standard library where it is installed. */
function copyGo(root) {
  // A file with a build constraint may be one that the server never loads.
  const isBuilt = (file) => !file.endsWith('.go') || !/^\/\/go:build /m.test(fs.readFileSync(file, 'utf8'));
  for (const name of GO_PACKAGES)
    copy(path.join(GO_SOURCE, name), path.join(root, name), (file) => !file.endsWith('/testdata') && isBuilt(file));
  const ownImport = new RegExp(`^((?:import |\\t)(?:[\\w.]+ )?")((?:${GO_PACKAGES.join('|')})(?:/[\\w/]+)?")$`, 'gm');
  for (const file of filesIn(root, ['.go']).map((name) => path.join(root, name)))
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(ownImport, '$1example.com/part/$2'));
  fs.writeFileSync(path.join(root, 'go.mod'), 'module example.com/part\n\ngo 1.19\n');
}

/** rust-project.json spares the server a registry, and turns on every feature so that it sees all of the code. */
function copyRust(root) {
  const names = Object.keys(RUST_CRATES);
  const vendored = fs.readdirSync(path.join(RUST_LIBRARY, 'vendor'));
  const crates = names.map((name) => {
    const source = path.join(
      RUST_LIBRARY,
      'vendor',
      vendored.find((folder) => folder.startsWith(`${name}-`)),
    );
    for (const part of ['src', 'Cargo.toml'])
      copy(path.join(source, part), path.join(root, name, part), (file) => !file.endsWith('/src/bin'));
    const manifest = fs.readFileSync(path.join(source, 'Cargo.toml'), 'utf8');
    const features = /^\[features\][^]*?^\[\w/m.exec(manifest)?.[0].match(/^[\w-]+(?= = )/gm) ?? [];
    return {
      display_name: name,
      root_module: path.join(root, name, 'src/lib.rs'),
      edition: /^edition = "(\d+)"/m.exec(manifest)?.[1] ?? '2015',
      deps: RUST_CRATES[name].map((other) => ({ crate: names.indexOf(other), name: other })),
      cfg: ['test', ...features.filter((one) => one !== 'rustc-dep-of-std').map((one) => `feature="${one}"`)],
    };
  });
  const sysroot = execFileSync('rustc', ['--print', 'sysroot'], { encoding: 'utf8' }).trim();
  fs.writeFileSync(
    path.join(root, 'rust-project.json'),
    JSON.stringify({ sysroot, sysroot_src: RUST_LIBRARY, crates }),
  );
}

/** Without the parts that need Wasmtime's headers, which the server cannot compile, and the file that includes all. */
function copyC(root) {
  const archive = execFileSync('npm', ['pack', '--silent', C_PACKAGE], { cwd: root, encoding: 'utf8' }).trim();
  execFileSync('tar', ['xzf', archive, '--strip-components=4', 'package/vendor/tree-sitter/lib'], { cwd: root });
  for (const file of [archive, 'src/lib.c', 'src/wasm', 'src/wasm_store.c'])
    fs.rmSync(path.join(root, file), { recursive: true });
  writeCompileCommands(root, '.c', ['cc', '-std=c11', '-D_DEFAULT_SOURCE', '-Iinclude', '-Isrc']);
}

function writeCompileCommands(root, extension, compiler) {
  const commands = filesIn(root, [extension]).map((file) => ({
    directory: root,
    file,
    arguments: [...compiler, '-c', file],
  }));
  fs.writeFileSync(path.join(root, 'compile_commands.json'), JSON.stringify(commands));
}

/** The JDK's compiler, under another package name so that the server does not take the JDK's own for it. */
function copyJava(root) {
  const sources = path.join(process.env.JAVA_HOME ?? '', 'lib/src.zip');
  execFileSync('unzip', ['-q', sources, 'jdk.compiler/com/sun/*', '-d', root]);
  fs.mkdirSync(path.join(root, 'src'));
  fs.renameSync(path.join(root, 'jdk.compiler/com/sun'), path.join(root, 'src/part'));
  for (const file of filesIn(root, ['.java']).map((name) => path.join(root, name)))
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/\bcom\.sun\.(?=source|tools)/g, 'part.'));
  writeFiles(root, eclipseProject);
}

function copyLua(root) {
  copy(PENLIGHT, path.join(root, 'pl'));
}

function copyCpp(root) {
  for (const part of ['include', 'src', 'samples']) copy(path.join(GOOGLETEST, part), path.join(root, part));
  fs.rmSync(path.join(root, 'src/gtest-all.cc'));
  writeCompileCommands(root, '.cc', ['c++', '-std=c++17', '-Iinclude', '-I.']);
}

const progressEnds = ({ method, params }) => method === '$/progress' && params.value.kind === 'end';

export const corpora = {
  rxjs: {
    copy: copyRxjs,
    extensions: ['.ts'],
    languageId: 'typescript',
    server: 'typescript-language-server',
    initializationOptions: { tsserver: { useSyntaxServer: 'never' } },
    isReady: progressEnds,
    target: 0.97,
  },
  django: {
    copy: copyDjango,
    extensions: ['.py'],
    languageId: 'python',
    server: 'pyright',
    isReady: ({ params }) => /^Found \d+ source files/.test(params?.message),
    target: 0.97,
  },
  go: {
    copy: copyGo,
    extensions: ['.go'],
    languageId: 'go',
    server: 'gopls',
    readsClosedFiles: true,
    isReady: progressEnds,
    target: 0.9,
  },
  rust: {
    copy: copyRust,
    extensions: ['.rs'],
    languageId: 'rust',
    server: 'rust-analyzer',
    readsClosedFiles: true,
    initializationOptions: { checkOnSave: false, linkedProjects: ['rust-project.json'] },
    isReady: ({ method, params }) => method === 'experimental/serverStatus' && params.quiescent,
    target: 0.9,
  },
  c: {
    copy: copyC,
    extensions: ['.c', '.h'],
    languageId: 'c',
    server: 'clangd',
    expandsMacros: true,
    flags: ['--limit-references=0'],
    isReady: progressEnds,
    target: 0.9,
  },
  cpp: {
    copy: copyCpp,
    extensions: ['.cc', '.h'],
    languageId: 'cpp',
    hasNamespaces: true,
    isSlowToOpen: true,
    server: 'clangd',
    expandsMacros: true,
    flags: ['--limit-references=0'],
    isReady: progressEnds,
  },
  java: {
    copy: copyJava,
    extensions: ['.java'],
    languageId: 'java',
    server: 'jdtls',
    command: (root) => ['jdtls', '-data', `${root}-jdtls`],
    readsClosedFiles: true,
    isReady: ({ params }) => params?.type === 'ServiceReady',
  },
  lua: {
    copy: copyLua,
    extensions: ['.lua'],
    languageId: 'lua',
    server: 'lua-language-server',
    command: () => ['lua-language-server'],
    // It answers only once it has loaded.
    isReady: ({ method }) => method === '$/hello',
  },
};
