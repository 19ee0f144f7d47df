import path from 'node:path';
import { quote } from 'shlex';
import { ancestors, withSlashes } from '../../workspace/paths.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import { escapeRegExp } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';
import type { CodeSymbol } from '../core/code-symbol.js';
import { conventionsOf, isTest, type TestCommand } from '../core/conventions.js';

/** The folder to run it in, if the command applies to this test file. */
function folderFor({ snapshot }: Analysis, { file, holds }: TestCommand, test: SourceFile): string | undefined {
  const { workspace } = snapshot;
  const fits = (source: SourceFile | undefined) =>
    source !== undefined && new RegExp(holds ?? '', 'm').test(source.text);
  if (file === undefined) return fits(test) ? workspace.root : undefined;
  return [...ancestors(path.dirname(test.path))].find(
    (folder) => workspace.contains(folder) && fits(snapshot.file(path.join(folder, file))),
  );
}

/** A shell command that runs one test, from the workspace root; undefined if the framework is not evident. */
export function commandFor(analysis: Analysis, test: CodeSymbol): string | undefined {
  for (const command of isTest(analysis, test) ? (conventionsOf(analysis, test.file).testCommands ?? []) : []) {
    const folder = folderFor(analysis, command, test.file);
    if (folder === undefined) continue;
    const file = withSlashes(path.relative(folder, test.file.path));
    const values: Partial<Record<string, string>> = {
      // A file's name must not be taken for an option.
      file: file.startsWith('-') ? `./${file}` : file,
      folder: path.posix.dirname(file).replace(/^\.$/, ''),
      module: file.replace(/\.[^./]+$/, '').replaceAll('/', '.'),
      name: test.name,
      type: test.path.at(-2) ?? '',
      pattern: escapeRegExp(test.name).replace(/^-/, '[-]'),
      line: String(test.file.lineOf(test.start) + 1),
      'path:.': test.path.join('.'),
      'path:::': test.path.join('::'),
    };
    const words = command.run.map((word) =>
      quote(word.replace(/\{([\w:.]+)\}/g, (whole, key: string) => values[key] ?? whole)),
    );
    const { workspace } = analysis.snapshot;
    return [...(folder === workspace.root ? [] : ['cd', quote(`./${workspace.display(folder)}`), '&&']), ...words].join(
      ' ',
    );
  }
  return undefined;
}
