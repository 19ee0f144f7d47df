import type { Expression, Import, Name } from '../../syntax/facts.js';
import { isIndex } from '../../syntax/resolve/uses/importers.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';

// What a change to imports means for code whose own text stayed the same.

const dotted = (expression: Expression | null | undefined): string =>
  expression ? `${dotted(expression.name.receiver)}.${expression.name.text}` : '';

const originOf = ({ source, imported, target }: Import) => JSON.stringify([source, imported, dotted(target)]);

/** Each use of an imported name, with where that name comes from. */
export function importedNames(file: ParsedFile): { name: Name; origin: string }[] {
  return file.facts.imports.flatMap((entry) => {
    const { alias, scope } = entry;
    if (alias === undefined || !scope.bindings?.get(alias)?.includes(entry)) return [];
    return file
      .named(alias)
      .filter(({ role, receiver, binds }) => role !== 'import' && receiver === undefined && !binds)
      .map((name) => ({ name, origin: originOf(entry) }));
  });
}

/** The names that a file hands on to its importers. */
function reexports(file: ParsedFile): string[] {
  const exportsAllImports = isIndex(file) && file.language.resolution.modules?.importsAreExported === true;
  return file.facts.imports
    .filter((entry) => entry.exported || (exportsAllImports && entry.scope.kind === 'file'))
    .map((entry) => `${entry.alias ?? '*'} ${originOf(entry)}`);
}

/** The imports that bind nothing, and so are there for what loading the module does. */
function sideEffects(file: ParsedFile): string {
  const { imports, importStatements } = file.facts;
  return importStatements
    .filter((statement) => file.namesIn(statement).length === 0)
    .map(({ start, end }) => file.source.text.slice(start, end).replace(/[\s'";]/g, ''))
    .filter((text) => !imports.some(({ source }) => source !== undefined && text.includes(source)))
    .join('\n');
}

/** Whether importing the file now does something else, or gives something else under a name that it gave before. */
export function changesImporters(former: ParsedFile, current: ParsedFile): boolean {
  const kept = new Set(reexports(current));
  return sideEffects(former) !== sideEffects(current) || reexports(former).some((entry) => !kept.has(entry));
}
