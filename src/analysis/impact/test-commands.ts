import path from 'node:path';
import { quote } from 'shlex';
import { compareText, getOrCreate, groupBy, oncePer } from '../../base/collections.js';
import { ancestors, entriesOf, withSlashes } from '../../workspace/paths.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import { escapeRegExp } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';
import { symbolOfFile, type CodeSymbol } from '../core/code-symbol.js';
import { conventionsOf, isTest, type SuiteCommand, type TestCommand } from '../core/conventions.js';
import { syntaxOutline } from '../core/outline.js';

export interface RunnerCommand {
  runner: string;
  command: string;
  /** How many of the given tests it runs. A test without a known runner is counted in no command. */
  tests: number;
}

/** A longer command is shortened by running more than was selected. */
const READABLE_LENGTH = 600;
/** One that cannot be shortened to this is split. The lowest limit of a common shell is 8,191 characters. */
const MAX_LENGTH = 6000;

type Values = Partial<Record<string, string>>;

const filled = (template: string, values: Values) =>
  template.replace(/\{([\w:.]+)\}/g, (whole, key: string) => values[key] ?? whole);

const matches = (pattern: string | undefined, text: string) =>
  pattern !== undefined && new RegExp(pattern, 'mu').test(text);

/** A file's name must not be taken for an option. */
const asArgument = (file: string) => (file.startsWith('-') ? `./${file}` : file);

function inFolder({ snapshot: { workspace } }: Analysis, folder: string, command: string): string {
  return folder === workspace.root ? command : `cd ${quote(`./${workspace.display(folder)}`)} && ${command}`;
}

const valuesOfFile = (file: string): Values => ({
  file: asArgument(file),
  folder: path.posix.dirname(file).replace(/^\.$/, ''),
  module: file.replace(/\.[^./]+$/, '').replaceAll('/', '.'),
});

const valuesOfTest = (test: CodeSymbol): Values => ({
  name: test.name,
  type: test.path.at(-2) ?? '',
  pattern: escapeRegExp(test.name).replace(/^-/, '[-]'),
  line: String(test.file.lineOf(test.start) + 1),
  'path:.': test.path.join('.'),
  'path:::': test.path.join('::'),
});

/** Many tests share a folder, so each request looks once for the settings above it. */
const knownFolders = oncePer<Analysis, Map<string, string | null>>(() => new Map());

/** The folder to run it in, if the command applies to this test file. */
function folderFor(analysis: Analysis, { file, holds }: TestCommand, test: SourceFile): string | undefined {
  const { snapshot } = analysis;
  const fits = (source: SourceFile | undefined) =>
    source !== undefined && new RegExp(holds ?? '', 'm').test(source.text);
  if (file === undefined) return fits(test) ? snapshot.workspace.root : undefined;
  const hasSettings = (folder: string) =>
    snapshot.workspace.contains(folder) && fits(snapshot.file(path.join(folder, file)));
  const start = path.dirname(test.path);
  const find = () => [...ancestors(start)].find(hasSettings) ?? null;
  return getOrCreate(knownFolders(analysis), [start, file, holds].join('\0'), find) ?? undefined;
}

/** A shell command that runs one test, from the workspace root; undefined if the framework is not evident. */
export function commandFor(analysis: Analysis, test: CodeSymbol): string | undefined {
  for (const command of isTest(analysis, test) ? (conventionsOf(analysis, test.file).testCommands ?? []) : []) {
    const folder = folderFor(analysis, command, test.file);
    if (folder === undefined) continue;
    const values = { ...valuesOfFile(withSlashes(path.relative(folder, test.file.path))), ...valuesOfTest(test) };
    return inFolder(analysis, folder, command.run.map((word) => quote(filled(word, values))).join(' '));
  }
  return undefined;
}

/** What is selected in one file, and who runs it where. */
interface Selection {
  runner: string;
  suite: SuiteCommand;
  folder: string;
  source: SourceFile;
  /** The path from `folder`. */
  file: string;
  tests: readonly CodeSymbol[];
}

