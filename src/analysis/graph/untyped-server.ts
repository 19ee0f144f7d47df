// How far to believe a server that infers types where none are written, as pylsp does.
import { isData } from '../../protocol/kinds.js';
import type { Declaration, Expression, Name } from '../../syntax/facts.js';
import { declarationsOf } from '../../syntax/resolve/meaning.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { Resolver } from '../../syntax/resolve/resolver.js';
import type { Analysis } from '../core/analysis.js';
import type { ServerView } from '../core/server-view.js';

/**
 * Whether a server resolves names without checking types, as one with no call hierarchy usually does. What syntax
 * proves then outranks it: pylsp searches bases depth first, ignores the arguments of `super`, and lists the calls of a
 * method's overrides among its references.
 */
export const lacksTypes = (server: ServerView) =>
  !server.profile.typed && !server.supports('callHierarchy/incomingCalls');

/**
 * Whether the server can only have guessed what a member is called on: that comes from a parameter with no written
 * type, so the server goes by the callers that it happens to find, and others may pass anything.
 */
export async function isGuessed(analysis: Analysis, file: ParsedFile, name: Name): Promise<boolean> {
  const { resolver } = analysis;
  if (!name.receiver || !(await analysis.serverFor(file.source))?.profile.guessesParameters) return false;
  const isOpen = (await resolver.meaningOf(file, name)).is === 'unknown';
  return isOpen && comesFromParameter(resolver, file, name.receiver, new Set());
}

const isParameter = ({ local, start, scope }: Declaration) => local && start < (scope.declaration?.bodyStart ?? 0);

async function comesFromParameter(
  resolver: Resolver,
  from: ParsedFile,
  expression: Expression | null | undefined,
  seen: Set<Declaration>,
): Promise<boolean> {
  if (!expression || expression.name.narrowed) return false;
  const meaning = await resolver.meaningOf(from, expression.name);
  if (meaning.is === 'unknown') return comesFromParameter(resolver, from, expression.name.receiver, seen);
  for (const { file, declaration } of declarationsOf(meaning)) {
    const { kind, type, traits, value } = declaration;
    if (!isData(kind) || type || traits.includes('self') || seen.has(declaration)) continue;
    seen.add(declaration);
    if (isParameter(declaration) || (await comesFromParameter(resolver, file, value, seen))) return true;
  }
  return false;
}
