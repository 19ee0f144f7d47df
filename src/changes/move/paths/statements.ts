// The statements that import and export, with the extents that editing them takes.
import { oncePer } from '../../../base/collections.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import type { Extent } from '../../../workspace/text/source-file.js';
import { extentOf, groupOf, stringAround, withoutComments } from '../core/syntax.js';

/** What a specifier imports if it takes the module itself. */
export const NAMESPACE = '*';

export interface Specifier {
  imported: string;
  local: string;
  /** It has the word `type` before it. */
  isType: boolean;
}

export type Written = Specifier & Extent & { isBraced: boolean };

export interface Statement extends Extent {
  form: 'import' | 'export' | 'require';
  /** For the form `require`: the words around the names, such as `const` and `await import`. */
  keyword?: string;
  loader?: string;
  isType: boolean;
  /** Absent in a list of the file's own exports. */
  source?: Extent & { text: string };
  specifiers: Written[];
  braces?: Extent;
  isWildcard: boolean;
  /** Such as ` with { type: 'json' }`. */
  attributes: string;
  isTop: boolean;
}

const ID = String.raw`[\p{L}\p{N}_$]+`;
const SOURCE = String.raw`(?<quote>['"])(?<source>[^'"\n]*)\k<quote>`;
const END = String.raw`(?:[ \t]*;)?`;
const MODULE = new RegExp(
  String.raw`(?<![\w$.])(?<form>import|export)\b\s*(?<type>type\b(?!\s*(?:,|from\s*['"]))\s*)?(?:(?<default>${ID})\s*,?\s*)??(?:(?<star>\*(?:\s*as\s+(?<namespace>${ID}))?)|(?<braces>\{[^{}]*\}))?\s*\bfrom\s*${SOURCE}(?<attributes>\s*(?:with|assert)\s*\{[^}]*\})?${END}`,
  'dgu',
);
const EXPORTS = new RegExp(
  String.raw`(?<![\w$.])(?<form>export)\s*(?<type>type\s*)?(?<braces>\{[^{}]*\})(?!\s*from\s*['"])${END}`,
  'dgu',
);
const REQUIRE = new RegExp(
  String.raw`(?<![\w$.])(?<!export\s+)(?<keyword>const|let|var|import)\b\s*(?:(?<namespace>${ID})|(?<braces>\{[^{}=.]*\}))\s*=\s*(?<loader>require|await\s+import)\(\s*${SOURCE}\s*\)(?:\.(?<member>${ID}))?(?:[ \t]*;|(?=[ \t]*(?:\r?\n(?!\s*[,.(])|$)))`,
  'dgu',
);
const ENTRY = new RegExp(
  String.raw`(?<type>type\s+(?!as\s+${ID}\s*[,}]))?(?<imported>${ID})(?:(?:\s+as\s+|\s*:\s*)(?<local>${ID}))?`,
  'gu',
);

function statementOf(file: ParsedFile, match: RegExpExecArray): Statement {
  const {
    form = 'require',
    keyword,
    loader,
    type,
    namespace,
    member,
    source,
    star,
    attributes = '',
  } = match.groups ?? {};
  const braces = groupOf(match, 'braces');
  const single = (extent: Extent | undefined, imported: string, local: string | undefined): Written[] =>
    extent && local !== undefined ? [{ ...extent, imported, local, isType: false, isBraced: false }] : [];
  const entries = Array.from((match.groups?.braces ?? '').matchAll(ENTRY), (entry): Written => {
    const { imported = '', local = imported } = entry.groups ?? {};
    return {
      ...extentOf(entry, braces?.start),
      imported,
      local,
      isType: entry.groups?.type !== undefined,
      isBraced: true,
    };
  });
  const specifiers = [
    ...single(groupOf(match, 'default'), 'default', match.groups?.default),
    ...single(groupOf(match, 'star') ?? groupOf(match, 'namespace'), member ?? NAMESPACE, namespace),
    ...entries,
  ];
  const extent = extentOf(match);
  const sourceExtent = groupOf(match, 'source');
  return {
    ...extent,
    form: form as Statement['form'],
    keyword,
    loader,
    isType: type !== undefined,
    source: sourceExtent && { ...sourceExtent, text: source ?? '' },
    specifiers,
    braces,
    isWildcard: star !== undefined && namespace === undefined,
    attributes,
    isTop:
      (file.namesIn(extent)[0]?.scope.kind ?? 'file') === 'file' ||
      file.source.lineStart(file.source.lineOf(extent.start)) === extent.start,
  };
}

export const importsOf = oncePer((file: ParsedFile): Statement[] =>
  [MODULE, EXPORTS, REQUIRE]
    .flatMap((pattern) => Array.from(withoutComments(file).matchAll(pattern)))
    .filter((match) => !stringAround(file, match.index) && !(match.groups?.braces && match.groups.member))
    .map((match) => statementOf(file, match))
    .sort((a, b) => a.start - b.start),
);

/** The statement at the top of a file that binds a name, with the specifier that does. */
export function importOf(file: ParsedFile, local: string): { statement: Statement; specifier: Written } | undefined {
  for (const statement of importsOf(file).filter(({ form, isTop }) => form !== 'export' && isTop)) {
    const specifier = statement.specifiers.find((one) => one.local === local);
    if (specifier) return { statement, specifier };
  }
  return undefined;
}

export type ModuleKind = 'ES module' | 'CommonJS module';

/** Undefined for a file that neither imports nor exports. */
export function moduleKindOf(file: ParsedFile): ModuleKind | undefined {
  if (file.facts.isModule && /^\s*(import\b(?!\s*[(.])|export\b|@.*\bexport\b)/m.test(withoutComments(file)))
    return 'ES module';
  if (/\.m[jt]s$/.test(file.path)) return 'ES module';
  const names = ['require', 'exports', 'module'].flatMap((text) => file.named(text));
  const isCommon = names.some(({ receiver, binds }) => receiver === undefined && !binds);
  return isCommon || file.path.endsWith('.cjs') ? 'CommonJS module' : undefined;
}

/** How a file writes its imports. */
export interface Format {
  quote: string;
  semicolon: string;
  padding: string;
  keyword: string;
}

/** The habits of the first of these files that shows each. */
export function formatOf(files: readonly ParsedFile[]): Format {
  const texts = files.flatMap((file) => importsOf(file).map(({ start, end }) => file.source.text.slice(start, end)));
  const code = files.map(withoutComments);
  const first = (pattern: RegExp, among = texts) =>
    among.map((text) => pattern.exec(text)?.[1]).find((one) => one !== undefined);
  return {
    quote: first(/(['"])/) ?? first(/(['"])/, code) ?? "'",
    semicolon: first(/(;?)$/) ?? first(/(;)\s*$/m, code) ?? '',
    padding: first(/\{( ?)\S/) ?? ' ',
    keyword: first(/^(const|var)\b/) ?? 'const',
  };
}

export function printSpecifier(form: Statement['form'], { imported, local, isType }: Specifier): string {
  const pair = imported === local ? local : [imported, local].join(form === 'require' ? ': ' : ' as ');
  return isType ? `type ${pair}` : pair;
}
