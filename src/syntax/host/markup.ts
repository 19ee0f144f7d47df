// Cuts markup into tags, expressions and text. No HTML grammar can, since an expression may hold `<`, `>` and quotes.
import type { Extent } from '../../workspace/text/source-file.js';
import type { ElementRule, HostRules } from '../language/host.js';

export interface Interpolation extends Extent {
  is: 'expression';
  /** Without the delimiters. */
  inner: Extent;
  /** The runs of elements in it. */
  markup: (Extent & { tokens: Token[] })[];
}

export interface Attribute extends Extent {
  /** It is empty if the attribute is only an expression. */
  name: Extent;
  /** Without its quotes. */
  value?: Extent;
  expressions: Interpolation[];
}

export interface Tag extends Extent {
  is: 'open' | 'close';
  name: Extent;
  attributes: Attribute[];
  /** No content and no closing tag follow as tokens. */
  isWhole: boolean;
  /** What it holds, if that is no markup. */
  content?: Extent & { rule: ElementRule };
}

export type Token = Tag | Interpolation | (Extent & { is: 'text' });

const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
const TAG = /<\/?(?:[\p{L}_$][^\s/<>{}]*|(?=>))/uy;
const COMMENT = /<!--[^]*?-->|<![^<>]*>/y;
const SPACE = /(?:\s|\/(?!>))*/y;
const ATTRIBUTE_NAME = /(?:\[[^\]\s]*\]|[^\s=>/]|\/(?!>))+|=/y;
const LITERAL = /'(?:\\[^]|[^'\\\n])*'|"(?:\\[^]|[^"\\\n])*"|\/\/.*|\/\*[^]*?\*\//y;
const REGEX = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\//y;
/** After these, `/` starts a regular expression and `<` an element. */
const BEFORE_OPERAND = /(?:[(,=:[&|?{;>]|\breturn)$/;
/** Deeper code is generated, and following it would overflow the stack. */
const MAX_DEPTH = 100;

/** The text ends inside a tag or an expression. */
class Unclosed extends Error {}

/** The tokens from an offset on. They end early at one that is never closed. */
export function scanMarkup(text: string, from: number, rules: HostRules): { tokens: Token[]; isWhole: boolean } {
  const tokens: Token[] = [];
  try {
    new Scanner(text, from, rules).scan(tokens, false);
    return { tokens, isWhole: true };
  } catch (error) {
    if (!(error instanceof Unclosed)) throw error;
    return { tokens, isWhole: false };
  }
}

class Scanner {
  private readonly open: string | undefined;
  private readonly plain: RegExp;
  private readonly heads: RegExp;
  private readonly elements: [RegExp, ElementRule][];
  private depth = 0;

  constructor(
    private readonly text: string,
    private at: number,
    private readonly rules: HostRules,
  ) {
    this.open = rules.delimiters?.[0];
    this.plain = new RegExp(`[^][^<@${this.open ? `\\${this.open.charAt(0)}` : ''}]*`, 'y');
    this.heads = new RegExp(rules.heads ?? '(?!)', 'y');
    this.elements = (rules.elements ?? []).map((rule) => [new RegExp(rule.match), rule]);
  }

  /** A nested run ends where neither an element is open nor another follows. */
  scan(tokens: Token[], isNested: boolean): void {
    const open: string[] = [];
    while (this.at < this.text.length) {
      const token = this.token(open.length === 0 && !isNested);
      tokens.push(token);
      if (token.is === 'open' && !token.isWhole) open.push(this.textOf(token.name));
      if (token.is === 'close' && open.includes(this.textOf(token.name)))
        open.length = open.lastIndexOf(this.textOf(token.name));
      if (isNested && open.length === 0 && !this.sees(/\s*<[\p{L}!>]/uy)) return;
    }
    if (isNested) throw new Unclosed();
  }

  private token(isTop: boolean): Token {
    if (this.isAtExpression()) return this.expression();
    if (this.sees(TAG)) return this.tag(isTop);
    const start = this.at;
    if (this.take(this.heads))
      return { is: 'expression', start, end: this.at, inner: { start, end: this.at }, markup: [] };
    if (!this.take(COMMENT)) this.take(this.plain);
    return { is: 'text', start, end: this.at };
  }

  private tag(isTop: boolean): Tag {
    const start = this.at;
    const is = this.text[start + 1] === '/' ? 'close' : 'open';
    this.take(TAG);
    const name = { start: start + (is === 'close' ? 2 : 1), end: this.at };
    const attributes: Attribute[] = [];
    for (this.take(SPACE); !this.take(/\/?>/y); this.take(SPACE)) attributes.push(this.attribute());
    const isWhole = this.text[this.at - 2] === '/' || VOID.test(this.textOf(name));
    const tag: Tag = { is, start, end: this.at, name, attributes, isWhole };
    if (is === 'close' || isWhole) return tag;
    const rule = this.elements.find(([match, one]) => (isTop || !one.isTop) && match.test(this.textOf(tag)))?.[1];
    return rule ? { ...tag, content: { ...this.content(this.textOf(name)), rule }, isWhole: true, end: this.at } : tag;
  }

  /** Passes an element's content and its closing tag. A script ends at the first such tag, even inside a string. */
  private content(name: string): Extent {
    const start = this.at;
    const tags = new RegExp(`<(/?)${name.replace(/[^\w-]/g, '.')}(?=[\\s>])[^<>]*>`, 'gi');
    tags.lastIndex = start;
    let depth = 1;
    for (let match = tags.exec(this.text); match; match = tags.exec(this.text)) {
      if (match[1]) depth--;
      else if (!/^(script|style)$/i.test(name) && !match[0].endsWith('/>')) depth++;
      if (depth > 0) continue;
      this.at = tags.lastIndex;
      return { start, end: match.index };
    }
    throw new Unclosed();
  }

  private attribute(): Attribute {
    const start = this.at;
    const expressions: Interpolation[] = [];
    const isBare = this.isAtExpression();
    if (!isBare && !this.take(ATTRIBUTE_NAME)) throw new Unclosed();
    const name = { start, end: this.at };
    if (!isBare && !this.take(/\s*=\s*/y)) return { start, end: this.at, name, expressions };
    const quote = this.take(/["']/y);
    const from = this.at;
    while (quote ? this.text[this.at] !== quote : !this.sees(/\s|\/?>/y)) {
      if (this.at >= this.text.length) throw new Unclosed();
      // Double delimiters are for text only.
      if (this.open?.length === 1 && this.isAtExpression()) expressions.push(this.expression());
      else this.at++;
      if (isBare) break;
    }
    const value = { start: from, end: this.at };
    if (quote) this.at++;
    return { start, end: this.at, name, value, expressions };
  }

  private isAtExpression(): boolean {
    return this.open !== undefined && this.text.startsWith(this.open, this.at);
  }

  private expression(): Interpolation {
    const [open = '', close = ''] = this.rules.delimiters ?? [];
    const start = this.at;
    const markup: Interpolation['markup'] = [];
    this.at += open.length;
    if (open.length > 1) this.at = this.text.indexOf(close, this.at);
    // The slash in `{/if}` starts no regular expression.
    else if (!this.take(/\/\w+\s*(?=\})/y)) this.passCode(markup);
    if (this.at < 0) throw new Unclosed();
    const inner = { start: start + open.length, end: this.at };
    return { is: 'expression', start, end: (this.at += close.length), inner, markup };
  }

  /** Goes to the brace that closes the code. */
  private passCode(markup: Interpolation['markup']): void {
    const { text } = this;
    if (++this.depth > MAX_DEPTH) throw new Unclosed();
    for (let [braces, before] = [0, '{']; braces > 0 || text[this.at] !== '}';) {
      const start = this.at;
      const character = text[start];
      if (character === undefined) throw new Unclosed();
      if (this.take(/\s+/y) ?? /^\/[/*]/.test(this.sees(LITERAL) ?? '')) {
        if (this.at === start) this.take(LITERAL);
        continue;
      }
      const startsOperand = BEFORE_OPERAND.test(before);
      if (character === '`') this.passTemplate(markup);
      else if (startsOperand && this.rules.nestsMarkup && this.sees(/<[\p{L}!>]/uy)) {
        const tokens: Token[] = [];
        this.scan(tokens, true);
        markup.push({ start, end: this.at, tokens });
      } else if (!(this.take(LITERAL) ?? (startsOperand ? this.take(REGEX) : undefined))) this.take(/\w+|[^]/y);
      braces += character === '{' ? 1 : character === '}' ? -1 : 0;
      before = this.at - start > 6 ? '' : text.slice(start, this.at);
    }
    this.depth--;
  }

  private passTemplate(markup: Interpolation['markup']): void {
    for (this.at++; !this.take(/`/y);) {
      if (this.take(/\$\{/y)) this.passCode(markup);
      if (!this.take(/\\?[^]/y)) throw new Unclosed();
    }
  }

  private sees(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text)?.[0];
  }

  private take(pattern: RegExp): string | undefined {
    const found = this.sees(pattern);
    this.at += found?.length ?? 0;
    return found;
  }

  private textOf({ start, end }: Extent): string {
    return this.text.slice(start, end);
  }
}
