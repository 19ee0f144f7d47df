// The stored index on about a million lines, beside codegraph if LSAP_BENCH_PEER gives the path of its command.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { LSAP } from '../../support/client.js';
import { serverCommand } from '../../support/servers.js';
import { largeCorpora, sampleOf, tenTimes, track } from './large-code.js';
import { bounded, emptyCache, indexed, interleaved, openAt, proxied, ratio, row, started, timed } from './measure.js';

const SYMBOLS = 9;
const PEER = process.env.LSAP_BENCH_PEER;
const OFFLINE = {
  DO_NOT_TRACK: '1',
  CODEGRAPH_NO_UPDATE_CHECK: '1',
  CODEGRAPH_NO_DOWNLOAD: '1',
  CODEGRAPH_NO_DAEMON: '1',
};

/** For each question, lsap's words and the peer's. The peer's callers are direct ones, and its impact has depth 2. */
const QUESTIONS = {
  search: ({ name }) => [
    ['search', name],
    ['query', name],
  ],
  callers: ({ name, locate }) => [
    ['call-hierarchy', locate, '--direction', 'incoming', '--depth', '1'],
    ['callers', name],
  ],
  impact: ({ name, locate }) => [
    ['impact', locate, '--depth', '2'],
    ['impact', name],
  ],
};

const execute = (cwd, [program, ...words], env) =>
  execFileSync(program, words, {
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: 1 << 30,
    stdio: 'pipe',
  });
const lsapIn = (root, words, ...flags) => execute(root, [...LSAP, ...words, '--no-server', ...flags]);
const alone = (root, words) => timed(() => lsapIn(root, words, '--no-daemon'));
const megabytesIn = (folder) => Number.parseInt(execute('/', ['du', '-sk', folder]), 10) / 1024;

/** Without the peer, a row has lsap's figure alone. */
function beside(work, [ours, theirs], most, unit = 'ms') {
  if (PEER) ratio(work, [ours, theirs], most, unit);
  else row(work, `${Math.round(ours)} ${unit}`, '', '');
}

/** The time of a build from nothing, its size, and the most memory that it took. */
async function build(root, scratch) {
  emptyCache();
  const probe = `${scratch}/peak.cjs`;
  fs.writeFileSync(probe, "process.on('exit', () => console.log(process.resourceUsage().maxRSS / 1024));");
  const peakOf = (...words) =>
    Number(
      execute(root, [LSAP[0], '-r', probe, LSAP[1], ...words])
        .trim()
        .split('\n')
        .at(-1),
    );
  let memory;
  const time = await timed(() => (memory = peakOf('index')));
  return { time, memory, size: megabytesIn(process.env.LSAP_CACHE_DIR), peakOf };
}

export async function run(scratch) {
  for (const [name, copy] of Object.entries(largeCorpora)) {
    const root = `${scratch}/${name.replace(/\W/g, '')}-code`;
    copy(root);
    track(root);
    fs.appendFileSync(`${root}/.git/info/exclude`, '.codegraph\n');
    const peer = (words) => (PEER ? timed(() => execute(root, [PEER, ...words], OFFLINE)) : 0);
    const theirBuild = await peer(['init', '--yes']);
    const built = await build(root, scratch);
    beside(`Building the index, ${name}`, [built.time, theirBuild], 0.3);
    beside('Its size', [built.size, PEER && megabytesIn(`${root}/.codegraph`)], 0.25, 'MB');
    const firstMap = await alone(root, ['map']);
    const { items } = JSON.parse(lsapIn(root, ['map', '--max-tokens', '1000000', '--format', 'json'], '--no-daemon'));
    const { spread, top } = sampleOf(items, SYMBOLS);

    const compare = (question, symbols, ours) => {
      const words = (round) => QUESTIONS[question](symbols[round]);
      return interleaved(
        symbols.length,
        (round) => ours(words(round)[0]),
        (round) => peer(words(round)[1]),
      );
    };
    const inNewProcess = (words) => alone(root, words);
    const times = {};
    for (const question of Object.keys(QUESTIONS)) {
      times[question] = await compare(question, spread, inNewProcess);
      beside(`${question}, new process`, times[question], 1);
    }
    for (const question of ['callers', 'impact'])
      beside(`${question} of the most used function, \`${top.name}\``, await compare(question, [top], inNewProcess), 1);
    beside("The first `map`, beside the peer's callers", [firstMap, times.callers[1]], 2);
    beside('`map` again', [...(await interleaved(3, () => alone(root, ['map']))), times.callers[1]], 2);

    const callers = (ask) => (round) => ask(QUESTIONS.callers(spread[round])[0]);
    const afterEdit = async (where, ask) => {
      const edit = (round) => fs.appendFileSync(`${root}/${spread[round].file}`, '\n');
      // The other side edits a file that no grammar reads, so that it cannot repeat an earlier answer.
      const touch = () => fs.appendFileSync(`${root}/edited.txt`, '\n');
      const sides = [edit, touch].map((change) => (round) => (change(round), callers(ask)(round)));
      ratio(`callers after an edit to the symbol's file, ${where}`, await interleaved(SYMBOLS, ...sides), 1.3);
    };
    await afterEdit('new process', inNewProcess);
    const inDaemon = (words) => timed(() => lsapIn(root, words));
    try {
      for (const question of Object.keys(QUESTIONS)) lsapIn(root, QUESTIONS[question](top)[0]);
      for (const question of Object.keys(QUESTIONS))
        beside(`${question}, daemon`, await compare(question, spread, inDaemon), 0.4);
      await afterEdit('daemon', inDaemon);
    } finally {
      execute(root, [...LSAP, 'stop']);
    }
    if (name !== 'SymPy') continue;
    await withPyright(root, spread);

    const large = `${scratch}/ten-times`;
    tenTimes(
      root,
      large,
      spread.map((symbol) => symbol.name),
    );
    track(large);
    const ten = await build(large, scratch);
    ratio('Building the index of ten times SymPy, beside SymPy', [ten.time, built.time], 11);
    ratio('Its size', [ten.size, built.size], 11, 'MB');
    execute(root, [...LSAP, 'index']);
    ratio(
      'callers there, new process',
      await interleaved(
        SYMBOLS,
        callers((words) => alone(large, words)),
        callers(inNewProcess),
      ),
      2,
    );
    const asking = ten.peakOf(...QUESTIONS.impact(spread[0])[0], '--no-server', '--no-daemon');
    bounded('The most memory of that build, or of `impact` there', Math.max(ten.memory, asking), 1024, 'MB');
    fs.rmSync(large, { recursive: true });
  }
}

async function withPyright(root, symbols) {
  const [lsap, server] = [await proxied('pyright', root), await started(serverCommand('pyright'), root)];
  const contenders = [
    (round) => timed(() => lsap.ask('impact', { locate: symbols[round].locate, timeout: 600 })),
    (round) => {
      const params = openAt(server, `${symbols[round].file}:${symbols[round].name}`, 'python');
      return timed(() => server.request('textDocument/references', params));
    },
  ];
  // A first round warms both servers. The edit then keeps lsap from reusing its results.
  await interleaved(symbols.length, ...contenders);
  fs.writeFileSync(`${root}/edited.txt`, 'edited');
  await indexed(lsap);
  ratio(
    "`impact` with a warm pyright, beside pyright's references",
    await interleaved(symbols.length, ...contenders),
    3,
  );
  await Promise.all([lsap.stop(), server.stop()]);
}
