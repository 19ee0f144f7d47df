// The large code bases of the benchmark, and the symbols that it asks about.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const isDirectory = (file) => fs.statSync(file).isDirectory();
const goSource = () => path.join(execFileSync('go', ['env', 'GOROOT'], { encoding: 'utf8' }).trim(), 'src');

/** Each is copied into `root`. `LSAP_BENCH_SYMPY` may name a checkout to use in place of Debian's package. */
export const largeCorpora = {
  SymPy(root) {
    const checkout = process.env.LSAP_BENCH_SYMPY;
    const source = checkout ?? '/usr/lib/python3/dist-packages/sympy';
    if (!fs.existsSync(source)) throw new Error("Install Debian's python3-sympy, or set LSAP_BENCH_SYMPY.");
    const filter = (file) => !/[\\/](\.git|__pycache__)$/.test(file);
    fs.cpSync(source, checkout ? root : `${root}/sympy`, { recursive: true, dereference: true, filter });
  },
  "Go's library"(root) {
    const filter = (file) =>
      isDirectory(file) ? !/[\\/](cmd|vendor|testdata)$/.test(file) : /\.go$|[\\/]go\.mod$/.test(file);
    fs.cpSync(fs.realpathSync(goSource()), root, { recursive: true, dereference: true, filter });
  },
};

/** The peer lists a project's files through git. */
export function track(root) {
  for (const words of [['init'], ['add', '--all']]) execFileSync('git', words, { cwd: root, stdio: 'ignore' });
}

/**
 * From a `map`: functions and methods that other files use, spread evenly over the ranking, and the most used one. Each
 * has a name of its own, since the peer looks a symbol up by name alone.
 */
export function sampleOf(items, count) {
  const namesakes = new Map();
  for (const { name } of items) namesakes.set(name, (namesakes.get(name) ?? 0) + 1);
  const used = items
    .filter(({ kind, used_by_files }) => ['function', 'method'].includes(kind) && used_by_files >= 2)
    .filter(({ name }) => namesakes.get(name) === 1 && /^[a-z]\w{4,}$/i.test(name))
    .map(({ name, file_path, path }) => ({ name, file: file_path, locate: `${file_path}:${path.join('.')}` }));
  const spread = Array.from({ length: count }, (_, index) => used[Math.floor(((index + 0.5) * used.length) / count)]);
  return { spread, top: used[0] };
}

/** Ten copies of SymPy. Nine rename the package and the sampled symbols, so each answer stays as it was. */
export function tenTimes(source, root, names) {
  const renamed = new RegExp(`\\b(sympy|${names.join('|')})\\b`, 'g');
  const files = fs.readdirSync(source, { recursive: true }).filter((file) => !/^\.(git|codegraph)\b/.test(file));
  for (const file of files.filter((one) => !isDirectory(`${source}/${one}`))) {
    const bytes = fs.readFileSync(`${source}/${file}`);
    for (const suffix of ['', ...'123456789']) {
      const target = `${root}/${suffix && !file.startsWith('sympy/') ? `other${suffix}/` : ''}${file.replace(/^sympy\//, `sympy${suffix}/`)}`;
      // The last line keeps the copies from sharing their stored facts.
      const copy = () => `${bytes.toString('latin1').replace(renamed, `$1${suffix}`)}\n# ${suffix}\n`;
      fs.mkdirSync(path.dirname(target), { recursive: true });
      fs.writeFileSync(target, suffix && !bytes.includes(0) ? Buffer.from(copy(), 'latin1') : bytes);
    }
  }
}
