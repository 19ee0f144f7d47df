import { nearestScope } from '../../extract/scopes.js';
import type { Name, Scope } from '../../facts.js';
import type { ParsedFile } from '../../parse/parsed-file.js';

export const isLiteral = (scope: Scope | undefined) => scope?.kind === 'class' && scope.transparent === true;

/** Whether a dot stands before the name, so that it is taken from a value. */
export const followsDot = ({ source }: ParsedFile, { start }: Name) =>
  /(?<!\.)\.\s*$/.test(source.text.slice(Math.max(0, start - 80), start));

/** The literal to which this name gives a member, as a key or a method. */
export function literalOfKey(file: ParsedFile, name: Name): Scope | undefined {
  const { binds, scope, receiver, shorthand, end, role } = name;
  if (binds?.is === 'declaration') return isLiteral(binds.scope) ? binds.scope : undefined;
  const isKey = shorthand
    ? role !== 'write'
    : receiver === null && /^\s*:/.test(file.source.text.slice(end, end + 9)) && !followsDot(file, name);
  return isKey && isLiteral(scope) ? scope : undefined;
}

/** The literal itself, or the outermost one that it is a part of. */
export const outermostLiteral = (literal: Scope) => nearestScope(literal, ({ parent }) => !isLiteral(parent));
