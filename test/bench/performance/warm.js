import { serverCommand } from '../../support/servers.js';
import {
  corpora,
  indexed,
  interleaved,
  openAt,
  proxied,
  ratio,
  rootOf,
  sampleFunctions,
  started,
  timed,
} from './measure.js';

const [WARM_UP, MEASURED] = [10, 21];

export async function run(scratch) {
  for (const corpus of corpora) {
    const { name, backend, languageId, locate, references } = corpus;
    const root = rootOf(scratch, corpus);
    const sample = await sampleFunctions(root, WARM_UP + MEASURED);
    const [lsap, server] = [await proxied(backend, root), await started(serverCommand(backend), root)];
    const askBare = (where) => server.request('textDocument/references', openAt(server, where, languageId));
    while ((await askBare(locate))?.length !== references[0]);
    const isWarmUp = (_, index) => index % 3 === 1;
    for (const where of [locate, ...sample.filter(isWarmUp)])
      await Promise.all([lsap.ask('references', { locate: where }), askBare(where)]);
    await indexed(lsap);
    const symbols = sample.filter((where, index) => !isWarmUp(where, index));
    const contenders = [
      (round) => timed(() => lsap.ask('references', { locate: symbols[round] })),
      (round) => timed(() => askBare(symbols[round])),
    ];
    ratio(
      `Warm references to a new symbol, ${name}, beside ${backend}`,
      await interleaved(symbols.length, ...contenders),
      1.5,
    );
    if (backend === 'pyright')
      ratio('The same request again, nothing changed', await interleaved(symbols.length, ...contenders), 0.25);
    await Promise.all([lsap.stop(), server.stop()]);
  }
}
