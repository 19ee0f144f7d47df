import fs from 'node:fs';
import path from 'node:path';
import { draw } from '../accuracy/score.js';
import { titleOf } from './report.js';
import { listFiles, outlined } from './sample.js';

const { posix } = path;

/** Such a file stands for its folder, and moves only with it. */
const STANDS_FOR_FOLDER = /^(__init__\.py|(mod|lib|main)\.rs)$/;

/** Such a file gets another name by a rename, and its type moves only with it. */
const NAMED_AFTER_TYPE = /\.java$/;

const isMovable = ({ group, kind, isNested }) => group === 'top level' && kind !== 'module' && !isNested;

/** Draws from paths as `draw` does from places. `salt` gives each question an order of its own. */
const drawPaths = (paths, seed, salt, count = Infinity) =>
  draw(
    paths.map((file) => ({ file, line: 0, character: 0 })),
    `${seed} ${salt}`,
    count,
  ).map(({ file }) => file);

/** A longer name with the same start and end, so that `test_tax.py` and `tax.test.ts` are still tests. */
const longer = (file) => file.replace(/(_test)?(\.[^/]*)?$/, 'zq$&');

function movesOfFiles(files, seed) {
  const movable = files.filter((file) => !STANDS_FOR_FOLDER.test(posix.basename(file)));
  const folders = [...new Set(files.map(posix.dirname))].filter((folder) => folder !== '.');
  const topOf = (file) => file.split('/')[0];
  const elsewhere = (file) => {
    const others = folders.filter((folder) => folder !== posix.dirname(file) && topOf(folder) === topOf(file));
    const free = others.filter((folder) => !files.includes(posix.join(folder, posix.basename(file))));
    return drawPaths(free, seed, file, 1)[0] ?? posix.join(posix.dirname(file), 'zq');
  };
  const all = [
    ...movable.filter((file) => !NAMED_AFTER_TYPE.test(file)).map((file) => ['renamed file', file, longer(file)]),
    ...movable.map((file) => ['moved file', file, posix.join(elsewhere(file), posix.basename(file))]),
    ...folders.map((folder) => ['folder', folder, `${folder}zq`]),
  ].map(([operation, from, to]) => ({ operation, title: `move ${from} to ${to}`, params: { path: from, to } }));
  const titles = drawPaths(
    all.map(({ title }) => title),
    seed,
    'files',
  );
  return titles.map((title) => all.find((move) => move.title === title));
}

/** Symbols take turns to go to a new file beside their own, and to another one that is there. */
function movesOfSymbols(files, symbols, seed) {
  return draw(symbols, seed, Infinity).map((symbol, index) => {
    const { file, locate } = symbol;
    const isPeer = (other) =>
      other !== file && posix.dirname(other) === posix.dirname(file) && posix.extname(other) === posix.extname(file);
    const [peer] = index % 2 === 1 ? drawPaths(files.filter(isPeer), seed, locate, 1) : [];
    const fresh = STANDS_FOR_FOLDER.test(posix.basename(file)) ? file.replace(/[^/]*(?=\.\w+$)/, 'zq') : longer(file);
    const to = peer ?? fresh;
    const operation = peer ? 'symbol to an existing file' : 'symbol to a new file';
    const head = { file, line: symbol.line, lines: 1 };
    return { operation, title: `move ${titleOf(symbol)} to ${to}`, head, params: { locate, to } };
  });
}

/** Up to `symbols` moves. Half are of files and folders, as far as there are that many, and the rest of symbols. */
export async function drawMoves(lsap, { glob, seed, symbols: count }) {
  const files = await listFiles(lsap, glob);
  const symbols = [];
  for (const file of files.filter((one) => !NAMED_AFTER_TYPE.test(one))) {
    // An outline also lists what a test's callback declares.
    const lines = fs.readFileSync(path.join(lsap.root, file), 'utf8').split(/\r\n?|\n/);
    symbols.push(...(await outlined(lsap, file)).filter((one) => isMovable(one) && /^\S/.test(lines[one.line])));
  }
  const ofFiles = movesOfFiles(files, seed).slice(0, Math.ceil(count / 2));
  const ofSymbols = movesOfSymbols(files, symbols, seed).slice(0, count - ofFiles.length);
  return [...ofFiles, ...ofSymbols].map((move) => ({ ...move, request: 'move' }));
}