function runnerOf(analysis: Analysis, source: SourceFile) {
  const commands = conventionsOf(analysis, source).testCommands ?? [];
  const applying = commands.flatMap((command) => {
    const folder = folderFor(analysis, command, source);
    return folder === undefined ? [] : [{ ...command, folder }];
  });
  const first = applying.find(({ claims }) => matches(claims, source.text)) ?? applying[0];
  if (!first) return undefined;
  // In a monorepo, a package's own settings outrank those of the folders above it.
  const rivals = applying.filter(
    ({ runner, file }) => runner === first.runner || (file !== undefined && file === first.file && !first.claims),
  );
  const { runner, folder, file } = rivals.reduce((a, b) => (b.folder.length > a.folder.length ? b : a));
  const suite = commands.find((command) => command.runner === runner && command.suite)?.suite;
  return runner === undefined || !suite ? undefined : { runner, suite, folder, isPlaced: file !== undefined };
}

/** The selections of each runner in each project. */
function byRunner(analysis: Analysis, tests: readonly CodeSymbol[]): [Selection, ...Selection[]][] {
  const { workspace } = analysis.snapshot;
  const listings = new Map<string, string[]>();
  const isRoot = (folder: string, { root }: SuiteCommand) =>
    root !== undefined &&
    workspace.contains(folder) &&
    getOrCreate(listings, folder, () => entriesOf(folder).map(({ name }) => name)).some((name) => matches(root, name));
  const selections = Array.from(groupBy(tests, ({ file }) => file)).flatMap(([source, inFile]): Selection[] => {
    const found = runnerOf(analysis, source);
    if (!found) return [];
    const { runner, suite, isPlaced } = found;
    const above = isPlaced ? [] : [...ancestors(path.dirname(source.path))];
    const folder = above.find((one) => isRoot(one, suite)) ?? found.folder;
    return [{ runner, suite, folder, source, file: withSlashes(path.relative(folder, source.path)), tests: inFile }];
  });
  selections.sort((a, b) => compareText(a.source.path, b.source.path));
  const groups = groupBy(selections, ({ runner, folder }) => `${runner} ${folder}`);
  return [...groups.values()].flatMap(([first, ...rest]) => (first ? [[first, ...rest]] : []));
}

/** Whether the runner can be asked for just these tests by their names, and the file has others. */
function isPartial(analysis: Analysis, { suite, source, tests }: Selection): boolean {
  // A class that its file names again may have heirs there, which run its tests under their own names.
  const isNamedAgain = ({ parent }: CodeSymbol) =>
    parent?.kind === 'class' && source.text.split(new RegExp(`\\b${escapeRegExp(parent.name)}\\b`), 3).length > 2;
  const canBeNamed = (test: CodeSymbol) =>
    isTest(analysis, test) && matches(suite.names ?? '', test.path.join('::')) && !isNamedAgain(test);
  if (!(suite.test ?? suite.filter) || matches(suite.wholeFile, source.text) || !tests.every(canBeNamed)) return false;
  // Where a file cannot be named, its tests' names are the only way to run less than a whole package.
  if (!suite.file || suite.file.includes('{folder}')) return true;
  const parsed = tests[0]?.declared?.file;
  const selected = new Set(tests.map(({ start }) => start));
  return !parsed || syntaxOutline(parsed).some((other) => other.isTest && !selected.has(other.start));
}

/** Whether the runner finds the file by itself, when it is given a folder or nothing. */
const isFound = ({ suite, file }: Selection) => matches(suite.found ?? '', file);

/** The words of a command for a file, a folder or a test. Only a glob is left for the shell to expand. */
type Target = string | { glob: string };

function fileTargets({ suite, source, file }: Selection): Target[] {
  const values = { ...valuesOfFile(file), 'file:pattern': escapeRegExp(file).replace(/^-/, '[-]') };
  const template = suite.file;
  if (!template?.includes('{class}')) return template ? [filled(template, values)] : [];
  const classes = [...source.text.matchAll(new RegExp(suite.classes ?? '', 'gu'))];
  return classes.flatMap(([, name]) => (name ? [filled(template, { class: name })] : []));
}

