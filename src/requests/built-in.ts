import type { Request } from './runtime/define.js';

/**
 * A request that is listed here, under its name, becomes an LSP method, a command and an MCP tool, and gets typings and a
 * reference. Each loads by itself, because building the schemas of all takes a tenth of a short command's time.
 */
export const builtIn: Readonly<Record<string, () => Promise<Request>>> = {
  batch: async () => (await import('./change/batch.js')).batch,
  changeSignature: async () => (await import('./change/change-signature.js')).changeSignature,
  codeActions: async () => (await import('./change/code-actions.js')).codeActions,
  edit: async () => (await import('./change/edit.js')).edit,
  format: async () => (await import('./change/format.js')).format,
  move: async () => (await import('./change/move.js')).move,
  rename: async () => (await import('./change/rename.js')).rename,
  renameExecute: async () => (await import('./change/rename.js')).renameExecute,
  renamePreview: async () => (await import('./change/rename.js')).renamePreview,
  undo: async () => (await import('./change/undo.js')).undo,
  cursor: async () => (await import('./graph/cursor.js')).cursor,
  explore: async () => (await import('./graph/explore.js')).explore,
  callHierarchy: async () => (await import('./graph/hierarchy.js')).callHierarchy,
  hierarchy: async () => (await import('./graph/hierarchy.js')).hierarchy,
  typeHierarchy: async () => (await import('./graph/hierarchy.js')).typeHierarchy,
  impact: async () => (await import('./graph/impact.js')).impact,
  map: async () => (await import('./graph/map.js')).map,
  relation: async () => (await import('./graph/relation.js')).relation,
  testRelation: async () => (await import('./graph/test-relation.js')).testRelation,
  unused: async () => (await import('./graph/unused.js')).unused,
  completion: async () => (await import('./read/completion.js')).completion,
  definition: async () => (await import('./read/definition.js')).definition,
  diagnostics: async () => (await import('./read/diagnostics.js')).diagnostics,
  grep: async () => (await import('./read/grep.js')).grep,
  hover: async () => (await import('./read/hover.js')).hover,
  inlayHints: async () => (await import('./read/inlay-hints.js')).inlayHints,
  inspect: async () => (await import('./read/inspect.js')).inspect,
  locateRange: async () => (await import('./read/locate-range.js')).locateRange,
  locate: async () => (await import('./read/locate.js')).locateRequest,
  outline: async () => (await import('./read/outline.js')).outline,
  references: async () => (await import('./read/references.js')).references,
  search: async () => (await import('./read/search.js')).search,
  status: async () => (await import('./read/status.js')).status,
  symbol: async () => (await import('./read/symbol.js')).symbol,
};
