import type { Analysis } from '../../analysis/core/analysis.js';
import { docOf } from '../../analysis/core/code-symbol.js';
import type { Neighbours } from '../../analysis/graph/edge.js';
import { reportUncertainty } from '../../analysis/graph/walk.js';
import { SymbolInfo } from '../../protocol/shapes.js';
import { linkFields, linkOf, titleOf } from './graph.js';
import { shownLineOf, symbolInfo } from './present.js';

export const Neighbour = SymbolInfo.extend(linkFields);

/** The first few of one kind of neighbour, for the result and for the template. */
export function groupOf(
  analysis: Analysis,
  heading: string,
  { edges, undecided, lost = [] }: Neighbours,
  most: number,
) {
  const shown = edges.slice(0, most);
  if (edges.length > most) analysis.report.gap('Some lists are cut at max_items.');
  const entries = shown.map((edge) => ({
    ...symbolInfo(analysis, edge.symbol),
    ...linkOf(analysis, edge),
    title: /^(members|siblings|contains)$/i.test(heading) ? edge.symbol.name : titleOf(edge.symbol),
    line: shownLineOf((edge.symbol.kind === 'file' ? edge.sites[0] : undefined) ?? edge.symbol.nameSpan),
    gist: docOf(edge.symbol)?.split(/\n\s*\n/, 1)[0],
  }));
  return { heading, total: edges.length, entries, shown, undecided, lost };
}

/** Adds one note about the unsure edges and unresolved names of all the groups. */
export function reportGroups(
  analysis: Analysis,
  groups: readonly Pick<ReturnType<typeof groupOf>, 'shown' | 'undecided' | 'lost'>[],
): void {
  const unsure = groups.flatMap(({ shown }) => shown.filter(({ certain }) => !certain));
  reportUncertainty(analysis, {
    unsure,
    undecided: groups.flatMap(({ undecided }) => undecided),
    lost: groups.flatMap(({ lost }) => lost),
  });
}
