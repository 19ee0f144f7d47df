// Gives the target the imports that the moved code needs.
import { plainText, someOf } from '../../../base/markdown.js';
import { DEFAULT_EXPORT } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { compilerOption } from '../../../syntax/resolve/modules/paths.js';
import type { Extent } from '../../../workspace/text/source-file.js';
import { refusal } from '../core/planner.js';
import type { SymbolMove } from '../core/style.js';
import {
  descendants,
  isInAny,
  memberAfter,
  spanIn,
  statementsOf,
  textIn,
  topBindings,
  type Node,
} from '../core/syntax.js';
import { isInTarget, isUsedOutside, type Need } from '../symbol/needs.js';
import { declarationsNamed } from '../symbol/transfer.js';
import type { Imports } from './context.js';
import { checkExportedTypes, exportOffset, exportsOf } from './exports.js';
import { respell, type Respelling } from './files.js';
import { sitesIn } from './sites.js';
import { importOf, NAMESPACE } from './statements.js';
import { checkNewExport, type Users } from './users.js';

const withFilesInPlace = ({ before, after }: Imports): Respelling => ({
  before,
  after,
  placeOf: (file) => file,
  moved: [],
});

/** Whether only types are meant, so that the import can say so and does not load its module. */
export function isOnlyType(file: ParsedFile, text: string, uses: readonly { space?: string }[]): boolean {
  if (file.language.resolution.untypedVariables) return false;
  const isDeclaredType = declarationsNamed(file, text).every(({ kind }) => kind === 'interface');
  // The metadata of decorators needs a class as a value even where it is written as a type.
  return (
    isDeclaredType ||
    (uses.length > 0 && uses.every(({ space }) => space === 'type') && file.facts.attributes.length === 0)
  );
}

/** With the classic transform, an element is a call of a function that the code does not name. */
export async function factoriesOf({ planner, source, statements }: SymbolMove, imports: Imports): Promise<Need[]> {
  const option = (name: string) => compilerOption(imports.before.modules, source.path, name);
  const hasElements = (nodes: readonly Node[]) => [...descendants(nodes)].some(({ type }) => type.startsWith('jsx_'));
  if (!hasElements(statements)) return [];
  const pragmas = Array.from(source.source.text.matchAll(/@jsx(?:Frag)?\s+([\w$]+)/g), ([, text]) => text);
  const isAutomatic = String(option('jsx')).startsWith('react-jsx') && pragmas.length === 0;
  const named = [...pragmas, option('jsxFactory'), option('jsxFragmentFactory'), 'React', 'h'].map(
    (one) => String(one).split('.')[0] ?? '',
  );
  const isStillUsed = hasElements(
    (await statementsOf(planner.analysis, source)).filter((node) => !statements.includes(node)),
  );
  return (isAutomatic ? [] : [...new Set(named)])
    .filter((text) => importOf(source, text))
    .map((text) => ({ text, uses: [], bindings: topBindings(source, text), isStillUsed }));
}

