import fs from 'node:fs';
import path from 'node:path';
import { getOrCreate } from '../../base/collections.js';
import { isCallable } from '../../protocol/kinds.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import type { Analysis } from './analysis.js';
import { headOf, type CodeSymbol } from './code-symbol.js';

/** How to run one test. It applies if `file` lies above the test and matches `holds`; without `file`, if the test's does. */
export interface TestCommand {
  file?: string;
  holds?: string;
  run: string[];
  /** The runner's name. Commands with the same name share the first `suite`. */
  runner?: string;
  /** A test file that matches this is the runner's, even if an earlier command applies too. */
  claims?: string;
  suite?: SuiteCommand;
}

/** How to run many tests at once. docs/grammars.md describes each key. */
export interface SuiteCommand {
  run: string[];
  all?: string[];
  test?: string;
  file?: string;
  folder?: string;
  separator?: string;
  filter?: string[];
  names?: string;
  wholeFile?: string;
  shared?: string;
  found?: string;
  classes?: string;
  root?: string;
  also?: Record<string, string[]>;
}

/** A language's `conventions.json`: what its programmers and tools do, beyond its grammar. See docs/grammars.md. */
export interface Conventions {
  sameAs?: string;
  reservedWords?: string;
  membersMayBeReserved?: boolean;
  namePattern?: string;
  topLevelGap?: number;
  testFiles?: string;
  testCommands?: TestCommand[];
  entryPoints?: string;
  exportLists?: string;
  moduleHooks?: string;
  plainBases?: string;
  plainDecorators?: string;
  unusedImportsFail?: boolean;
  unusedNamesOption?: string;
  augmentations?: string;
  initializers?: string;
  injected?: string;
  sharedFixtures?: string;
  hooks?: string;
  testCalls?: string;
  directives?: string;
  fileNamedAfterType?: boolean;
  privacy?: string;
  fileComments?: string;
  builtInMembers?: string;
  classPrivateNames?: string;
  optionalTerminator?: string;
  keyValueSeparator?: string;
  decorators?: string;
  privateModifiers?: string;
  exportModifiers?: string;
  cachedProperties?: string;
  namedArguments?: boolean;
  nameLookups?: string;
  keyStrings?: boolean;
  codeInStrings?: string;
  typesInComments?: string;
  docTests?: string;
  includedDocs?: string;
  structuralTypes?: boolean;
  plainStrings?: string;
  tableKeys?: string;
  keyedTypes?: string;
  structuralBases?: string;
  evaluatedStrings?: string;
  /** The names of the files whose exports a framework finds by their names. */
  routeFiles?: string;
  computedMembers?: string;
  libraryMembers?: string;
  positionalFields?: string;
  serializedFields?: string;
  functionNames?: string;
  normalization?: 'NFC' | 'NFKC';
  mangledName?: string;
  examplePrefix?: string;
  identicalTypes?: boolean;
  catchAllMembers?: string;
  typeStrings?: string;
}

const loaded = new Map<string, Conventions>();
const USUAL_TEST_FILES = /(^|[/._-])(tests?|specs?|__tests__)([/._-]|$)/i;

function conventionsIn(folder: string): Conventions {
  return getOrCreate(loaded, folder, () => {
    const file = path.join(folder, 'conventions.json');
    const own = fs.existsSync(file) ? (JSON.parse(fs.readFileSync(file, 'utf8')) as Conventions) : {};
    return own.sameAs ? { ...conventionsIn(path.resolve(folder, '..', own.sameAs)), ...own } : own;
  });
}

export function conventionsOf(analysis: Analysis, file: SourceFile): Conventions {
  const language = analysis.languages.of(file);
  return language ? conventionsIn(language.folder) : {};
}

type Pattern =
  | 'entryPoints'
  | 'routeFiles'
  | 'exportLists'
  | 'moduleHooks'
  | 'plainBases'
  | 'plainDecorators'
  | 'augmentations'
  | 'initializers'
  | 'injected'
  | 'sharedFixtures'
  | 'hooks'
  | 'testCalls'
  | 'directives'
  | 'fileComments'
  | 'builtInMembers'
  | 'catchAllMembers'
  | 'keyedTypes'
  | 'structuralBases'
  | 'computedMembers'
  | 'libraryMembers'
  | 'positionalFields'
  | 'serializedFields'
  | 'classPrivateNames'
  | 'decorators'
  | 'privateModifiers'
  | 'exportModifiers'
  | 'cachedProperties';

/** The spellings that most languages share, for one that does not give its own. */
const DEFAULT_PATTERNS: Conventions = {
  decorators: String.raw`(^|\s)@\w|^#?\[`,
  privateModifiers: String.raw`\bprivate\s`,
  exportModifiers: String.raw`\b(export|pub)\s`,
};

/** False where the file's language has no such convention. */
export function matchesConvention(analysis: Analysis, file: SourceFile, key: Pattern, text: string): boolean {
  const pattern = conventionsOf(analysis, file)[key] ?? DEFAULT_PATTERNS[key];
  return Boolean(pattern && new RegExp(pattern, 'u').test(text));
}

/** Returns a test for whether a path in the language of `file` is that of a test file. */
export function testPathsLike(analysis: Analysis, file: SourceFile): (path: string) => boolean {
  const pattern = new RegExp(conventionsOf(analysis, file).testFiles ?? USUAL_TEST_FILES);
  return (path) => pattern.test(analysis.snapshot.workspace.display(path));
}

export const isTestFile = (analysis: Analysis, file: SourceFile) => testPathsLike(analysis, file)(file.path);

/** A name such as `test_connection` makes a test only in a test file. A decorator or a title does so anywhere. */
export function isTest(analysis: Analysis, symbol: CodeSymbol): boolean {
  const isMarked = () => !symbol.declared || matchesConvention(analysis, symbol.file, 'decorators', headOf(symbol));
  // No runner finds a function that is declared inside another.
  const isInner = symbol.parent !== undefined && isCallable(symbol.parent.kind);
  return symbol.isTest === true && !isInner && (isMarked() || isTestFile(analysis, symbol.file));
}
