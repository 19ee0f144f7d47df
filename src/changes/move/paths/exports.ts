// Exporting a top-level name from a file, and taking that back.
import type { Analysis } from '../../../analysis/core/analysis.js';
import { isCallable, isData } from '../../../protocol/kinds.js';
import { DEFAULT_EXPORT, WHOLE_MODULE, type Declaration } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import type { ModuleFiles } from '../../../syntax/resolve/modules/module-files.js';
import { compilerOption } from '../../../syntax/resolve/modules/paths.js';
import { contains, type Extent } from '../../../workspace/text/source-file.js';
import { editList, type LineEditor } from '../core/line-editor.js';
import type { Planner } from '../core/planner.js';
import { descendants, spanIn, statementsOf, textIn, withoutComments, type Node } from '../core/syntax.js';
import { declarationsNamed } from '../symbol/transfer.js';
import { importsOf, type Format, type Written } from './statements.js';

/** One way in which a file exports one of its own names. */
export type Export = { as: string; extent: Extent } & (
  { way: 'declaration' | 'statement' | 'other' } | { way: 'list'; specifier: Written } | { way: 'object'; entry: Node }
);

const WHOLE = /^module\.exports\s*=\s*/;
const isInlineExport = (file: ParsedFile, { start }: Extent, nameStart: number) =>
  /(^|\s)export\s|^(module\.)?exports\.$/.test(withoutComments(file).slice(start, nameStart));

/** The entries of `module.exports = { … }`. */
async function exportObjectOf(analysis: Analysis, file: ParsedFile) {
  const statement = (await statementsOf(analysis, file)).findLast((node) => WHOLE.test(textIn(file, node)));
  const start = statement && statement.start + (WHOLE.exec(textIn(file, statement))?.[0].length ?? 0);
  const object =
    statement && [...descendants([statement])].find((node) => node.start === start && node.type === 'object');
  return { statement, object, entries: object?.children.filter((node) => !/^[{},]$/.test(node.type)) ?? [] };
}

export async function exportsOf(analysis: Analysis, file: ParsedFile, name: string): Promise<Export[]> {
  const statements = await statementsOf(analysis, file);
  const { entries } = await exportObjectOf(analysis, file);
  const statementAt = (offset: number) => statements.find((node) => contains(node, offset));
  const inline = declarationsNamed(file, name).flatMap((declaration): Export[] => {
    const statement = statementAt(declaration.name.start);
    if (!statement || !isInlineExport(file, statement, declaration.name.start)) return [];
    const head = withoutComments(file).slice(statement.start, declaration.name.end);
    return [{ way: 'declaration', as: /\bexport\s+default\b/.test(head) ? DEFAULT_EXPORT : name, extent: statement }];
  });
  const apart = file.facts.imports.flatMap(({ exported, alias = '', target }): Export[] => {
    const used = target?.name;
    if (!exported || used?.text !== name || used.receiver !== undefined || used.binds?.is === 'declaration') return [];
    const specifier = importsOf(file)
      .flatMap(({ specifiers }) => specifiers)
      .find((one) => contains(one, used.start));
    if (specifier) return [{ way: 'list', as: alias, extent: specifier, specifier }];
    const entry = entries.find((one) => contains(one, used.start));
    if (entry) return [{ way: 'object', as: alias, extent: entry, entry }];
    const statement = statementAt(used.start);
    const isPlain =
      statement &&
      alias !== WHOLE_MODULE &&
      /^(export\s+default|(module\.)?exports\.[\w$]+\s*=)\s*[\w$]+\s*;?$/.test(textIn(file, statement));
    return [isPlain ? { way: 'statement', as: alias, extent: statement } : { way: 'other', as: alias, extent: used }];
  });
  return [...inline, ...apart];
}

/** Where the word `export` goes in a statement: after its decorators. */
export function exportOffset(file: ParsedFile, statement: Extent): number {
  let offset = statement.start;
  for (const { start, end } of file.facts.attributes)
    if (start === offset) offset = end + (/^\s*/.exec(withoutComments(file).slice(end))?.[0].length ?? 0);
  return offset;
}

/** With `isolatedDeclarations`, whatever is exported must have its type written out, and so must what that names. */
export function checkExportedTypes(planner: Planner, modules: ModuleFiles, file: ParsedFile, name: string): void {
  if (compilerOption(modules, file.path, 'isolatedDeclarations') !== true) return;
  const isWritten = (one: Declaration) => {
    const head = withoutComments(file).slice(one.name.end, one.bodyStart ?? one.end);
    if (!isCallable(one.kind) && !isData(one.kind)) return true;
    return (
      /^[?!]?\s*:|^\s*=\s*([\d'"]|true\b|false\b)[^\n(]*$/.test(head) || /\)\s*:(?![^()]*\)\s*(=>)?\s*$)/.test(head)
    );
  };
  const pending = new Set(declarationsNamed(file, name));
  for (const declaration of pending) {
    const members = file
      .declaredIn(declaration)
      .filter((one) => declaration.kind === 'class' && one.parent === declaration && !one.local);
    const lacking = [declaration, ...members].find((one) => !isWritten(one));
    if (lacking)
      planner.doubt(
        spanIn(file, lacking.name),
        'with isolatedDeclarations, this needs a written type once it is exported',
      );
    for (const { text, start } of file.namesIn(declaration))
      if (/typeof\s+$/.test(file.source.text.slice(start - 8, start)))
        for (const one of declarationsNamed(file, text)) pending.add(one);
  }
}

/** Changes what a CommonJS module exports. `model` shows the style for a file that exports nothing yet. */
export async function editCommonExports(
  analysis: Analysis,
  { file, editor, format, model }: { file: ParsedFile; editor: LineEditor; format: Format; model: ParsedFile },
  removed: readonly Export[],
  added: readonly string[],
): Promise<void> {
  const { statement, object, entries } = await exportObjectOf(analysis, file);
  const { semicolon, padding } = format;
  if (object) {
    const isRemoved = (entry: Node) => removed.some((one) => one.way === 'object' && one.entry === entry);
    const isEmptied = added.length === 0 && entries.length > 0 && entries.every(isRemoved);
    if (isEmptied || (entries.length === 0 && added.length > 0)) {
      editor.replace(object, isEmptied ? '{}' : `{${padding}${added.join(', ')}${padding}}`);
      return;
    }
    editList(editor, entries, isRemoved, added);
    return;
  }
  if (added.length === 0) return;
  const styleIn = (one: ParsedFile) => /^((?:module\.)?exports)\.[\w$]+\s*=/m.exec(withoutComments(one))?.[1];
  const holder = statement ? 'module.exports' : (styleIn(file) ?? styleIn(model));
  const lines = added.map((name) => `${holder ?? ''}.${name} = ${name}${semicolon}`);
  editor.append(
    holder ? lines.join('\n') : `module.exports = {${padding}${added.join(', ')}${padding}}${semicolon}`,
    1,
  );
}

export const assignsWholeModule = async (analysis: Analysis, file: ParsedFile) =>
  (await exportObjectOf(analysis, file)).statement !== undefined;
