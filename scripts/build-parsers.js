// Compiles the parsers in parsers/, whose makers publish C source to npm but no WebAssembly. The results are committed, so
// the ordinary build needs no compiler. This script needs Debian 12's clang-19, lld-19 and wasi-libc, and with those it
// writes the same bytes each time.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const parsers = fileURLToPath(new URL('../parsers', import.meta.url));

const FLAGS = '--target=wasm32-wasi -Os -DNDEBUG -fPIC -fvisibility=hidden -I.'.split(' ');
/** A parser is a shared library, which gets memory and the C library from tree-sitter's runtime. */
const LINKER_FLAGS = '--shared --experimental-pic --no-entry --allow-undefined --strip-debug'.split(' ');

function compile(language, scratch) {
  const { name, version, integrity, folder } = JSON.parse(
    fs.readFileSync(`${parsers}/${language}/source.json`, 'utf8'),
  );
  const run = (cwd, program, ...words) => execFileSync(program, words, { cwd, encoding: 'utf8' }).trim();
  const archive = run(scratch, 'npm', 'pack', '--silent', '--ignore-scripts', `${name}@${version}`);
  const hash = createHash('sha512').update(fs.readFileSync(path.join(scratch, archive)));
  if (`sha512-${hash.digest('base64')}` !== integrity) throw new Error(`${archive} has another hash than source.json.`);
  run(scratch, 'tar', 'xzf', archive, '--strip-components=1');

  const sources = path.join(scratch, folder);
  // A scanner may take `long` for 64 bits, and WebAssembly's has 32.
  const scanner = path.join(sources, 'scanner.c');
  fs.writeFileSync(scanner, fs.readFileSync(scanner, 'utf8').replaceAll('1UL <<', '1ULL <<'));
  run(sources, 'clang-19', ...FLAGS, '-c', 'parser.c', 'scanner.c');
  const output = `${parsers}/${language}/tree-sitter-${language}.wasm`;
  run(
    sources,
    'wasm-ld-19',
    ...LINKER_FLAGS,
    `--export=tree_sitter_${language}`,
    '-o',
    output,
    'parser.o',
    'scanner.o',
  );
  fs.chmodSync(output, 0o644);
  fs.copyFileSync(path.join(scratch, 'LICENSE'), `${parsers}/${language}/LICENSE`);
}

for (const language of process.argv.length > 2 ? process.argv.slice(2) : fs.readdirSync(parsers)) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'lsap-parser-'));
  try {
    compile(language, scratch);
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}
