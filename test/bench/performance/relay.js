import { fileURLToPath } from 'node:url';
import { LSAP } from '../../support/client.js';
import { megabytesOf } from '../../support/processes.js';
import { corpora, emptyCache, indexed, interleaved, quantile, ratio, rootOf, row, started, timed } from './measure.js';

const script = (name) => [process.execPath, fileURLToPath(new URL(name, import.meta.url))];
const commands = [[...LSAP, '--'], script('pipe.cjs')].map((front) => [...front, ...script('echo-server.js')]);
const editor = { window: { workDoneProgress: true } };

export async function run(scratch) {
  const root = rootOf(scratch, corpora[1]);
  const startUp = (command) => async () => {
    let client;
    const took = await timed(async () => (client = await started(command, root, editor)));
    await client.stop();
    return took;
  };
  ratio('Start to the `initialize` reply', await interleaved(31, ...commands.map(startUp)), 1.3);

  const clients = await Promise.all(commands.map((command) => started(command, root, editor)));
  const roundTrips = (method, rounds) =>
    interleaved(rounds, ...clients.map((client) => () => timed(() => client.request(method, client.at('a.py', 1, 1)))));
  ratio('Forwarded round trip, small reply', await roundTrips('small', 10_000), 1.2);
  ratio(
    'Memory when only relaying',
    clients.map(({ process }) => megabytesOf(process.pid)),
    1.5,
    'MB',
  );
  ratio('Forwarded round trip, 1.2 MB reply', await roundTrips('large', 200), 1.15);

  const [lsap] = clients;
  const p99 = async (goesOn) => {
    const times = [];
    while (goesOn(times.length)) times.push(await timed(() => lsap.request('small', {})));
    return quantile(times, 0.99);
  };
  const idle = await p99((count) => count < 5000);
  let isBuilding = true;
  emptyCache();
  const built = lsap
    .ask('map', {})
    .then(() => indexed(lsap))
    .finally(() => (isBuilding = false));
  const busy = await p99(() => isBuilding);
  await built;
  row(
    'Forwarded p99 while the index builds',
    `${busy.toFixed(2)} ms`,
    `${idle.toFixed(2)} ms`,
    `+${(busy - idle).toFixed(1)} ms`,
    '≤ +10 ms',
    busy - idle <= 10,
  );
  await Promise.all(clients.map((client) => client.stop()));
}