/** A glob for files of one folder, with what their names share, such as `test_*.py` or `*.test.js`. */
function globOf(folder: string, files: readonly string[]): Target {
  const names = files.map((file) => path.posix.basename(file));
  const shared = (pattern: RegExp) => {
    const [first, ...rest] = names.map((name) => pattern.exec(name)?.[0]);
    return rest.every((other) => other === first) ? first : undefined;
  };
  const start = asArgument((folder === '.' ? './' : `${folder}/`) + (shared(/^test_(?=.*\.)/) ?? ''));
  const end = shared(/(?<!^test)[._-](test|spec)\.\w+$/) ?? shared(/\.\w+$/);
  return { glob: `${quote(start)}*${end ?? ''}` };
}

/** Puts a folder at this depth in place of its files, if it has at least `least` of them. */
function folderTargets(suite: SuiteCommand, all: readonly Selection[], depth: number, least: number): Target[] {
  const isGlob = suite.folder === '{glob}';
  const folderOf = ({ file }: Selection) =>
    file
      .split('/')
      .slice(0, -1)
      .slice(0, isGlob ? undefined : depth);
  return [...groupBy(all, (one) => folderOf(one).join('/') || '.')].flatMap(([folder, inside]) => {
    const isCovered = (one: Selection) =>
      isFound(one) && !/(^|\/)\./.test(one.file) && (isGlob || folderOf(one).length === depth);
    if (inside.length < least || !inside.every(isCovered)) return inside.flatMap(fileTargets);
    const files = inside.map(({ file }) => file);
    const values = { folder: asArgument(folder), 'folder:pattern': escapeRegExp(folder).replace(/^-/, '[-]') };
    return [isGlob ? globOf(folder, files) : filled(suite.folder ?? '', values).replace(/^\.\/\.\//, './')];
  });
}

function commonPath(all: readonly Selection[]): string {
  const [first = [], ...rest] = all.map(({ file }) => file.split('/'));
  const differing = first.findIndex((part, at) => rest.some((other) => other[at] !== part));
  return asArgument(first.slice(0, differing < 0 ? undefined : differing).join('/') || '.');
}

/** The words that some tests need besides, such as the option without which Go runs no benchmark. */
function extraWords({ also = {} }: SuiteCommand, all: readonly Selection[]): string[] {
  const names = all.flatMap(({ file, tests }) => tests.map((test) => `${file}::${test.path.join('::')}`)).join('\n');
  return Object.entries(also).flatMap(([pattern, words]) => (matches(pattern, names) ? words : []));
}

function commandOf(suite: SuiteCommand, all: readonly Selection[], targets: Target[], filter: string[] = []): string {
  const unique = [...new Set(targets)];
  const texts = unique.filter((target) => typeof target === 'string');
  const wordsFor = (word: string): string[] => {
    if (word === '{also}') return extraWords(suite, all).map(quote);
    if (!word.includes('{targets}')) return [quote(word.includes('{within}') ? commonPath(all) : word)];
    if (suite.separator) return [quote(filled(word, { targets: texts.join(suite.separator) }))];
    return unique.map((one) => (typeof one === 'string' ? quote(filled(word, { targets: one })) : one.glob));
  };
  return [...suite.run.flatMap(wordsFor), ...filter.map(quote)].join(' ');
}

const wholeSuite = (suite: SuiteCommand, all: readonly Selection[]) =>
  suite.all && commandOf({ ...suite, run: suite.all }, all, []);

/** Commands that each run all of the selection, from the one that runs least besides. */
function* candidates(analysis: Analysis, suite: SuiteCommand, all: readonly Selection[]): Generator<string> {
  const { test, filter, folder, run } = suite;
  if (run.includes('{within}') && all.length > 1 && !all.every(isFound)) return;
  const partial = new Set(all.filter((one) => isPartial(analysis, one)));
  const files = new Map(all.map((one) => [one, fileTargets(one)]));
  if (filter && partial.size === all.length) {
    const patterns = new Set(all.flatMap(({ tests }) => tests.map(({ name }) => escapeRegExp(name.trim()))));
    const words = filter.map((word) => filled(word, { patterns: [...patterns].join('|') }));
    yield commandOf(suite, all, [...files.values()].flat(), words);
  }
  // The files with the most selected tests lose least by being run whole, so they go first.
  for (const least of test ? [Infinity, 8, 4, 2, 1] : [1]) {
    const targets = all.map((one) =>
      test && partial.has(one) && one.tests.length < least
        ? one.tests.map((symbol) => filled(test, { ...valuesOfFile(one.file), ...valuesOfTest(symbol) }))
        : (files.get(one) ?? []),
    );
    if (!suite.file && !test) yield commandOf(suite, all, []);
    else if (targets.every(({ length }) => length > 0)) yield commandOf(suite, all, targets.flat());
  }
  const deepest = all.reduce((most, { file }) => Math.max(most, file.split('/').length - 1), 0);
  for (let depth = deepest; folder && depth >= 0; depth--)
    for (const least of [8, 2]) yield commandOf(suite, all, folderTargets(suite, all, depth, least));
  const whole = !folder && all.every(isFound) && wholeSuite(suite, all);
  if (whole) yield whole;
}

function entryOf(analysis: Analysis, all: readonly Selection[], command: string | undefined): RunnerCommand[] {
  const [first] = all;
  if (!first || command === undefined) return [];
  const tests = all.reduce((sum, one) => sum + one.tests.length, 0);
  return [{ runner: first.runner, command: inFolder(analysis, first.folder, command), tests }];
}

function shortCommands(analysis: Analysis, suite: SuiteCommand, all: readonly Selection[]): RunnerCommand[] {
  if (all.length === 0) return [];
  let shortest: string | undefined;
  for (const command of candidates(analysis, suite, all)) {
    if (shortest === undefined || command.length < shortest.length) shortest = command;
    if (shortest.length <= READABLE_LENGTH) break;
  }
  if (all.length === 1 || (shortest && shortest.length <= MAX_LENGTH)) return entryOf(analysis, all, shortest);
  const half = all.length >> 1;
  return [all.slice(0, half), all.slice(half)].flatMap((part) => shortCommands(analysis, suite, part));
}

/**
 * A shell command for each runner and project, which runs at least these tests from the workspace root. A test may also
 * be a class or a whole file. A runner gets several commands only if no single one is short enough.
 */
export function commandsFor(analysis: Analysis, tests: readonly CodeSymbol[]): RunnerCommand[] {
  return byRunner(analysis, tests).flatMap((all) => {
    const [{ suite }] = all;
    // Other files run the code of a shared one, such as an abstract class of tests.
    const isShared = ({ file, source }: Selection) => matches(suite.shared, `${file}\n${source.text}`);
    if (!suite.all || !all.some(isShared)) return shortCommands(analysis, suite, all);
    const covered = new Set(all.filter((one) => isShared(one) || isFound(one)));
    const rest = all.filter((one) => !covered.has(one));
    return [...entryOf(analysis, [...covered], wholeSuite(suite, all)), ...shortCommands(analysis, suite, rest)];
  });
}

/**
 * The commands that run the whole suite of each project that has one of these files. They count the files as `tests`.
 * A file may be given without its text if that matches none of its `runnerPatterns`.
 */
export function commandsForEverything(analysis: Analysis, testFiles: readonly SourceFile[]): RunnerCommand[] {
  const withText = (one: Selection) => ({ ...one, source: analysis.snapshot.peek(one.source.path) ?? one.source });
  return byRunner(analysis, testFiles.map(symbolOfFile)).flatMap((all) => {
    const [{ suite }] = all;
    return suite.all
      ? entryOf(analysis, all, wholeSuite(suite, all))
      : shortCommands(analysis, suite, all.map(withText));
  });
}

/** The patterns by which the text of such a test file can choose its runner. */
export const runnerPatterns = (analysis: Analysis, test: SourceFile) =>
  (conventionsOf(analysis, test).testCommands ?? []).flatMap(({ file, holds, claims }) => [
    ...(file === undefined && holds !== undefined ? [new RegExp(holds, 'm')] : []),
    ...(claims === undefined ? [] : [new RegExp(claims, 'mu')]),
  ]);
