import { execFileSync } from 'node:child_process';
import { corpora, median, openAt, proxied, ratio, rootOf, sampleFunctions } from './measure.js';
import { PlainClient, tokensOf } from './plain-client.js';

const whole = { max_tokens: 1e6 };
const BOTH_WAYS = ['incoming', 'outgoing'];

/** Of what an answer copies from the source. No way of writing the answer can take fewer. */
const quoted = ({ signature, documentation, examples = [] }) =>
  tokensOf([signature, documentation, ...examples.map(({ code }) => code)].join('\n'));

/** For each request, the tokens of lsap and of what it is compared with. */
async function countsFor(lsap, locate) {
  const beside = async (request, params, byHand) => {
    const answer = await lsap.ask(request, { ...params, ...whole });
    // Standard requests pass through lsap untouched, so they reach the same warm server.
    const plain = new PlainClient(lsap);
    await byHand(plain, answer);
    if (plain.callsFound === 0)
      throw new Error(`Plain LSP found no call for ${locate}, so it lacks ${request}'s facts.`);
    return [tokensOf(JSON.stringify(params) + answer.markdown), plain.least, plain.withWholeFiles, quoted(answer)];
  };
  const { root, items_incoming } = await lsap.ask('callHierarchy', { locate, direction: 'incoming' });
  const source = items_incoming.find(({ level, kind, unsure }) => level === 2 && kind !== 'file' && !unsure);
  const grep = execFileSync('grep', ['-rnw', root.name, locate.split('/')[0]], { cwd: lsap.root, encoding: 'utf8' });
  return {
    references: [(await lsap.ask('references', { locate, ...whole })).markdown, grep].map(tokensOf),
    inspect: await beside('inspect', { locate }, async (plain, { examples }) => {
      await plain.request('textDocument/hover', plain.at(root));
      await plain.request('textDocument/references', { ...plain.at(root), context: { includeDeclaration: false } });
      for (const { location } of examples) plain.read(location, 2);
      await plain.walk(root, BOTH_WAYS, 1);
    }),
    callHierarchy: await beside('callHierarchy', { locate }, (plain) => plain.walk(root, BOTH_WAYS, 2)),
    relation:
      source &&
      (await beside('relation', { source: source.id, target: locate, max_depth: 2 }, (plain) =>
        plain.walk(root, ['incoming'], 2, source.name),
      )),
  };
}

export async function run(scratch) {
  for (const corpus of corpora) {
    const root = rootOf(scratch, corpus);
    const lsap = await proxied(corpus.backend, root);
    const counts = [];
    for (const locate of [corpus.locate, ...(await sampleFunctions(root, 8))]) {
      openAt(lsap, locate, corpus.languageId);
      counts.push(await countsFor(lsap, locate));
    }
    await lsap.stop();
    const medianOf = (request, side) => median(counts.flatMap((one) => one[request]?.[side] ?? []));
    const report = (request, beside, side, most) =>
      ratio(
        `Tokens of \`${request}\`, ${corpus.name}, beside ${beside}`,
        [medianOf(request, 0), medianOf(request, side)],
        most,
        'tokens',
      );
    report('references', '`grep -rnw`', 1, 1);
    for (const request of ['inspect', 'callHierarchy', 'relation']) {
      report(request, 'plain LSP', 1, request === 'relation' ? 0.1 : undefined);
      report(request, 'plain LSP and whole files', 2);
    }
    const floor = [medianOf('inspect', 3), medianOf('inspect', 1)];
    ratio(`The source text in \`inspect\` alone, ${corpus.name}, beside plain LSP`, floor, undefined, 'tokens');
  }
}
