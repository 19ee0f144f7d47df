import type { Name } from '../../syntax/facts.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { contains, type Span } from '../../workspace/text/source-file.js';
import { hasWord } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';
import { enclosing, inPathOrder, symbolKey, type CodeSymbol } from '../core/code-symbol.js';
import { namesakesIn } from '../navigate/definitions.js';
import { syntaxOutline } from '../core/outline.js';
import { overridersOf } from '../navigate/overrides.js';
import { isGuessed } from '../navigate/untyped-server.js';
import { merged, type Edge, type Neighbours } from './edge.js';
import { isCall } from './incoming.js';
import { calledAs, mayDispatch, type TargetResolver } from './targets.js';

export interface OutgoingOptions {
  only: 'calls' | 'any use';
  external: boolean;
  /** Also go from a call on a base's member to each override that it can land in. */
  dispatch?: boolean;
}

/** A function's inner functions are nodes of their own; a type's members use things on its behalf. */
function namesWrittenIn(file: ParsedFile, symbol: CodeSymbol, only: OutgoingOptions['only']): Name[] {
  const outline = syntaxOutline(file);
  const isOwn = ({ start }: Name) => {
    const around = enclosing(outline, start);
    return (
      (only === 'any use' && symbol.kind !== 'file') ||
      (around ? symbolKey(around) === symbolKey(symbol) : symbol.kind === 'file')
    );
  };
  return file.namesIn(symbol).filter((name) => {
    if (name.role === 'declaration' || name.role === 'import') return false;
    // `super().save()` calls `save`; only `super(…)` alone calls the base.
    const isBareCall = name.call !== undefined && file.source.text[name.call.end] !== '.';
    return (!name.keyword || isBareCall) && isOwn(name);
  });
}

/** What the symbol's code names, in the order of the text. */
export async function outgoingEdges(
  analysis: Analysis,
  targets: TargetResolver,
  symbol: CodeSymbol,
  { only, external, dispatch }: OutgoingOptions,
): Promise<Neighbours> {
  const file = await analysis.project.parse(symbol.file);
  const undecided: Span[] = [];
  if (!file) return { edges: [], undecided };
  const isNode = (target: CodeSymbol) =>
    target.declared?.declaration.local !== true && (external || !analysis.snapshot.isExternal(target.file.path));
  const follow = async (name: Name): Promise<Edge[]> => {
    const site = { file: file.source, start: name.start, end: name.end };
    let meant = await targets.of(file, name, 'nothing');
    const matters = only === 'any use' || name.role === 'call';
    // If nothing in the project has this name, it is a library's whatever the type is.
    const isOpen = matters && !meant && (await isDeclaredSomewhere(analysis, file, name));
    if (matters && (external || isOpen || (meant?.length ?? 0) > 1))
      meant = await targets.of(file, name, external ? 'everything' : 'doubts');
    if (!meant && isOpen) undecided.push(site);
    const nodes = (meant ?? []).filter((target) => isNode(target) && (matters || isCall(name, target)));
    const isOverloaded = nodes.length > 1 && file.language.resolution.overloading;
    const certain = nodes.length > 0 && !isOverloaded && !(await isGuessed(analysis, file, name));
    const edges = nodes.map(async (target): Promise<Edge[]> => {
      const direct = { symbol: only === 'calls' ? calledAs(target) : target, sites: [site], certain };
      const overrides = dispatch ? await overridersOf(analysis, target, 'traced') : [];
      const lands = await Promise.all(overrides.map((one) => mayDispatch(analysis, file, name, one.symbol)));
      return [
        direct,
        ...overrides.filter((_, index) => lands[index]).map((one) => ({ ...one, sites: [site], via: target })),
      ];
    });
    return (await Promise.all(edges)).flat();
  };
  const edges = merged((await Promise.all(namesWrittenIn(file, symbol, only).map(follow))).flat());
  const isInside = (inner: CodeSymbol) =>
    inner.file === symbol.file && symbol.kind !== 'file' && contains(symbol, inner.start);
  return {
    edges: only === 'calls' ? edges : edges.filter((edge) => !isInside(edge.symbol)),
    undecided: undecided.sort(inPathOrder),
  };
}

function isDeclaredSomewhere(analysis: Analysis, file: ParsedFile, { text, receiver }: Name): Promise<boolean> {
  const hasReceiver = receiver !== undefined;
  return analysis.once('declared somewhere', `${file.language.family} ${hasReceiver} ${text}`, async () => {
    for (const source of await analysis.project.sources(file.language.family)) {
      const other = hasWord(source.text, text) ? await analysis.project.parse(source) : undefined;
      if (other && namesakesIn(other, text, hasReceiver).length > 0) return true;
    }
    return false;
  });
}
