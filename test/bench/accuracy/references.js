import { placeKey, Score } from './score.js';

const isInComment = (before) => /^\s*(\*\s|\/\*|\/\/)/.test(before);

/** Servers also list `Self`, Lua's `function`, links in comments, and calls of a macro whose body has the name. lsap lists only names. */
function isName(reader, symbol, { file, line, character }) {
  const text = reader.lines(file)[line];
  const word = /^[\w$]*/.exec(text.slice(character))[0];
  if (reader.corpus.expandsMacros && word !== symbol.name) return false;
  return word !== '' && word !== 'Self' && word !== 'function' && !isInComment(text.slice(0, character));
}

async function referencesFrom(reader, client, symbol) {
  const locations = await client.request('textDocument/references', {
    ...client.at(symbol.file, symbol.line, symbol.character),
    context: { includeDeclaration: true },
  });
  return (locations ?? [])
    .map(({ uri, range }) => ({ file: reader.fileOf(uri), ...range }))
    .filter(({ file }) => file)
    .map(({ file, start, end }) => {
      // jdtls starts a reference at its qualifier.
      const line = reader.lines(file)[start.line];
      const text = line.slice(start.character, end.line === start.line ? end.character : undefined);
      const qualifier = new RegExp(`^[\\w.]+?\\.(?=${symbol.name}\\b)`).exec(text)?.[0] ?? '';
      return { file, line: start.line, character: start.character + qualifier.length };
    });
}

async function answerOf(lsap, { file, line, character }) {
  const params = { locate: `${file}:${line + 1}:${character + 1}`, max_tokens: 100_000_000 };
  const { items } = await lsap.ask('references', params);
  return new Map(
    items.map(({ location: { file_path, range }, unsure }) => [
      `${file_path}:${range.start.line}:${range.start.character}`,
      !unsure,
    ]),
  );
}

/** The place that was asked about is left out on both sides, since finding it takes no skill. */
export async function scoreReferences(truth, lsap, symbols) {
  const { reader } = truth;
  const score = new Score();
  for (const symbol of symbols) {
    const own = placeKey(symbol);
    const places = await truth.remembered(`references ${own}`, symbol.file, (client) =>
      referencesFrom(reader, client, symbol),
    );
    // A server that does not find even the declaration has not compiled that code.
    if (!places?.length) continue;
    const expected = new Set(places.filter((place) => isName(reader, symbol, place)).map(placeKey));
    const results = await answerOf(lsap, symbol);
    for (const keys of [expected, results]) keys.delete(own);
    score.add(`${symbol.name} ${own}`, expected, results);
  }
  return score;
}
