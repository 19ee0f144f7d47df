import path from 'node:path';
import { Failure } from '../../base/errors.js';
import type { Scope } from '../../protocol/locate.js';
import { isComponent } from '../../syntax/parse/parsed-file.js';
import { CELL_HEAD, type Notebook } from '../../workspace/text/notebook.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { symbolOf, type CodeSymbol } from '../core/code-symbol.js';

/** A component has the name of its file, so it is meant where no declaration was found. Any other error is thrown again. */
export async function componentInstead(
  analysis: Analysis,
  file: SourceFile | undefined,
  names: readonly string[],
  error: unknown,
): Promise<CodeSymbol> {
  const { snapshot, languages, project } = analysis;
  if (!(error instanceof Failure && error.kind === 'not_found')) throw error;
  const isMeant = (one: string) => path.parse(one).name === names.join('.') && languages.ofPath(one)?.host?.isComponent;
  const [only, ...others] = (file ? [file.path] : await snapshot.paths()).filter(isMeant);
  if (only !== undefined && others.length > 0) {
    const locates = [only, ...others].map((one) => `${snapshot.workspace.display(one)}:${names.join('.')}`);
    throw new Failure('ambiguous', `Several components have that name. Give one of ${locates.join(', ')}.`);
  }
  const parsed = only === undefined ? undefined : await project.parsePath(only);
  const [declaration] = parsed?.declaredIn({ start: 0, end: 1 }) ?? [];
  if (parsed && declaration && isComponent({ file: parsed, declaration }))
    return symbolOf({ file: parsed, declaration });
  throw error;
}

/** What `cell 3`, `cell 3:2` or the lines of the JSON cover. Undefined for the name of a symbol. */
export function locatedInNotebook(file: Notebook, scope: Scope) {
  const covering = (start: number, end: number) => {
    const position = start + Math.max(0, file.text.slice(start, end).search(/\S/));
    return { file, start, end, position, exact: false };
  };
  if ('symbol_path' in scope) {
    const [, number, line] = /^cell (\d+)(?::(\d+))?$/.exec(scope.symbol_path.join('.')) ?? [];
    if (number === undefined) return undefined;
    const heads = [...file.text.matchAll(CELL_HEAD)];
    const [head, next] = heads.slice(Math.max(0, Number(number) - 1));
    const end = (next?.index ?? file.text.length) - 1;
    const first = head ? file.lineOf(head.index) + Number(line ?? 1) : Infinity;
    if (head?.[1] !== number || line === '0' || first > file.lineOf(end))
      throw new Failure(
        'not_found',
        `There is no ${scope.symbol_path.join()}. The notebook has ${heads.length} cells.`,
      );
    return covering(file.lineStart(first), line === undefined ? end : file.lineEnd(first));
  }
  const [first = 1, last = first] =
    'line' in scope ? [scope.line].flat() : [scope.start_line, (scope.end_line || Infinity) - 1];
  const character = 'line' in scope ? scope.character : undefined;
  const start = file.offsetAt({ line: first - 1, character: (character ?? 1) - 1 });
  const end = Math.max(start, file.offsetAt({ line: last - 1, character: Infinity }));
  if (first === last && file.positionAt(start).line !== first - 1)
    throw new Failure(
      'not_found',
      `Line ${first} of the notebook's JSON is in no cell. Give a place such as cell 3:2.`,
    );
  return character === undefined ? covering(start, end) : { file, start, end, position: start, exact: true };
}
