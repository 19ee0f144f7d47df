import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { LSAP } from '../../support/client.js';
import { megabytesOf } from '../../support/processes.js';
import { bounded, corpora, emptyCache, indexed, interleaved, proxied, ratio, rootOf, timed } from './measure.js';

/** Matches the first line of every file, so each is parsed for the symbol around it. */
const everyFile = { pattern: '(?<![^])', regex: true, max_items: 1, timeout: 600 };

export async function run(scratch) {
  const corpus = corpora[1];
  const root = rootOf(scratch, corpus);
  const process =
    (...words) =>
    () => (emptyCache(), timed(() => execFileSync(LSAP[0], words, { cwd: root })));
  const alone = ['--no-server', '--no-daemon'];
  const [bare, indexing, first] = await interleaved(
    5,
    process(fileURLToPath(new URL('bare-parse.js', import.meta.url))),
    process(LSAP[1], 'grep', everyFile.pattern, '--regex', '--max-items', '1', ...alone),
    process(LSAP[1], 'references', corpus.locate, ...alone),
  );
  ratio('Indexing Django, beside bare parsing and querying on one thread', [indexing, bare], 1.2);
  ratio('First references on Django with no server, beside the same', [first, bare], 0.7);

  // Nine more copies, under other names so that the answer stays the same size.
  const large = `${scratch}/large`;
  for (const file of fs.readdirSync(root, { recursive: true }).filter((name) => name.endsWith('.py'))) {
    const text = fs.readFileSync(`${root}/${file}`, 'utf8');
    for (const suffix of ['', ...'123456789']) {
      const target = `${large}/${file.replace('django', `django${suffix}`)}`;
      fs.mkdirSync(target.replace(/[^/]+$/, ''), { recursive: true });
      fs.writeFileSync(target, text.replace(/\b(django|force_bytes)\b/g, `$1${suffix}`) + `\n# ${suffix}\n`);
    }
  }
  const sessions = [await proxied('none', large), await proxied('none', root)];
  const times = [];
  for (const lsap of sessions) {
    emptyCache();
    times.push(await timed(() => lsap.ask('grep', everyFile)));
  }
  await Promise.all(sessions.map(indexed));
  ratio('Indexing ten times Django, beside Django', times, 12);
  const afterEdit = (lsap) => () => {
    fs.appendFileSync(`${lsap.root}/django/utils/crypto.py`, '\n');
    return timed(() => lsap.ask('references', { locate: corpus.locate }));
  };
  ratio('Warm references there after a one-file edit', await interleaved(21, ...sessions.map(afterEdit)), 2);
  bounded('Memory there', megabytesOf(sessions[0].process.pid), 500, 'MB');
  await Promise.all(sessions.map((lsap) => lsap.stop()));
}
