// Writes the scripts and the template of a markup file as code of its guest, by the rules of its host.json.
import { getOrCreate } from '../../base/collections.js';
import { covers, type Extent } from '../../workspace/text/source-file.js';
import { hasWord, wordsIn } from '../../workspace/text/words.js';
import type { HostRules, Translation } from '../language/host.js';
import type { Embedding } from './embedding.js';
import { scanMarkup, type Attribute, type Interpolation, type Tag, type Token } from './markup.js';

/** An expression that has no name and no known value. */
const UNKNOWN = 'new.target';
/** The script before it may lack its last semicolon, and must not be given one that the file does not have. */
const SEPARATOR = '\n{}\n';
/** A script with a longer line is minified. */
const MAX_LINE = 5000;

type Groups = Partial<Record<string, Extent>>;

/** A rule that applies to a part of the file. */
interface Applied extends Extent {
  rule: Translation;
  groups: Groups;
  markup: Interpolation['markup'];
}

/** The blocks of a template do not nest, or one cannot be read, so no name in it can be resolved. */
export class Unbalanced extends Error {}

const compiled = new Map<string, RegExp>();
export const regexOf = (pattern: string, flags = '') =>
  getOrCreate(compiled, `${flags} ${pattern}`, () => new RegExp(pattern, flags));
export const matches = (pattern: string | undefined, text: string) =>
  pattern !== undefined && regexOf(pattern).test(text);

/** With `flow`, each value that the template uses goes to unknown code. */
export type Purpose = 'names' | 'flow' | 'scripts only';

export class Template {
  /** The elements and blocks that are open, each with the code that ends it. A block has no tag. */
  private open: { tag?: string; close: string }[] = [];
  /** A template runs after the scripts, so its code stands in a function. This is where that began. */
  private functionStart: number | undefined;
  private placeholders: Extent[] = [];
  private hasOneScript = false;

  constructor(
    private readonly out: Embedding,
    private readonly rules: HostRules,
    private readonly purpose: Purpose,
  ) {}

  write(): void {
    const { out, rules } = this;
    const whole = { start: 0, end: out.source.length };
    const { 0: front = '', indices } = regexOf(rules.frontMatter ?? '', 'd').exec(out.source) ?? {};
    const [start, end] = indices?.[1] ?? [];
    out.isModule = rules.isComponent === true;
    out.mark({ start: 0, end: front.length }, 'text');
    if (start !== undefined && end !== undefined) this.script({ start, end });
    const { tokens, isWhole } = scanMarkup(out.source, front.length, rules);
    if (!isWhole && rules.isComponent) out.rejected.push({ start: tokens.at(-1)?.end ?? 0, end: whole.end });
    const scripts = tokens.flatMap((token) =>
      token.is === 'open' && /script|module/.test(token.content?.rule.holds ?? '') ? (token.content ?? []) : [],
    );
    this.hasOneScript = scripts.filter((one) => this.textOf(one).trim() !== '').length === 1;
    this.placeholders = Array.from(
      out.source.matchAll(regexOf(rules.placeholders ?? '(?!)', 'g')),
      ({ 0: text, index }) => ({ start: index, end: index + text.length }),
    ).filter((one) => !rules.isComponent || !out.scripts.concat(scripts).some((script) => covers(script, one)));
    this.tokens(tokens);
    this.endFunction(whole.end);
    for (const placeholder of this.placeholders) out.mark(placeholder, 'unread');
  }

  private tokens(tokens: readonly Token[]): void {
    const outer = this.open;
    this.open = [];
    for (const token of tokens) {
      if (this.purpose === 'scripts only' && !(token.is === 'open' && token.content)) continue;
      if (token.is === 'text') this.out.mark(token, 'text');
      else if (token.is === 'expression') this.expression(token);
      else if (token.is === 'open') this.element(token);
      else this.closingTag(token);
    }
    if (this.open.some(({ close }) => close !== '')) throw new Unbalanced();
    this.open = outer;
  }

