import { groupBy, isPresent, uniqueBy } from '../../base/collections.js';
import { codeSpan } from '../../base/markdown.js';
import { SourceFile } from '../../workspace/text/source-file.js';
import { kindOfFile } from '../account/file-kinds.js';
import type { Analysis } from '../core/analysis.js';
import { symbolKey, type CodeSymbol } from '../core/code-symbol.js';
import { isTest, testPathsLike } from '../core/conventions.js';
import type { Definition } from '../navigate/definitions.js';
import { commandsFor, commandsForEverything, runnerPatterns } from './test-commands.js';
import { selectTests } from './test-selection.js';

/** Documentation and the settings of tools that run no test. */
const BEARS_ON_NO_TEST =
  /\.(md|markdown|rst|adoc)$|(^|\/)(docs?\/|\.github\/|\.(git\w+|editorconfig|prettier\w+|mailmap)$|(licen[cs]e|readme|change\w+|authors)\b[^/]*$)/i;

/** What to run for a change. `near` are the users that are known already, and `otherFiles` changed files without a grammar. */
export async function planTests(
  analysis: Analysis,
  changed: readonly Definition[],
  near: readonly Definition[],
  otherFiles: readonly string[],
) {
  const { workspace } = analysis.resources;
  const unread = otherFiles
    .map((file) => workspace.display(file))
    .find((file) => !BEARS_ON_NO_TEST.test(file) && kindOfFile(file) !== 'binary');
  const selection = await selectTests(analysis, changed);
  const everything =
    selection.everything ?? (unread && `${codeSpan(unread)} has changed, and lsap cannot tell which code reads it`);

  const whole = new Set(
    selection.tests.filter(({ symbol }) => symbol.kind === 'file').map(({ symbol }) => symbol.file),
  );
  const sure = new Set(selection.tests.filter(({ certain }) => certain).map(({ symbol }) => symbolKey(symbol)));
  const isKept = ({ symbol, certain }: Definition) =>
    selection.everything !== undefined || (certain && (whole.has(symbol.file) || sure.has(symbolKey(symbol))));
  // The nearest tests come first.
  const known = near.filter((one) => isTest(analysis, one.symbol) && isKept(one));
  const isListed = ({ kind, file }: CodeSymbol) => kind === 'file' || !whole.has(file);
  const selected = selection.tests.filter(({ symbol }) => isListed(symbol));
  const tests = uniqueBy([...known, ...selected], ({ symbol }) => symbolKey(symbol));
  if (everything !== undefined)
    return {
      tests,
      everything,
      commands: commandsForEverything(analysis, await testFilesOf(analysis)),
      withoutCommand: 0,
    };
  const toRun = tests.map(({ symbol }) => symbol).filter(isListed);
  const commands = commandsFor(analysis, toRun);
  return {
    tests,
    everything,
    commands,
    withoutCommand: toRun.length - commands.reduce((sum, one) => sum + one.tests, 0),
  };
}

/** Reading every test takes long, so a file whose text has no bearing on the commands is given as an empty one. */
async function testFilesOf(analysis: Analysis): Promise<SourceFile[]> {
  const { project, snapshot, languages } = analysis;
  const lists = Array.from(
    groupBy(await project.paths(), (path) => languages.ofPath(path)),
    async ([language, paths]) => {
      const first = new SourceFile(paths[0] ?? '', '');
      const isTestPath = testPathsLike(analysis, first);
      const files = paths.filter(isTestPath).map((path) => new SourceFile(path, ''));
      if (!language || files.length === 0) return files.map(({ path }) => snapshot.peek(path));
      const telling = runnerPatterns(analysis, first).map((pattern) => project.mayMatch(language.family, pattern));
      const needed = new Set((await Promise.all(telling)).flat());
      return files.map((file) => (needed.has(file.path) ? snapshot.peek(file.path) : file));
    },
  );
  return (await Promise.all(lists)).flat().filter(isPresent);
}
