import path from 'node:path';
import { isRouteFile } from '../../../analysis/account/host-formats.js';
import { headOf, symbolOf } from '../../../analysis/core/code-symbol.js';
import { isTestFile, matchesConvention } from '../../../analysis/core/conventions.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { patternOf } from '../core/rules.js';
import type { SymbolMove } from '../core/style.js';
import { extentOf, isCodeAt, isInAny, spanIn } from '../core/syntax.js';
import { leavesTests, settingsLeftBehind } from '../files/locations.js';
import { linksTo } from '../files/unnamed-users.js';
import { declarationsNamed } from './transfer.js';

/** Doubts what the moved code takes from its file without importing it. */
export async function checkSurroundings({ planner, symbol, name, source, target, extents }: SymbolMove): Promise<void> {
  const { analysis } = planner;
  const placesOf = (key: 'ownPath' | 'ownModule') =>
    Array.from(source.source.text.matchAll(patternOf(source.language, key, 'g')), (match) =>
      spanIn(source, extentOf(match)),
    ).filter(
      (place) =>
        isInAny(extents, place.start) &&
        isCodeAt(source, place.start) &&
        !planner.at(place).some(({ is }) => is === 'other'),
    );
  if (path.dirname(source.path) !== path.dirname(target.path))
    for (const place of placesOf('ownPath'))
      planner.doubt(place, 'the code works from the path of its own file, which changes');
  for (const file of [source, target])
    for (const link of await linksTo(planner, file.path))
      if (path.dirname(link) !== path.dirname(file.path))
        planner.doubt(
          symbol.nameSpan,
          `${planner.display(file.path)} is also ${planner.display(link)}, where a new import may lead elsewhere`,
        );
  for (const place of placesOf('ownModule'))
    planner.doubt(place, 'this stands for the module that holds the code, which changes');
  if (patternOf(source.language, 'symbolsFoundByName').test(name))
    planner.doubt(symbol.nameSpan, 'the language or a tool looks for this name in its module');
  for (const file of [source, target].filter((one) => isRouteFile(analysis, one.source)))
    planner.doubt(symbol.nameSpan, `a framework reads ${planner.display(file.path)} by the names that it exports`);

  const headersOf = (file: ParsedFile) =>
    Array.from(file.source.text.matchAll(patternOf(file.language, 'bindingHeaders', 'gm')));
  const plain = ([text]: RegExpExecArray) => text.replace(/['";\s]/g, '');
  for (const [one, other] of target.source.text.trim() === ''
    ? []
    : ([
        [source, target],
        [target, source],
      ] as const)) {
    const lacking = headersOf(one).find((header) => !headersOf(other).map(plain).includes(plain(header)));
    if (lacking)
      planner.doubt(
        spanIn(one, extentOf(lacking)),
        `this applies to the whole file, and ${analysis.display(other.source)} lacks it`,
      );
  }

  const lenient = patternOf(source.language, 'lenientHeaders', 'm');
  const unchecked = lenient.exec(source.source.text);
  if (unchecked && target.source.text.trim() !== '' && !lenient.test(target.source.text))
    planner.doubt(spanIn(source, extentOf(unchecked)), 'the moved code would be checked in its new file');

  const inside = extents.flatMap((extent) => source.declaredIn(extent));
  if (!isTestFile(analysis, source.source) || !inside.some(({ traits }) => traits.includes('test'))) return;
  if (leavesTests(analysis, source.path, target.path))
    planner.doubt(symbol.nameSpan, 'a test runner may not find this test in its new file');
  const isFixture = (text: string) =>
    declarationsNamed(source, text).some((declaration) =>
      matchesConvention(analysis, source.source, 'injected', headOf(symbolOf({ file: source, declaration }))),
    );
  for (const parameter of inside.filter((one) => one.local && isFixture(one.name.text)))
    planner.doubt(spanIn(source, parameter.name), 'a framework passes this from the old file by its name');
  const shared = patternOf(source.language, 'testSettings', 'm').exec(source.source.text);
  if (shared && !isInAny(extents, shared.index))
    planner.doubt(spanIn(source, extentOf(shared)), 'this applies only to the tests in its own file');
  const [settings] = await settingsLeftBehind(planner, source, target.path);
  if (settings !== undefined)
    planner.doubt(symbol.nameSpan, `this test would no longer get ${planner.display(settings)}`);
}
