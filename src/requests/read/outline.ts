import path from 'node:path';
import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import type { CodeSymbol } from '../../analysis/core/code-symbol.js';
import { outlineOf } from '../../analysis/core/outline.js';
import { outlinesOf } from '../../analysis/locate/search.js';
import { findInFile } from '../../analysis/locate/symbol-path.js';
import { groupBy } from '../../base/collections.js';
import { Failure, invalidParams } from '../../base/errors.js';
import { plainText } from '../../base/markdown.js';
import { isCallable } from '../../protocol/kinds.js';
import { SymbolScope } from '../../protocol/locate.js';
import { Glob, SymbolInfo } from '../../protocol/shapes.js';
import { globMatcher } from '../../workspace/glob.js';
import { isWithin, statOf, withSlashes } from '../../workspace/paths.js';
import { contains, type Extent, type SourceFile } from '../../workspace/text/source-file.js';
import { defineRequest } from '../runtime/define.js';
import template from './outline.liquid';
import { symbolInfo } from '../present/present.js';

export const outline = defineRequest({
  name: 'outline',
  order: 60,
  defaultTool: true,
  summary: 'List the symbols of a file with their signatures, or the symbols of each file in a folder.',
  details:
    "Without `recursive`, the result's `items` hold only the top-level symbols, and the Markdown names their members briefly.",
  example: 'cart.py --recursive',
  params: {
    path: z.string().min(1).optional().describe('Outline this file or folder. The default is the workspace root.'),
    file_path: z.string().min(1).optional().describe('This is an alias of path.'),
    glob: Glob.optional(),
    scope: SymbolScope.optional().describe('In a file, list only this symbol and its members.'),
    recursive: z.boolean().default(false).describe("Also list a file's nested symbols, or a folder's subfolders."),
  },
  positional: ['path'],
  result: {
    path: z.string(),
    is_directory: z.boolean(),
    file_path: z.string().optional(),
    items: z.array(SymbolInfo).optional(),
    files: z.array(z.object({ file_path: z.string(), symbols: z.array(SymbolInfo) })).optional(),
    total_files: z.int().optional(),
    total_symbols: z.int().optional(),
    has_subdirs: z.boolean().optional(),
  },
  template,
  async run(analysis, params) {
    if (params.path !== undefined && params.file_path !== undefined)
      throw invalidParams('Give path or file_path, not both.');
    const name = params.path ?? params.file_path ?? '.';
    const target = analysis.snapshot.namedPath(name);
    if (!statOf(target)?.isDirectory()) return fileOutline(analysis, await analysis.snapshot.namedFile(name), params);
    if (params.scope) throw invalidParams(`scope applies to a file, and ${name} is a folder.`);
    return folderOutline(analysis, target, params);
  },
});

/** A syntax error may hide declarations, unless it lies inside a function or a server has listed them. */
async function reportUnparsed(analysis: Analysis, file: SourceFile, symbols: readonly CodeSymbol[]): Promise<void> {
  const parsed = analysis.report.meta.basis === 'syntax' ? await analysis.project.parse(file) : undefined;
  const isInFunction = ({ start, end }: Extent) =>
    symbols.some((one) => isCallable(one.kind) && one.start < start && end <= one.end);
  const error = parsed?.facts.errors.find((one) => !isInFunction(one));
  if (!error) return;
  const place = plainText(analysis.place({ file, start: error.start }));
  analysis.report.gap(`The grammar cannot read the code at ${place}, so symbols may be missing.`);
}

async function fileOutline(
  analysis: Analysis,
  file: SourceFile,
  params: { scope?: { symbol_path: string[] }; recursive: boolean },
) {
  const [all, scope] = await Promise.all([
    outlineOf(analysis, file),
    params.scope && findInFile(analysis, file, params.scope.symbol_path),
  ]);
  if (scope && !('nameSpan' in scope))
    throw new Failure('not_found', `${analysis.display(file)} uses that name but does not declare it. Try definition.`);
  await reportUnparsed(analysis, file, all);
  // Methods declared apart from their type, as in Go, are in its scope by their path.
  const isInScope = (symbol: CodeSymbol) =>
    !scope ||
    (contains(scope, symbol.start) && symbol.path.length >= scope.path.length) ||
    (symbol.path.length > scope.path.length &&
      !isCallable(scope.kind) &&
      scope.path.every((part, at) => symbol.path[at] === part));
  const inScope = all.filter(isInScope);
  const listed = new Set(inScope);
  // A namespace only wraps a file's symbols, so it does not hide them.
  const depthOf = ({ parent }: CodeSymbol, countsNamespaces: boolean): number =>
    parent && listed.has(parent)
      ? depthOf(parent, countsNamespaces) + Number(countsNamespaces || parent.kind !== 'namespace')
      : 0;
  const isShown = (symbol: CodeSymbol) => params.recursive || depthOf(symbol, false) <= (scope ? 1 : 0);
  const hidden = groupBy(
    inScope.filter((symbol) => !isShown(symbol)),
    ({ parent }) => parent,
  );
  const items = inScope.filter(isShown).map((symbol) => ({
    ...symbolInfo(analysis, symbol),
    indent: '  '.repeat(depthOf(symbol, true)),
    members: (isCallable(symbol.kind) ? [] : (hidden.get(symbol) ?? [])).map((member) => symbolInfo(analysis, member)),
  }));
  const shownPath = analysis.display(file);
  return { path: shownPath, is_directory: false, file_path: shownPath, items };
}

async function folderOutline(analysis: Analysis, folder: string, params: { glob?: string; recursive: boolean }) {
  const { snapshot, languages } = analysis;
  const { workspace } = snapshot;
  const matches = globMatcher(params.glob);
  const unsaved = workspace.buffers.paths().filter((file) => isWithin(folder, file));
  const code = [...new Set([...(await snapshot.listBelow([folder])), ...unsaved])]
    .filter((file) => languages.familyOf(file) ?? snapshot.isScript(file))
    .sort();
  const below = (file: string) => withSlashes(path.relative(folder, file));
  const matching = code.filter(
    (file) => matches(below(file)) || (!params.glob?.startsWith('!') && matches(workspace.display(file))),
  );
  const goesDeep = params.recursive || params.glob?.includes('/') === true;
  const chosen = matching.filter((file) => goesDeep || !below(file).includes('/'));
  const outlines = await outlinesOf(analysis, await snapshot.read(chosen, () => true));
  if (chosen.length > 0 && outlines.size === 0 && snapshot.minified.size === 0) {
    throw (
      analysis.report.serverFailure ??
      new Failure('unsupported', `Neither a server nor a grammar gives outlines for ${workspace.display(folder)}.`)
    );
  }
  const files = Array.from(outlines, ([file, symbols]) => ({
    file_path: analysis.display(file),
    symbols: symbols
      .filter(({ parent }) => !parent || parent.kind === 'namespace')
      .map((symbol) => symbolInfo(analysis, symbol)),
  }));
  const subfolders = groupBy(
    goesDeep ? [] : matching.map(below).filter((file) => file.includes('/')),
    (file) => file.split('/', 1)[0],
  );
  return {
    path: workspace.display(folder),
    is_directory: true,
    files,
    total_files: files.length,
    total_symbols: files.reduce((sum, { symbols }) => sum + symbols.length, 0),
    has_subdirs: code.some((file) => below(file).includes('/')),
    subfolders: Array.from(subfolders, ([name, { length }]) => ({ name, count: length })),
  };
}
