import { Liquid, type Template } from 'liquidjs';
import { getOrCreate } from '../../base/collections.js';
import { codeBlock, codeSpan, plainText, plural } from '../../base/markdown.js';

const MAX_LINE_LENGTH = 400;
const USER_TEMPLATE_LIMITS = { renderLimit: 5000, memoryLimit: 1e8 };
const TAG_LINE = /^[ \t]*(\{%(?:(?!%\}).)*%\})[ \t]*\r?\n/gm;

const asText = (value: unknown) => (typeof value === 'string' || typeof value === 'number' ? String(value) : '');
const clip = (line: string) =>
  line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH).toWellFormed()}…` : line;

export interface Rendered {
  markdown: string;
  /** By noun: how many entries the `abridge` filter cut. */
  leftOut: Map<string, number>;
  /** The most entries that any one abridged list has. */
  longest: number;
}

/** Renders templates. Every output is escaped unless it ends in `code`, `command`, `block` or `raw`. */
export class Renderer {
  private readonly liquid: Liquid;
  private readonly parsed = new Map<string, Template[]>();
  private current = { limit: Infinity, leftOut: new Map<string, number>(), longest: 0 };

  /** `partials` are all that a template can include: none can reach a file. */
  constructor(partials: Record<string, string> = {}) {
    const liquid = (this.liquid = new Liquid({
      outputEscape: (value: unknown) => plainText(asText(value)),
      strictFilters: true,
      jsTruthy: true,
      // Looking up the user's locale takes longer than most answers do.
      locale: 'en-US',
      templates: partials,
      ...(Object.keys(partials).length > 0 && USER_TEMPLATE_LIMITS),
    }));
    liquid.registerFilter('code', { raw: true, handler: (value: unknown) => codeSpan(clip(asText(value))) });
    // A command that is cut short would run other tests, or none.
    liquid.registerFilter('command', { raw: true, handler: (value: unknown) => codeSpan(asText(value)) });
    liquid.registerFilter('block', {
      raw: true,
      handler: (value: unknown, language?: unknown) => codeBlock(asText(value), asText(language)),
    });
    liquid.registerFilter('line', (value: unknown) => clip(asText(value).replace(/\s+/g, ' ').trim()));
    // A diff needs no header for the file that the answer is about.
    liquid.registerFilter('hunks', (diff: string, file: string) => {
      const header = `--- ${file}\n+++ ${file}\n`;
      return diff.startsWith(header) ? diff.slice(header.length) : diff;
    });
    liquid.registerFilter('plural', (count: number, noun: string, many?: string) => plural(count, noun, many));
    liquid.registerFilter('abridge', (value: unknown, noun: string) => this.abridge(value, noun));
  }

  /** `limit` bounds each list, and each text in lines, that the template passes through `abridge`. */
  render(template: string, data: object, limit = Infinity): Rendered {
    // A tag alone on its line leaves no blank line behind.
    const parse = () => this.liquid.parse(template.replace(TAG_LINE, '$1'));
    this.current = { limit, leftOut: new Map(), longest: 0 };
    const markdown = String(this.liquid.renderSync(getOrCreate(this.parsed, template, parse), data)).trim();
    return { markdown, leftOut: this.current.leftOut, longest: this.current.longest };
  }

  private abridge(value: unknown, noun: string): unknown {
    const { current } = this;
    const entries: unknown[] = Array.isArray(value) ? value : asText(value).split(/\r\n?|\n/);
    current.longest = Math.max(current.longest, entries.length);
    const cut = entries.length - current.limit;
    if (cut > 0) current.leftOut.set(noun, (current.leftOut.get(noun) ?? 0) + cut);
    const kept = entries.slice(0, current.limit);
    if (Array.isArray(value)) return kept;
    const lines = kept.map(asText);
    const shown = current.limit === Infinity ? lines : lines.map(clip);
    const clipped = shown.filter((line, index) => line !== lines[index]).length;
    if (clipped > 0) current.leftOut.set('line endings', (current.leftOut.get('line endings') ?? 0) + clipped);
    return shown.join('\n');
  }
}