  private element(tag: Tag): void {
    const { out, rules } = this;
    const name = this.textOf(tag.name);
    const takesProps = matches(rules.componentTags, name) || matches(rules.tagsWithProps, name);
    out.mark(tag, 'text');
    this.tagName(tag);
    const applied = tag.attributes.map((attribute) => this.ruleFor(attribute));
    const binders = applied.filter((one) => one?.rule.binds !== undefined);
    // What a component's content declares is the component's to see, and not that of the code after it.
    const hasScope = binders.length > 0 || (matches(rules.componentTags, name) && !tag.isWhole);
    if (hasScope) this.code(`passed(() => {\n`, tag.start);
    const words = (one: Applied | undefined) =>
      wordsIn(out.source, one?.groups.names ?? { start: 0, end: 0 }).map((word) => this.textOf(word));
    const hidden = binders.filter((one) => one?.rule.binds === 'content').flatMap(words);
    for (const [index, attribute] of tag.attributes.entries()) {
      const one = applied[index];
      // The scope would take in code that is evaluated outside it.
      const value = one?.groups.value ?? one?.groups.key ?? attribute;
      const isOutside = one?.rule.binds ? value.start >= (one.groups.names?.end ?? 0) : one?.rule.code !== undefined;
      const shadows =
        isOutside && (one?.rule.binds ? words(one) : hidden).some((word) => hasWord(this.textOf(value), word));
      if (!one || this.purpose === 'scripts only') out.mark(attribute, 'unread');
      else if (shadows) {
        out.mark(attribute, 'unread');
        if (one.rule.binds) this.apply({ ...one, groups: { ...one.groups, value: undefined, unread: value } }, true);
      } else {
        this.apply(one, takesProps);
        if (one.rule.code === undefined) for (const inner of attribute.expressions) this.expression(inner);
      }
    }
    if (tag.content) this.content(tag.content);
    if (!tag.isWhole) this.open.push({ tag: name, close: hasScope ? '});\n' : '' });
    else if (hasScope) this.code('});\n', tag.end);
  }

  private closingTag(tag: Tag): void {
    const index = this.open.findLastIndex((one) => one.tag === undefined || one.tag === this.textOf(tag.name));
    this.out.mark(tag, 'text');
    if (this.open[index]?.tag !== undefined) this.closeFrom(index, tag.start);
    this.tagName(tag);
  }

  /** Only an element without a scope may leave off its closing tag. */
  private closeFrom(index: number, offset: number): void {
    const [closed, ...inner] = this.open.splice(index);
    if (inner.some(({ close }) => close !== '')) throw new Unbalanced();
    if (closed?.close) this.code(closed.close, offset);
  }

  private tagName({ is, name, start }: Tag): void {
    const text = this.textOf(name);
    if (this.purpose === 'scripts only' || !matches(this.rules.componentTags, text)) return;
    if (!/^[\p{L}_$][\p{L}\p{N}_$.-]*$/u.test(text)) return this.out.mark(name, 'unread');
    if (is === 'open') this.out.tags.add(name.start + text.lastIndexOf('.') + 1);
    const isLoose = this.rules.kebabCase && /^[^A-Z]|-/.test(text) && !text.includes('.');
    const [group, renamed] = isLoose ? ['loose', 'KEBAB'] : ['value', undefined];
    this.code('', start);
    this.apply({ ...name, rule: { code: `passed($${group});`, renamed }, groups: { [group]: name }, markup: [] }, true);
  }

  private content(content: NonNullable<Tag['content']>): void {
    const { out } = this;
    const { holds, exposes } = content.rule;
    if (holds === 'text') return;
    const text = this.textOf(content);
    const isCut = this.placeholders.some(({ start, end }) => start < content.end && content.start < end);
    if (holds === 'unread' || isCut || text.split('\n').some(({ length }) => length > MAX_LINE))
      return out.mark(content, 'unread');
    if (text.trim() === '') return;
    if (exposes) out.exposed.push(content);
    if (holds === 'script' || (this.hasOneScript && !this.rules.isComponent)) {
      if (this.open.some(({ close }) => close !== '')) throw new Unbalanced();
      out.isModule ||= holds === 'module';
      return this.script(content);
    }
    out.write('{\n', content.start);
    out.copy(content);
    out.write('\n}\n');
    out.scripts.push(content);
    if (this.rules.isComponent) out.isolated.push(content);
  }

  private script({ start, end }: Extent): void {
    this.endFunction(start);
    this.out.copy({ start, end });
    this.out.write(SEPARATOR);
    this.out.scripts.push({ start, end });
  }

  private endFunction(end: number): void {
    const { out, functionStart: start } = this;
    if (start === undefined) return;
    out.write('});\n', end);
    this.functionStart = undefined;
    if (!matches(this.rules.seesScripts ?? '', out.source)) out.isolated.push({ start, end });
  }

