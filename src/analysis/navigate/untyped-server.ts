// How far to believe a server that infers types where none are written, as pylsp does.
import { isData } from '../../protocol/kinds.js';
import type { Declaration, Expression, Name } from '../../syntax/facts.js';
import { declarationsOf, isSelf, LookupPath, type Meaning } from '../../syntax/resolve/meaning.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { Resolver } from '../../syntax/resolve/resolver.js';
import type { Analysis } from '../core/analysis.js';

/**
 * Whether syntax has traced a method of `super`, of the instance or of its copy. It then outranks a server without
 * types, which searches bases depth first, ignores the arguments of `super`, and takes an inherited copy for the base.
 */
export async function isSettled({ resolver }: Analysis, file: ParsedFile, { receiver }: Name, meaning: Meaning) {
  if (!receiver || !file.language.resolution.linearized || meaning.is !== 'declared') return false;
  if (meaning.all.some(({ declaration }) => declaration.body?.kind !== 'function')) return false;
  return receiver.name.keyword === 'super' || isSelf(await resolver.valueOf(file, receiver, new LookupPath()));
}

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
