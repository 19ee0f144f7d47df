import path from 'node:path';
import { isInFunctionHead, isInParameters } from '../../syntax/facts.js';
import { isImportable } from '../../syntax/resolve/uses/uses.js';
import { isWithin } from '../../workspace/paths.js';
import type { Extent } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { hasTrait, isMemberSymbol, type CodeSymbol } from '../core/code-symbol.js';
import { conventionsOf } from '../core/conventions.js';

/** Where code can name a symbol. */
export interface Reach {
  /** The part of its own file; undefined if any file can name it. */
  within?: Extent;
  /** It is a parameter, so calls elsewhere can also name it as an argument. */
  asArgument?: boolean;
}

export function reachOf(analysis: Analysis, symbol: CodeSymbol): Reach {
  if (!symbol.declared) return {};
  const { file, declaration } = symbol.declared;
  const { scope, local, name } = declaration;
  const wholeFile = { start: 0, end: file.source.text.length };
  const { privatePrefix } = file.language;
  if (hasTrait(symbol, 'exposed')) return {};
  if (isMemberSymbol(symbol)) return privatePrefix && name.text.startsWith(privatePrefix) ? { within: wholeFile } : {};
  // The name of a function expression is local, unless the expression is exported.
  if (local && !isImportable(symbol.declared) && !file.facts.imports.some(({ target }) => target?.name === name)) {
    // A function's comment and decorators may name its parameters.
    const owner = scope.declaration;
    const comment =
      owner &&
      file.facts.comments.find(
        ({ end }) => /^\s*$/.test(file.source.text.slice(end, owner.start)) && end <= owner.start,
      );
    const within = { start: Math.min(scope.start, comment?.start ?? owner?.start ?? Infinity), end: scope.end };
    const isParameter = owner ? isInParameters(declaration) : isInFunctionHead(declaration);
    return { within, asArgument: isParameter && conventionsOf(analysis, symbol.file).namedArguments };
  }
  // Without a tree of modules, what a module does not export is its own.
  const { modules } = file.language.resolution;
  const isUnexported =
    conventionsOf(analysis, symbol.file).privacy === 'unexported' &&
    !modules?.privateToSubtree &&
    file.facts.isModule &&
    scope.kind === 'file' &&
    !hasTrait(symbol, 'exported') &&
    !file.facts.imports.some(({ target }) => target?.name.text === name.text);
  return isUnexported ? { within: wholeFile } : {};
}

/** Returns a test for whether a file or folder that was not searched could hold a use of the symbol. */
export function placesInReach(analysis: Analysis, symbol: CodeSymbol | undefined): (place: string) => boolean {
  if (!symbol?.declared) return () => true;
  const { within, asArgument } = reachOf(analysis, symbol);
  if (within && !asArgument) return (place) => place === symbol.file.path;
  const { privacy } = conventionsOf(analysis, symbol.file);
  const { sharing, modules } = symbol.declared.file.language.resolution;
  const isPrivate =
    sharing === 'folder'
      ? privacy !== undefined && privacy !== 'unexported' && new RegExp(privacy, 'u').test(symbol.name)
      : modules?.privateToSubtree === true &&
        !isMemberSymbol(symbol) &&
        symbol.declared.declaration.name.space !== 'macro' &&
        !hasTrait(symbol, 'exported');
  const folder = path.dirname(symbol.file.path);
  return (place) => !isPrivate || isWithin(folder, place) || isWithin(place, folder);
}
