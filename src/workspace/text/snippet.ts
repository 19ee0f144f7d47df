import path from 'node:path';
import type { Span } from './source-file.js';
import { wordsIn } from './words.js';

// Turns a snippet of LSP 3.18 into the text that an editor would show before the user types into it.

/** LSP's `InsertTextFormat.Snippet`. */
export const SNIPPET_FORMAT = 2;

/** A tab stop if `name` is a number, else a variable. */
interface Field {
  name: string;
  /** Its placeholder, first choice or default. */
  content?: Part[];
  transform?: (value: string) => string;
}

type Part = string | Field;

/** A part of a transform's replacement, given the groups of a match. */
type Format = (groups: readonly (string | undefined)[]) => string;

const CASES: Record<string, (text: string) => string> = {
  upcase: (text) => text.toUpperCase(),
  downcase: (text) => text.toLowerCase(),
  capitalize: (text) => text.charAt(0).toUpperCase() + text.slice(1),
};

const isTabStop = ({ name }: Field) => /^\d/.test(name);

/** As in editors, what does not fit the grammar is plain text. */
class Parser {
  private at = 0;
  /** Where a field is known to have no end, so that nested ones are not tried over and over. */
  private readonly malformed = new Set<number>();

  constructor(private readonly source: string) {}

  parts(isNested: boolean): Part[] {
    const parts: Part[] = [];
    while (this.at < this.source.length && !(isNested && this.source[this.at] === '}')) {
      const start = this.at;
      const field = this.source[start] === '$' && !this.malformed.has(start) ? this.field() : undefined;
      if (!field) {
        this.malformed.add(start);
        this.at = start;
      }
      parts.push(field ?? this.character('$}\\'));
    }
    return parts;
  }

  private field(): Field | undefined {
    const [, brace, spelled] = this.take(/\$(\{?)(\d+|[_a-zA-Z]\w*)/y) ?? [];
    if (spelled === undefined) return undefined;
    const field = { name: spelled.replace(/^0+(?=\d)/, '') };
    if (!brace || this.take(/\}/y)) return field;
    if (this.take(/:/y)) {
      const content = this.parts(true);
      return this.take(/\}/y) && { ...field, content };
    }
    if (isTabStop(field) && this.take(/\|/y)) {
      const content = [this.textUntil(',|', ',|\\')];
      while (this.take(/,/y)) this.textUntil(',|', ',|\\');
      return this.take(/\|\}/y) && { ...field, content };
    }
    const transform = this.take(/\//y) && this.transform();
    return transform && { ...field, transform };
  }

  private transform(): Field['transform'] {
    const source = this.take(/((?:\\[^]|[^\\/])*)\//y)?.[1];
    const formats: Format[] = [];
    while (this.at < this.source.length && this.source[this.at] !== '/') {
      const start = this.at;
      const format = this.format();
      if (!format) this.at = start;
      const text = format ? '' : this.character('$/\\');
      formats.push(format ?? (() => text));
    }
    const flags = this.take(/\/([a-z]*)\}/y)?.[1];
    if (source === undefined || flags === undefined) return undefined;
    let pattern: RegExp;
    try {
      pattern = new RegExp(source, flags);
    } catch {
      return undefined;
    }
    return (value) =>
      value.replace(pattern, (...match: unknown[]) => {
        const end = match.findIndex((one) => typeof one === 'number');
        return formats.map((format) => format(match.slice(0, end) as (string | undefined)[])).join('');
      });
  }

  private format(): Format | undefined {
    const [, brace, index] = this.take(/\$(\{?)(\d+)/y) ?? [];
    if (index === undefined) return undefined;
    const group: Format = (groups) => groups[Number(index)] ?? '';
    if (!brace || this.take(/\}/y)) return group;
    const recase = CASES[this.take(/:\/(upcase|downcase|capitalize)\}/y)?.[1] ?? ''];
    if (recase) return (groups) => recase(group(groups));
    const operator = this.take(/:([+?-]?)/y)?.[1];
    if (operator === undefined) return undefined;
    const first = operator === '?' ? this.textUntil(':', ':\\') : this.textUntil('}', '$}\\');
    const second = operator === '?' && this.take(/:/y) ? this.textUntil('}', '$}\\') : '';
    if (!this.take(/\}/y)) return undefined;
    if (operator === '+' || operator === '?') return (groups) => (group(groups) ? first : second);
    return (groups) => group(groups) || first;
  }

  private textUntil(ends: string, escapable: string): string {
    let text = '';
    while (this.at < this.source.length && !ends.includes(this.source.charAt(this.at)))
      text += this.character(escapable);
    return text;
  }

  /** A backslash before any other character stands for itself. */
  private character(escapable: string): string {
    const next = this.source[this.at + 1];
    if (this.source[this.at] === '\\' && next !== undefined && escapable.includes(next)) this.at++;
    return this.source.charAt(this.at++);
  }

  private take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.source) ?? undefined;
    if (match) this.at = pattern.lastIndex;
    return match;
  }
}

/** The variables that the protocol defines. Nothing is selected where no editor is involved. */
function variablesAt({ file, start }: Span): Map<string, string> {
  const line = file.lineOf(start);
  const words = wordsIn(file.text, { start: file.lineStart(line), end: file.lineEnd(line) });
  const word = words.find((one) => one.start <= start && start <= one.end);
  const { dir, base, name } = path.parse(file.path);
  return new Map([
    ['TM_SELECTED_TEXT', ''],
    ['TM_CURRENT_LINE', file.lineText(line)],
    ['TM_CURRENT_WORD', word ? file.text.slice(word.start, word.end) : ''],
    ['TM_LINE_INDEX', String(line)],
    ['TM_LINE_NUMBER', String(line + 1)],
    ['TM_FILENAME', base],
    ['TM_FILENAME_BASE', name],
    ['TM_DIRECTORY', dir],
    ['TM_FILEPATH', file.path],
  ]);
}

const fieldsIn = (parts: readonly Part[]): Field[] =>
  parts.flatMap((part) => (typeof part === 'string' ? [] : [part, ...fieldsIn(part.content ?? [])]));

/** The plain text of a snippet that is inserted at this place. */
export function snippetText(snippet: string, place: Span): string {
  const all = new Parser(snippet).parts(false);
  const fields = fieldsIn(all);
  const variables = fields.every(isTabStop) ? undefined : variablesAt(place);
  /** `open` are the tab stops around the parts, which cannot repeat themselves. */
  const textOf = (parts: readonly Part[], open: readonly string[]): string =>
    parts.map((part) => (typeof part === 'string' ? part : valueOf(part, open))).join('');
  const valueOf = (field: Field, open: readonly string[]): string => {
    const { name, content, transform } = field;
    if (!isTabStop(field)) {
      const value = variables?.get(name);
      if (transform) return transform(value ?? '');
      if (value) return value;
      return content ? textOf(content, open) : (value ?? name);
    }
    // Tab stops of one number are linked, and all show the first placeholder. The final one, 0, is linked to none.
    const isLinked = name !== '0' && !open.includes(name);
    const shown = isLinked ? fields.find((other) => other.name === name && other.content?.length) : field;
    const text = textOf(shown?.content ?? [], [...open, name]);
    return transform ? transform(text) : text;
  };
  return textOf(all, []);
}
