// With `openNames`, a language binds names in more ways than its queries describe: by macros, by implicit scopes, or at
// run time. That a name leads nowhere then does not show that it is a library's.
import { bindingsOf } from '../extract/scopes.js';
import type { Name } from '../facts.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import type { ResolverContext } from './context.js';
import type { Meaning } from './meaning.js';

const isUndeclared = ({ is }: Meaning) => is === 'namespace' || is === 'external';

/** Whether some import in the project gives this name to something that is called otherwise. */
async function isAliasSomewhere({ project }: ResolverContext, file: ParsedFile, text: string): Promise<boolean> {
  const files = await project.containing(file.language.family, text);
  return files.some(({ facts }) =>
    facts.imports.some(({ alias, target }) => alias === text && target?.name.text !== text),
  );
}

/** Whether a name for which nothing was found may still mean a declaration of the project. */
export async function isOpenName(
  resolver: ResolverContext,
  file: ParsedFile,
  name: Name,
  meaning: Meaning,
): Promise<boolean> {
  const { text, receiver, scope, keyword } = name;
  if (keyword || !isUndeclared(meaning)) return false;
  if ((await resolver.project.declaring(file.language.family, text)).length === 0) return false;
  // The project may have added the member to a library's type.
  if (receiver !== undefined && file.language.resolution.membersApart) return true;
  if (receiver) {
    if (meaning.is === 'external') return false;
    const holder = receiver.name;
    if (!isUndeclared(await resolver.meaningOf(file, holder))) return true;
    return holder.receiver === undefined && !importOf(holder) && isAliasSomewhere(resolver, file, holder.text);
  }
  const entry = importOf({ scope, text });
  if (!entry || entry.target?.name === name) return true;
  return entry.target !== undefined && !isUndeclared(await resolver.meaningOf(file, entry.target.name));
}

const importOf = (name: Pick<Name, 'scope' | 'text'>) => bindingsOf(name).find((binding) => binding.is === 'import');
