import type { SemanticTokens, SemanticTokensLegend } from 'vscode-languageserver-protocol';
import { listed } from '../../protocol/frames/checked.js';

/** LSP's standard legend. Each server has its own, and the editor can be told only one. */
export const LEGEND = {
  tokenTypes: `namespace type class enum interface struct typeParameter parameter variable property enumMember event
    function method macro keyword modifier comment string number regexp operator decorator`.split(/\s+/),
  tokenModifiers:
    'declaration definition readonly static deprecated abstract async modification documentation defaultLibrary'.split(
      ' ',
    ),
};

const FIELDS = 5;

/** A server's tokens in the standard legend. Those of a type that it lacks are dropped. */
export function inStandardLegend(result: unknown, legend: SemanticTokensLegend | undefined): SemanticTokens {
  const indexes = (key: keyof typeof LEGEND) => listed(legend?.[key]).map((name) => LEGEND[key].indexOf(name));
  const [types, modifiers] = [indexes('tokenTypes'), indexes('tokenModifiers')];
  const given = listed((result as SemanticTokens | null)?.data);
  const data: number[] = [];
  // Each token is placed relative to the one before, so a dropped one's step is carried over.
  let [lines, columns] = [0, 0];
  for (let at = 0; at + FIELDS <= given.length; at += FIELDS) {
    const [down = 0, right = 0, length = 0, type = 0, bits = 0] = given.slice(at, at + FIELDS);
    [lines, columns] = [lines + down, down > 0 ? right : columns + right];
    const standard = types[type] ?? -1;
    if (standard < 0) continue;
    data.push(
      lines,
      columns,
      length,
      standard,
      modifiers.reduce((all, bit, index) => (bit >= 0 && bits & (1 << index) ? all | (1 << bit) : all), 0),
    );
    [lines, columns] = [0, 0];
  }
  return { data };
}
