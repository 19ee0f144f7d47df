import { groupBy, uniqueBy } from '../protocol/collections.js';
import { plainText } from '../protocol/markdown.js';
import type { ParsedFile } from '../syntax/parsed-file.js';
import { findUnresolved } from '../syntax/uses.js';
import { changedSince, type ChangedFile } from '../workspace/git.js';
import { canonical, isWithin } from '../workspace/paths.js';
import { contains, SourceFile } from '../workspace/source-file.js';
import type { Analysis } from './analysis.js';
import { changesImporters, importedNames } from './changed-imports.js';
import { enclosing, hasTrait, inTextOrder, symbolOfFile, type CodeSymbol } from './code-symbol.js';
import { merged, type Edge } from './graph/edge.js';
import { edgeFrom } from './graph/incoming.js';
import { parseEdited, syntaxOutline } from './outline.js';
import { isMember } from './overrides.js';

export interface ChangedSymbol {
  /** A deleted one is in the file's old text. */
  symbol: CodeSymbol;
  change: 'added' | 'modified' | 'deleted';
}

/**
 * Each symbol's text without that of the symbols inside it, and with the origins of the imported names that it uses.
 * What is outside them all is the file's.
 */
function ownTexts(file: ParsedFile | undefined): Map<string, { symbol: CodeSymbol; text: string }> {
  const found = new Map<string, { symbol: CodeSymbol; text: string }>();
  if (!file) return found;
  const { source, facts } = file;
  const outline = syntaxOutline(file).filter((symbol) => !hasTrait(symbol, 'member'));
  const ignored = [...facts.comments, ...facts.importStatements];
  const cuts = [
    ...new Set([0, source.text.length, ...[...outline, ...ignored].flatMap(({ start, end }) => [start, end])]),
  ].sort((a, b) => a - b);
  const startsIgnored = new Map(ignored.map(({ start, end }) => [start, end]));
  const keys = new Map<CodeSymbol | undefined, string>([[undefined, '']]);
  found.set('', { symbol: symbolOfFile(source), text: '' });
  for (const [name, namesakes] of groupBy(outline, ({ path }) => path.join('.')))
    for (const [index, symbol] of namesakes.entries()) {
      keys.set(symbol, `${name} ${index}`);
      found.set(`${name} ${index}`, { symbol, text: '' });
    }
  let skipTo = 0;
  for (const [index, start] of cuts.entries()) {
    const around = enclosing(outline, start);
    // An import inside a function is part of what it does.
    if (!around || facts.comments.some((comment) => comment.start === start))
      skipTo = Math.max(skipTo, startsIgnored.get(start) ?? 0);
    const entry = found.get(keys.get(around) ?? '');
    if (entry && start >= skipTo) entry.text += `${source.text.slice(start, cuts[index + 1] ?? start)}\n`;
  }
  for (const { name, origin } of importedNames(file).sort((a, b) => a.name.start - b.name.start)) {
    const entry = found.get(keys.get(enclosing(outline, name.start)) ?? '');
    if (entry && !facts.importStatements.some((statement) => contains(statement, name.start)))
      entry.text += `${origin}\n`;
  }
  for (const entry of found.values())
    entry.text = entry.text
      .split(/\r\n?|\n/)
      .map((line) => line.trimEnd())
      .filter((line) => !/^[\s;,]*$/.test(line))
      .join('\n');
  return found;
}

/** The symbols whose code differs from a git revision, and the changed files that no grammar reads. */
export async function changedSymbols(
  analysis: Analysis,
  base: string,
): Promise<{ changed: ChangedSymbol[]; otherFiles: string[] }> {
  const { snapshot, project, languages } = analysis;
  const { workspace } = snapshot;
  const unsaved = workspace.buffers.paths().filter((file) => workspace.isUnsaved(file));
  const diffOf = (folder: string) =>
    changedSince(
      folder,
      base,
      unsaved.filter((file) => isWithin(folder, file)),
      snapshot.signal,
    );
  const diffs = await Promise.allSettled(workspace.folders.map(diffOf));
  const failures = diffs.flatMap((diff) => (diff.status === 'rejected' ? [diff.reason as Error] : []));
  if (failures[0] && failures.length === diffs.length) throw failures[0];
  for (const { message } of failures) analysis.report.gap(plainText(message));
  const all = diffs.flatMap((diff) => (diff.status === 'fulfilled' ? diff.value : []));
  const files = uniqueBy(all, ({ path }) => path).filter((file) => !snapshot.isExternal(canonical(file.path)));
  const otherFiles: string[] = [];
  const compare = async ({ path, before }: ChangedFile): Promise<ChangedSymbol[]> => {
    const source = snapshot.file(path);
    const either = source ?? new SourceFile(path, before ?? '');
    if (source && before === source.text) return [];
    if (!languages.of(either)) {
      otherFiles.push(path);
      return [];
    }
    const [[current], former] = await Promise.all([
      project.parseAll(source ? [source] : []),
      before === undefined ? undefined : parseEdited(analysis, either, before),
    ]);
    if (source && !current) return [];
    const [now, then] = [ownTexts(current), ownTexts(former)];
    const present = [...now].flatMap(([key, { symbol, text }]): ChangedSymbol[] => {
      const old = then.get(key)?.text ?? (key === '' ? '' : undefined);
      const isSame = text === old && !(key === '' && former && current && changesImporters(former, current));
      return isSame ? [] : [{ symbol, change: then.has(key) ? 'modified' : 'added' }];
    });
    const deleted = [...then]
      .filter(([key]) => key !== '' && !now.has(key))
      .map(([, { symbol }]): ChangedSymbol => ({ symbol, change: 'deleted' }));
    return [...present.sort((a, b) => inTextOrder(a.symbol, b.symbol)), ...deleted];
  };
  return { changed: (await Promise.all(files.map(compare))).flat(), otherFiles: otherFiles.sort() };
}

/** The code that still names a deleted symbol, as far as a name that leads nowhere can tell. */
export async function danglingUsers(analysis: Analysis, deleted: CodeSymbol): Promise<Edge[]> {
  if (!deleted.declared || deleted.kind === 'constructor') return [];
  const member = isMember(deleted);
  const uses = (await findUnresolved(analysis.resolver, deleted.declared.file, deleted.name)).filter(
    ({ file, name }) =>
      file !== deleted.declared?.file &&
      name.role !== 'import' &&
      name.role !== 'declaration' &&
      (!member || name.receiver !== undefined),
  );
  return merged(uses.map((use) => edgeFrom({ ...use, certain: !member })));
}
