import type * as lsp from 'vscode-languageserver-protocol';
import * as z from 'zod';
import { isPresent, isRecord } from '../../base/collections.js';
import { Failure } from '../../base/errors.js';
import { isPosition } from '../../protocol/frames/checked.js';
import type { Method, ResultOf } from '../../protocol/methods.js';

// Only the fields that lsap reads are checked. The others stay as they are, since items go back to their server.

type Schema<T> = z.ZodType<T>;

/** Many servers write null for a field that is absent. */
export const optional = <T>(schema: Schema<T>) =>
  schema
    .nullable()
    .transform((value) => value ?? undefined)
    .optional();

/** Null counts as an empty list, and a single item as a list of one. */
const entriesOf = (value: unknown) => (Array.isArray(value) ? (value as unknown[]) : [value]).filter(isPresent);

export const listOf = <T>(item: Schema<T>): Schema<T[]> => z.preprocess(entriesOf, z.array(item));

/** Some languages, such as PHP, write an empty object as an empty list. */
const orNull = <T>(schema: Schema<T>): Schema<T | null> =>
  z.preprocess((value) => (Array.isArray(value) && value.length === 0 ? null : value), schema.nullable());

/** Any number is accepted for an enumeration, since later versions of the protocol add values. */
const enumeration = <T extends number>() => z.custom<T>((value) => typeof value === 'number');

const isRange = (value: unknown) => isRecord(value) && isPosition(value.start) && isPosition(value.end);

// A reply can hold tens of thousands of these, so they are tested in place and not copied.
const position = z.custom<lsp.Position>(isPosition);
const range = z.custom<lsp.Range>(isRange);
const location = z.custom<lsp.Location>(
  (value) => isRecord(value) && typeof value.uri === 'string' && isRange(value.range),
);

const linkAsLocation = (entry: unknown) =>
  isRecord(entry) && 'targetUri' in entry ? { uri: entry.targetUri, range: entry.targetSelectionRange } : entry;
const locations = z.preprocess((reply) => entriesOf(reply).map(linkAsLocation), z.array(location));

const text = z.string();
const flag = optional(z.boolean());
const markup = z.looseObject({ kind: z.custom<lsp.MarkupKind>((kind) => typeof kind === 'string'), value: text });

const named = { name: text, kind: enumeration<lsp.SymbolKind>() };
const symbolInformation: Schema<lsp.SymbolInformation> = z.object({ ...named, location });
const workspaceSymbol: Schema<lsp.WorkspaceSymbol> = z.object({
  ...named,
  location: z
    .object({ uri: text, range: optional(range) })
    .transform(({ uri, range }) => ({ uri, ...(range && { range }) })),
});
const documentSymbol: Schema<lsp.DocumentSymbol> = z.object({
  ...named,
  range,
  selectionRange: range,
  children: optional(listOf(z.lazy(() => documentSymbol))),
});

const hierarchyItem: Schema<lsp.CallHierarchyItem & lsp.TypeHierarchyItem> = z.looseObject({
  ...named,
  uri: text,
  range,
  selectionRange: range,
});
const incomingCall: Schema<lsp.CallHierarchyIncomingCall> = z.object({
  from: hierarchyItem,
  fromRanges: listOf(range),
});
const outgoingCall: Schema<lsp.CallHierarchyOutgoingCall> = z.object({ to: hierarchyItem, fromRanges: listOf(range) });

const markedString = z.union([
  text,
  z.object({ language: optional(text), value: text }).transform(({ language = '', value }) => ({ language, value })),
]);
const hover: Schema<lsp.Hover> = z.object({ contents: z.union([markup, listOf(markedString)]).default([]) });

const signatureHelp: Schema<lsp.SignatureHelp> = z.object({
  signatures: listOf(z.object({ label: text })).default([]),
  activeSignature: optional(z.number()),
});

const inlayHint: Schema<lsp.InlayHint> = z.object({
  position,
  label: z.union([text, z.array(z.object({ value: text }))]),
  kind: optional(enumeration<lsp.InlayHintKind>()),
});

const textEdit = z.looseObject({ range, newText: text });

const completionItem: Schema<lsp.CompletionItem> = z.looseObject({
  label: text,
  kind: optional(enumeration<lsp.CompletionItemKind>()),
  detail: optional(text),
  documentation: optional(z.union([text, markup])),
  sortText: optional(text),
  filterText: optional(text),
  insertText: optional(text),
  textEditText: optional(text),
  insertTextFormat: optional(enumeration<lsp.InsertTextFormat>()),
  textEdit: optional(z.union([textEdit, z.looseObject({ insert: range, replace: range, newText: text })])),
});
const completionList: Schema<lsp.CompletionList> = z.preprocess(
  (reply) => (isRecord(reply) ? reply : { items: reply }),
  z.looseObject({
    isIncomplete: flag.transform(Boolean),
    itemDefaults: optional(
      z.looseObject({
        editRange: optional(z.union([range, z.object({ insert: range, replace: range })])),
        insertTextFormat: optional(enumeration<lsp.InsertTextFormat>()),
      }),
    ),
    items: z
      .unknown()
      .refine((items): boolean => items === null || Array.isArray(items))
      .pipe(listOf(completionItem)),
  }),
);

