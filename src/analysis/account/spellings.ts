// A language may take another spelling for the same name, which a search for the word does not find.
import { isData, isType } from '../../protocol/kinds.js';
import type { Span } from '../../workspace/text/source-file.js';
import { wholeWordOffsets } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';
import { headOf, type CodeSymbol } from '../core/code-symbol.js';
import { conventionsOf, matchesConvention } from '../core/conventions.js';

export const BEYOND_ASCII = /[^\p{ASCII}]/u;

/** The names that are the symbol's once Unicode's normalization is applied, as `μ` is `µ` in Python. */
export async function unnormalizedNames(analysis: Analysis, { declared, file, name }: CodeSymbol): Promise<Span[]> {
  const { normalization: form } = conventionsOf(analysis, file);
  if (!declared || form === undefined) return [];
  const { project } = analysis;
  const normal = name.normalize(form);
  const { local, scope } = declared.declaration;
  const isLocal = local && scope.kind !== 'file';
  const sources = isLocal ? [file] : await project.matching(declared.file.language.family, BEYOND_ASCII);
  const holders = sources.filter(({ text }) => {
    const normalized = text.normalize(form);
    return (normalized !== text || name !== normal) && normalized.includes(normal);
  });
  return (await project.parseAll(holders)).flatMap((holder) =>
    (isLocal ? holder.namesIn(scope) : holder.facts.names)
      .filter(({ text }) => text !== name && text.normalize(form) === normal)
      .map(({ start, end }) => ({ file: holder.source, start, end })),
  );
}

/** The names by which outside code reaches a member that is private to its class, as `_Cart__total` is in Python. */
export async function mangledNames(analysis: Analysis, symbol: CodeSymbol): Promise<Span[]> {
  const { declared, file, name, kind, parent } = symbol;
  const { mangledName, classPrivateNames } = conventionsOf(analysis, file);
  if (!declared || mangledName === undefined) return [];
  const members = isType(kind) ? Array.from(declared.declaration.body?.bindings ?? [], ([text]) => text) : [name];
  const type = (isType(kind) ? name : (parent?.name ?? '')).replace(/^_+/, '');
  const found: Span[] = [];
  // Without such names, it is a decorator that gives a field a second one, as a property wrapper does in Swift.
  const isMangled = (member: string) =>
    classPrivateNames === undefined
      ? isData(kind) && matchesConvention(analysis, file, 'decorators', headOf(symbol))
      : matchesConvention(analysis, file, 'classPrivateNames', member);
  for (const member of members.filter(isMangled)) {
    const word = mangledName.replace(/TYPE|MEMBER/g, (part) => (part === 'TYPE' ? type : member));
    for (const { source } of await analysis.project.containing(declared.file.language.family, word))
      for (const start of wholeWordOffsets(source.text, word))
        found.push({ file: source, start, end: start + word.length });
  }
  return found;
}
