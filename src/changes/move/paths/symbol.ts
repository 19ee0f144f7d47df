import { plainText, someOf } from '../../../base/markdown.js';
import { DEFAULT_EXPORT } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { compilerOption, otherNamesOf } from '../../../syntax/resolve/modules/paths.js';
import { contains, type Extent } from '../../../workspace/text/source-file.js';
import { escapeRegExp } from '../../../workspace/text/words.js';
import { refusal } from '../core/planner.js';
import type { SymbolMove, SymbolOutcome } from '../core/style.js';
import {
  descendants,
  isInAny,
  memberAfter,
  spanIn,
  statementsOf,
  textIn,
  topBindings,
  topLevelUses,
  withoutComments,
  type Node,
} from '../core/syntax.js';
import {
  clash,
  headersFor,
  isInTarget,
  isUsedOutside,
  needsOf,
  requireNoSharedState,
  type Need,
} from '../symbol/needs.js';
import { declarationsNamed } from '../symbol/transfer.js';
import { Imports } from './context.js';
import { assignsWholeModule, editCommonExports, exportOffset, exportsOf, type Export } from './exports.js';
import { respell } from './files.js';
import { sitesIn } from './sites.js';
import { importOf, moduleKindOf, NAMESPACE, type ModuleKind } from './statements.js';
import { checkWildcards, updateUsers, type Users } from './users.js';

/** Statements such as `Cart.prototype.total = …`, which give the symbol a member. */
export const attachedTo = (source: ParsedFile, name: string, statements: readonly Node[]) =>
  statements.filter((node) =>
    new RegExp(String.raw`^${escapeRegExp(name)}(\.[\w$]+|\[[^\]\n]*\])+\s*=(?![=>])`).test(textIn(source, node)),
  );

function kindOf({ planner, source, target, symbol }: SymbolMove): ModuleKind {
  const [own, theirs] = [moduleKindOf(source), moduleKindOf(target)];
  if (own && theirs && own !== theirs)
    throw refusal(
      `${planner.display(source.path)} is a ${own}, and ${planner.display(target.path)} is a ${theirs}.`.replaceAll(
        'a ES',
        'an ES',
      ),
    );
  if (!own) planner.doubt(symbol.nameSpan, 'its file is a script, whose names other scripts can use without an import');
  if (!theirs && target.facts.declarations.length > 0)
    planner.doubt(spanIn(target, { start: 0, end: 0 }), 'this file is a script, and would become a module');
  return own ?? theirs ?? 'ES module';
}

/** Whether only types are meant, so that the import can say so and does not load its module. */
function isOnlyType(file: ParsedFile, text: string, uses: readonly { space?: string }[]): boolean {
  if (file.language.resolution.untypedVariables) return false;
  const isDeclaredType = declarationsNamed(file, text).every(({ kind }) => kind === 'interface');
  // The metadata of decorators needs a class as a value even where it is written as a type.
  return (
    isDeclaredType ||
    (uses.length > 0 && uses.every(({ space }) => space === 'type') && file.facts.attributes.length === 0)
  );
}

