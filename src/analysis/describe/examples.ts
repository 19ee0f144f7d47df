import { contains, type Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import type { CodeSymbol } from '../core/code-symbol.js';
import { isTestFile } from '../core/conventions.js';
import type { Reference } from '../navigate/references.js';

export interface Example {
  reference: Reference;
  /** The call as it is written, on one line. */
  call?: string;
}

const MAX_CALL_LENGTH = 160;
/** Choosing among more adds time, and no variety that a reader would notice. */
const MAX_CONSIDERED = 400;

/** What kind of thing an argument is: a keyword's name, or the class of its first character. */
function argumentShape(text: string): string {
  const keyword = /^(\w+)\s*[=:](?![=>:])/.exec(text)?.[1];
  return (
    keyword ??
    text
      .charAt(0)
      .replace(/[\p{L}_$]/u, 'name')
      .replace(/\d/, 'number')
      .replace(/["'`]/, 'text')
  );
}

async function examine(analysis: Analysis, reference: Reference) {
  const { file, start, role } = reference;
  const call = (await analysis.project.parse(file))?.nameAt(start)?.call;
  const argumentShapes = call?.arguments?.map((at) => argumentShape(file.text.slice(at, at + 60)));
  const written = call && file.text.slice(start, Math.min(call.end, start + 2000)).replace(/\s+/g, ' ');
  return {
    reference,
    call:
      written && written.length > MAX_CALL_LENGTH ? `${written.slice(0, MAX_CALL_LENGTH).toWellFormed()}…` : written,
    shape: `${role} ${argumentShapes?.join() ?? ''}`,
    line: file.lineText(file.lineOf(start)).trim(),
    isInTest: isTestFile(analysis, file),
    // As in a list of exports, which says nothing of how to use it.
    isQuoted: /["']/.test(file.text.charAt(start - 1)),
  };
}

/** The references that show how a symbol is used from outside itself. A server also lists links in comments. */
export async function realUses(analysis: Analysis, symbol: CodeSymbol, references: readonly Reference[]) {
  const uses = references.filter(
    (use) => use.certain && use.role !== 'import' && use.role !== 'declaration' && !isInside(symbol, use),
  );
  const files = await Promise.all(uses.map(({ file }) => analysis.project.parse(file)));
  return uses.filter(({ start }, index) => !files[index]?.isInProse(start));
}

const isInside = (symbol: CodeSymbol, { file, start }: Span) => file === symbol.file && contains(symbol, start);

/** Up to `count` uses, each as unlike those before it as can be: in its arguments first, then in its file. */
export async function pickExamples(analysis: Analysis, uses: readonly Reference[], count: number): Promise<Example[]> {
  const stride = Math.ceil(uses.length / MAX_CONSIDERED);
  let left = await Promise.all(uses.filter((_, index) => index % stride === 0).map((use) => examine(analysis, use)));
  const picked: typeof left = [];
  const merit = ({ reference, shape, call, line, isInTest, isQuoted }: (typeof left)[number]) =>
    (isQuoted ? 0 : 10) +
    (picked.some((other) => other.shape === shape) ? 0 : 4) +
    (reference.role === 'call' ? 5 : 0) +
    (picked.some((other) => other.reference.file === reference.file) ? 0 : 2) +
    (call && picked.some((other) => other.call === call) ? 0 : 2) +
    (isInTest ? 0 : 1) +
    (line.length > MAX_CALL_LENGTH ? 0 : 1);
  while (picked.length < count && left.length > 0) {
    const best = left.reduce((leader, next) => (merit(next) > merit(leader) ? next : leader));
    picked.push(best);
    left = left.filter(({ line }) => line !== best.line);
  }
  return picked;
}
