import { requestNames, type RequestName } from '../base/product.js';
import { codeActions } from './change/code-actions.js';
import { completion } from './read/completion.js';
import { cursor } from './graph/cursor.js';
import type { Request } from './runtime/define.js';
import { definition } from './read/definition.js';
import { diagnostics } from './read/diagnostics.js';
import { edit } from './change/edit.js';
import { explore } from './graph/explore.js';
import { grep } from './read/grep.js';
import { callHierarchy, hierarchy, typeHierarchy } from './graph/hierarchy.js';
import { hover } from './read/hover.js';
import { impact } from './graph/impact.js';
import { inlayHints } from './read/inlay-hints.js';
import { inspect } from './read/inspect.js';
import { locateRange } from './read/locate-range.js';
import { locateRequest } from './read/locate.js';
import { map } from './graph/map.js';
import { outline } from './read/outline.js';
import { references } from './read/references.js';
import { relation } from './graph/relation.js';
import { rename, renameExecute, renamePreview } from './change/rename.js';
import { search } from './read/search.js';
import { status } from './read/status.js';
import { symbol } from './read/symbol.js';
import { testRelation } from './graph/test-relation.js';
import { undo } from './change/undo.js';
import { unused } from './graph/unused.js';

const byName: { [Name in RequestName]: Request<Name> } = {
  callHierarchy,
  cursor,
  explore,
  grep,
  hierarchy,
  impact,
  map,
  relation,
  testRelation,
  typeHierarchy,
  unused,
  codeActions,
  completion,
  definition,
  diagnostics,
  edit,
  inlayHints,
  rename,
  renameExecute,
  renamePreview,
  undo,
  hover,
  inspect,
  locate: locateRequest,
  locateRange,
  outline,
  references,
  search,
  status,
  symbol,
};

export const requests: readonly Request[] = requestNames.map((name) => byName[name]);
