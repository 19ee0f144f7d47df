// Declarations that reach other files without an import, or that add to what a library declares.
import { isType } from '../../protocol/kinds.js';
import type { Declared } from '../parse/parsed-file.js';
import { isStub } from './twins.js';

/** What a script declares is global, and so is what a module declares to be. */
export const isGlobal = ({ file, declaration: { scope, traits } }: Declared) =>
  file.language.resolution.globalObjects !== undefined &&
  (scope.kind === 'file' ? !file.facts.isModule : traits.includes('global') && !scope.declaration);

/** Global interfaces of one name are one type, if their files are compiled together. */
export const mayMerge = (a: Declared, b: Declared) =>
  [a, b].every((one) => isGlobal(one) && isType(one.declaration.kind)) &&
  [a, b].some(({ declaration }) => declaration.kind === 'interface');

/** Whether it may be one part of an interface or a namespace whose other parts are in a library. */
export function mayAddToLibrary(one: Declared): boolean {
  const { kind, traits, parent } = one.declaration;
  if (!['interface', 'namespace', 'module'].includes(kind)) return false;
  // A relative path names a module of the project.
  if (traits.includes('augments')) return !/^['"]\./.test(parent?.name.text ?? '');
  return kind === 'interface' && isGlobal(one) && isStub(one.file);
}
