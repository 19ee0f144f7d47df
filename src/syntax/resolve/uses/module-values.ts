// A module can be used as a value, and its top-level symbols are then reached as the members of whatever holds it.
import { getOrCreate, oncePer } from '../../../base/collections.js';
import { contains } from '../../../workspace/text/source-file.js';
import { escapeRegExp } from '../../../workspace/text/words.js';
import type { Name } from '../../facts.js';
import type { Declared, ParsedFile } from '../../parse/parsed-file.js';
import { isAmong, LookupPath, UNKNOWN } from '../meaning.js';
import type { Resolver } from '../resolver.js';
import { isIndex, moduleNameOf, possibleImportersOf } from './importers.js';

const NEARBY_CHARACTERS = 300;
const LOADER = /\b(require|import|import_module|__import__)\(\s*$/;

/** The strings outside imports that could be the module's path. */
export function stringsNaming({ facts, source }: ParsedFile, module: ParsedFile) {
  const namesModule = new RegExp(`[./'"\`]${escapeRegExp(moduleNameOf(module))}(\\.\\w+)?['"\`]$`);
  return facts.strings.filter(
    ({ start, end }) =>
      namesModule.test(source.text.slice(start, end)) &&
      !facts.importStatements.some((statement) => contains(statement, start)),
  );
}

/** Whether the file loads a module by a path that it computes, and so may hold any module in a variable. */
export const loadsByComputedPath = oncePer(({ source }: ParsedFile) =>
  /(?<!function )\b(require|import|import_module|__import__)\((?!\s*(\/\*.*?\*\/\s*)?(['"][^'"\n]*['"]|`[^`$]*`)\s*[,)])/.test(
    source.text,
  ),
);

/** Whether a member is taken from the name, after a dot or by unpacking it. */
const isReceiver = (file: ParsedFile, name: Name) =>
  file
    .namesIn({ start: name.start - NEARBY_CHARACTERS, end: name.end + NEARBY_CHARACTERS })
    .flatMap((near) => [near, near.binds?.is === 'declaration' ? near.binds.value?.name : undefined])
    .some((near) => near?.receiver?.name === name);

/** A module gets into a variable or an instance only through another name, which is examined itself. */
function startsAtVariable({ receiver, scope, text, keyword }: Name): boolean {
  if (receiver !== undefined) return receiver === null || startsAtVariable(receiver.name);
  const bindings = scope.kind === 'function' ? scope.bindings?.get(text) : undefined;
  return keyword === 'self' || bindings?.every((one) => one.is !== 'import' && !one.value) === true;
}

const knownUses = oncePer<ParsedFile, Map<string, { loads: string[]; values: Name[] }>>(() => new Map());

/** The paths that a file loads and the names that it reads as a whole, if they could be the module. It reads no other file. */
const possibleUses = (file: ParsedFile, module: ParsedFile) =>
  getOrCreate(knownUses(file), `${isIndex(module)} ${moduleNameOf(module)}`, () => {
    const { imports } = file.facts;
    const { text } = file.source;
    const loads = stringsNaming(file, module)
      .filter(({ start }) => LOADER.test(text.slice(Math.max(0, start - 30), start)))
      .filter(({ end }) => !/^\s*\)\s*\.(?!then\b)/.test(text.slice(end, end + 20)))
      .map(({ start, end }) => text.slice(start + 1, end - 1))
      .filter((source) => !imports.some((entry) => entry.exported && entry.source === source));
    const words = new Set([moduleNameOf(module)]);
    const isDotted = file.language.resolution.modules?.style === 'dotted' && !isIndex(module);
    for (const entry of imports) {
      // Where an import is a dotted name, that of the module is part of it.
      const isOther =
        isDotted && entry.imported === undefined && entry.source?.includes(moduleNameOf(module)) === false;
      const mayBeModule =
        entry.imported === undefined ? !isOther : ['default', moduleNameOf(module)].includes(entry.imported);
      if (entry.alias !== undefined && mayBeModule) words.add(entry.alias);
    }
    const read = [...words].flatMap((word) => file.named(word)).filter(({ role }) => role === 'read');
    return { loads, values: read.filter((name) => !startsAtVariable(name) && !isReceiver(file, name)) };
  });

/** Whether the file does more with the module than take members from it. */
async function passesOn(resolver: Resolver, file: ParsedFile, module: ParsedFile): Promise<boolean> {
  const isModule = (meaning = UNKNOWN) => meaning.is === 'module' && meaning.files.includes(module.path);
  const { loads, values } = possibleUses(file, module);
  for (const source of loads) {
    const loaded = await resolver.modules.named(file, source);
    if (loaded.is === 'unknown') return true;
    if (
      isModule(loaded) &&
      !(await resolver.modules.wholeExport({ is: 'module', files: [module.path] }, new LookupPath()))
    )
      return true;
  }
  for (const name of values) if (isModule(await resolver.meaningOf(file, name))) return true;
  return false;
}

/** Whether any code passes on, as a value, the symbol's module or one that exports the symbol again. */
export async function isModulePassedOn(resolver: Resolver, symbol: Declared): Promise<boolean> {
  const style = symbol.file.language.resolution.modules?.style;
  if (style !== 'paths' && style !== 'dotted') return false;
  const modules = new Set([symbol.file]);
  for (const module of modules) {
    // In `from tax import rate` and `tax.rate`, the name is no value.
    const word = moduleNameOf(module);
    const standsAlone = resolver.project.index.textFilter(
      new RegExp(`\\b${escapeRegExp(word)}\\b(?!\\.\\w| import\\b)`),
    );
    const files =
      style === 'paths'
        ? await possibleImportersOf(resolver, module)
        : await resolver.project.parseMatching(
            module.language.family,
            (source) => standsAlone(source) || (isIndex(module, source.path) && source.text.includes(word)),
            { words: [word] },
          );
    for (const file of files) {
      if (await passesOn(resolver, file, module)) return true;
      if (!isIndex(file) && !file.facts.imports.some(({ exported }) => exported)) continue;
      const itself = { is: 'module' as const, files: [file.path] };
      const exported = await resolver.modules.member(itself, symbol.declaration.name.text, file, new LookupPath());
      if (isAmong(symbol, exported ?? UNKNOWN)) modules.add(file);
    }
  }
  return false;
}
