import path from 'node:path';
import { compareText, getOrCreate, isPresent, oncePer } from '../../../base/collections.js';
import { withSlashes } from '../../../workspace/paths.js';
import { contains, type Extent, type SourceFile } from '../../../workspace/text/source-file.js';
import { escapeRegExp } from '../../../workspace/text/words.js';
import { declarationsOf, LookupPath } from '../meaning.js';
import { importsWrittenBeside } from '../modules/aliases.js';
import { findFrom, otherNamesOf } from '../modules/paths.js';
import type { ParsedFile } from '../../parse/parsed-file.js';
import type { Resolver } from '../resolver.js';
import { pairedWith } from '../twins.js';

const stemOf = (file: { path: string }) => path.basename(file.path).replace(/\..*/, '');

/** Whether the file, or another of its language, stands for its folder. */
export const isIndex = (file: ParsedFile, other = file.path) =>
  file.language.resolution.modules?.indexNames.includes(stemOf({ path: other })) === true;

/** The word that an import of the file must hold. */
export const moduleNameOf = (file: ParsedFile) =>
  isIndex(file) || file.language.resolution.modules?.style === 'folders'
    ? path.basename(path.dirname(file.path))
    : stemOf(file);

/** An import of a folder above, such as `'../..'`. */
const ONLY_DOTS = /['"`]\.\.?(\/\.\.)*\/?['"`]/;

const aliasesKnownTo = oncePer<Resolver, Map<ParsedFile, Promise<string[]>>>(() => new Map());

/** The sources of imports that lead nowhere, and that a build tool's settings may give to this file. */
export const possibleAliasesOf = (resolver: Resolver, file: ParsedFile) =>
  getOrCreate(aliasesKnownTo(resolver), file, async () => {
    const files = resolver.modules.filesFor(file);
    if (files?.rules.style !== 'paths') return [];
    const aliases: string[] = [];
    for (const [name, importer] of await importsWrittenBeside(files, file.language.family, moduleNameOf(file)))
      if ((await findFrom(files, path.dirname(importer.path), name)).is === 'unknown') aliases.push(name);
    return aliases;
  });

export async function possibleImportersOf(
  resolver: Resolver,
  file: ParsedFile,
  aliases: readonly string[] = [],
): Promise<ParsedFile[]> {
  const files = resolver.modules.filesFor(file);
  const otherNames = files?.rules.style === 'paths' ? await otherNamesOf(files, file.path) : [];
  const { project } = resolver;
  const { family } = file.language;
  const parts = [moduleNameOf(file), ...otherNames, ...aliases];
  const isNamed = ({ text }: SourceFile) => parts.some((part) => text.includes(part));
  const below = isIndex(file)
    ? (await project.paths(family)).filter((one) => one.startsWith(path.dirname(file.path)))
    : [];
  const sources = [
    ...(await project.snapshot.select(await project.candidates(family, { parts }), isNamed)),
    ...below.map((one) => project.snapshot.file(one)).filter(isPresent),
    ...(otherNames.length > 0 ? await project.matching(family, ONLY_DOTS) : []),
  ];
  return project.parseAll([...new Set(sources)].sort((a, b) => compareText(a.path, b.path)));
}

/** Whether the name of a library is also a path to the file, which a bundler may be set to prefer. */
export const mayShadowLibrary = (resolver: Resolver, source: string, file: ParsedFile) =>
  !source.startsWith('.') && placeOf(resolver, file).includes(`/${source}/`);

/** The file's path in the workspace without its extension, between slashes. */
export const placeOf = (resolver: Resolver, file: ParsedFile) =>
  `/${withSlashes(resolver.project.snapshot.workspace.display(file.path)).replace(/\.\w+$/, '')}/`;

/** Whether an import's source is this file, or is an alias that nothing explains and that may stand for it. */
export async function mayImport(resolver: Resolver, from: ParsedFile, source: string, file: ParsedFile) {
  const module = await resolver.modules.named(from, source);
  if (module.is === 'module') {
    const paired = await pairedWith(resolver.project, file);
    return [file, ...paired].some((one) => module.files.includes(one.path));
  }
  const dropped = from.language.resolution.modules?.droppedExtensions?.find((ending) => source.endsWith(ending)) ?? '';
  const stem = source.slice(0, source.length - dropped.length);
  const endings = [moduleNameOf(file), `${moduleNameOf(file)}/${stemOf(file)}`];
  const isNamed = endings.some((ending) => new RegExp(`(^|\\W)${escapeRegExp(ending)}$`).test(stem));
  if (source.startsWith('.')) return false;
  if (module.is !== 'unknown') return isNamed && mayShadowLibrary(resolver, source, file);
  return isNamed || (await possibleAliasesOf(resolver, file)).includes(source);
}

/** The files that a file's imports name, and those that declare what it takes from them. */
export const importedFiles = (resolver: Resolver, file: ParsedFile): Promise<Set<string>> =>
  getOrCreate(importsKnownTo(resolver), file, () => followImports(resolver, file));

const importsKnownTo = oncePer<Resolver, Map<ParsedFile, Promise<Set<string>>>>(() => new Map());

async function followImports(resolver: Resolver, file: ParsedFile): Promise<Set<string>> {
  const { imports, importStatements, strings } = file.facts;
  // An import that is only for its side effects binds nothing, so its string is all there is.
  const quoted = strings
    .filter(({ start }) => importStatements.some((statement) => contains(statement, start)))
    .map(({ start, end }) => file.source.text.slice(start + 1, end - 1));
  const sources = new Set([...imports.map(({ source }) => source).filter(isPresent), ...quoted]);
  const meanings = await Promise.all([
    ...imports.map((entry) => resolver.modules.follow(file, entry, new LookupPath())),
    ...Array.from(sources, (source) => resolver.modules.named(file, source)),
  ]);
  return new Set(
    meanings.flatMap((meaning) =>
      meaning.is === 'module' ? meaning.files : declarationsOf(meaning).map((one) => one.file.path),
    ),
  );
}

/** The files that import this one, each with the statements that name it. */
export async function importersOf(
  resolver: Resolver,
  module: ParsedFile,
): Promise<{ file: ParsedFile; statements: Extent[] }[]> {
  const word = moduleNameOf(module);
  const found = (await possibleImportersOf(resolver, module)).map(async (file) => {
    if (file === module || !(await importedFiles(resolver, file)).has(module.path)) return undefined;
    const { importStatements } = file.facts;
    const naming = importStatements.filter(({ start, end }) => file.source.text.slice(start, end).includes(word));
    return { file, statements: naming };
  });
  return (await Promise.all(found)).filter(isPresent);
}
