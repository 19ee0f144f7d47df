import path from 'node:path';
import type { Analysis } from '../../../analysis/core/analysis.js';
import { isTestFile } from '../../../analysis/core/conventions.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { isWithin } from '../../../workspace/paths.js';
import { SourceFile } from '../../../workspace/text/source-file.js';
import type { Planner } from '../core/planner.js';
import type { Relocation } from '../core/relocation.js';
import { patternOf } from '../core/rules.js';
import { extentOf, isCodeAt, spanIn } from '../core/syntax.js';

/** The files, such as `conftest.py`, that apply to everything below their folder, and that code at `to` would lack. */
export async function settingsLeftBehind(
  { analysis }: Planner,
  file: ParsedFile,
  to: string,
  after = (path: string) => path,
): Promise<string[]> {
  const isSettings = patternOf(file.language, 'folderSettings');
  return (await analysis.project.paths(file.language.family)).filter(
    (one) =>
      isSettings.test(path.basename(one)) &&
      isWithin(path.dirname(one), file.path) &&
      !isWithin(path.dirname(after(one)), to),
  );
}

/** Whether a runner that finds the tests at one path, by the folder or by the name, may miss them at another. */
export function leavesTests(analysis: Analysis, from: string, to: string): boolean {
  const isTest = (file: string) => isTestFile(analysis, new SourceFile(file, ''));
  const isNamedSo = (file: string) => isTest(path.join(analysis.resources.workspace.root, path.basename(file)));
  return !isTest(to) || (isNamedSo(from) && !isNamedSo(to));
}

/** Doubts the code that depends on where its own file is, and the files that tools find by their place or name. */
export async function checkLocations(planner: Planner, relocation: Relocation, files: readonly ParsedFile[]) {
  const { analysis } = planner;
  for (const file of files) {
    const to = relocation.after(file.path);
    const move = relocation.moves.find(({ from }) => isWithin(from, file.path));
    const top = { file: file.source, start: 0, end: 0 };
    const isRenamedInPlace = move !== undefined && path.dirname(move.from) === path.dirname(move.to);
    for (const match of isRenamedInPlace ? [] : file.source.text.matchAll(patternOf(file.language, 'ownPath', 'g'))) {
      const place = spanIn(file, extentOf(match));
      if (isCodeAt(file, place.start) && !planner.isJudged(place))
        planner.doubt(place, 'the code works from the path of its own file, which changes');
    }
    const isFoundByName = (one: string) => patternOf(file.language, 'filesFoundByName').test(path.basename(one));
    if (move?.from === file.path && (isFoundByName(file.path) || isFoundByName(to)))
      planner.doubt(top, 'tools find such a file by its name and folder');
    if (!isTestFile(analysis, file.source)) continue;
    const hasTests =
      file.facts.tests.length > 0 || file.facts.declarations.some(({ traits }) => traits.includes('test'));
    if (!hasTests) continue;
    if (leavesTests(analysis, file.path, to))
      planner.doubt(top, 'a test runner may not find these tests under the new path');
    const [settings] = await settingsLeftBehind(planner, file, to, relocation.after);
    if (settings !== undefined) planner.doubt(top, `these tests would no longer get ${planner.display(settings)}`);
  }
}
