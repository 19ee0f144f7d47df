import type { Hover } from 'vscode-languageserver-protocol';
import { codeBlock } from '../../base/markdown.js';
import { escapeRegExp, hasWord } from '../../workspace/text/words.js';

export interface HoverText {
  /** All that was said, as Markdown or plain text. */
  content: string;
  signature?: string;
  /** As plain text. */
  doc?: string;
}

const FENCED = /^(`{3,})[^\n`]*\n([\s\S]*?)\n?\1[ \t]*$/gm;

function contentOf(contents: Hover['contents']): { text: string; isMarkdown: boolean } {
  if (typeof contents === 'object' && 'kind' in contents)
    return { text: contents.value, isMarkdown: contents.kind === 'markdown' };
  const parts = [contents]
    .flat()
    .map((part) => (typeof part === 'string' ? part : codeBlock(part.value, part.language)));
  return { text: parts.join('\n\n'), isMarkdown: true };
}

/** Undoes the escapes and rules that a server added, outside code. */
function withoutMarkup(markdown: string): string {
  return markdown.replace(
    /(^(`{3,})[\s\S]*?^\2|`[^`\n]+`)|\\([\\`*_{}[\]()#+.!<>|~'",:;/=&@$%?^-])|&nbsp;|^-{3,}[ \t]*$|\*(@\w+)\*/gm,
    (match, code?: string, _fence?: string, escaped?: string, tag?: string) =>
      code ?? escaped ?? tag ?? (match === '&nbsp;' ? ' ' : ''),
  );
}

/** Parameters that a server spread over lines go back on one; the body of a type keeps its lines. */
export function compactSignature(signature: string): string {
  const plain = signature.replace(/^\((function|method|class|variable|constant|property|alias|parameter)\) /, '');
  return plain
    .replace(/\(\s*\n\s*([\s\S]*?),?\s*\n\s*\)/g, (_, inside: string) => `(${inside.replace(/\s*\n\s*/g, ' ')})`)
    .trim();
}

/** Splits a server's hover into the signature of `name` and the rest. Undefined if it is empty. */
export function readHover(hover: Hover | null | undefined, name: string): HoverText | undefined {
  if (!hover?.contents) return undefined;
  const { text, isMarkdown } = contentOf(hover.contents);
  const content = text.replace(/\r\n?/g, '\n').trim();
  if (content === '') return undefined;

  const fenced = Array.from(content.matchAll(FENCED), (match) => ({
    whole: match[0],
    code: match[2] ?? '',
    start: match.index,
  }));
  const opensWithCode = fenced[0]?.start === 0;
  const paragraphs = content.split(/\n{2,}/).map((code) => ({ whole: code, code }));
  const pieces = opensWithCode || (isMarkdown && fenced.length > 0) ? fenced : paragraphs;
  const declares = new RegExp(`(^|\\W)${escapeRegExp(name)}\\s*[(<:=[{]`);
  // A server may put the module's path, or a summary, before the signature.
  const [first, second] = pieces;
  const leading = [first, second, pieces.at(-1)].filter((piece) => piece !== undefined);
  const chosen =
    (first && hasWord(first.code, name) && pieces === fenced ? first : undefined) ??
    leading.find(({ code }) => declares.test(code) && !/[.!?]$/.test(code)) ??
    leading.find(({ code }) => hasWord(code, name) && !/[.!?]$/.test(code)) ??
    (opensWithCode ? first : undefined);
  const rest = chosen ? content.replace(chosen.whole, '') : content;
  const afterPath = opensWithCode && chosen !== first ? rest.replace(first?.whole ?? '', '') : rest;
  const doc = (isMarkdown ? withoutMarkup(afterPath) : afterPath)
    .replace(/[ \t]+$/gm, '')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
  return { content, signature: chosen && compactSignature(chosen.code), doc: doc || undefined };
}
