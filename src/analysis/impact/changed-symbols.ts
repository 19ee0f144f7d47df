import { uniqueBy } from '../../base/collections.js';
import { plainText, someOf } from '../../base/markdown.js';
import { findUnresolved } from '../../syntax/resolve/uses/uses.js';
import { tracking } from '../../workspace/checkouts.js';
import { changedInAll, type ChangedFile } from '../../workspace/git.js';
import { canonical, isWithin } from '../../workspace/paths.js';
import { textAsRead } from '../../workspace/text/notebook.js';
import { SourceFile } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { changesImporters } from './changed-imports.js';
import { inTextOrder, isMemberSymbol, type CodeSymbol } from '../core/code-symbol.js';
import { merged, type Edge } from '../graph/edge.js';
import { edgeFrom } from '../graph/incoming.js';
import { parseEdited } from '../core/outline.js';
import { ownTexts } from './own-texts.js';

export interface ChangedSymbol {
  /** A deleted one is in the file's old text. */
  symbol: CodeSymbol;
  change: 'added' | 'modified' | 'deleted';
}

/** The files that differ from a git revision, in every repository of the workspace. */
async function changedFiles({ snapshot, report, languages }: Analysis, base: string): Promise<ChangedFile[]> {
  const { workspace } = snapshot;
  const [listed, repositories] = [await snapshot.list(), await snapshot.repositories()];
  const onlyHoldsRepositories = (folder: string) =>
    !repositories.includes(folder) && !tracking(folder) && repositories.some((top) => isWithin(folder, top));
  const folders = [...new Set([...workspace.folders.filter((one) => !onlyHoldsRepositories(one)), ...repositories])];
  const unsaved = workspace.buffers.paths().filter((file) => workspace.isUnsaved(file));
  const diffs = await changedInAll(folders.sort(), base, unsaved, snapshot.signal);
  const failures = diffs.flatMap((diff) => (diff.status === 'rejected' ? [diff.reason as Error] : []));
  if (failures[0] && failures.length === diffs.length) throw failures[0];
  for (const { message } of failures) report.gap(plainText(message));
  const loose = listed.filter((file) => !folders.some((top) => isWithin(top, file)) && languages.ofPath(file));
  const names = someOf(loose.map((file) => plainText(workspace.display(file))));
  if (loose.length > 0) report.gap(`No git repository holds ${names}, so changes there are unknown.`);
  const all = diffs.flatMap((diff) => (diff.status === 'fulfilled' ? diff.value : []));
  return uniqueBy(all, ({ path }) => path).filter((file) => !snapshot.isExternal(canonical(file.path)));
}

/** The symbols whose code differs from a git revision, and the changed files that no grammar reads. */
export async function changedSymbols(
  analysis: Analysis,
  base: string,
): Promise<{ changed: ChangedSymbol[]; otherFiles: string[] }> {
  const { snapshot, project, languages } = analysis;
  const files = await changedFiles(analysis, base);
  const otherFiles: string[] = [];
  const compare = async ({ path, before: stored }: ChangedFile): Promise<ChangedSymbol[]> => {
    const before = stored && textAsRead(path, stored);
    const source = snapshot.file(path);
    const either = source ?? new SourceFile(path, before ?? '');
    if (source && before === source.text) return [];
    // Any code may read a page or run a notebook, and no import shows that.
    const { host } = languages.of(either) ?? {};
    if (host && !host.isComponent) otherFiles.push(path);
    if (!languages.of(either)) {
      otherFiles.push(path);
      return [];
    }
    const [[current], former] = await Promise.all([
      project.parseAll(source ? [source] : []),
      before === undefined ? undefined : parseEdited(analysis, either, before),
    ]);
    if (source && !current) return [];
    const [now, then] = [ownTexts(analysis, current), ownTexts(analysis, former)];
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

/** The code that still uses a deleted symbol, found by the unresolved names that match it. */
export async function danglingUsers(analysis: Analysis, deleted: CodeSymbol): Promise<Edge[]> {
  if (!deleted.declared || deleted.kind === 'constructor') return [];
  const member = isMemberSymbol(deleted);
  const uses = (await findUnresolved(analysis.resolver, deleted.declared.file, deleted.name)).filter(
    ({ file, name }) =>
      file !== deleted.declared?.file &&
      name.role !== 'import' &&
      name.role !== 'declaration' &&
      (!member || name.receiver !== undefined || file.language.resolution.bareMembers === 'methods'),
  );
  return merged(uses.map((use) => edgeFrom({ ...use, certain: !member })));
}
