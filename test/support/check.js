// Checks that take their question and their whole expected answer from the marks in a project. See marks.js.
import { expect } from 'vitest';
import { placeOf, placeOfMark, readMarks } from './marks.js';
import { session } from './session.js';

/** A session in a project with marks. `lsap.marks` has them, and `lsap.atMark(label)` gives a standard request's params. */
export async function markedSession(context, project, options) {
  const { files, marks } = readMarks(project);
  const lsap = await session(context, files, options);
  const atMark = (label) => {
    const { file, line, character } = marks.only(label);
    return lsap.at(file, line - 1, character - 1);
  };
  return Object.assign(lsap, { marks, atMark });
}

/** Asks about the mark `target`. `find` gives `[place, label]` for each finding, and these must be all the other marks. */
async function check(context, project, find) {
  const lsap = await markedSession(context, project);
  const found = await find(lsap, lsap.marks.place('target'));
  const marked = lsap.marks.all.filter(({ label }) => label !== 'target');
  expect(found.map(([place, label]) => `${place} ${label}`).sort()).toEqual(
    marked.map((mark) => `${placeOfMark(mark)} ${mark.label}`).sort(),
  );
}

/** The references of `target` are itself and the places marked `use`. Those marked `unsure` are listed as unsure. */
export const checkReferences = (context, project) =>
  check(context, project, async (lsap, locate) => {
    const { items } = await lsap.ask('references', { locate });
    const found = items.map(({ location, unsure }) => [placeOf(location), unsure ? 'unsure' : 'use']);
    expect(found.filter(([place]) => place === locate)).toEqual([[locate, 'use']]);
    return found.filter(([place]) => place !== locate);
  });

/** The calls of `target` in the standard call hierarchy are the places marked `caller`. */
export const checkCallers = (context, project) =>
  check(context, project, async (lsap) => {
    const [item] = await lsap.request('textDocument/prepareCallHierarchy', lsap.atMark('target'));
    const calls = await lsap.request('callHierarchy/incomingCalls', { item });
    return calls.flatMap(({ from, fromRanges }) =>
      fromRanges.map(({ start }) => {
        const file = decodeURIComponent(from.uri.slice(lsap.uri().length + 1));
        return [placeOfMark({ file, line: start.line + 1, character: start.character + 1 }), 'caller'];
      }),
    );
  });
