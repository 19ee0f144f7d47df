import type * as lsp from 'vscode-languageserver-protocol';

/** LSP's symbol kinds, in the order of their numbers. */
export const symbolKinds = [
  'file',
  'module',
  'namespace',
  'package',
  'class',
  'method',
  'property',
  'field',
  'constructor',
  'enum',
  'interface',
  'function',
  'variable',
  'constant',
  'string',
  'number',
  'boolean',
  'array',
  'object',
  'key',
  'null',
  'enumMember',
  'struct',
  'event',
  'operator',
  'typeParameter',
] as const;

export type SymbolKind = (typeof symbolKinds)[number];

export const kindFromNumber = (number: number): SymbolKind => symbolKinds[number - 1] ?? 'variable';
export const kindToNumber = (kind: SymbolKind) => (symbolKinds.indexOf(kind) + 1) as lsp.SymbolKind;
export const isSymbolKind = (word: string): word is SymbolKind => (symbolKinds as readonly string[]).includes(word);

export const isCallable = (kind: SymbolKind) =>
  kind === 'function' || kind === 'method' || kind === 'constructor' || kind === 'operator';
export const isType = (kind: SymbolKind) =>
  kind === 'class' || kind === 'interface' || kind === 'struct' || kind === 'enum';
export const isData = (kind: SymbolKind) => kind === 'variable' || kind === 'constant' || kind === 'field';

export const roles = ['declaration', 'import', 'call', 'write', 'read'] as const;
export type Role = (typeof roles)[number];

/** LSP's diagnostic severities, in the order of their numbers. */
export const severities = ['Error', 'Warning', 'Information', 'Hint'] as const;
export type Severity = (typeof severities)[number];

/** The kinds of neighbour that a cursor can show. */
export const edgeTypes = [
  'contains',
  'references',
  'referenced-by',
  'calls',
  'called-by',
  'inherits',
  'inherited-by',
] as const;
