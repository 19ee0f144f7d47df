import type { Analysis } from '../../../analysis/core/analysis.js';
import type { Name } from '../../../syntax/facts.js';
import { covers, contains, textOf, type Span } from '../../../workspace/text/source-file.js';
import { marksOf, type List, type Marks } from '../read/marks.js';

export interface Call {
  marks: Marks;
  list: List;
  /** Where it is reported. */
  place: Span;
  /** Absent for a call of a constructor. */
  callee?: Name;
  /** The first argument is the instance, as in `f.call(this, a)`. */
  lendsReceiver?: boolean;
  /** Why it may be a call of something else. */
  doubt?: string;
  /** Only its name shows what it calls, so it may be made through a class as well as through an instance. */
  isInferred?: boolean;
}

/** A use that passes no arguments, and gives nobody else the chance to. */
export const INERT = 'inert';

export async function marksAt(analysis: Analysis, { file }: Pick<Span, 'file'>): Promise<Marks | undefined> {
  const parsed = await analysis.project.parse(file);
  return parsed && marksOf(analysis, parsed);
}

/** What the code does with a name. Undefined if it takes it as a value, or if that cannot be told. */
export function useAt(marks: Marks, place: Span): Call | typeof INERT | undefined {
  const { file } = marks;
  const { facts } = file;
  const found = file.nameAt(place.start);
  const name = found?.start === place.start ? found : undefined;
  const list = name?.call && (marks.listAt(name.end) ?? marks.listEndingAt(name.call.end));
  if (list) return { marks, list, place, callee: name };
  const lent = marks.matching('borrowed').find(({ borrowed }) => borrowed?.end === place.end)?.arguments;
  const lentList = lent && marks.listAt(lent.start);
  if (lentList) return { marks, list: lentList, place, callee: name, lendsReceiver: true };
  if (name?.role === 'call') return undefined;
  const isInert =
    name?.role === 'import' ||
    name?.binds?.is === 'import' ||
    (name && facts.imports.some(({ target }) => target?.name === name)) ||
    (!name && (textOf(place) === 'default' || facts.comments.some((one) => contains(one, place.start)))) ||
    facts.importStatements.some((one) => contains(one, place.start)) ||
    marks.all('inert').some((one) => one.end === place.end && one.start <= place.start) ||
    marks.all('typed').some((one) => covers(one, place));
  return isInert ? INERT : undefined;
}
