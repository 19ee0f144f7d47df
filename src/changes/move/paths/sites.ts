// The strings by which code names another file.
import { oncePer } from '../../../base/collections.js';
import type { Language } from '../../../syntax/language/language.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import type { Extent, SourceFile, Span } from '../../../workspace/text/source-file.js';
import { moveRulesOf } from '../core/rules.js';
import { extentOf, groupOf, isInComment, stringAround } from '../core/syntax.js';

/** The span is the text between the quotes. */
export interface Site extends Span {
  text: string;
  /**
   * - `module`: what an import takes.
   * - `mock`: the same, in a call that replaces the module or gets past its replacement.
   * - `file`: a path from the file's own folder.
   * - `prefix`: the fixed start of a path that is computed, or of a glob.
   */
  kind: 'module' | 'mock' | 'file' | 'prefix';
  /** With the words that make it a path. */
  whole: Extent;
}

const QUOTED = String.raw`\s*(?:/\*.*?\*/\s*)*(?<quote>['"\x60])(?<text>(?:(?!\k<quote>)[^\n\\])*)\k<quote>`;
const OWN_FOLDER = String.raw`(?:\b__dirname|\bimport\.meta\.dirname)`;

const BY_PLACE: [Site['kind'], RegExp][] = [
  ['file', new RegExp(String.raw`\bnew\s+URL\(${QUOTED}\s*,\s*import\.meta\.url`, 'dg')],
  ['file', new RegExp(String.raw`///\s*<reference\s+path\s*=${QUOTED}`, 'dg')],
  ['file', new RegExp(String.raw`${OWN_FOLDER}\s*\+${QUOTED}`, 'dg')],
  ['file', new RegExp(String.raw`\$\{${OWN_FOLDER}\}(?<text>/[^\x60\n]*)`, 'dg')],
  // Several strings in a row are one path.
  [
    'file',
    new RegExp(
      String.raw`${OWN_FOLDER}\s*,\s*(?<quote>['"])(?<text>[^'"\n]*(?:\k<quote>, *\k<quote>[^'"\n]*)*)\k<quote>`,
      'dg',
    ),
  ],
  ['prefix', new RegExp(String.raw`\b(?:import\.meta\.glob(?:<.*?>)?|require\.context)\(\[?${QUOTED}`, 'dg')],
];

const patternsOf = oncePer((language: Language): [Site['kind'], RegExp][] => {
  const { loaders = '(?!)', mocks = '(?!)' } = moveRulesOf(language) ?? {};
  const before = (opening: string) => new RegExp(`(?:${opening})${QUOTED}`, 'dg');
  return [['module', before(loaders)], ['mock', before(mocks)], ...BY_PLACE];
});

/** All that look like sites, whether they are in code or not. It takes no parse. */
export function possibleSitesIn(file: SourceFile, language: Language): Site[] {
  return patternsOf(language).flatMap(([kind, pattern]) =>
    Array.from(file.text.matchAll(pattern)).flatMap((match): Site[] => {
      const [whole, extent] = [extentOf(match), groupOf(match, 'text')];
      if (!extent) return [];
      const text = file.text.slice(extent.start, extent.end);
      const hole = text.search(kind === 'prefix' ? /[*{]/ : /\$\{/);
      const continues = kind === 'file' ? /^\s*[+,]\s*[\w$.]/ : /^\s*\+/;
      const isOpen =
        hole >= 0 || (!match[0].startsWith('new') && continues.test(file.text.slice(whole.end, whole.end + 20)));
      if (!isOpen) return [{ file, ...extent, text: text.replace(/['"], *['"]/g, '/'), kind, whole }];
      const isJoined = hole < 0 && /^\s*,/.test(file.text.slice(whole.end, whole.end + 20));
      const fixed = isJoined ? text : text.slice(0, text.lastIndexOf('/', hole < 0 ? undefined : hole) + 1);
      const isPath = kind === 'file' || fixed.startsWith('.');
      const end = extent.start + fixed.length;
      return isPath && fixed !== ''
        ? [{ file, start: extent.start, end, text: fixed.replace(/['"], *['"]/g, '/'), kind: 'prefix', whole }]
        : [];
    }),
  );
}

/** A comment counts only where a compiler reads it: in a type of JSDoc, or in a reference. */
export function isInCode(file: ParsedFile, { start, whole, file: { text } }: Site): boolean {
  if (isInComment(file, start))
    return (
      text.startsWith('///', whole.start) ||
      /(@\w+\s+\{[^\n]*|@import\b[^\n]*)$/.test(text.slice(Math.max(0, start - 200), start))
    );
  const outer = stringAround(file, whole.start);
  return !outer || /\$\{[^}]*$/.test(text.slice(outer.start, whole.start + 2));
}

export const sitesIn = oncePer((file: ParsedFile) =>
  possibleSitesIn(file.source, file.language)
    .filter((site) => isInCode(file, site) && !file.regionAt(site.start))
    .sort((a, b) => a.start - b.start),
);
