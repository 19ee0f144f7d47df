import path from 'node:path';
import { isPresent, uniqueBy } from '../../base/collections.js';
import { codeSpan } from '../../base/markdown.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { Namespace } from '../../syntax/resolve/meaning.js';
import { withSlashes } from '../../workspace/paths.js';
import { textOf, type SourceFile } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { symbolOfFile, type CodeSymbol } from '../core/code-symbol.js';
import { symbolAtLocation } from '../core/outline.js';
import type { ImportPath } from '../locate/import-path.js';

const definitionsIn = (files: readonly (SourceFile | undefined)[], certain = true) =>
  files.filter(isPresent).map((file) => ({ symbol: symbolOfFile(file), certain }));

/** The module that the path of an import names: by the server, else by syntax. */
export async function modulesAt(
  analysis: Analysis,
  file: ParsedFile,
  { start, end, source }: ImportPath,
): Promise<{ symbol: CodeSymbol; certain: boolean }[]> {
  const { snapshot, report } = analysis;
  const server = await analysis.serverFor(file.source);
  const spans = await server?.locations('textDocument/definition', { file: file.source, start: end - 1, end });
  // A server that cannot follow an import answers with the import itself.
  const [reported] = uniqueBy(spans ?? [], (span) => span.file).filter(
    (span) => span.file !== file.source || span.end < start || span.start > end,
  );
  if (reported) {
    report.basedOn('server');
    // One file can declare many modules, each under its quoted name.
    const isDeclared = textOf(reported).slice(1, -1) === source;
    return [
      { symbol: isDeclared ? await symbolAtLocation(analysis, reported) : symbolOfFile(reported.file), certain: true },
    ];
  }
  report.basedOn('syntax');
  const meaning = await analysis.resolver.modules.named(file, source);
  const [first] = meaning.is === 'module' ? meaning.files : [];
  if (first !== undefined) return definitionsIn([snapshot.file(first)]);
  const guessed = meaning.is === 'unknown' ? await byFileName(analysis, file, source) : [];
  if (guessed.some(({ certain }) => certain)) return guessed;
  const problem = {
    module: 'is a folder without a file of its own',
    external: 'is not in the workspace; only a server that knows the library can follow it',
  }[meaning.is as string];
  report.gap(`The module ${codeSpan(source)} ${problem ?? 'cannot be found from the code as written'}.`);
  return guessed;
}

/** Without rules for modules, a path means the file that lies there, or perhaps one whose path ends that way. */
async function byFileName(analysis: Analysis, from: ParsedFile, source: string) {
  const { snapshot } = analysis;
  const names = [source, source + path.extname(from.path)];
  const near = names
    .map((name) => path.join(path.dirname(from.path), name))
    .find((file) => snapshot.workspace.contains(file) && snapshot.exists(file));
  if (near !== undefined) return definitionsIn([snapshot.file(near)]);
  const far = (await snapshot.list()).filter((file) => names.some((name) => withSlashes(file).endsWith(`/${name}`)));
  return definitionsIn(
    far.map((file) => snapshot.file(file)),
    false,
  );
}

/** A package or namespace has no one declaration, so the files that declare it stand for it. */
export async function filesOfNamespace(analysis: Analysis, from: ParsedFile, { name, nearer = [] }: Namespace) {
  const files = await analysis.project.containing(from.language.family, ...name.split('.'));
  const declares = (full: string) => (file: ParsedFile) =>
    [file.facts, ...file.facts.declarations].some(({ namespace }) => namespace === full);
  const found = [...nearer, name].map((full) => files.filter(declares(full))).find(({ length }) => length > 0);
  return definitionsIn(found?.map(({ source }) => source) ?? []);
}