const annotated = { annotationId: optional(text) };
const annotatedEdit = z.looseObject({ range, newText: text, ...annotated });
const snippetEdit = z.looseObject({
  range,
  snippet: z.object({ kind: z.literal('snippet').default('snippet'), value: text }),
  ...annotated,
});
const overwriting = optional(z.object({ overwrite: flag, ignoreIfExists: flag }));
const deleting = optional(z.object({ recursive: flag, ignoreIfNotExists: flag }));
const documentChange = z.union([
  z.object({
    textDocument: z.object({ uri: text, version: z.number().nullable().default(null) }),
    edits: listOf(z.union([snippetEdit, annotatedEdit])),
  }),
  z.object({ kind: z.literal('create'), uri: text, options: overwriting, ...annotated }),
  z.object({ kind: z.literal('rename'), oldUri: text, newUri: text, options: overwriting, ...annotated }),
  z.object({ kind: z.literal('delete'), uri: text, options: deleting, ...annotated }),
]);
const changeAnnotation = z.object({ label: text.catch(''), needsConfirmation: flag, description: optional(text) });

export const workspaceEdit: Schema<lsp.WorkspaceEdit> = z.looseObject({
  changes: optional(orNull(z.record(text, listOf(annotatedEdit)))),
  documentChanges: optional(z.array(documentChange)),
  changeAnnotations: optional(z.record(text, changeAnnotation)),
});

const command: Schema<lsp.Command> = z.looseObject({
  title: text.catch(''),
  command: text,
  arguments: optional(z.array(z.unknown())),
});
const codeAction: Schema<lsp.CodeAction> = z.looseObject({
  title: text,
  kind: optional(text),
  disabled: optional(z.object({ reason: text.catch('') })),
  edit: optional(workspaceEdit),
  command: optional(command),
});

export const diagnostics: Schema<lsp.Diagnostic[]> = listOf(
  z.looseObject({
    range,
    message: z.union([text, markup]),
    severity: optional(enumeration<lsp.DiagnosticSeverity>()),
    code: optional(z.union([text, z.number()])),
    source: optional(text),
  }),
);
/** Null stands for a report without items, which says nothing about the file. */
const diagnosticReport = z
  .object({ items: optional(diagnostics) })
  .nullable()
  .transform((report): lsp.FullDocumentDiagnosticReport | null =>
    report?.items ? { kind: 'full', items: report.items } : null,
  );

/** Each reply comes out in one of the shapes that the protocol allows for it: a list is never null, for example. */
const schemas = {
  'textDocument/definition': locations,
  'textDocument/declaration': locations,
  'textDocument/typeDefinition': locations,
  'textDocument/implementation': locations,
  'textDocument/references': locations,
  'textDocument/documentSymbol': z.union([listOf(symbolInformation), listOf(documentSymbol)]),
  'workspace/symbol': listOf(workspaceSymbol),
  'textDocument/prepareCallHierarchy': listOf(hierarchyItem),
  'callHierarchy/incomingCalls': listOf(incomingCall),
  'callHierarchy/outgoingCalls': listOf(outgoingCall),
  'textDocument/prepareTypeHierarchy': listOf(hierarchyItem),
  'typeHierarchy/supertypes': listOf(hierarchyItem),
  'typeHierarchy/subtypes': listOf(hierarchyItem),
  'textDocument/hover': orNull(hover),
  'textDocument/signatureHelp': orNull(signatureHelp),
  'textDocument/inlayHint': listOf(inlayHint),
  'textDocument/completion': completionList,
  'completionItem/resolve': completionItem.nullable(),
  'textDocument/codeAction': listOf(z.union([command, codeAction])),
  'codeAction/resolve': codeAction.nullable(),
  'textDocument/rename': orNull(workspaceEdit),
  'textDocument/formatting': listOf(textEdit),
  'textDocument/rangeFormatting': listOf(textEdit),
  'workspace/willRenameFiles': orNull(workspaceEdit),
  'textDocument/diagnostic': diagnosticReport,
} satisfies { [M in Method]?: Schema<ResultOf<M> | null> };

/** The methods whose replies lsap reads. */
export type AskedMethod = keyof typeof schemas;

/** The reply to a server's own method or command is left to the code that knows that server. */
export type ReplyOf<M extends string> = M extends AskedMethod ? z.output<(typeof schemas)[M]> : unknown;

/** Returns what a server sent for `method` in the schema's shape, or throws a failure that says where it is malformed. */
export function checked<T>(schema: Schema<T>, sent: unknown, server: string, method: string): T {
  const outcome = schema.safeParse(sent ?? null);
  if (outcome.success) return outcome.data;
  const place = z.core.toDotPath(outcome.error.issues[0]?.path ?? []);
  throw new Failure(
    'server_failed',
    `${server} failed on ${method}: its reply is malformed${place && ` at \`${place}\``}.`,
  );
}

export function checkedReply<M extends string>(method: M, reply: unknown, server: string): ReplyOf<M> {
  const schema: Schema<unknown> = Object.hasOwn(schemas, method) ? schemas[method as AskedMethod] : z.unknown();
  return checked(schema, reply, server, method) as ReplyOf<M>;
}
