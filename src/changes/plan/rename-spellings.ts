// A template may write a name in its own way, as in `<my-button>` for `MyButton` or `{total}` for `total={total}`.
import type { Analysis } from '../../analysis/core/analysis.js';
import { Failure } from '../../base/errors.js';
import type { Spelling } from '../../syntax/facts.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { textOf, type Span } from '../../workspace/text/source-file.js';
import { camelCase, kebabCase } from '../../workspace/text/words.js';

const hostedName = async ({ languages, project }: Analysis, { file, start }: Span) =>
  languages.of(file)?.host && (await project.parse(file))?.nameAt(start);

/** The name at a place, as the code around it knows it. */
export const wordAt = async (analysis: Analysis, place: Span) =>
  (await hostedName(analysis, place))?.text ?? textOf(place);

export const isSpellingOf = (word: string, place: Span) => [word, kebabCase(word)].includes(textOf(place));

/** The place itself, or else one in its file that writes the same name plainly. */
export async function plainlySpelled(analysis: Analysis, place: Span): Promise<Span> {
  const name = await hostedName(analysis, place);
  if (!name || name.text === textOf(place)) return place;
  const shown = analysis.display(place.file);
  if (name.end === 0)
    throw new Failure('unsupported', `A component has the name of its file. Move ${shown}, or rename an import of it.`);
  const plain = (await analysis.project.parse(place.file))?.named(name.text).find(({ binds }) => binds);
  if (!plain) throw new Failure('not_found', `Nothing in ${shown} declares or imports ${name.text}.`);
  return { file: place.file, start: plain.start, end: plain.end };
}

/** The new name is written in kebab case only if that leads back to it, and is not the name of an element. */
export function respelled({ language }: ParsedFile, { form }: Spelling, newName: string): string {
  const kebab = kebabCase(newName);
  const leadsBack = camelCase(kebab).slice(1) === newName.slice(1);
  const isTag = new RegExp(language.host?.componentTags ?? '').test(kebab);
  if (form === 'KEBAB') return leadsBack && isTag ? kebab : newName;
  const at = form.lastIndexOf('NAME');
  return form.slice(0, at) + newName + form.slice(at + 'NAME'.length);
}
