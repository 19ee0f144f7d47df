import type { Locate, Scope } from './locate.js';

export interface FileHints {
  exists(path: string): boolean;
  hasSourceExtension(path: string): boolean;
}

/** A slash is an operator's name in `P.operator/` and `V./=`. */
const SEPARATOR = /::|\.|\/(?=[\p{L}_$])|(?<!\boperator ?|^|[.:/])\//u;

/** An `@` belongs to a name inside quotes or brackets, as a sigil in `Cart.@items`, and in an operator such as `V.-@`. */
const SCOPE = /^(?:'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|(?<=\.|::)@+|(?<=\.[-+~!])@(?=$|@)|[^@])*/;

/** These also read as a line or a text, which is what they mean if the file declares no such name. */
export const AMBIGUOUS_NAME = /^(L\d+|@+\w+(\..+)?)$/;

/** `Cart.total`, `Cart/total` and `Cart::total` are one path. */
export const splitSymbolPath = (text: string) =>
  text
    .split(SEPARATOR)
    .map((part) => part.trim())
    .filter((part) => part !== '');

export function parseScope(text: string): Scope {
  const numbers = /^\s*L?(\d+)(?:\s*([,:-])\s*L?(\d+))?\s*$/.exec(text);
  if (!numbers) return { symbol_path: splitSymbolPath(text) };
  const [first, second] = [Number(numbers[1]), Number(numbers[3])];
  if (!numbers[2]) return { line: first };
  return numbers[2] === ':' ? { line: first, character: second } : { line: [first, second] };
}

/** Parses `scope@find`, where either part may be absent. */
function parseRest(rest: string): Locate {
  const scope = SCOPE.exec(rest)?.[0] ?? '';
  const find = rest.slice(scope.length + 1);
  return { ...(scope && { scope: parseScope(scope) }), ...(find && { find }) };
}

/** Where the path ends. Paths may hold `@` and `:` themselves, so the files that exist decide first. */
function pathEnd(text: string, files: FileHints): number | undefined {
  const prefix = /^(file:(\/\/\/[a-z]:)?|[a-z]:(?=[\\/]))/i.exec(text)?.[0].length ?? 0;
  const ends = [...text.matchAll(/[:@]|$/g)].map((match) => match.index).filter((end) => end > prefix);
  const existing = ends.findLast((end) => files.exists(text.slice(0, end)));
  if (existing !== undefined) return existing;

  const findStart = ends.find((end) => text[end] === '@' && !/[\\/]/.test(text[end - 1] ?? '')) ?? text.length;
  const beforeFind = ends.filter((end) => end <= findStart);
  return (
    beforeFind.find((end) => text[end] === ':' && text[end + 1] !== ':' && text[end - 1] !== ':') ??
    // `M.go` may be a member, so a path that does not exist needs a folder as well as an extension.
    beforeFind.find((end) => files.hasSourceExtension(text.slice(0, end)) && /[\\/]/.test(text.slice(0, end)))
  );
}

/** Parses `file:scope@find`. Text that names no file is a symbol path in the whole workspace. */
export function parseLocate(text: string, files: FileHints): Locate {
  const [, cursor_id, rest] = /^cursor:(c[\da-f]{6})(@.*)?$/s.exec(text) ?? [];
  if (cursor_id) return { cursor_id, ...parseRest(rest ?? '') };
  const end = pathEnd(text, files);
  if (end === undefined) return parseRest(text);
  const file_path = text.slice(0, end);
  const name = text.slice(end + 1);
  if (text[end] === ':' && AMBIGUOUS_NAME.test(name)) return { file_path, scope: { symbol_path: [name] } };
  return { file_path, ...parseRest(text.slice(end).replace(/^::?/, '')) };
}
