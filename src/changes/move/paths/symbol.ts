import { plainText, someOf } from '../../../base/markdown.js';
import { DEFAULT_EXPORT } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { otherNamesOf } from '../../../syntax/resolve/modules/paths.js';
import { contains } from '../../../workspace/text/source-file.js';
import { escapeRegExp } from '../../../workspace/text/words.js';
import { refusal } from '../core/planner.js';
import type { SymbolMove, SymbolOutcome } from '../core/style.js';
import {
  isInAny,
  spanIn,
  statementsOf,
  textIn,
  topBindings,
  topLevelUses,
  withoutComments,
  type Node,
} from '../core/syntax.js';
import { clash, headersFor, isInTarget, isUsedOutside, needsOf, requireNoSharedState } from '../symbol/needs.js';
import { Imports } from './context.js';
import {
  assignsWholeModule,
  checkExportedTypes,
  editCommonExports,
  exportOffset,
  exportsOf,
  type Export,
} from './exports.js';
import { bringNeeds, factoriesOf, isOnlyType, respellCopy } from './needs.js';
import { sitesIn } from './sites.js';
import { moduleKindOf, type ModuleKind } from './statements.js';
import { checkNewExport, updateUsers, type Users } from './users.js';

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
  await checkNewExport(users, target, name);

  const isCalledAsMember =
    isCommon &&
    names.size > 0 &&
    new RegExp(String.raw`\b(exports|this)\.(${[...names.keys()].map(escapeRegExp).join('|')})\b(?!\s*=[^=])`).test(
      withoutComments(source),
    );
  const isStillExported = names.size > 0 && (isEntry || users.unreached.length > 0 || isCalledAsMember);
  if (isStillExported) {
    const places = someOf(users.unreached.map((one) => plainText(analysis.place(one))));
    const why = isEntry
      ? 'its package offers that file'
      : `lsap cannot redirect a use of the module${places && ` at ${places}`}`;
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
    if (exports.length === 0) checkExportedTypes(planner, imports.before.modules, source, name);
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
