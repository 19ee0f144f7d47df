// Measures the CPU time that reading tree-sitter's memory saves, beside the same extraction on its public API.
// Usage: node test/bench/tree-memory.js <grammar>=<folder>…
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { fileURLToPath } from 'node:url';
import { removeFolder, scratchFolder } from '../support/project.js';

const ROUNDS = 5;
const repository = fileURLToPath(new URL('../..', import.meta.url));

/** Parses, queries, extracts and packs every file, with the V8 flags of the parse worker. */
async function measure(bundle, reader, name, folder) {
  setFlagsFromString('--no-turbo-inlining');
  const load = await createRequire(import.meta.url)(bundle).startExtraction(repository);
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-wasm-tier-up');
  const { language, parse, readers, factsOf } = await load(name);
  const isOwn = (file) => Object.keys(language.extensions).some((extension) => file.endsWith(extension));
  const files = fs.readdirSync(folder, { recursive: true }).filter(isOwn);
  const texts = files.map((file) => fs.readFileSync(`${folder}/${file}`, 'utf8'));
  const start = process.cpuUsage();
  for (const text of texts) {
    const tree = parse(text);
    factsOf(tree, readers[reader](tree, text), text);
    tree.delete();
  }
  const { user, system } = process.cpuUsage(start);
  return { files: files.length, milliseconds: Math.round((user + system) / 1000) };
}

async function compare(corpora) {
  const [{ build }, { commonOptions }] = await Promise.all([import('rolldown'), import('../../scripts/bundler.js')]);
  const scratch = scratchFolder();
  process.on('exit', () => removeFolder(scratch));
  const output = { file: `${scratch}/extraction.cjs`, format: 'cjs', codeSplitting: false };
  await build({ ...commonOptions, input: `${repository}/test/support/extraction.js`, output });
  for (const corpus of corpora) {
    const [name, folder] = corpus.split(/=(.*)/);
    const run = (reader) =>
      JSON.parse(execFileSync(process.execPath, [process.argv[1], '--one', output.file, reader, name, folder]));
    const rounds = Array.from({ length: ROUNDS }, () => [run('memory'), run('public')]);
    const [own, reference] = [0, 1].map((side) =>
      rounds.map((round) => round[side].milliseconds).sort((a, b) => a - b),
    );
    const median = (times) => times[ROUNDS >> 1];
    const saved = Math.round(100 * (1 - median(own) / median(reference)));
    console.log(`${corpus}, ${rounds[0][0].files} files: memory ${own} ms; public ${reference} ms; saves ${saved}%`);
  }
}

const words = process.argv.slice(2);
if (words[0] === '--one') console.log(JSON.stringify(await measure(...words.slice(1))));
else if (words.length > 0) await compare(words);
else console.error('Usage: node test/bench/tree-memory.js <grammar>=<folder>…');