/** Gives the target what the moved code uses, and returns the source's own names that it must newly export. */
export async function bringNeeds(
  move: SymbolMove,
  imports: Imports,
  users: Users,
  needs: readonly Need[],
  gone: readonly Extent[],
) {
  const { planner, source, target } = move;
  const [here, there] = [await imports.editorOf(source), await imports.editorOf(target)];
  const form = imports.kind === 'ES module' ? 'import' : 'require';
  const helpers: string[] = [];
  const inOrder = needs.toSorted(
    (a, b) =>
      (importOf(source, a.text)?.specifier.start ?? Infinity) -
        (importOf(source, b.text)?.specifier.start ?? Infinity) || 0,
  );
  for (const { text, uses, bindings } of inOrder) {
    const imported = importOf(source, text);
    const isStillUsed = needs.some((one) => one.text === text && one.isStillUsed) || isUsedOutside(source, text, gone);
    if (imported && !isStillUsed) here.remove(imported.specifier);
    const module =
      imported?.statement.source && (await imports.before.resolve(source.path, imported.statement.source.text));
    if (
      imported &&
      module === target.path &&
      (await useDirectly(move, { text, uses, bindings }, imported.specifier.imported))
    )
      continue;
    const isUsedAsValue = uses.some(({ space }) => space !== 'type');
    if (await isInTarget(move, text)) {
      const theirs = importOf(target, text);
      const wasType = imported ? imported.statement.isType || imported.specifier.isType : !isUsedAsValue;
      if (!theirs || wasType || !(theirs.statement.isType || theirs.specifier.isType)) continue;
      there.remove(theirs.specifier);
    }
    if (imported?.statement.source) {
      const { statement, specifier } = imported;
      const written = imported.statement.source.text;
      const site = sitesIn(source).find(({ start }) => start === statement.source?.start);
      const verdict = site && (await respell(withFilesInPlace(imports), site, target.path));
      if (site && typeof verdict === 'object' && 'doubt' in verdict) planner.doubt(site, verdict.doubt);
      const moved = typeof verdict === 'object' && 'text' in verdict ? verdict.text : written;
      const { keyword, loader, isType, attributes } = statement;
      const path =
        module === undefined || written.includes('?')
          ? moved
          : await imports.spell(target, module, { text: moved, target: module });
      there.add({
        ...specifier,
        form: statement.form,
        keyword,
        loader,
        isTypeOnly: isType,
        attributes,
        isBare: !specifier.isBraced,
        source: path,
      });
    } else if (bindings.length > 0) {
      const known = (await exportsOf(planner.analysis, source, text)).sort(
        (a, b) => Number(b.as === text) - Number(a.as === text),
      )[0];
      if (!known) helpers.push(text);
      if (!known) checkExportedTypes(planner, imports.before.modules, source, text);
      if (!known) await checkNewExport(users, source, text);
      if (!known && form === 'import') await exportInPlace(move, text);
      const as = known?.as === '=' ? NAMESPACE : (known?.as ?? text);
      there.add({
        form,
        imported: as,
        local: text,
        isType: false,
        isTypeOnly: isOnlyType(source, text, uses),
        isBare: as === DEFAULT_EXPORT,
        source: await imports.spell(target, source.path),
      });
    }
  }
  if (helpers.length > 0)
    planner.analysis.report.remark(
      `${plainText(planner.display(source.path))} now exports ${plainText(someOf(helpers))}.`,
    );
  return helpers;
}

/** Makes the moved code name what it took from the target as the target does. False if it must go on importing that. */
async function useDirectly({ planner, source, target, copy }: SymbolMove, { text, uses }: Need, imported: string) {
  const ownName = async (exported: string) => {
    const entry = target.facts.imports.find((one) => one.exported && one.alias === exported);
    const local = entry ? entry.target?.name.text : exported;
    const isBound =
      local !== undefined && (await exportsOf(planner.analysis, target, local)).some((one) => one.as === exported);
    return isBound && topBindings(target, local).length > 0 ? local : undefined;
  };
  const edits = [];
  for (const use of uses) {
    const member = imported === NAMESPACE ? memberAfter(source, use) : undefined;
    const whole = imported === NAMESPACE ? await ownName('=') : undefined;
    const local = whole ?? (await ownName(member?.text ?? imported));
    if (local === undefined) return false;
    edits.push({
      start: use.start,
      end: (whole ? use : (member ?? use)).end,
      text: use.shorthand && local !== text ? `${text}: ${local}` : local,
    });
  }
  for (const edit of edits) copy.replace(edit, edit.text);
  return true;
}

async function exportInPlace({ planner, source, name }: SymbolMove, text: string): Promise<void> {
  const all = await statementsOf(planner.analysis, source);
  const declarations = declarationsNamed(source, text);
  const own = all.filter((node) => declarations.some((one) => node.start < one.end && one.start < node.end));
  const isDeclaration = (node: Node) => !/^(if|for|while|try|switch|do)\b|^\{/.test(textIn(source, node));
  if (declarations.length === 0 || !own.every(isDeclaration)) {
    planner.editor(source.source).append(`export { ${text} };`, 1);
    return;
  }
  if (source.facts.imports.some(({ exported, alias }) => exported && alias === text))
    throw refusal(`${name} uses ${text}, and its file exports something else under that name.`);
  for (const node of own) planner.editor(source.source).insertAt(exportOffset(source, node), 'export ');
}

/** The paths inside the moved code, such as those of dynamic imports, start from another file now. */
export async function respellCopy(
  { planner, source, target, extents, copy }: SymbolMove,
  imports: Imports,
): Promise<void> {
  for (const site of sitesIn(source).filter(({ start }) => isInAny(extents, start))) {
    const verdict = await respell(withFilesInPlace(imports), site, target.path);
    planner.note(spanIn(source, site.whole), 'other');
    if (typeof verdict === 'string') continue;
    if ('doubt' in verdict) planner.doubt(site, verdict.doubt);
    else copy.replace(site, verdict.text);
  }
}
