import hljs from 'highlight.js/lib/common';
import MarkdownIt, { type Token } from 'markdown-it';
import { filesOf, Locations, type Block, type Place } from './links.js';

/** Marks code in the text that is searched for locations. */
const BLANK = '\uFFFC';

// Only the rules that the proxy's templates need are on, so quoted source text can never become HTML, a link or an
// image.
const markdown = new MarkdownIt('zero', {
  highlight: (code, language) => (hljs.getLanguage(language) ? hljs.highlight(code, { language }).value : ''),
}).enable(['heading', 'list', 'fence', 'blockquote', 'backticks', 'newline']);

export const { escapeHtml } = markdown.utils;

export interface Rendered {
  html: string;
  /** A link holds only its index in this list. */
  places: Place[];
}

interface Linking {
  hrefOf: (index: number) => string;
  shortened: (file: string) => string;
}

type Anchor = (place: Place, label: string) => string;

export function render(text: string, result: unknown, { hrefOf, shortened }: Linking): Rendered {
  const locations = new Locations(filesOf(result));
  const places: Place[] = [];
  const anchor: Anchor = ({ file, line }, label) => {
    const name = shortened(file);
    const title = line === undefined ? name : `${name}:${line}`;
    const shown = label.startsWith(file) ? name + label.slice(file.length) : label;
    const href = hrefOf(places.push({ file, line }) - 1);
    return `<a href="${escapeHtml(href)}" title="${escapeHtml(title)}">${escapeHtml(shown)}</a>`;
  };
  const tokens = markdown.parse(text, {});
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    if (token.tag === 'li') depth += token.nesting;
    if (token.type !== 'inline') continue;
    const block = tokens[index - 1]?.type === 'heading_open' ? 'heading' : depth > 0 ? { depth } : 'paragraph';
    token.content = inlineHtml(token.children ?? [], block, locations, anchor);
    token.type = 'html_inline';
  }
  return { html: markdown.renderer.render(tokens, markdown.options, {}), places };
}

function inlineHtml(children: Token[], block: Block, locations: Locations, anchor: Anchor): string {
  const pieces = children.map(({ type, content }) => {
    // The proxy puts a path in a code span when Markdown would misread it.
    const isCode = type === 'code_inline' && !locations.files.has(content);
    if (isCode) return { text: BLANK, html: `<code>${escapeHtml(content)}</code>` };
    return { text: type.endsWith('break') ? ' ' : content.replaceAll(BLANK, '\uFFFD'), html: undefined };
  });
  const text = pieces.map((piece) => piece.text).join('');
  let [html, done] = ['', 0];
  for (const link of locations.linksIn(text, block)) {
    if (link.start < done) continue;
    html += escapeHtml(text.slice(done, link.start)) + anchor(link, text.slice(link.start, link.end));
    done = link.end;
  }
  const codes = pieces.flatMap((piece) => piece.html ?? []);
  const [head = '', ...rest] = (html + escapeHtml(text.slice(done))).split(BLANK);
  return head + rest.map((part, index) => (codes[index] ?? '') + part).join('');
}
