import { groupBy } from '../../base/collections.js';
import { limits } from '../../base/limits.js';
import { isInParameters } from '../../syntax/facts.js';
import { isAmong } from '../../syntax/resolve/meaning.js';
import { packageThatBuilt, sourcesOfBuilt } from '../../syntax/resolve/modules/built-copies.js';
import { mayBeCopyOf } from '../../syntax/resolve/uses/doubts.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { isListed } from '../../workspace/listings.js';
import { isWithin } from '../../workspace/paths.js';
import { spanKey, textOf, type Span } from '../../workspace/text/source-file.js';
import { hasWord } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';
import { symbolKey, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { matchesConvention } from '../core/conventions.js';
import { isUnresolvedImport } from './definitions.js';
import { symbolAtLocation, symbolWrittenAt } from '../core/outline.js';
import type { ServerView } from '../core/server-view.js';

/** A place where syntax proposes a use; `certain` if scopes and imports prove it. */
export interface Candidate extends Span {
  certain: boolean;
  /** The server listed it itself. */
  reported?: boolean;
}

export type Verdict = 'yes' | 'no' | 'unknown' | 'unasked';

/** What a candidate's definition must be for it to count. */
export interface Expected {
  name: string;
  symbols: readonly CodeSymbol[];
  /** Places known to mean the symbol, such as the references that the server reported. */
  places: readonly Span[];
}

/** Whether a definition stands for members of every name, and so does not say whose member is meant. */
export const isCatchAll = (analysis: Analysis, { file, start }: Span) =>
  matchesConvention(analysis, file, 'catchAllMembers', file.text.slice(start, start + 80));

const FILES_AT_ONCE = 4;

/** Has the server decide each candidate by its definition. The work is bounded; what is left over is `unasked`. */
export async function confirm(
  analysis: Analysis,
  server: ServerView,
  expected: Expected,
  candidates: readonly Candidate[],
): Promise<Map<Candidate, Verdict>> {
  const verdicts = new Map<Candidate, Verdict>(candidates.map((candidate) => [candidate, 'unasked']));
  const likeliestFirst = candidates.toSorted((a, b) => Number(b.certain) - Number(a.certain));
  const queue = [...groupBy(likeliestFirst.slice(0, limits.confirmations), ({ file }) => file).values()];
  const judge = await judgeFor(analysis, expected);
  const isHosted = ({ file }: Span) => analysis.languages.of(file)?.host !== undefined;
  /** Only a framework's server reads its files, and so knows what they declare. It need not repeat what syntax proves. */
  const serverAt = async (candidate: Candidate) => {
    if (!isHosted(candidate) && !expected.symbols.some(isHosted)) return server;
    const own = candidate.certain ? undefined : await analysis.serverFor(candidate.file);
    return expected.symbols.some(({ file }) => own?.isBlindTo(file)) ? undefined : own;
  };
  let done = 0;
  const work = async () => {
    for (let group = queue.shift(); group; group = queue.shift()) {
      for (const candidate of group) {
        if (analysis.deadline.waiting.aborted) return;
        const asked = await serverAt(candidate);
        const definitions = await asked?.locations('textDocument/definition', candidate, {}, true);
        verdicts.set(candidate, await judge(candidate, definitions ?? []));
      }
      analysis.caller.progress(
        `Confirming uses of ${expected.name}: ${(done += group.length)} of ${candidates.length}`,
      );
    }
  };
  await Promise.all(Array.from({ length: FILES_AT_ONCE }, work));
  return verdicts;
}

async function judgeFor(analysis: Analysis, { name, symbols, places }: Expected) {
  const keys = new Set([...symbols.map(({ nameSpan }) => nameSpan), ...places].map(spanKey));
  const symbolKeys = new Set(symbols.map(symbolKey));
  const declaringFiles = new Set(symbols.map(({ file }) => file));
  const listed = await analysis.snapshot.paths();

  // pylsp takes `self.size = 1` for a definition, though it only sets the property `size`.
  const isAssignedAt = async (file: ParsedFile, { start }: Span) => {
    const written = file.nameAt(start);
    if (written?.role !== 'write' || !written.receiver) return false;
    const meaning = await analysis.resolver.meaningOf(file, written);
    return symbols.some(({ declared }) => declared && isAmong(declared, meaning));
  };

  const isCopy = ({ file }: Span) =>
    symbols.some(({ declared }) => declared && mayBeCopyOf(analysis.resolver, declared.file, file.path));

  /** A definition in a package's built copy counts as the source that it was made from. */
  const judgeBuilt = async (candidate: Candidate, definition: Span, folder: string): Promise<Verdict> => {
    const { declared } = await symbolWrittenAt(analysis, definition);
    const sources = (declared && (await sourcesOfBuilt(analysis.project, declared))) ?? [];
    const mayBeOurs = candidate.certain || symbols.some(({ file }) => isWithin(folder, file.path));
    if (sources.length === 0) return mayBeOurs ? 'unknown' : 'no';
    const [first, ...others] = await Promise.all(sources.map((one) => judgeOne(candidate, symbolOf(one).nameSpan)));
    return first && others.every((verdict) => verdict === first) ? first : 'unknown';
  };

  const judgeOne = async (candidate: Candidate, definition: Span): Promise<Verdict> => {
    // A server may point at the start of a qualified name, as old gopls does at the embedded field `*shop.Cart`.
    const qualifierLength =
      /^\*?(\w+\.)?/.exec(definition.file.text.slice(definition.start, definition.start + 100))?.[0].length ?? 0;
    if ([0, qualifierLength].some((skip) => keys.has(spanKey({ ...definition, start: definition.start + skip }))))
      return 'yes';
    if (isCatchAll(analysis, definition) && textOf(definition) !== name) return 'unknown';
    const isOwn = declaringFiles.has(definition.file);
    if (!isOwn && isCopy(definition)) return 'unknown';
    const isLibrary = analysis.snapshot.isExternal(definition.file.path);
    const parsed = isLibrary && !isOwn ? undefined : await analysis.project.parse(definition.file);
    const builtBy = parsed && !isOwn ? await packageThatBuilt(analysis.project, parsed) : undefined;
    if (builtBy !== undefined) return judgeBuilt(candidate, definition, builtBy);
    // What is not part of the project may still stand for the very symbol that syntax traced.
    if (!isOwn && !isListed(listed, definition.file.path)) return candidate.certain ? 'unknown' : 'no';
    if (isUnresolvedImport(parsed, definition)) return 'unknown';
    if (parsed && (await isAssignedAt(parsed, definition))) return 'yes';
    // A server may stop at a statement that only passes the symbol on, such as `module.exports = require('./tax')`.
    if (!isOwn) return candidate.certain && parsed && !parsed.nameAt(definition.start)?.binds ? 'unknown' : 'no';
    const symbol = await symbolAtLocation(analysis, definition);
    const constructed = symbol.kind === 'constructor' ? symbol.parent : undefined;
    if (symbolKeys.has(symbolKey(symbol)) || (constructed && symbolKeys.has(symbolKey(constructed)))) return 'yes';
    // In `exports.rate = function rate() {}`, a server may point at the name of the value.
    const isValueOf = ({ file, nameSpan, declared }: CodeSymbol) =>
      file === definition.file &&
      nameSpan.end <= definition.start &&
      definition.start < (declared?.declaration.bodyStart ?? 0);
    const isParameter = symbol.declared !== undefined && isInParameters(symbol.declared.declaration);
    if (!isParameter && symbols.some(isValueOf)) return candidate.certain ? 'yes' : 'unknown';
    // A server that ignores unsaved text points to where the symbol used to be.
    return symbol.name === name || hasWord(textOf(definition), name) ? 'no' : 'unknown';
  };

  return async (candidate: Candidate, definitions: readonly Span[]): Promise<Verdict> => {
    const verdicts = await Promise.all(definitions.map((definition) => judgeOne(candidate, definition)));
    return (['yes', 'unknown', 'no'] as const).find((verdict) => verdicts.includes(verdict)) ?? 'unknown';
  };
}
