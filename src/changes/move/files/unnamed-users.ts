// Code that reaches a moved file without a path that lsap could update.
import path from 'node:path';
import { autoImportsOf } from '../../../analysis/account/auto-imports.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { canonical } from '../../../workspace/paths.js';
import type { Planner } from '../core/planner.js';

/** The links that lead to the file itself, and not to a folder around it. */
export async function linksTo({ analysis }: Planner, file: string): Promise<string[]> {
  const isOwn = (link: string) => path.join(canonical(path.dirname(link)), path.basename(link)) !== file;
  return [...(await analysis.snapshot.linkedPaths())].flatMap(([link, real]) =>
    real === file && isOwn(link) ? link : [],
  );
}

export async function checkUnnamedUsers(planner: Planner, files: readonly ParsedFile[]): Promise<void> {
  const linked = new Set((await planner.analysis.snapshot.linkedPaths()).values());
  for (const file of files) {
    for (const link of linked.has(file.path) ? await linksTo(planner, file.path) : [])
      planner.doubt({ file: file.source, start: 0, end: 0 }, `the link ${planner.display(link)} leads to the old path`);
  }
  for (const place of await autoImportsOf(planner.analysis, files))
    planner.doubt(place, 'a tool may import this from a moved file, by its name and folder');
}
