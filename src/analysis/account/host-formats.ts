// What the account must doubt in components, pages and notebooks, beyond the names in their code.
import path from 'node:path';
import { oncePer } from '../../base/collections.js';
import { DEFAULT_EXPORT } from '../../syntax/facts.js';
import type { Languages } from '../../syntax/language/languages.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { isNotebook } from '../../workspace/text/notebook.js';
import { textOf, type SourceFile, type Span } from '../../workspace/text/source-file.js';
import { kebabCase, wholeWordOffsets } from '../../workspace/text/words.js';
import type { Finding } from '../core/account.js';
import type { Analysis } from '../core/analysis.js';
import { hasTrait, isMemberSymbol, type CodeSymbol } from '../core/code-symbol.js';
import { matchesConvention } from '../core/conventions.js';
import { tagsOf } from './auto-imports.js';
import { reachOf, type Reach } from './reach.js';

const MAY_BE_PROP = { doubt: 'it may name a prop, an event or a slot of a component' };

const MAY_BE_LOCAL = { doubt: 'the template also has a variable or a key of this name', isUnread: true };

const isHostPath = oncePer((languages: Languages) => (file: string) => languages.ofPath(file)?.host !== undefined);

const isKeyed = (symbol: CodeSymbol) => isMemberSymbol(symbol) || hasTrait(symbol, 'exposed');

/** Undefined where the place is in code, and its names decide. */
export function judgeInHost(symbol: CodeSymbol, reach: Reach, file: ParsedFile, place: Span): Finding | undefined {
  const region = file.regionAt(place.start);
  const isOfFamily = file.language.family === symbol.declared?.file.language.family;
  // Only a file that names a notebook can run it or import it.
  const isOfNotebook = isNotebook(symbol.file.path) && !isMemberSymbol(symbol) && file.source !== symbol.file;
  if (region && isOfNotebook && !file.source.text.includes(path.parse(symbol.file.path).name)) return 'text';
  const isName = file.namesIn({ start: place.start - 1, end: place.end }).length > 0;
  const isWhole = region !== undefined && region.end - region.start <= place.end - place.start + 1;
  switch (region?.is) {
    case 'text':
      return isName ? undefined : 'text';
    case 'unread':
      if (isName && !isOfFamily) return 'other symbol';
      if (isName && file.language.host?.ownedBy !== undefined) return undefined;
      return isName
        ? { doubt: 'nothing in the file binds it, so it may be a member of the component or a global', isUnread: true }
        : { doubt: `lsap cannot parse this part of ${path.extname(file.path)} files`, isUnread: true };
    case 'key':
      if (isOfFamily && isWhole && isKeyed(symbol)) return MAY_BE_PROP;
      return isName ? undefined : 'text';
    case 'unbound':
      if (file.language.host?.ownedBy !== undefined)
        return isOfFamily && isMemberSymbol(symbol) ? MAY_BE_LOCAL : 'other symbol';
      return isOfFamily && !isMemberSymbol(symbol) && !reach.within
        ? { doubt: 'a tool may bring the name into this file without an import', isUnread: true }
        : 'other symbol';
    default:
      return undefined;
  }
}

/** A key or a member with the name of a component's prop may be for that component, if the file names it. */
export function mayBeProp(symbol: CodeSymbol, file: ParsedFile, { start }: Span): Finding | undefined {
  const name = hasTrait(symbol, 'exposed') ? file.nameAt(start) : undefined;
  const isKey = name !== undefined && (name.receiver !== undefined || name.shorthand === true);
  const namesComponent = file.source !== symbol.file && file.source.text.includes(path.parse(symbol.file.path).name);
  return isKey && namesComponent ? MAY_BE_PROP : undefined;
}

/** The places where a template spells one of the symbol's names in its own way, and may mean it. */
export async function respelledPlaces(
  analysis: Analysis,
  symbol: CodeSymbol,
  reach: Reach,
  words: readonly string[],
): Promise<[Span, Finding][]> {
  const { project, languages } = analysis;
  if (!symbol.declared || symbol.declared.file.language.resolution.modules?.style !== 'paths') return [];
  const { file: own, declaration } = symbol.declared;
  const ofFile = own.language.host?.isComponent && declaration.name.text === DEFAULT_EXPORT ? tagsOf(own) : [];
  // A listener for `item-added` is the prop `onItemAdded`, and `[(size)]` listens to `sizeChange`.
  const events = isKeyed(symbol) ? words.flatMap((word) => /(?<=^on)[A-Z].*|.+(?=Change$)/.exec(word)?.[0] ?? []) : [];
  const spellings = new Set([...ofFile, ...[...words, ...ofFile, ...events].flatMap(spellingsOf)]);
  const found: [Span, Finding][] = [];
  for (const word of [...spellings].filter((one) => ofFile.includes(one) || !words.includes(one))) {
    const sources = reach.within ? [symbol.file] : await project.textsWith(word, isHostPath(languages));
    for (const file of await project.parseAll(sources.filter((source) => languages.of(source)?.host))) {
      for (const start of wholeWordOffsets(file.source.text, word)) {
        const place = { file: file.source, start, end: start + word.length };
        const isPart = /[\w-]-$/.test(file.source.text.slice(Math.max(0, start - 2), start));
        const finding = judgeInHost(symbol, reach, file, place);
        const name = file.nameAt(start);
        const isOther = name ? !words.includes(name.text) && !ofFile.includes(name.text) : !mayBeRespelled(place);
        const isKey = file.regionAt(start)?.is === 'key';
        if (typeof finding === 'object' && !isPart && (isKey || !isOther)) found.push([place, finding]);
      }
    }
  }
  return found;
}

const spellingsOf = (word: string) => [kebabCase(word), word.charAt(0).toLowerCase() + word.slice(1)];

/** In code that is not read, a word in lower case is taken for a capitalized name only where a tag could start. */
const mayBeRespelled = (place: Span) =>
  textOf(place).includes('-') ||
  /(^|\n)\s*$|[<@]$/.test(place.file.text.slice(Math.max(0, place.start - 80), place.start));

export const isRouteFile = (analysis: Analysis, file: SourceFile) =>
  matchesConvention(analysis, file, 'routeFiles', path.basename(file.path));

/** Why a framework may need the symbol under its present name. It continues a sentence that starts with that name. */
export function needByFramework(analysis: Analysis, symbol: CodeSymbol, uses: readonly Span[]): string | undefined {
  if (hasTrait(symbol, 'exposed'))
    return 'is reached by its name from outside its file, as the props of a component are';
  if (isRouteFile(analysis, symbol.file) && !isMemberSymbol(symbol) && !reachOf(analysis, symbol).within)
    return 'is exported by a file in which a framework looks for names';
  const isImplicit = [symbol, ...uses].some(({ file }) => {
    const { implicitProps } = analysis.languages.of(file)?.host ?? {};
    return implicitProps !== undefined && new RegExp(implicitProps).test(symbol.name);
  });
  return isImplicit && isMemberSymbol(symbol) ? 'may be a prop that a component is given without its name' : undefined;
}
