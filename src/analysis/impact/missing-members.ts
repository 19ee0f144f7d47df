import type { Declared, ParsedFile } from '../../syntax/parse/parsed-file.js';
import { moduleNameOf } from '../../syntax/resolve/uses/importers.js';
import { moduleLookups } from '../account/module-lookups.js';
import type { Analysis } from '../core/analysis.js';

/** The places that may ask the module of `hook` for a member which it does not declare. */
export async function missingMemberReads(analysis: Analysis, hook: Declared) {
  const { project, resolver } = analysis;
  const { file: module } = hook;
  const word = moduleNameOf(module);
  const isMissing = (text: string) => module.facts.top.bindings?.has(text) !== true;
  const places: { file: ParsedFile; start: number }[] = [];
  for (const file of await project.containing(module.language.family, word)) {
    for (const name of file.facts.namesWhere(isMissing)) {
      const isAsked = name.receiver
        ? await resolver
            .meaningOf(file, name.receiver.name)
            .then((one) => one.is === 'module' && one.files.includes(module.path))
        : name.role === 'import' &&
          file.facts.imports.some(({ imported, source }) => imported === name.text && source?.endsWith(word));
      if (isAsked) places.push({ file, start: name.start });
    }
  }
  for (const { file: source, start } of await moduleLookups(analysis, hook)) {
    const file = await project.parse(source);
    if (file) places.push({ file, start });
  }
  return places;
}
