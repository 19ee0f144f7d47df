// Names whose grammar does not tell what they are: a key that may be a field or a value, the start of a
// module's name, and the words given to a macro.
import { oncePer } from '../../../base/collections.js';
import { contains } from '../../../workspace/text/source-file.js';
import { inOneSpace, isMember, outward, type Name } from '../../facts.js';
import type { Declared, ParsedFile } from '../../parse/parsed-file.js';
import { declarationsOf, isAmong } from '../meaning.js';
import type { Resolver } from '../resolver.js';
import type { Verdict } from '../types/method-sets.js';

/** The arguments of each macro, and the body of each macro's definition. */
const macrosIn = oncePer((file: ParsedFile) => {
  const plain = new RegExp(file.language.resolution.plainMacros ?? '');
  const { text } = file.source;
  // Inside another macro, only the brackets show where a macro's arguments end.
  const closing = (start: number) => {
    let depth = 0;
    for (const { 0: mark, index } of text.slice(start).matchAll(/"(?:\\[^]|[^"\\])*"|'[^]'|[[({})\]]/g)) {
      if (mark.length === 1) depth += '([{'.includes(mark) ? 1 : -1;
      if (depth === 0) return start + index;
    }
    return text.length;
  };
  return file.facts.names.flatMap(({ space, text: name, end: start, call, binds }) => {
    if (space !== 'macro' || !(call ?? binds?.is === 'declaration')) return [];
    const end = binds?.is === 'declaration' ? binds.end : call && call.end > start ? call.end : closing(start);
    return [{ start, end, isPlain: !binds && plain.test(name), isDefinition: binds !== undefined }];
  });
});

export const isInMacroDefinition = (file: ParsedFile, { start }: Name) =>
  file.language.resolution.plainMacros !== undefined &&
  macrosIn(file).some((macro) => macro.isDefinition && contains(macro, start));

/** As the `total` in `Cart { total, .. }`. */
function isShorthand({ source: { text } }: ParsedFile, { start, end }: Name): boolean {
  const isInBraces = /\b[A-Z]\w*\s*\{(([^{}]|\{[^{}]*\})*,)?\s*((ref|mut)\s+)*$/;
  return (
    /^\s*[,}]/.test(text.slice(end, end + 80)) &&
    isInBraces.test(withoutCalls(text.slice(Math.max(0, start - 400), start)))
  );
}

/** Drops whole lists in round or square brackets, and ends the text at one that is still open. */
function withoutCalls(text: string): string {
  const shorter = text.replace(/\([^()]*\)|\[[^[\]]*\]/g, '');
  return shorter === text ? text.replace(/^[^]*[([]/, '') : withoutCalls(shorter);
}

/** Where a module's name is a whole dotted path, `Shop` in `Shop.Cart` need not have anything to do with the module `Shop`. */
const isPrefix = ({ language, source }: ParsedFile, { end }: Name) =>
  language.resolution.namespaces === 'lexical' && /^\.[\p{Lu}{]/u.test(source.text.slice(end, end + 2));

/** The longer name depends on the module if it starts with an alias for it, or is declared inside it. */
function verdictOnPrefix({ receiver, scope, text }: Name, targets: readonly Declared[]): Verdict {
  const isBound = receiver === undefined && [...outward(scope)].some(({ bindings }) => bindings?.has(text));
  const hasInner = ({ file, declaration }: Declared) =>
    file.declaredIn(declaration).some(({ kind, parent }) => kind === 'namespace' && parent === declaration);
  return isBound || targets.some(hasInner) ? 'maybe' : 'no';
}

/** The verdict on a name, once its other readings are allowed for. */
export async function withOtherReadings(
  resolver: Resolver,
  file: ParsedFile,
  name: Name,
  targets: readonly Declared[],
  verdict: Verdict,
): Promise<Verdict> {
  if (verdict !== 'no' && isPrefix(file, name)) return verdictOnPrefix(name, targets);
  const hasMacros = file.language.resolution.plainMacros !== undefined;
  if (name.binds || verdict === 'maybe' || (name.space !== 'key' && !hasMacros)) return verdict;
  const areMembers = targets.some(({ declaration }) => isMember(declaration));
  const asValue = () => resolver.meaningOf(file, { ...name, receiver: undefined, space: undefined });
  if (name.space === 'key') {
    if (verdict === 'yes' || areMembers || (await resolver.meaningOf(file, name)).is === 'declared') return verdict;
    const value = await asValue();
    return targets.some((one) => isAmong(one, value)) ? 'maybe' : 'no';
  }

  const macros = macrosIn(file).filter((macro) => contains(macro, name.start));
  if (macros.length === 0) return verdict;
  const isField = targets.some(({ declaration }) => declaration.kind === 'field');
  if (name.receiver === undefined && (verdict === 'yes' || isField) && isShorthand(file, name)) return 'maybe';
  const isBare = name.receiver === undefined || (name.space === 'field' && file.source.text[name.end] === ':');
  if (verdict === 'yes' || !isBare || macros.every(({ isPlain }) => isPlain)) return verdict;
  const value = await asValue();
  if (targets.some((one) => isAmong(one, value))) return 'maybe';
  // The macro may put the word after a dot, declare it, or use it in the scope of its caller.
  const meant = declarationsOf(value);
  if (areMembers) return meant.some(({ declaration }) => declaration.local) ? 'no' : 'maybe';
  const isInSpace = name.space !== 'field' && targets.some((one) => inOneSpace(one.declaration.name, name));
  return isInSpace && meant.length === 0 && !targets[0]?.declaration.local ? 'maybe' : 'no';
}

/** Only a compiler knows which specialization of a template a name leads to, unless it is that one's own constructor. */
export const mayBeOtherSpecialization = ({ file: home, declaration }: Declared, file: ParsedFile, name: Name) =>
  declaration.traits.includes('specialization') &&
  name !== declaration.name &&
  !(file === home && contains(declaration, name.start) && file.source.text[name.end] !== '<');
