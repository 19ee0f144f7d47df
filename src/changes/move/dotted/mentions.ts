// The old names of moved modules in strings, settings and documents.
import path from 'node:path';
import { escapeRegExp } from '../../../workspace/text/words.js';
import { isLoaded, judgeName, lineAfter, lineBefore, placesNaming } from '../core/dotted-names.js';
import type { FileMove } from '../core/style.js';
import { extentOf, stringAround } from '../core/syntax.js';
import { originOf, splitLast, type ModuleNames } from './module-names.js';
import { isText } from '../../../analysis/account/file-kinds.js';

export async function updateNameMentions(move: FileMove, before: ModuleNames, after: ModuleNames): Promise<void> {
  const { planner, relocation, language, files } = move;
  const { project } = planner.analysis;
  const places = new Map<string, string>();
  // The longest names go first, so that a package's name is judged only where it stands alone.
  for (const file of files) places.set(before.placeOf(file.path), after.placeOf(relocation.after(file.path)));
  for (const { from, to } of relocation.moves)
    if (files.some((file) => file.path.startsWith(from + path.sep))) places.set(from, to);
  for (const [old, now] of [...places].sort(([a], [b]) => b.length - a.length)) {
    const name = before.absolute(old, before.rootOf(old));
    const updated = after.absolute(now, after.rootOf(now, originOf(old, name ?? '')));
    if (name === undefined || updated === undefined || name === updated) continue;
    const module = files.find((file) => before.placeOf(file.path) === old);
    const [parent, word] = splitLast(name);
    for (const place of await placesNaming(planner, name)) {
      const [, member = ''] = /^[.:](\w+)/.exec(lineAfter(place)) ?? [];
      const isFileName = before.rules.extensions.includes(`.${member}`);
      const isDistinct = parent !== '' || module?.facts.top.bindings?.has(member) === true;
      if (!isFileName) await judgeName(planner, language, place, updated, isDistinct);
    }
    if (parent === '' || !relocation.moves.some(({ from }) => before.placeOf(from) === old)) continue;

    // The name may be put together at run time, or be reached through a module that imports it.
    const built = new RegExp(
      String.raw`["']${escapeRegExp(parent)}\.(["']\s*\+|\{|%s)|["']\.+${word}["'.]|["'][\w.]+\.${word}["'.]|\bfrom ${escapeRegExp(parent)} import [^\n]*\b${word}\b`,
      'g',
    );
    for (const file of new Set([
      ...(await project.textsWith(word, isText)),
      ...(await project.textsWith(splitLast(parent)[1], isText)),
    ])) {
      for (const match of file.text.matchAll(built)) {
        const place = { file, ...extentOf(match) };
        const parsed = await project.parse(file);
        if (planner.isJudged(place)) continue;
        if (match[0].startsWith('from')) {
          if (/^\s*>>> /.test(lineBefore(place)) && parsed)
            planner.doubt(place, 'an example that may be run as a test has the old name');
          else if (parsed?.regionAt(place.start)?.is === 'unread') planner.doubt(place, 'this import cannot be read');
          else if (!parsed || parsed.isInProse(place.start)) planner.mention(place, 'comment');
        } else if (parsed?.language.family === language.family) {
          const string = stringAround(parsed, place.start);
          if (string && (match[1] !== undefined || isLoaded(parsed, string)))
            planner.doubt(place, 'this string may lead to the module under its old name');
        }
      }
    }
  }
}
