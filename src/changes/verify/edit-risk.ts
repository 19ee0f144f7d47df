import type { Analysis } from '../../analysis/core/analysis.js';
import type { CodeSymbol } from '../../analysis/core/code-symbol.js';
import { parseEdited } from '../../analysis/core/outline.js';
import { referencesTo } from '../../analysis/navigate/references.js';
import { someOf } from '../../base/markdown.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { FileChange } from '../../workspace/state/journal.js';
import { contains } from '../../workspace/text/source-file.js';
import type { Operation } from '../plan/edit.js';
import { brokenLine } from './edited-syntax.js';

/** The other names that the symbol's statement declares, as in `low, high = 1, 9`, and that the new text does not. */
async function companionsLost(analysis: Analysis, symbol: CodeSymbol, after: string): Promise<string[]> {
  const { file, declared } = symbol;
  const companions = (declared?.file.facts.declarations ?? []).filter(
    (other) =>
      other.name.text !== symbol.name &&
      other.scope === declared?.declaration.scope &&
      contains(symbol, other.name.start) &&
      !other.traits.some((trait) => trait === 'member' || trait === 'parameter'),
  );
  const edited = companions.length > 0 ? await parseEdited(analysis, file, after) : undefined;
  const count = (parsed: ParsedFile | undefined, name: string) => parsed?.declared(name).length ?? 0;
  return companions.map(({ name }) => name.text).filter((name) => count(edited, name) < count(declared?.file, name));
}

/** Why the edit needs `force`; undefined if it does not. */
export async function riskOf(analysis: Analysis, symbol: CodeSymbol, operation: Operation, { after }: FileChange) {
  const line = await brokenLine(analysis, symbol.file, after);
  if (line !== undefined) return `The edit leaves a syntax error at ${analysis.display(symbol.file)}:${line}.`;
  const lost = await companionsLost(analysis, symbol, after);
  if (lost.length > 0)
    return `${symbol.name} shares its declaration with ${someOf(lost, 5)}, which would go too. Replace it with one that keeps them.`;
  if (operation !== 'delete' || (symbol.isTest && !symbol.declared)) return undefined;
  const uses = (await referencesTo(analysis, symbol.nameSpan)).filter(
    ({ file, start, role }) => role !== 'declaration' && !(file === symbol.file && contains(symbol, start)),
  );
  const state = uses.some(({ certain }) => certain) ? 'is' : 'may be';
  if (uses.length > 0)
    return `${symbol.name} ${state} used at ${someOf(
      uses.map((use) => analysis.place(use)),
      5,
    )}.`;
  const { complete, notes } = analysis.meta();
  return complete ? undefined : `It is not certain that ${symbol.name} is unused. ${notes.join(' ')}`;
}
