import type { Analysis } from '../../../analysis/core/analysis.js';
import { outward, type Name, type Scope } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import type { Marks } from '../read/marks.js';
import { matches } from '../read/rules.js';

/** The nearest scope that binds a word, from this one outward. */
export const scopeBinding = (innermost: Scope, text: string) =>
  [...outward(innermost)].find((scope) => (scope.kind !== 'class' || scope === innermost) && scope.bindings?.has(text));

/** Whether the workspace or an import gives a word a meaning at an offset. */
export async function isBound(analysis: Analysis, file: ParsedFile, scope: Scope, start: number, text: string) {
  const name: Name = { text, start, end: start, role: 'read', scope };
  const { is } = await analysis.resolver.meaningOf(file, name);
  if (is === 'declared' || is === 'module') return true;
  return (
    scopeBinding(scope, text)
      ?.bindings?.get(text)
      ?.some((one) => one.is === 'import') === true
  );
}

/** The first of some words that would mean nothing at an offset. `home` is the file that the user had in mind. */
export async function unknownAt(
  analysis: Analysis,
  marks: Marks,
  offset: number,
  words: readonly string[],
  home: Marks,
) {
  const { file, rules } = marks;
  const scope = scopeAt(file, offset);
  const globals = (file.isInTemplate(offset) ? file.language.host?.globals : undefined) ?? rules.builtIns;
  for (const text of words) {
    if (await isBound(analysis, file, scope, offset, text)) continue;
    const isProjects =
      home.file.facts.top.bindings?.has(text) === true ||
      (await analysis.project.declaring(file.language.family, text)).some((one) => one.facts.top.bindings?.has(text));
    if (isProjects || !matches(globals, text)) return text;
  }
  return undefined;
}

/** The innermost scope around an offset, as far as the names before it show. */
function scopeAt(file: ParsedFile, offset: number): Scope {
  const name = file.facts.nameFrom(offset);
  const own = name?.binds?.is === 'declaration' ? name.binds.body : undefined;
  const scopes = [...(own ? [own] : []), ...outward(name?.scope ?? file.facts.top)];
  return scopes.find(({ start, end }) => start <= offset && offset < end) ?? file.facts.top;
}
