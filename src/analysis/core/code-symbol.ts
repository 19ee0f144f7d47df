import path from 'node:path';
import { compareText, getOrCreate, lastAtMost, oncePer } from '../../base/collections.js';
import { isType, type SymbolKind } from '../../protocol/kinds.js';
import { writtenDoc, writtenSignature } from '../../syntax/parse/descriptions.js';
import { isMember, type Declaration, type Trait } from '../../syntax/facts.js';
import { isComponent, type Declared, type ParsedFile } from '../../syntax/parse/parsed-file.js';
import { contains, spanKey, startingIn, type SourceFile, type Span } from '../../workspace/text/source-file.js';

/** A declaration that syntax or a server found. The span is its whole declaration. */
export interface CodeSymbol extends Span {
  name: string;
  nameSpan: Span;
  path: string[];
  kind: SymbolKind;
  /** The line that declares it, for a symbol that only a server knows. */
  detail?: string;
  /** The symbol that it is written inside. */
  parent?: CodeSymbol;
  isTest?: boolean;
  /** Set when syntax knows it. */
  declared?: Declared;
}

export const symbolKey = (symbol: CodeSymbol) => `${spanKey(symbol.nameSpan)}:${symbol.nameSpan.end}`;

const symbolsIn = oncePer<ParsedFile, Map<Declaration, CodeSymbol>>(() => new Map());

/** The same declaration always gives the same object. */
export function symbolOf(declared: Declared): CodeSymbol {
  const { file: parsed, declaration } = declared;
  return getOrCreate(symbolsIn(parsed), declaration, () => {
    const { name, start, end, kind, parent } = declaration;
    const file = parsed.source;
    return {
      file,
      start,
      end,
      kind,
      declared,
      name: name.text,
      isTest: declaration.traits.includes('test'),
      nameSpan: { file, start: name.start, end: name.end },
      path: isComponent(declared) ? [path.parse(file.path).name] : declaration.path,
      parent: parent && symbolOf({ file: parsed, declaration: parent }),
    };
  });
}

export const signatureOf = ({ declared, detail }: CodeSymbol) => (declared ? writtenSignature(declared) : detail);
export const docOf = ({ declared }: CodeSymbol) => declared && writtenDoc(declared);

/** The decorators, modifiers and keywords before a symbol's name, without comments. */
export function headOf({ file, start, nameSpan, declared }: CodeSymbol): string {
  const comments = startingIn(declared?.file.facts.comments ?? [], start, nameSpan.start);
  return [start, ...comments.map(({ end }) => end)]
    .map((from, index) => file.text.slice(from, comments[index]?.start ?? nameSpan.start))
    .join(' ');
}

/** Stands for code that is outside every declaration, and for a module that an import leads to. */
export function symbolOfFile(file: SourceFile): CodeSymbol {
  const name = path.basename(file.path);
  return {
    file,
    start: 0,
    end: file.text.length,
    name,
    nameSpan: { file, start: 0, end: 0 },
    path: [name],
    kind: 'file',
  };
}

interface Nested {
  symbol: CodeSymbol;
  outer?: Nested;
}

const nest = oncePer((outline: readonly CodeSymbol[]): Nested[] => {
  let open: Nested | undefined;
  // A field that a method declares by assigning it is part of that method's code.
  return outline
    .filter((symbol) => !hasTrait(symbol, 'member'))
    .map((symbol) => {
      while (open && !contains(open.symbol, symbol.start)) open = open.outer;
      return (open = { symbol, outer: open });
    });
});

/** The innermost symbol around an offset, in a list that is in text order. */
export function enclosing(outline: readonly CodeSymbol[], offset: number): CodeSymbol | undefined {
  const nested = nest(outline);
  let found = nested[lastAtMost(nested, offset, ({ symbol }) => symbol.start)];
  while (found && !contains(found.symbol, offset)) found = found.outer;
  return found?.symbol;
}

/** Whether it belongs to a type. Without a grammar, only the server's outline can tell. */
export const isMemberSymbol = ({ declared, parent }: CodeSymbol) =>
  declared ? isMember(declared.declaration) : parent !== undefined && isType(parent.kind);

export const hasTrait = (symbol: CodeSymbol, trait: Trait) =>
  symbol.declared?.declaration.traits.includes(trait) === true;

export const inPathOrder = (a: Span, b: Span) => compareText(a.file.path, b.file.path) || a.start - b.start;

export const inTextOrder = (a: CodeSymbol, b: CodeSymbol) => a.start - b.start || b.end - a.end;
