// Edits TOML in place, since writing the parsed values back would lose the comments and the layout.
import { isDeepStrictEqual } from 'node:util';
import { parse, TomlError } from 'smol-toml';
import { dig, digList, isRecord } from '../../base/collections.js';
import { appended, lineEndOf } from './config-file.js';

/** `[a.b]`; or, with an index, that one of the `[[a]]` tables, where one past the last appends. */
export interface Table {
  keys: readonly string[];
  index?: number;
}

interface Statement {
  start: number;
  text: string;
  /** What it alone parses to. */
  value: unknown;
}

const parsed = (text: string) => parse(text, { integersAsBigInt: 'asNeeded' });

export function readToml(text: string): unknown {
  try {
    return parsed(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.split('\n')[0]?.replace('Invalid TOML document: ', '') ?? '';
    throw new Error(`line ${error.line} is not valid TOML (${reason})`, { cause: error });
  }
}

function tryParse(text: string): unknown {
  try {
    return parsed(text);
  } catch {
    return undefined;
  }
}

/** Each header and assignment is the fewest whole lines that parse, so a `[x]` inside a string is not taken for one. */
function statementsOf(text: string): Statement[] {
  const statements: Statement[] = [];
  let [start, end] = [0, 0];
  for (const line of text.split(/(?<=\n)/)) {
    end += line.length;
    const value = tryParse(text.slice(start, end));
    if (!isRecord(value)) continue;
    if (Object.keys(value).length > 0) statements.push({ start, text: text.slice(start, end), value });
    start = end;
  }
  return statements;
}

const isHeader = ({ text }: Statement) => text.trimStart().startsWith('[');

/** The header and assignments of a table; none if it has no header of its own. */
function sectionOf(text: string, { keys, index }: Table): Statement[] {
  const statements = statementsOf(text);
  const empty = index === undefined ? '{}' : '[{}]';
  const headers = statements.filter((each) => isHeader(each) && JSON.stringify(dig(each.value, ...keys)) === empty);
  const header = headers[index ?? 0];
  if (!header) return [];
  const rest = statements.slice(statements.indexOf(header) + 1);
  const next = rest.findIndex(isHeader);
  return [header, ...(next < 0 ? rest : rest.slice(0, next))];
}

/** JSON's strings are TOML's too. */
const spelled = (value: unknown): string =>
  Array.isArray(value) ? `[${value.map(spelled).join(', ')}]` : JSON.stringify(value);

function tableIn(document: unknown, { keys, index }: Table): unknown {
  return index === undefined ? dig(document, ...keys) : digList(document, ...keys)[index];
}

/** A layout that these edits do not know, such as an inline table, shows here and not in the user's editor. */
function checked(text: string, table: Table, key: string, value: unknown): string {
  if (isDeepStrictEqual(dig(tableIn(tryParse(text), table), key), value)) return text;
  throw new Error(`"${table.keys.join('.')}" is not written as tables with headers`);
}

/** Replaces the text of an assignment's value, and keeps its key and the comment after it. */
function respelled(assignment: string, respell: (old: string) => string): string {
  const start = /=[ \t]*/.exec(assignment);
  const from = start ? start.index + start[0].length : 0;
  const endsAt = (offset: number) => tryParse(assignment.slice(0, offset)) !== undefined;
  const comment = [...assignment.matchAll(/#/g)].find(({ index }) => endsAt(index));
  const to = assignment.slice(0, comment?.index).trimEnd().length;
  return assignment.slice(0, from) + respell(assignment.slice(from, to)) + assignment.slice(to);
}

function edited(text: string, table: Table, key: string, value: unknown, respell: (old: string) => string): string {
  const section = sectionOf(text, table);
  const old = section.slice(1).find((statement) => dig(statement.value, key) !== undefined);
  if (old) return text.slice(0, old.start) + respelled(old.text, respell) + text.slice(old.start + old.text.length);
  const assignment = `${key} = ${spelled(value)}`;
  const last = section.at(-1);
  const name = table.keys.join('.');
  if (!last) return appended(text, `${table.index === undefined ? `[${name}]` : `[[${name}]]`}\n${assignment}`);
  const [at, lineEnd] = [last.start + last.text.length, lineEndOf(text)];
  return text.slice(0, at) + (last.text.endsWith('\n') ? '' : lineEnd) + assignment + lineEnd + text.slice(at);
}

/** Sets strings and lists of strings in a table, which is added at the end if need be. */
export function setToml(text: string, table: Table, fields: Record<string, unknown>): string {
  for (const [key, value] of Object.entries(fields)) {
    if (isDeepStrictEqual(dig(tableIn(readToml(text), table), key), value)) continue;
    const changed = edited(text, table, key, value, () => spelled(value));
    text = checked(changed, table, key, value);
  }
  return text;
}

/** Puts a string first in a list, and leaves the other items as they are written. */
export function prependToml(text: string, table: Table, key: string, item: string): string {
  const others = digList(tableIn(readToml(text), table), key);
  const respell = (old: string) =>
    old.replace(
      /^\[ ?/,
      (open) => open + spelled(item) + (others.length === 0 ? '' : /^\[\r?\n/.test(old) ? ',' : ', '),
    );
  const list = [item, ...others];
  return checked(edited(text, table, key, list, respell), table, key, list);
}
