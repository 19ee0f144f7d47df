import type { Method } from './process/capabilities.js';

export interface Feature {
  method: Method;
  /** What to announce. */
  capability: unknown;
  optIn?: boolean;
}

/** The standard features that lsap can fill in, by their names for `--fill`. */
export const features = {
  'document-symbols': { method: 'textDocument/documentSymbol', capability: true },
  'workspace-symbols': { method: 'workspace/symbol', capability: true },
  definition: { method: 'textDocument/definition', capability: true },
  references: { method: 'textDocument/references', capability: true },
  implementation: { method: 'textDocument/implementation', capability: true },
  hover: { method: 'textDocument/hover', capability: true },
  'call-hierarchy': { method: 'textDocument/prepareCallHierarchy', capability: true },
  'type-hierarchy': { method: 'textDocument/prepareTypeHierarchy', capability: true },
  highlights: { method: 'textDocument/documentHighlight', capability: true },
  folding: { method: 'textDocument/foldingRange', capability: true },
  selection: { method: 'textDocument/selectionRange', capability: true },
  'code-lens': { method: 'textDocument/codeLens', capability: { resolveProvider: true }, optIn: true },
  'inlay-hints': { method: 'textDocument/inlayHint', capability: true, optIn: true },
} satisfies Record<string, Feature>;

export type FeatureName = keyof typeof features;

export interface FillOptions {
  /** False with `--no-fill`. */
  byDefault: boolean;
  /** Filled even where they would not be by default. */
  extra: readonly FeatureName[];
}
