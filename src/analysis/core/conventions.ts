import fs from 'node:fs';
import path from 'node:path';
import { getOrCreate } from '../../base/collections.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import type { Analysis } from './analysis.js';
import type { CodeSymbol } from './code-symbol.js';

/** How to run one test. It applies if `file` lies above the test and matches `holds`; without `file`, if the test's does. */
export interface TestCommand {
  file?: string;
  holds?: string;
  run: string[];
}

/** A language's `conventions.json`: what its programmers and tools do, beyond its grammar. See docs/languages.md. */
export interface Conventions {
  sameAs?: string;
  reservedWords?: string;
  membersMayBeReserved?: boolean;
  namePattern?: string;
  topLevelGap?: number;
  testFiles?: string;
  testCommands?: TestCommand[];
  entryPoints?: string;
  augmentations?: string;
  initializers?: string;
  injected?: string;
  directives?: string;
  fileNamedAfterType?: boolean;
  privacy?: string;
  fileComments?: string;
  builtInMembers?: string;
  optionalTerminator?: string;
  keyValueSeparator?: string;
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
  'entryPoints' | 'augmentations' | 'initializers' | 'injected' | 'directives' | 'fileComments' | 'builtInMembers';

/** False where the file's language has no such convention. */
export function matchesConvention(analysis: Analysis, file: SourceFile, key: Pattern, text: string): boolean {
  const pattern = conventionsOf(analysis, file)[key];
  return Boolean(pattern && new RegExp(pattern, 'u').test(text));
}

export function isTestFile(analysis: Analysis, file: SourceFile): boolean {
  const { testFiles } = conventionsOf(analysis, file);
  return new RegExp(testFiles ?? USUAL_TEST_FILES).test(analysis.display(file));
}

/** A name alone, as `test_connection`, makes a test only in a test file; a mark or a title does so anywhere. */
export function isTest(analysis: Analysis, symbol: CodeSymbol): boolean {
  const isMarked = () => !symbol.declared || /[@[]/.test(symbol.file.text.slice(symbol.start, symbol.nameSpan.start));
  return symbol.isTest === true && (isMarked() || isTestFile(analysis, symbol.file));
}
