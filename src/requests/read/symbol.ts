import { requireSymbol } from '../../analysis/navigate/definitions.js';
import { describe } from '../../analysis/describe/hover.js';
import { locateName } from '../../analysis/locate/identifier.js';
import { Locate } from '../../protocol/locate.js';
import { CallHierarchy, SymbolInfo } from '../../protocol/shapes.js';
import { callSummary } from '../present/call-summary.js';
import calls from '../present/call-summary.liquid';
import { defineRequest } from '../runtime/define.js';
import { symbolWithCode } from '../present/present.js';
import template from './symbol.liquid';

export const symbol = defineRequest({
  name: 'symbol',
  order: 40,
  defaultTool: true,
  summary: "Show a symbol's whole source code, with its callers and callees.",
  example: 'cart.py:Cart.total',
  params: { locate: Locate },
  positional: ['locate'],
  result: { info: SymbolInfo, call_hierarchy: CallHierarchy },
  remembered: true,
  template: template + calls,
  async run(analysis, params) {
    const found = await requireSymbol(analysis, await locateName(analysis, params.locate));
    const [{ content, doc }, call_hierarchy] = await Promise.all([
      describe(analysis, found),
      callSummary(analysis, found, false),
    ]);
    const info = { ...symbolWithCode(analysis, found), hover: content };
    const isInCode = doc !== undefined && info.code?.includes(doc.split('\n', 1)[0] ?? '') === true;
    return { info, call_hierarchy, doc: isInCode ? undefined : doc };
  },
});
