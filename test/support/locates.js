import { expect } from 'vitest';

/** Checks that each path in a file's outline leads to its symbol, directly or through a candidate. Returns the paths. */
export async function checkLocates(lsap, file) {
  const { result, error } = await lsap.reply('lsap/outline', { path: file, recursive: true });
  if (error?.data?.kind === 'unsupported') return [];
  const placesOf = async (locate) => {
    const { result, error } = await lsap.reply('lsap/locate', { locate });
    if (error?.data?.kind !== 'ambiguous') return [result?.position ?? error.message];
    return Promise.all(
      error.data.candidates.map(async (one) => (await lsap.ask('locate', { locate: one.locate })).position),
    );
  };
  for (const { path, name_position } of result.items) {
    const locate = `${file}:${path.join('.')}`;
    const namesakes = result.items.filter((other) => other.path.join('.') === path.join('.'));
    const places = await placesOf(locate);
    // A path leads to the definition, and not to a prototype that announces it.
    if (places.length < namesakes.length)
      expect(
        namesakes.map((one) => one.name_position),
        locate,
      ).toEqual(expect.arrayContaining(places));
    else expect(places, locate).toContainEqual(name_position);
  }
  return result.items.map(({ path }) => path.join('.'));
}
