// Paths that are written outside imports: in configuration, documents, styles, pages, strings and comments.
import path from 'node:path';
import { kindOfFile } from '../../../analysis/account/file-kinds.js';
import { isPresent } from '../../../base/collections.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { globMatcher } from '../../../workspace/glob.js';
import { ancestors, isWithin, withSlashes } from '../../../workspace/paths.js';
import { textOf, type SourceFile, type Span } from '../../../workspace/text/source-file.js';
import { wordsIn } from '../../../workspace/text/words.js';
import { isCurrentDocument, isTestData } from '../core/file-roles.js';
import type { Planner } from '../core/planner.js';
import type { Relocation } from '../core/relocation.js';
import { moveRulesOf, patternOf } from '../core/rules.js';
import { extentOf, isInComment, stringAround } from '../core/syntax.js';

const TOKEN = /[\p{L}\p{N}_@.*/-]*[\p{L}\p{N}_*/]/gu;
/** What stands before a value that is a path even if it is a single word. */
const PATH_KEY =
  /\b(include|exclude|files|rootDirs?|baseUrl|roots|main|module|types|typings|workspaces|members|testpaths|pythonpath|where|path)["']?\s*[:=]\s*(\[(\s*["'][^"']*["']\s*,)*)?\s*["']?$/;
const ATTRIBUTE = /(\b(src|href)=|\burl\(|@(import|use|forward)\s+|\]\()["']?$/;

/** A word of text that leads to a file or folder. */
interface Mention extends Span {
  /** What it should be after the move. */
  updated: string;
  /** It has a slash or an extension, so it is hardly an ordinary word. */
  isPath: boolean;
  /** It names a file or folder to the letter, and not a module. */
  isExact: boolean;
  isFolder: boolean;
}

/** Configuration comes first, because it decides what imports mean. */
export async function updatePathMentions(
  planner: Planner,
  relocation: Relocation,
  moved: readonly string[],
  part: 'configuration' | 'the rest',
): Promise<void> {
  const { project, snapshot, languages } = planner.analysis;
  const isConfiguration = (file: string) => kindOfFile(file) === 'data' && !languages.ofPath(file);
  const isWanted = (file: string) =>
    kindOfFile(file) !== 'binary' && isConfiguration(file) === (part === 'configuration');
  const stems = relocation.moves.map(({ from }) => path.parse(from).name);
  const files = new Set(moved.filter(isWanted).map((file) => snapshot.file(file)));
  for (const stem of stems) {
    const [word] = wordsIn(stem, { start: 0, end: stem.length });
    for (const file of word ? await project.textsWith(stem.slice(word.start, word.end), isWanted) : []) files.add(file);
  }
  for (const file of [...files].filter(isPresent)) {
    const mentions = Array.from(file.text.matchAll(TOKEN))
      .filter(([token]) => relocation.has(file.path) || stems.some((stem) => token.includes(stem)))
      .map((match) => mentionAt(planner, relocation, { file, ...extentOf(match) }))
      .filter(isPresent);
    const parsed = mentions.length > 0 ? await project.parse(file) : undefined;
    for (const mention of mentions) {
      if (planner.isJudged(mention)) continue;
      if (parsed && !parsed.regionAt(mention.start)) judgeInCode(planner, parsed, mention);
      else if (part === 'configuration') judgeInConfiguration(planner, mention);
      else judgeInText(planner, mention, parsed?.language.host?.syntax === 'cells' && parsed.isInProse(mention.start));
    }
  }
  if (part === 'configuration') {
    const isAbove = (file: string) => moved.some((one) => isWithin(path.dirname(file), one));
    const around = (await snapshot.list()).filter((file) => isConfiguration(file) && isAbove(file));
    for (const file of await snapshot.read(around, ({ text }) => text.includes('*')))
      checkGlobs(planner, relocation, moved, file);
  }
}

/** Undefined unless the word leads somewhere now, and would not after the move. */
function mentionAt(planner: Planner, relocation: Relocation, place: Span): Mention | undefined {
  const { snapshot, languages, resources } = planner.analysis;
  const { workspace } = resources;
  const { file } = place;
  const [, lead = '', written = '', rest = ''] = /^(\/?)([^*]*?)(\/[^/]*\*.*|\/?)$/.exec(textOf(place)) ?? [];
  if (!/[\p{L}\p{N}]/u.test(written) || written.startsWith('/')) return undefined;
  const here = path.dirname(file.path);
  const isRelative = lead === '' && /^\.\.?\//.test(written);
  const isPackage = (folder: string) =>
    ['package.json', 'pyproject.toml'].some((name) => snapshot.exists(path.join(folder, name)));
  const roots = [...ancestors(here)].filter((folder) => workspace.contains(folder) && isPackage(folder)).slice(0, 1);
  const extensions = new Set(
    languages.all.flatMap((one) => (moveRulesOf(one)?.embeddedIn && !one.host ? Object.keys(one.extensions) : [])),
  );
  const language = languages.ofPath(file.path);
  const isCode = language !== undefined && !language.host;
  const bases = isRelative && isCode ? [here] : [...(lead ? [] : [here]), ...roots, workspace.root];
  for (const [index, base] of bases.entries()) {
    const named = path.resolve(base, written);
    if (!workspace.contains(named)) continue;
    const isFolder = snapshot.probe(named) === 'folder';
    const isExact = isFolder || snapshot.exists(named);
    const extension = isExact ? '' : [...extensions].find((one) => snapshot.exists(named + one));
    if (extension === undefined) continue;
    // A path in a file at the root may be meant from either, and what works from the root keeps doing so.
    const isFromFile = index === 0 && lead === '' && (isRelative || !isCode || base !== workspace.root);
    const newBase = isFromFile ? path.dirname(relocation.after(file.path)) : relocation.after(base);
    const target = relocation.after(named + extension);
    const newNamed = extension === '' ? target : target.slice(0, target.length - path.extname(target).length);
    if (path.resolve(newBase, written) === newNamed) return undefined;
    const relative = withSlashes(path.relative(newBase, newNamed)) || '.';
    const updated = lead + (isRelative && !/^\.\.?(\/|$)/.test(relative) ? './' : '') + relative + rest;
    const isPath = (written + rest).includes('/') || (isExact && !isFolder && /.\./.test(written));
    return { ...place, updated, isPath, isExact, isFolder };
  }
  return undefined;
}

const before = ({ file, start }: Span) => file.text.slice(Math.max(0, start - 300), start);
const after = ({ file, end }: Span) => file.text.slice(end, file.lineEnd(file.lineOf(end)));

function judgeInConfiguration(planner: Planner, mention: Mention): void {
  const { file, isPath, isFolder, updated } = mention;
  const isKey = /^["']?\s*[:=]/.test(after(mention));
  const isInRemark = /(^|\n)\s*(#|\/\/|;)[^\n]*$/.test(before(mention));
  // The keys of these tables are the names that a package offers, and stay as they are.
  if (isKey && textOf(mention).startsWith('./')) return;
  if (!isPath && isTestData(planner, file.path)) return;
  if (isInRemark) return isPath ? planner.mention(mention, 'comment') : undefined;
  const isSettingsFile = /^\.\w*(ignore|attributes)$/.test(path.basename(file.path));
  if (isPath || PATH_KEY.test(before(mention))) {
    if (isTestData(planner, file.path)) planner.doubt(mention, 'test data holds the old path');
    else planner.rewrite(mention, updated);
  } else if (isFolder && !isKey && !isSettingsFile && !/\b(npm|pnpm|yarn|make|cargo|go|run)\s+$/.test(before(mention)))
    planner.doubt(mention, 'this word in a configuration may be the folder');
  else if (isFolder && isSettingsFile) planner.mention(mention, 'string');
}

function judgeInText(planner: Planner, mention: Mention, isInNotes: boolean): void {
  const { file, isPath, isExact, updated } = mention;
  const isLink = ATTRIBUTE.test(before(mention));
  if (!isPath && !isLink) return;
  if (isExact && (isLink || isCurrentDocument(file.path))) planner.rewrite(mention, updated);
  else if (kindOfFile(file.path) === 'prose' || isInNotes) planner.mention(mention, 'comment');
  else planner.doubt(mention, 'this may be the old path, in a file that lsap cannot parse');
}

function judgeInCode(planner: Planner, file: ParsedFile, mention: Mention): void {
  const { isPath, isFolder, updated } = mention;
  if (patternOf(file.language, 'placedComments').test(mention.file.lineText(mention.file.lineOf(mention.start))))
    return planner.doubt(mention, 'this may be a path that the move changes');
  if (isInComment(file, mention.start)) return isPath ? planner.mention(mention, 'comment') : undefined;
  const string = stringAround(file, mention.start);
  // Where lsap does not know the language's imports, a path may be a bare word, as it is in a shell script.
  if (!string && moveRulesOf(file.language)) return;
  const isWhole = /["'`]$/.test(before(mention)) && /^["'`]/.test(after(mention));
  const isJoined = isFolder && isWhole && /(\b(join|resolve|Path|joinpath)\([^\n]*|\/\s*)["']$/.test(before(mention));
  if (!isPath && !isJoined) return;
  const isProse = string !== undefined && /\n/.test(file.source.text.slice(string.start, string.end));
  const isSettings = patternOf(file.language, 'configFiles').test(path.basename(file.path));
  if (isProse) planner.mention(mention, 'string');
  else if (isSettings && isPath) planner.rewrite(mention, updated);
  else planner.doubt(mention, 'this may be a path that the move changes');
}

/** A pattern that selects a file now, and would not in its new place, silently leaves it out of a build or a test run. */
function checkGlobs(planner: Planner, relocation: Relocation, moved: readonly string[], file: SourceFile): void {
  const base = path.dirname(file.path);
  const from = (one: string) => withSlashes(path.relative(base, one));
  const globs = Array.from(file.text.matchAll(TOKEN))
    .filter(([token]) => /^[^/].*\/.*\*.*\.\w+$|\/\*\*(\/\*)?$/.test(token))
    // In an alias, a star stands for any path, and the imports through it are resolved one by one.
    .filter(({ index }) => !/\*[^"]*"\s*:\s*([[{][^\]}]*)?"$/.test(file.text.slice(Math.max(0, index - 200), index)))
    .map((match) => ({ place: { file, ...extentOf(match) }, matches: globMatcher(match[0]) }));
  const isLost = (one: string) => !globs.some(({ matches }) => matches(from(relocation.after(one))));
  for (const { place, matches } of relocation.has(file.path) ? [] : globs) {
    const lost = moved.find((one) => matches(from(one)) && isLost(one));
    if (lost !== undefined && !planner.isJudged(place))
      planner.doubt(place, `this pattern would no longer match ${planner.display(relocation.after(lost))}`);
  }
}
