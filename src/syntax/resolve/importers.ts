import path from 'node:path';
import { getOrCreate, isPresent, oncePer } from '../../base/collections.js';
import { contains, type Extent } from '../../workspace/text/source-file.js';
import { declarationsOf, LookupPath } from './meaning.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import type { Resolver } from './resolver.js';

const stemOf = (file: ParsedFile) => path.basename(file.path).replace(/\..*/, '');

export const isIndex = (file: ParsedFile) =>
  file.language.resolution.modules?.indexNames.includes(stemOf(file)) === true;

/** The word that an import of the file must hold. */
export const moduleNameOf = (file: ParsedFile) =>
  isIndex(file) || file.language.resolution.modules?.style === 'folders'
    ? path.basename(path.dirname(file.path))
    : stemOf(file);

export function possibleImportersOf(resolver: Resolver, file: ParsedFile): Promise<ParsedFile[]> {
  const [word, folder] = [moduleNameOf(file), path.dirname(file.path)];
  return resolver.project.parseMatching(
    file.language.family,
    (source) => source.text.includes(word) || (isIndex(file) && source.path.startsWith(folder)),
  );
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