export async function moveSymbol(move: SymbolMove): Promise<SymbolOutcome> {
  const { planner, source, target, name, extents, statements, copy } = move;
  const { analysis } = planner;
  const kind = kindOf(move);
  const isCommon = kind === 'CommonJS module';
  const imports = await Imports.of(move, kind);
  const needs = [...needsOf(move), ...(await factoriesOf(move, imports))];
  requireNoSharedState(move, needs, isCommon);
  if (name !== DEFAULT_EXPORT) await isInTarget(move, name);
  const isTaken = (text: string) =>
    target.facts.imports.some(
      ({ exported, alias, source: from }) =>
        exported &&
        alias === text &&
        (from === undefined ? topBindings(target, text).every(({ is }) => is !== 'import') : !isFromSource.has(from)),
    );
  const isFromSource = new Set<string>();
  for (const { text } of sitesIn(target))
    if ((await imports.before.resolve(target.path, text)) === source.path) isFromSource.add(text);
  if (name !== DEFAULT_EXPORT && isTaken(name)) throw clash(move, name, name);

  const exports = await exportsOf(analysis, source, name);
  const isDefault = exports.some((one) => one.way === 'declaration' && one.as === DEFAULT_EXPORT);
  const staysDefault =
    isDefault &&
    !isTaken(DEFAULT_EXPORT) &&
    !/^export\s+default\b/m.test(withoutComments(target)) &&
    exports.every((one) => one.as === DEFAULT_EXPORT);
  if (name === DEFAULT_EXPORT && !staysDefault) throw clash(move, name, 'The default export');
  const exportedAs = staysDefault ? DEFAULT_EXPORT : name;
  const isTypeOnly = isOnlyType(source, name, []);
  const isEntry = (await otherNamesOf(imports.before.modules, source.path)).some((one) => !one.startsWith('/'));
  const names = new Map(exports.filter(({ way }) => way !== 'other').map((one) => [one.as, exportedAs]));
  const users: Users = { move, imports, names, isTypeOnly, isEntry, unreached: [] };
  await updateUsers(users);
  await checkWildcards(users, target, name);

  const isCalledAsMember =
    isCommon &&
    names.size > 0 &&
    new RegExp(String.raw`\b(exports|this)\.(${[...names.keys()].map(escapeRegExp).join('|')})\b(?!\s*=[^=])`).test(
      withoutComments(source),
    );
  const isStillExported = names.size > 0 && (isEntry || users.unreached.length > 0 || isCalledAsMember);
  if (isStillExported) {
    const places = someOf(users.unreached.map((one) => plainText(analysis.place(one))));
    const why = isEntry ? 'its package offers that file' : `the module is used as a whole${places && ` at ${places}`}`;
    analysis.report.remark(
      `${plainText(analysis.display(source.source))} still exports ${plainText(name)}, because ${why}.`,
    );
  }

  const here = await imports.editorOf(source);
  const form = isCommon ? 'require' : 'import';
  const removed = exports.filter(({ way }) => way !== 'other' && !(isStillExported && isCommon));
  const gone = [...extents, ...removed.map(({ extent }) => extent)];
  for (const one of removed) {
    if (one.way === 'list') here.remove(one.specifier);
    if (one.way === 'statement') planner.editor(source.source).remove(one.extent);
  }
  const isAssigned = isCommon && exports.some(({ way }) => way === 'declaration');
  const isUsed = name !== DEFAULT_EXPORT && isUsedOutside(source, name, gone);
  const path = () => imports.spell(source, target.path);
  if (isUsed || (isAssigned && isStillExported)) {
    const uses = topLevelUses(source, name).filter(({ start }) => !isInAny(gone, start));
    here.add({
      form,
      imported: exportedAs,
      local: name,
      isType: false,
      isTypeOnly: isOnlyType(source, name, uses),
      isBare: staysDefault,
      source: await path(),
    });
  }
  for (const [local, imported] of isStillExported && !isCommon ? names : [])
    here.add({ form: 'export', imported, local, isType: false, isTypeOnly, source: await path() });

  const helpers = await bringNeeds(move, imports, users, needs, gone);
  await respellCopy(move, imports);
  const format = imports.formatFor(source);
  if (isCommon) {
    const [own, theirs] = [source, target].map((file) => ({
      file,
      editor: planner.editor(file.source),
      format,
      model: source,
    }));
    if (own)
      await editCommonExports(analysis, own, removed, [...helpers, ...(isAssigned && isStillExported ? [name] : [])]);
    const isNeeded = !isAssigned && (isUsed || names.size > 0 || target.source.text === '');
    const isExported = (await exportsOf(analysis, target, name)).some((one) => one.as === name);
    if (theirs) await editCommonExports(analysis, theirs, [], isNeeded && !isExported ? [name] : []);
  } else {
    await exportCopy(move, exports, staysDefault, isUsed);
    const isExport = (node: Node) =>
      !isInAny(gone, node.start) &&
      /^(import\s*['"]|(@[^]*\s)?export\s+(?![{*]|type\s*[{*]))/.test(textIn(source, node));
    if (
      moduleKindOf(source) &&
      helpers.length === 0 &&
      !here.hasAny &&
      !(await statementsOf(analysis, source)).some(isExport)
    )
      planner.editor(source.source).append(`export {}${format.semicolon}`, 1);
  }
  const isLast = isAssigned && (await assignsWholeModule(analysis, target));
  if (isLast && statements[0] && textIn(source, statements[0]).startsWith('exports'))
    copy.insertAt(statements[0].start, 'module.');
  const headers = headersFor(move);
  if (headers.length > 0) planner.editor(target.source).insertLines(0, headers.join('\n'), 0, 1);
  await imports.finish();
  return { isStillExported, isLast };
}

/** With the classic transform, an element is a call of a function that the code does not name. */
async function factoriesOf({ planner, source, statements }: SymbolMove, imports: Imports): Promise<Need[]> {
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
async function bringNeeds(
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
      const verdict = site && (await respell({ ...imports, placeOf: (file) => file, moved: [] }, site, target.path));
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
      if (!known) await checkWildcards(users, source, text);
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
  if (declarations.length === 0 || !own.every(isDeclaration))
    return planner.editor(source.source).append(`export { ${text} };`, 1);
  if (source.facts.imports.some(({ exported, alias }) => exported && alias === text))
    throw refusal(`${name} uses ${text}, and its file exports something else under that name.`);
  for (const node of own) planner.editor(source.source).insertAt(exportOffset(source, node), 'export ');
}

/** Exports the symbol from the target, unless only the target needs it. */
async function exportCopy(move: SymbolMove, exports: readonly Export[], staysDefault: boolean, isUsed: boolean) {
  const { planner, source, target, name, statements, declarations, copy } = move;
  const isListed = (await exportsOf(planner.analysis, target, name)).some((one) => one.as === name);
  const isNeeded = !isListed && (exports.length > 0 || isUsed || !moduleKindOf(target));
  for (const node of statements.filter((one) => declarations.some((other) => contains(other, one.start)))) {
    const offset = exportOffset(source, node);
    const [written = ''] = /^export\s+(default\s+(?=\S))?/.exec(source.source.text.slice(offset, offset + 40)) ?? [];
    if (!staysDefault && (!written.includes('export') || written.includes('default') || !isNeeded))
      copy.replace({ start: offset, end: offset + written.length }, isNeeded ? 'export ' : '');
  }
}

/** The paths inside the moved code, such as those of dynamic imports, start from another file now. */
async function respellCopy({ planner, source, target, extents, copy }: SymbolMove, imports: Imports): Promise<void> {
  for (const site of sitesIn(source).filter(({ start }) => isInAny(extents, start))) {
    const verdict = await respell({ ...imports, placeOf: (file) => file, moved: [] }, site, target.path);
    planner.note(spanIn(source, site.whole), 'other');
    if (typeof verdict === 'string') continue;
    if ('doubt' in verdict) planner.doubt(site, verdict.doubt);
    else copy.replace(site, verdict.text);
  }
}
