// The tree of modules: the path of each, and the file that declares it.
import path from 'node:path';
import type { Analysis } from '../../../analysis/core/analysis.js';
import { invalidParams } from '../../../base/errors.js';
import { conventionsOf } from '../../../analysis/core/conventions.js';
import { outward, type Scope } from '../../../syntax/facts.js';
import type { Declared, ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { isWithin } from '../../../workspace/paths.js';
import { refusal, type Planner } from '../core/planner.js';
import { statementsOf, textIn } from '../core/syntax.js';
import { firstCodeLine } from '../symbol/transfer.js';

/** A module's place in its crate. */
export interface ModulePath {
  /** The file of the crate's root. */
  root: string;
  parts: string[];
}

export const startsWith = (parts: readonly string[], prefix: readonly string[]) =>
  prefix.every((part, index) => parts[index] === part);

const rulesOf = ({ language }: ParsedFile) => language.resolution.modules ?? { indexNames: ['mod'], extensions: [''] };

/** A module's file without its extension, or the folder that an index file stands for. */
export function placeOf(like: ParsedFile, file: string): string {
  const { dir, name } = path.parse(file);
  return rulesOf(like).indexNames.includes(name) ? dir : path.join(dir, name);
}

/** The `mod` that declares a file. Undefined for the root of a crate. */
export function declarationOf(analysis: Analysis, file: ParsedFile): Promise<Declared | undefined> {
  return analysis.once('module declaration', file, async () => {
    const holders = await analysis.project.containing(file.language.family, path.basename(placeOf(file, file.path)));
    return holders
      .flatMap((holder) => holder.facts.declarations.map((declaration) => ({ file: holder, declaration })))
      .find(
        (one) =>
          one.file !== file &&
          one.declaration.kind === 'module' &&
          !one.declaration.body &&
          analysis.resolver.modules.tree.codeOf(one)?.files[0] === file.path,
      );
  });
}

/** The path of a file's module, or of the inline module around a scope in it. */
export async function modulePathOf(analysis: Analysis, file: ParsedFile, scope = file.facts.top): Promise<ModulePath> {
  const inline = [...outward(scope)]
    .flatMap(({ kind, declaration }: Scope) => (kind === 'namespace' && declaration ? [declaration.name.text] : []))
    .reverse();
  const declared = await declarationOf(analysis, file);
  if (!declared) return { root: file.path, parts: inline };
  const { root, parts } = await modulePathOf(analysis, declared.file, declared.declaration.scope);
  return { root, parts: [...parts, declared.declaration.name.text, ...inline] };
}

/** Where a new module goes: below the nearest one that exists, through any that must be made. */
export interface Slot extends ModulePath {
  parent: ParsedFile;
  /** The modules to declare, the new one last. */
  missing: string[];
}

export async function slotFor(planner: Planner, like: ParsedFile, to: string, crate: string): Promise<Slot> {
  const { analysis } = planner;
  const {
    indexNames,
    extensions: [extension = ''],
  } = rulesOf(like);
  const missing: string[] = [];
  for (let place = placeOf(like, to); isWithin(path.dirname(crate), place); place = path.dirname(place)) {
    const candidates = [place + extension, ...indexNames.map((name) => path.join(place, name + extension))];
    const found =
      place === path.dirname(crate)
        ? crate
        : (candidates.find((one) => one !== like.path && analysis.snapshot.exists(one)) ??
          (missing.length > 0 && candidates.includes(like.path) ? like.path : undefined));
    const parent = found === undefined ? undefined : await analysis.project.parsePath(found);
    if (parent && missing.length === 0)
      throw invalidParams(
        `${planner.display(to)} would clash with ${planner.display(parent.path)}, which is the same module.`,
      );
    if (parent) {
      const { root, parts } = await modulePathOf(analysis, parent);
      if (root !== crate) break;
      const rival = parent.facts.top.bindings
        ?.get(missing[0] ?? '')
        ?.some((one) => one.is === 'import' || one.name.space !== 'value');
      if (rival)
        throw refusal(`The module ${missing[0] ?? ''} would clash with that name in ${planner.display(parent.path)}.`);
      return { root, parts: [...parts, ...missing], parent, missing };
    }
    const name = path.basename(place);
    const isReserved = conventionsOf(analysis, like.source).reservedWords?.split(' ').includes(name);
    if (!/^[a-z_]\w*$/i.test(name) || isReserved) throw invalidParams(`No module could be named ${name}.`);
    missing.unshift(name);
  }
  throw refusal(
    `${planner.display(to)} is outside the crate of ${planner.display(like.path)}, and lsap moves code only within one.`,
  );
}

/** Declares a new module, and makes the files of those above it that are missing. `written` gives its own `mod`. */
export async function declareModule(
  planner: Planner,
  { parent, missing }: Slot,
  to: string,
  visibility: string,
  written: (line: string) => string,
) {
  const {
    indexNames: [index = ''],
    extensions: [extension = ''],
  } = rulesOf(parent);
  const lineFor = (at: number) => {
    const line = `${visibility === '' && (at > 0 || placeOf(parent, parent.path) !== path.dirname(parent.path) || parent.path.endsWith(index + extension)) ? 'pub(crate) ' : visibility}mod ${missing[at] ?? ''};`;
    return at === missing.length - 1 ? written(line) : line;
  };
  for (
    let at = missing.length - 1, folder = path.dirname(placeOf(parent, to));
    at > 0;
    at--, folder = path.dirname(folder)
  ) {
    const file = path.join(folder, index + extension);
    planner.draft.create(file);
    planner.editor(planner.draft.at(file).source).insertLines(0, lineFor(at));
  }
  const editor = planner.editor(parent.source);
  const last = parent.facts.declarations.findLast(
    ({ kind, body, scope, start, end }) =>
      kind === 'module' && !body && scope.kind === 'file' && !/cfg\(test\)/.test(textIn(parent, { start, end })),
  );
  if (last) editor.insertLines(editor.lineAfter(last), lineFor(0));
  else editor.insertLines(await firstItemLine(planner, parent), lineFor(0), 1, 1);
}

/** The line after a file's own documentation and attributes. */
export async function firstItemLine({ analysis }: Planner, file: ParsedFile): Promise<number> {
  const first = (await statementsOf(analysis, file)).find((node) => !/^(#!|\/\/|\/\*)/.test(textIn(file, node)));
  return firstCodeLine(analysis, file, first);
}
