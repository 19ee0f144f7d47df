// Users' text must stay text. Code spans do that without backslashes, so an agent can still copy a name or a path.

function longestBacktickRun(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}

export function codeSpan(text: string): string {
  const oneLine = text.replace(/\s*[\r\n]\s*/g, ' ');
  const ticks = '`'.repeat(longestBacktickRun(oneLine) + 1);
  const pad = /^`|`$|^$/.test(oneLine) ? ' ' : '';
  return `${ticks}${pad}${oneLine}${pad}${ticks}`;
}

export function codeBlock(text: string, language = ''): string {
  const fence = '`'.repeat(Math.max(3, longestBacktickRun(text) + 1));
  return `${fence}${language.replace(/[^\w+#-]/g, '')}\n${text.replace(/\r\n?/g, '\n')}\n${fence}`;
}

// An underscore can close emphasis only at the end of a word, so `_private` and `snake_case` are safe bare.
const MARKUP = /[`*[\]<>|~&\\\r\n]|_(?![\p{L}\p{N}_])|^[#+=-]|^\d+[.)]\s|#$/u;

/** The text itself where Markdown would leave it alone, else a code span. */
export const plainText = (text: string) => (MARKUP.test(text) ? codeSpan(text) : text);

export function plural(count: number, noun: string, many = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : many}`;
}

export const withArticle = (noun: string) => `${/^[aeiou]/i.test(noun) ? 'an' : 'a'} ${noun}`;

/** The first few entries, and how many more there are. */
export function someOf(entries: readonly string[], shown = 3): string {
  const rest = entries.length - shown;
  return entries.slice(0, shown).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}
