// Which text belongs to a symbol, and where it goes in the target.
import type { Analysis } from '../../../analysis/core/analysis.js';
import { symbolOf, symbolOfFile } from '../../../analysis/core/code-symbol.js';
import { conventionsOf } from '../../../analysis/core/conventions.js';
import type { Declaration } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { contains, type Extent } from '../../../workspace/text/source-file.js';
import { leadingCommentStart } from '../../plan/comments.js';
import { applyEdits } from '../../plan/text-edits.js';
import { ownsLines } from '../core/line-editor.js';
import { refusal } from '../core/planner.js';
import { patternOf } from '../core/rules.js';
import type { MoveStyle, SymbolMove, SymbolOutcome } from '../core/style.js';
import {
  isEvaluatedOnLoad,
  isInAny,
  isTopLevelUse,
  statementsOf,
  stringAround,
  textIn,
  topBindings,
  type Node,
} from '../core/syntax.js';

const overlaps = (a: Extent, b: Extent) => a.start < b.end && b.start < a.end;

export const declarationsNamed = (file: ParsedFile, name: string) =>
  file.declared(name).filter(({ scope, owner }) => scope.kind === 'file' && !owner);

/** The top-level statements that make up a declaration. Undefined if it is only a part of one. */
export function statementsDeclaring(all: readonly Node[], declaration: Declaration): Node[] | undefined {
  const own = all.filter((node) => overlaps(node, declaration));
  return own.every(({ start }) => start >= declaration.start) ? own : undefined;
}

/** The statements that move, and their lines with the comments above them. */
export async function movedCode(analysis: Analysis, style: MoveStyle, source: ParsedFile, name: string) {
  const file = source.source;
  const all = await statementsOf(analysis, source);
  const declarations = declarationsNamed(source, name);
  const [first] = declarations;
  if (!first) throw refusal(`${name} is a method, and moves with its type.`);
  if (topBindings(source, name).some(({ is }) => is === 'import'))
    throw refusal(`${name} is both imported and declared in ${analysis.display(file)}.`);
  const declaring = declarations.flatMap((declaration) => {
    const own = statementsDeclaring(all, declaration);
    const isAlone = own?.every((node) =>
      source.declaredIn(node).every((other) => other.scope.kind !== 'file' || other.name.text === name),
    );
    if (own && isAlone) return own;
    const place = analysis.place({ file, start: declaration.name.start });
    throw refusal(
      `At ${place}, ${name} is declared inside another statement, or together with other names. Give it a statement of its own first.`,
    );
  });
  const attached = style.attachedTo?.(source, name, all) ?? [];
  const statements = all.filter((node) => declaring.includes(node) || attached.includes(node));

  const extents: Extent[] = [];
  for (const node of statements) {
    const last = extents.at(-1);
    const continues = last !== undefined && statements.includes(all[all.indexOf(node) - 1] as Node);
    const symbol = { ...symbolOf({ file: source, declaration: first }), start: node.start };
    // Some grammars let a statement take in the line break after it.
    const end = node.start + textIn(source, node).trimEnd().length;
    if (continues) last.end = end;
    else extents.push({ start: leadingCommentStart(analysis, symbol, source.facts), end });
  }
  for (const extent of extents) {
    const error = source.facts.errors.find((one) => overlaps(one, extent) || contains(extent, one.start));
    if (error) throw refusal(`The grammar cannot parse the code at ${analysis.place({ file, start: error.start })}.`);
    if (!ownsLines(file, extent))
      throw refusal(
        `At ${analysis.place({ file, ...extent })}, ${name} shares a line with other code. Give it lines of its own first.`,
      );
    extent.end = file.lineEnd(file.lineOf(extent.end));
  }
  return { declarations, statements, extents };
}

/** The line of the target before which the code goes: the last one, unless something there must come after it. */
async function destinationOf(
  { planner, source, target, extents, uses }: SymbolMove,
  isOrdered: boolean,
): Promise<number | undefined> {
  const { analysis } = planner;
  const all = await statementsOf(analysis, target);
  const own = uses.filter(
    ({ file, start }) =>
      file.path === target.path && !isInAny(target.facts.importStatements, start) && !stringAround(target, start),
  );
  const runsCode = (node: Node) =>
    target.namesIn(node).some((name) => name.role === 'call' && isEvaluatedOnLoad(target, name));
  const usesIn = (node: Node) =>
    own.filter(({ start }) => contains(node, start)).map(({ start }) => target.nameAt(start));
  const firstUser = all.find((node) => usesIn(node).length > 0);
  const firstToRun = all.find(
    (node) =>
      firstUser &&
      node.start >= firstUser.start &&
      (runsCode(node) || usesIn(node).some((name) => name && isEvaluatedOnLoad(target, name))),
  );
  const needed = extents
    .flatMap((extent) => source.namesIn(extent))
    .filter((name) => isTopLevelUse(source, name) && isEvaluatedOnLoad(source, name))
    .flatMap((name) => declarationsNamed(target, name.text));
  const ready = Math.max(0, ...needed.map(({ end }) => end));
  const isClosing = (node: Node) => patternOf(target.language, 'closing').test(textIn(target, node));
  const closing = all[all.findLastIndex((node) => !isClosing(node)) + 1];
  const next =
    isOrdered && firstUser && firstToRun ? all.find(({ start }) => start >= Math.max(firstUser.start, ready)) : closing;
  return next && firstCodeLine(analysis, target, next);
}

/** The line at which a statement starts, with its comments, attributes and overloads. Without one, the end. */
export function firstCodeLine(analysis: Analysis, file: ParsedFile, statement: Node | undefined): number {
  const { source, facts } = file;
  if (!statement) return source.lineCount;
  const declaration = facts.declarations.find((one) => one.scope.kind === 'file' && contains(one, statement.start));
  const symbol = declaration ? symbolOf({ file, declaration }) : { ...symbolOfFile(source), ...statement, name: '' };
  return source.lineOf(leadingCommentStart(analysis, symbol, facts));
}

/** Takes the code out of the source, and puts it into the target. `isOrdered` says that a name must precede its use. */
export async function transferCode(move: SymbolMove, { isLast }: SymbolOutcome, isOrdered: boolean): Promise<void> {
  const { planner, source, target, extents, copy } = move;
  const gap = conventionsOf(planner.analysis, source.source).topLevelGap ?? 1;
  const editor = planner.editor(target.source);
  const line = (isLast ? undefined : await destinationOf(move, isOrdered)) ?? editor.end;
  const edits = copy.edits();
  for (const extent of extents) {
    const own = edits
      .filter(({ start }) => extent.start <= start && start <= extent.end)
      .map(({ start, end, text }) => ({ start: start - extent.start, end: end - extent.start, text }));
    planner.editor(source.source).removeLines(extent);
    editor.insertLines(line, applyEdits(textIn(source, extent), own), gap, gap);
  }
}
