import { dig, digList } from '../../base/collections.js';
import { packageFile } from '../../base/product.js';
import { absoluteEntries, findPrograms } from '../../base/programs.js';
import { withSlashes } from '../../workspace/paths.js';

/** The words with which a client starts lsap. */
export function findLauncher(): string[] {
  // npx and npm scripts add node_modules/.bin for this run only; the client will not have it.
  const lasting = absoluteEntries(process.env.PATH).filter((folder) => !/node_modules[\\/]\.bin[\\/]?$/.test(folder));
  // On Windows `lsap` is a batch file, which a client that uses no shell cannot start.
  const isOnPath = process.platform !== 'win32' && findPrograms('lsap', lasting).length > 0;
  return isOnPath ? ['lsap'] : [process.execPath, packageFile('dist/lsap.js')].map(withSlashes);
}

/** The arguments after a launcher that `lsap init` may have written; undefined for one of the user's own making. */
export function argumentsAfterLauncher(words: readonly unknown[]): unknown[] | undefined {
  const [program, script] = words.map(String);
  if (program === 'lsap') return words.slice(1);
  const isOurs = /[\\/]node(js)?(\.exe)?$/.test(program ?? '') && /[\\/]dist[\\/]lsap\.js$/.test(script ?? '');
  return isOurs ? words.slice(2) : undefined;
}

/**
 * The `command` and `args` to set in a client's entry for lsap. An existing entry keeps its arguments and only gets the
 * current launcher; one that starts lsap another way, as through ssh, gets nothing.
 */
export function commandFields(
  existing: unknown,
  launcher: readonly string[],
  defaults: readonly string[],
  note: (text: string) => void,
): Record<string, unknown> {
  const own =
    existing === undefined
      ? defaults
      : argumentsAfterLauncher([dig(existing, 'command'), ...digList(existing, 'args')]);
  if (own) return { command: launcher[0], args: [...launcher.slice(1), ...own] };
  note('The existing lsap entry starts it another way, and was kept. Remove it to get the standard one.');
  return {};
}
