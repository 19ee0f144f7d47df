import { getOrCreate, uniqueBy } from '../../base/collections.js';
import { isType } from '../../protocol/kinds.js';
import { limits } from '../../base/limits.js';
import type { Expression, Name } from '../../syntax/facts.js';
import { ownerOf } from '../../syntax/resolve/types/inheritance.js';
import { declarationsOf, LookupPath } from '../../syntax/resolve/meaning.js';
import { isAnnouncement } from '../../syntax/resolve/twins.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { contains, type Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { symbolKey, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { takesFieldsInHead } from '../flow/members.js';
import { isUnresolvedImport } from '../navigate/definitions.js';
import { symbolAtLocation, syntaxOutline } from '../core/outline.js';
import { supertypesOf } from '../navigate/types.js';
import { lacksTypes } from './untyped-server.js';

/** Says which symbols a name in code means. Edges in both directions come from here, so that they agree. */
export class TargetResolver {
  /** Set when a question went unasked because the budget or the time had run out. */
  isExhausted = false;

  /** `budget` is the number of definitions that may be asked of a server. */
  constructor(
    private readonly analysis: Analysis,
    private budget: number = limits.confirmations,
  ) {}

  /** What scopes, imports and written types prove. Empty for a library's name, and undefined if they prove nothing. */
  async bySyntax(file: ParsedFile, name: Name): Promise<CodeSymbol[] | undefined> {
    const meaning = await this.analysis.resolver.meaningOf(file, name);
    return meaning.is === 'unknown' ? undefined : definedAmong(declarationsOf(meaning).map(symbolOf));
  }

  /** What the server says. Undefined if it has no useful answer. A library's symbols are left out unless `external`. */
  async byServer(file: ParsedFile, name: Name, external: boolean): Promise<CodeSymbol[] | undefined> {
    const { analysis } = this;
    const places = await analysis.once('targets', name, () => this.definitions(file, name));
    if (places.length === 0) return undefined;
    const symbols = await Promise.all(
      places
        .filter((span) => external || !analysis.snapshot.isExternal(span.file.path))
        .map(async (span) => definitionOf(analysis, await symbolAtLocation(analysis, span))),
    );
    const named = symbols.filter((symbol) => symbol.name === name.text);
    return uniqueBy(named.length > 0 ? named : symbols, symbolKey);
  }

  private async definitions(file: ParsedFile, name: Name): Promise<Span[]> {
    const { analysis } = this;
    const server = await analysis.serverFor(file.source);
    if (!server) return [];
    if (--this.budget < 0 || analysis.deadline.waiting.aborted) {
      this.isExhausted = true;
      return [];
    }
    const at = { file: file.source, start: name.start, end: name.end };
    const spans = (await server.locations('textDocument/definition', at, {}, true)) ?? [];
    const traced = await this.bySyntax(file, name);
    // A server may lead to a stub or an installed copy of the code that syntax found in the workspace.
    const isCopy = (span: Span) => traced?.length === 1 && analysis.snapshot.isExternal(span.file.path);
    // One without types may also take `import html` in a file named html.py for that file.
    const isOwnFile = (span: Span) => traced?.length === 0 && span.file === file.source && lacksTypes(server);
    return spans.filter((span) => !isUnresolvedImport(file, span) && !isCopy(span) && !isOwnFile(span));
  }
}

/** Whether syntax has left a choice between overloads. */
export const areOverloads = (file: ParsedFile, targets: readonly CodeSymbol[]) =>
  targets.length > 1 && file.language.resolution.overloading === true;

function definedAmong(symbols: CodeSymbol[]): CodeSymbol[] {
  const bodies = symbols.filter(({ declared }) => !declared || !isAnnouncement(declared));
  return bodies.length > 0 ? bodies : symbols.slice(0, 1);
}

/** The graph's one node for a symbol that has a prototype or a stub in one place and is defined in another. */
export async function definitionOf(analysis: Analysis, symbol: CodeSymbol): Promise<CodeSymbol> {
  const { declared } = symbol;
  if (!declared || !isAnnouncement(declared)) return symbol;
  const meaning = await analysis.resolver.meaningOf(declared.file, declared.declaration.name);
  return definedAmong(declarationsOf(meaning).map(symbolOf))[0] ?? symbol;
}

/** Calling a type runs its own constructor, if it has just one. */
export function calledAs(symbol: CodeSymbol): CodeSymbol {
  if (!isType(symbol.kind) || !symbol.declared || takesFieldsInHead(symbol.declared)) return symbol;
  const own = syntaxOutline(symbol.declared.file).filter(
    ({ parent, kind }) => parent === symbol && kind === 'constructor',
  );
  return own.length === 1 && own[0] ? own[0] : symbol;
}

function ancestorsOf(analysis: Analysis, type: CodeSymbol): Promise<Set<string>> {
  return analysis.once('ancestors', symbolKey(type), async () => {
    const found = new Map([[symbolKey(type), type]]);
    for (const one of found.values())
      for (const { symbol } of one.declared ? await supertypesOf(analysis, one, 'readable only') : [])
        getOrCreate(found, symbolKey(symbol), () => symbol);
    return new Set(found.keys());
  });
}

/** Whether the call names the class whose member it runs, as `Base::total()` does. An interface's name still dispatches. */
async function namesItsClass({ resolver }: Analysis, file: ParsedFile, { receiver, start }: Name): Promise<boolean> {
  if (!receiver || receiver.name.keyword || !/^(\.|::)$/.test(file.source.text.slice(receiver.name.end, start)))
    return false;
  const meant = declarationsOf(await resolver.meaningOf(file, receiver.name));
  return meant.length > 0 && meant.every(({ declaration: { kind } }) => kind === 'class' || kind === 'struct');
}

/** Whether the value is made by calling a class, or is a variable that never holds anything else. */
async function isOfExactClass(
  analysis: Analysis,
  file: ParsedFile,
  value: Expression | null | undefined,
  depth = 0,
): Promise<boolean> {
  const [only, other] =
    value && !value.steps && !value.name.keyword
      ? declarationsOf(await analysis.resolver.meaningOf(file, value.name))
      : [];
  if (!value || !only || other || depth > 1) return false;
  const { kind, type, local, name, scope, position, bodyStart } = only.declaration;
  if (value.calls > 0) return value.calls === 1 && kind === 'class' && bodyStart !== undefined;
  const isFixed =
    kind === 'constant' ||
    (local && !only.file.named(name.text).some((one) => one.role === 'write' && contains(scope, one.start)));
  return (
    isFixed && !type && position === undefined && isOfExactClass(analysis, only.file, only.declaration.value, depth + 1)
  );
}

/** Whether a call on a base's member can land in this override: not through `super`, a class or a new instance of one, nor on an unrelated type. */
export async function mayDispatch(
  analysis: Analysis,
  file: ParsedFile,
  name: Name,
  override: CodeSymbol,
): Promise<boolean> {
  const { receiver } = name;
  if (receiver?.name.keyword === 'super' || (await namesItsClass(analysis, file, name))) return false;
  const { resolver } = analysis;
  if (await isOfExactClass(analysis, file, receiver)) return false;
  const owner = override.declared && (await ownerOf(resolver, override.declared));
  const types = declarationsOf(await resolver.valueOf(file, receiver, new LookupPath())).filter(({ declaration }) =>
    isType(declaration.kind),
  );
  if (!owner || types.length === 0) return true;
  const ancestors = await ancestorsOf(analysis, symbolOf(owner));
  return types.some((type) => ancestors.has(symbolKey(symbolOf(type))));
}
