// The imports of a file, where an import names a folder.
import path from 'node:path';
import { oncePer } from '../../../base/collections.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { ancestors, withSlashes } from '../../../workspace/paths.js';
import type { Extent } from '../../../workspace/text/source-file.js';
import { indentAt, type LineEditor } from '../core/line-editor.js';
import type { World } from '../core/planner.js';
import { extentOf, groupOf, withoutComments } from '../core/syntax.js';

export interface Spec {
  path: string;
  /** The name that is written before the path, if any. */
  alias?: string;
}

export interface Written extends Spec, Extent {
  /** Without its quotes. */
  pathExtent: Extent;
  statement: Extent;
}

export const importsOf = oncePer((file: ParsedFile): Written[] =>
  file.facts.importStatements.flatMap((statement) => {
    const start = statement.start + 'import'.length;
    const specs = withoutComments(file)
      .slice(start, statement.end)
      .matchAll(/(?:([\p{L}\p{N}_]+|\.)[ \t]*)?["`]([^"`]*)["`]/dgu);
    return Array.from(specs, (match) => ({
      ...extentOf(match, start),
      alias: match[1],
      path: match[2] ?? '',
      pathExtent: groupOf(match, 2, start) ?? statement,
      statement,
    }));
  }),
);

/** The name in the file's `package` clause. */
export function packageClauseOf(file: ParsedFile): Extent | undefined {
  const match = /^package\s+([\p{L}\p{N}_]+)/dmu.exec(withoutComments(file));
  return match ? groupOf(match, 1) : undefined;
}

/** Undefined for a folder that is in no module. */
export function importPathOf({ project: { snapshot } }: World, manifest: string, folder: string): string | undefined {
  const root = [...ancestors(folder)].find(
    (one) => snapshot.workspace.contains(one) && snapshot.exists(path.join(one, manifest)),
  );
  const prefix = root && /^\s*module\s+"?([^\s"]+)/m.exec(snapshot.file(path.join(root, manifest))?.text ?? '')?.[1];
  return prefix && path.posix.join(prefix, withSlashes(path.relative(root, folder)));
}

/** The files of the package that an import names, if it is in the workspace. */
export async function filesImportedBy({ resolver }: World, file: ParsedFile, spec: Spec): Promise<string[]> {
  const meaning = await resolver.modules.named(file, spec.path);
  return meaning.is === 'module' ? meaning.files : [];
}

/** The name by which the file knows an import. For a library, that is a guess from its path. */
export async function localNameOf(world: World, file: ParsedFile, spec: Spec): Promise<string> {
  if (spec.alias !== undefined) return spec.alias;
  const code = (await filesImportedBy(world, file, spec)).find((one) => !/_test\.\w+$/.test(one));
  const declared = code === undefined ? undefined : (await world.project.parsePath(code))?.facts.namespace;
  return (
    declared ?? file.facts.imports.find(({ source }) => source === spec.path)?.alias ?? path.posix.basename(spec.path)
  );
}

const print = ({ alias, path: text }: Spec) => `${alias === undefined ? '' : `${alias} `}"${text}"`;
const isStandard = ({ path: text }: Spec) => !/^[^/]*\./.test(text);

/** Removes and adds imports, in the order and the groups that the language's formatter keeps. */
export function editImports(
  file: ParsedFile,
  editor: LineEditor,
  removed: readonly Written[],
  added: readonly Spec[],
): void {
  const all = importsOf(file);
  const { source } = file;
  const kept = all.filter((one) => !removed.includes(one));
  const isListed = (one: Written) => source.lineOf(one.start) > source.lineOf(one.statement.start);
  const listed = kept.filter(isListed);
  const [single] = kept.length === 1 && listed.length === 0 && added.length > 0 && kept[0]?.path !== 'C' ? kept : [];
  for (const one of [...removed, ...(single ? [single] : [])])
    editor.remove(kept.some((other) => other !== single && other.statement === one.statement) ? one : one.statement);
  const sorted = [...added, ...(single ? [single] : [])].sort(
    (a, b) => Number(isStandard(b)) - Number(isStandard(a)) || (a.path < b.path ? -1 : 1),
  );
  const [first] = listed;
  if (!first) {
    const groups = [sorted.filter(isStandard), sorted.filter((one) => !isStandard(one))].filter(
      ({ length }) => length > 0,
    );
    const block = groups.map((group) => group.map((one) => `\t${print(one)}`).join('\n')).join('\n\n');
    const text = sorted.length > 1 ? `import (\n${block}\n)` : `import ${sorted.map(print).join('')}`;
    const anchor = all.at(-1)?.statement ?? packageClauseOf(file);
    if (sorted.length > 0) editor.insertLines(anchor ? editor.lineAfter(anchor) : 0, text, 1, 1);
    return;
  }
  for (const spec of sorted) {
    const peers = listed.filter((one) => isStandard(one) === isStandard(spec));
    const next =
      peers.find((one) => one.path > spec.path) ?? (peers.length === 0 && isStandard(spec) ? first : undefined);
    const line = next ? source.lineOf(next.start) : editor.lineAfter(peers.at(-1) ?? listed.at(-1) ?? first);
    const isFirstOfGroup = peers.length === 0 && sorted.find((one) => isStandard(one) === isStandard(spec)) === spec;
    const isLastOfGroup = peers.length === 0 && sorted.findLast((one) => isStandard(one) === isStandard(spec)) === spec;
    editor.insertLines(
      line,
      indentAt(source, first.start) + print(spec),
      Number(isFirstOfGroup && !next),
      Number(isLastOfGroup && !!next),
    );
  }
}