  private ruleFor(attribute: Attribute): Applied | undefined {
    const [first] = attribute.expressions;
    const sole = first && attribute.value && covers(first, attribute.value) ? first : undefined;
    for (const rule of this.rules.attributes ?? []) {
      const value = rule.isExpression ? sole?.inner : attribute.value;
      if (rule.value === null ? value : (rule.value ?? rule.isExpression) && !value) continue;
      const ofName = this.groupsOf(rule.name, attribute.name);
      const ofValue = ofName && (value ? this.groupsOf(rule.value ?? '', value) : {});
      if (ofValue && rule.isUnread) return undefined;
      if (ofValue) return { ...attribute, rule, groups: { value, ...ofName, ...ofValue }, markup: sole?.markup ?? [] };
    }
    return undefined;
  }

  private expression(expression: Interpolation): void {
    const { inner, start, end, markup } = expression;
    for (const rule of this.rules.expressions ?? []) {
      const groups = this.groupsOf(rule.match, inner);
      if (!groups) continue;
      const index = this.open.findLastIndex(({ tag }) => tag === undefined);
      if (rule.ends && index < 0) throw new Unbalanced();
      if (rule.ends) this.closeFrom(index, rule.close ? start : end);
      const isOfComponent = matches(this.rules.componentTags, this.open.at(-1)?.tag ?? '');
      if (groups.prop && isOfComponent) this.out.exposed.push(groups.prop);
      this.apply({ start, end, rule, groups: { value: inner, ...groups }, markup }, true);
      if (rule.close) this.open.push({ close: `${rule.close}\n` });
      return;
    }
    this.out.mark(expression, 'unread');
  }

  private apply(applied: Applied, takesProps: boolean): void {
    const { out } = this;
    const { rule, groups, start, end } = applied;
    out.mark(applied, 'text');
    if (rule.code !== undefined) {
      this.code('', start);
      const isKept = out.attempt(applied, () => this.translate(applied), rule.close);
      if (!isKept && (rule.binds ?? rule.close)) throw new Unbalanced();
      if (!isKept) return;
    }
    const named = groups.loose ?? groups.key;
    if (named && rule.renamed !== undefined) {
      const form = rule.renamed.replace(/\$(&|\w+)/g, (_, group: string) => this.textOf(groups[group] ?? applied));
      const isName = rule.renamed === 'KEBAB';
      out.spellings.set(named.start, { ...(isName ? named : { start, end }), form });
    }
    for (const key of [groups.slot, ...(takesProps ? [groups.key, groups.word] : [])]) if (key) out.mark(key, 'key');
    if (groups.unread) out.mark(groups.unread, 'unread');
  }

  private translate({ rule, groups, markup }: Applied): void {
    const { out } = this;
    for (const [index, part] of `${rule.code ?? ''}\n`.split(/\$(\w+)/).entries()) {
      const group = index % 2 === 1 ? groups[part] : undefined;
      if (index % 2 === 0) this.code(part);
      else if (!group) this.code(part === 'value' ? 'unknown' : '');
      else if (part === 'loose') out.copy(group, this.textOf(group).replaceAll('-', '_'));
      else {
        let from = group.start;
        for (const run of markup.filter((one) => covers(group, one))) {
          out.copy({ start: from, end: run.start });
          this.code('(() => {\n');
          this.tokens(run.tokens);
          this.code('})', (from = run.end));
        }
        out.copy({ start: from, end: group.end });
        // It may end in a comment.
        if (this.textOf(group).includes('//')) out.write('\n');
      }
    }
  }

  private code(code: string, offset?: number): void {
    if (this.purpose === 'scripts only') return;
    if (this.functionStart === undefined) this.out.write('(() => {\n', (this.functionStart = offset ?? 0));
    const passed = this.purpose === 'flow' ? UNKNOWN : '';
    this.out.write(code.replaceAll('unknown', UNKNOWN).replaceAll('passed', passed), offset);
    if (code === '' && offset !== undefined) this.out.write(' ', offset);
  }

  private groupsOf(pattern: string, extent: Extent): Groups | undefined {
    const match = regexOf(pattern, 'd').exec(this.textOf(extent));
    if (!match) return undefined;
    const groups: Groups = {};
    for (const [name, found] of Object.entries<[number, number] | undefined>(match.indices?.groups ?? {}))
      if (found) groups[name] = { start: extent.start + found[0], end: extent.start + found[1] };
    return groups;
  }

  private textOf({ start, end }: Extent): string {
    return this.out.source.slice(start, end);
  }
}
