import { DEFAULT_EXPORT } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import type { Use } from '../../../syntax/resolve/meaning.js';
import { mayImport, possibleImportersOf } from '../../../syntax/resolve/uses/importers.js';
import { contains } from '../../../workspace/text/source-file.js';
import type { Flow } from '../context.js';

/**
 * The names by which other files read what a module exports without declaring it: the member `key`, or else the value
 * that stands for the module.
 */
export function importedReads({ analysis }: Flow, module: ParsedFile, key?: string): Promise<Use[]> {
  const { resolver } = analysis;
  return analysis.once('imported reads', `${module.path} ${key}`, async () => {
    const found: Use[] = [];
    for (const file of await possibleImportersOf(resolver, module)) {
      for (const { alias, source, imported = DEFAULT_EXPORT, scope } of file.facts.imports) {
        if (alias === undefined || source === undefined || imported !== (key ?? DEFAULT_EXPORT)) continue;
        if (!(await mayImport(resolver, file, source, module))) continue;
        for (const name of file.named(alias)) {
          if (name.receiver !== undefined || !contains(scope, name.start)) continue;
          const meaning = await resolver.meaningOf(file, name);
          const isHidden = meaning.is === 'declared' && meaning.all.every((one) => one.file === file);
          if (!isHidden) found.push({ file, name, certain: true });
        }
      }
    }
    return found;
  });
}
