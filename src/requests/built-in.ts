// A request that is exported here becomes an LSP method, a command and an MCP tool, and gets typings and a reference.

export { codeActions } from './change/code-actions.js';
export { edit } from './change/edit.js';
export { rename, renameExecute, renamePreview } from './change/rename.js';
export { undo } from './change/undo.js';
export { cursor } from './graph/cursor.js';
export { explore } from './graph/explore.js';
export { callHierarchy, hierarchy, typeHierarchy } from './graph/hierarchy.js';
export { impact } from './graph/impact.js';
export { map } from './graph/map.js';
export { relation } from './graph/relation.js';
export { testRelation } from './graph/test-relation.js';
export { unused } from './graph/unused.js';
export { completion } from './read/completion.js';
export { definition } from './read/definition.js';
export { diagnostics } from './read/diagnostics.js';
export { grep } from './read/grep.js';
export { hover } from './read/hover.js';
export { inlayHints } from './read/inlay-hints.js';
export { inspect } from './read/inspect.js';
export { locateRange } from './read/locate-range.js';
export { locateRequest } from './read/locate.js';
export { outline } from './read/outline.js';
export { references } from './read/references.js';
export { search } from './read/search.js';
export { status } from './read/status.js';
export { symbol } from './read/symbol.js';
