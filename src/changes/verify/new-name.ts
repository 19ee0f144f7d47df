import type { Analysis } from '../../analysis/core/analysis.js';
import { isMemberSymbol, symbolKey, symbolOf, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import { conventionsOf, matchesConvention } from '../../analysis/core/conventions.js';
import { subtypesOf, supertypesOf } from '../../analysis/navigate/types.js';
import { invalidParams } from '../../base/errors.js';
import { codeSpan } from '../../base/markdown.js';
import { isCallable } from '../../protocol/kinds.js';
import { inOneSpace, type Declaration } from '../../syntax/facts.js';
import { ownerOf } from '../../syntax/resolve/types/inheritance.js';
import { declarationsOf, LookupPath } from '../../syntax/resolve/meaning.js';
import type { Declared } from '../../syntax/parse/parsed-file.js';
import { textOf, type Span } from '../../workspace/text/source-file.js';
import { collision } from './rename-meanings.js';

const USUAL_NAME = String.raw`[\p{L}_][\p{L}\p{N}\p{M}_]*`;

export function requireValidName(analysis: Analysis, name: Span, symbol: CodeSymbol, newName: string): void {
  const { namePattern = USUAL_NAME, reservedWords = '', membersMayBeReserved } = conventionsOf(analysis, name.file);
  if (newName === textOf(name)) throw invalidParams(`It is called ${newName} already.`);
  // Without a grammar, only the server knows what a name may hold.
  const pattern = analysis.languages.of(name.file) ? namePattern : String.raw`[^\s\d]\S*`;
  if (!new RegExp(`^(?:${pattern})$`, 'u').test(newName))
    throw invalidParams(`${JSON.stringify(newName)} is not a valid name. Give the bare identifier.`);
  const reserved = membersMayBeReserved && isMemberSymbol(symbol) ? [] : reservedWords.split(' ');
  if (reserved.includes(newName)) throw invalidParams(`${newName} is a reserved word. Choose another name.`);
  if (reserved.includes(textOf(name)))
    analysis.report.gap(`${codeSpan(textOf(name))} is a reserved word, and another name may not mean the same.`);
}

/** What has the new name already in the symbol's own type, package or namespace. */
async function namesake(analysis: Analysis, symbol: CodeSymbol, newName: string): Promise<Declared | undefined> {
  if (!symbol.declared) return undefined;
  const { resolver } = analysis;
  const { file, declaration } = symbol.declared;
  const owner = await ownerOf(resolver, symbol.declared);
  const meaning = owner
    ? await resolver.members.of({ is: 'declared', all: [owner] }, newName, file, new LookupPath())
    : declaration.local || isMemberSymbol(symbol)
      ? undefined
      : await resolver.meaningOf(file, { ...declaration.name, text: newName, binds: undefined, role: 'read' });
  return declarationsOf(meaning).find(({ declaration: other }) => clashes(symbol, other));
}

const clashes = (symbol: CodeSymbol, other: Declaration) =>
  inOneSpace(other.name, symbol.declared?.declaration.name ?? other.name) && !isOverload(symbol, other);

const isOverload = ({ declared, kind }: CodeSymbol, other: Declaration) =>
  declared?.file.language.resolution.overloading === true &&
  isCallable(kind) &&
  isCallable(other.kind) &&
  other.arity?.[1] !== declared.declaration.arity?.[1];

/** A member of the new name in any type that shares an instance with the symbol's: its subtypes, and the bases of all. */
async function relativeNamed(analysis: Analysis, symbol: CodeSymbol, newName: string): Promise<Declared | undefined> {
  const { resolver } = analysis;
  const owner = symbol.declared && (await ownerOf(resolver, symbol.declared));
  if (!owner) return undefined;
  const types = new Map([[symbolKey(symbolOf(owner)), symbolOf(owner)]]);
  const add = (relatives: readonly { symbol: CodeSymbol }[]) => {
    for (const relative of relatives) types.set(symbolKey(relative.symbol), relative.symbol);
  };
  for (const type of types.values()) add(await subtypesOf(analysis, type, 'traced'));
  for (const type of types.values()) {
    if (!type.declared) continue;
    const own = await resolver.members.own({ is: 'declared', all: [type.declared] }, newName, new LookupPath());
    const other = declarationsOf(own).find(({ declaration }) => clashes(symbol, declaration));
    if (other) return other;
    const bases = await supertypesOf(analysis, type, 'readable only');
    add(bases);
    const unread = type.declared.declaration.bases.find(
      ({ type: { name } }) =>
        !bases.some((base) => base.symbol.name === name.text) &&
        !matchesConvention(analysis, type.file, 'plainBases', name.text),
    );
    if (unread && bases.length < type.declared.declaration.bases.length && !(await analysis.serverFor(type.file)))
      analysis.report.remark(
        `Without a server, lsap cannot see whether ${codeSpan(unread.type.name.text)} has a member ${codeSpan(newName)}.`,
      );
  }
  return undefined;
}

/** Throws if the new name is taken where the symbols are declared, or would make one of them override something. */
export async function requireFreeName(analysis: Analysis, symbols: readonly CodeSymbol[], newName: string) {
  for (const symbol of symbols) {
    if (isMemberSymbol(symbol) && matchesConvention(analysis, symbol.file, 'builtInMembers', newName))
      throw invalidParams(
        `A member named ${newName} would override what the language gives every object. Choose another name.`,
      );
    if (!isMemberSymbol(symbol) && !symbol.parent && matchesConvention(analysis, symbol.file, 'initializers', newName))
      throw invalidParams(
        `The language keeps the name ${newName} for code that runs at the start. Choose another name.`,
      );
    const other = (await namesake(analysis, symbol, newName)) ?? (await relativeNamed(analysis, symbol, newName));
    const found = other && symbolOf(other);
    if (found)
      throw collision(analysis, newName, found.nameSpan, found.path.length > 1 ? found.path.join('.') : undefined);
  }
}
