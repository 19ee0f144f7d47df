import * as lsp from 'vscode-languageserver-protocol';
import type * as z from 'zod';
import { codeLenses, inlayHints, resolveCodeLens } from './annotations.js';
import type { Exchange, Handler } from './exchange.js';
import { willRenameFiles } from './file-renames.js';
import { incomingCalls, outgoingCalls, prepareCalls, prepareTypes, subtypes, supertypes } from './hierarchies.js';
import { definition, highlights, hover, implementation, references } from './navigation.js';
import * as params from './params.js';
import { folding, selection } from './ranges.js';
import { rename } from './rename.js';
import { documentSymbols, workspaceSymbols } from './symbols.js';

export interface StandardHandler {
  type: lsp.MessageSignature;
  /** Checks the params, and returns the work that answers them. */
  prepare(given: unknown): (exchange: Exchange) => Promise<unknown>;
}

/** The request's type makes the compiler hold the params and the result to the protocol. */
function handle<Params, Result, Checked extends Params>(
  type: lsp.RequestType<Params, Result, void>,
  schema: z.ZodType<Checked>,
  handler: NoInfer<Handler<Checked, Result>>,
): StandardHandler {
  return {
    type,
    prepare(given) {
      const checked = params.checkedParams(schema, given);
      return (exchange) => handler(exchange, checked);
    },
  };
}

/** The standard requests that lsap can answer in a server's place. */
export const handlers: readonly StandardHandler[] = [
  handle(lsp.DefinitionRequest.type, params.atPosition, definition),
  handle(lsp.ImplementationRequest.type, params.atPosition, implementation),
  handle(lsp.ReferencesRequest.type, params.references, references),
  handle(lsp.HoverRequest.type, params.atPosition, hover),
  handle(lsp.DocumentHighlightRequest.type, params.atPosition, highlights),
  handle(lsp.DocumentSymbolRequest.type, params.inDocument, documentSymbols),
  handle(lsp.WorkspaceSymbolRequest.type, params.query, workspaceSymbols),
  handle(lsp.CallHierarchyPrepareRequest.type, params.atPosition, prepareCalls),
  handle(lsp.CallHierarchyIncomingCallsRequest.type, params.hierarchyItem, incomingCalls),
  handle(lsp.CallHierarchyOutgoingCallsRequest.type, params.hierarchyItem, outgoingCalls),
  handle(lsp.TypeHierarchyPrepareRequest.type, params.atPosition, prepareTypes),
  handle(lsp.TypeHierarchySupertypesRequest.type, params.hierarchyItem, supertypes),
  handle(lsp.TypeHierarchySubtypesRequest.type, params.hierarchyItem, subtypes),
  handle(lsp.FoldingRangeRequest.type, params.inDocument, folding),
  handle(lsp.SelectionRangeRequest.type, params.atPositions, selection),
  handle(lsp.CodeLensRequest.type, params.inDocument, codeLenses),
  handle(lsp.CodeLensResolveRequest.type, params.codeLens, resolveCodeLens),
  handle(lsp.InlayHintRequest.type, params.inRange, inlayHints),
  handle(lsp.RenameRequest.type, params.rename, rename),
  handle(lsp.WillRenameFilesRequest.type, params.fileRenames, willRenameFiles),
];
