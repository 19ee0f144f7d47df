import type { Analysis } from '../../analysis/core/analysis.js';
import { isMemberSymbol, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import { conventionsOf } from '../../analysis/core/conventions.js';
import { groupBy } from '../../base/collections.js';
import { invalidParams } from '../../base/errors.js';
import { isCallable } from '../../protocol/kinds.js';
import { inOneSpace, type Declaration, type Name, type Scope } from '../../syntax/facts.js';
import { ownerOf } from '../../syntax/resolve/inheritance.js';
import { declarationsOf, LookupPath } from '../../syntax/resolve/meaning.js';
import type { ParsedFile, Declared } from '../../syntax/parse/parsed-file.js';
import { contains, textOf, type Span } from '../../workspace/text/source-file.js';

const USUAL_NAME = String.raw`[\p{L}_][\p{L}\p{N}\p{M}_]*`;

export function requireValidName(analysis: Analysis, name: Span, symbol: CodeSymbol, newName: string): void {
  const { namePattern = USUAL_NAME, reservedWords = '', membersMayBeReserved } = conventionsOf(analysis, name.file);
  if (newName === textOf(name)) throw invalidParams(`It is called ${newName} already.`);
  // Without a grammar, only the server knows what a name may hold.
  const pattern = analysis.languages.of(name.file) ? namePattern : String.raw`[^\s\d]\S*`;
  if (!new RegExp(`^(?:${pattern})$`, 'u').test(newName))
    throw invalidParams(`${JSON.stringify(newName)} is not a valid name. Give the bare identifier.`);
  if (reservedWords.split(' ').includes(newName) && !(membersMayBeReserved && isMemberSymbol(symbol)))
    throw invalidParams(`${newName} is a reserved word. Choose another name.`);
}

/** The scope whose binding a bare name sees. Class bodies count only for what is written directly in them. */
function scopeBinding(name: Name, text: string): Scope | undefined {
  for (let scope: Scope | undefined = name.scope; scope; scope = scope.parent) {
    const bindings = scope.kind === 'class' && scope !== name.scope ? undefined : scope.bindings?.get(text);
    if (bindings?.some((binding) => binding.is === 'import' || inOneSpace(binding.name, name))) return scope;
  }
  return undefined;
}

const encloses = (outer: Scope, inner: Scope) => outer.start <= inner.start && inner.end <= outer.end;

/** A place where the new name would hide something, or be hidden, at one of the renamed places in a file. */
function shadowing(file: ParsedFile, places: readonly Span[], newName: string): Name | undefined {
  const others = file.named(newName).filter(({ receiver }) => receiver === undefined);
  for (const name of places.map(({ start }) => file.nameAt(start))) {
    // In `import { a as b }`, `a` binds nothing here.
    if (!name || name.receiver !== undefined || (name.role === 'import' && !name.binds)) continue;
    const home = scopeBinding(name, name.text) ?? file.facts.top;
    const rival = scopeBinding(name, newName);
    const clash = others.find((other) => {
      const own = scopeBinding(other, newName);
      const hides = rival !== undefined && own === rival && encloses(home, rival);
      const isHidden =
        contains(home, other.start) && !other.binds && other.role !== 'import' && !(own && encloses(home, own));
      return inOneSpace(other, name) && (hides || isHidden);
    });
    if (clash) return clash;
  }
  return undefined;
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
  return declarationsOf(meaning).find(
    ({ declaration: other }) => inOneSpace(other.name, declaration.name) && !isOverload(symbol, other),
  );
}

const isOverload = ({ declared, kind }: CodeSymbol, other: Declaration) =>
  declared?.file.language.resolution.overloading === true &&
  isCallable(kind) &&
  isCallable(other.kind) &&
  other.arity?.[1] !== declared.declaration.arity?.[1];

/** Throws if syntax shows that the new name is taken where the symbols are declared or used. */
export async function requireNoCollision(
  analysis: Analysis,
  symbols: readonly CodeSymbol[],
  places: readonly Span[],
  newName: string,
): Promise<void> {
  const refusal = (file: ParsedFile, { start }: Name) =>
    invalidParams(
      `${newName} would collide with the ${newName} at ${analysis.place({ file: file.source, start })}. Choose another name.`,
    );
  for (const symbol of symbols) {
    const other = await namesake(analysis, symbol, newName);
    if (other) throw refusal(other.file, other.declaration.name);
  }
  const [first] = symbols;
  if (
    first &&
    (isMemberSymbol(first) || (first.declared?.file.language.resolution.overloading && isCallable(first.kind)))
  )
    return;
  for (const [source, inFile] of groupBy(places, ({ file }) => file)) {
    const file = await analysis.project.parse(source);
    const clash = file && shadowing(file, inFile, newName);
    if (clash) throw refusal(file, clash);
  }
}
