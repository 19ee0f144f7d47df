// Leads the files that take a symbol from its old module to its new one.
import path from 'node:path';
import { DEFAULT_EXPORT, type Name } from '../../../syntax/facts.js';
import type { Declared, ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath } from '../../../syntax/resolve/meaning.js';
import { moduleNameOf, possibleImportersOf } from '../../../syntax/resolve/uses/importers.js';
import { isWithin } from '../../../workspace/paths.js';
import { contains, type SourceFile, type Span } from '../../../workspace/text/source-file.js';
import { hasWord } from '../../../workspace/text/words.js';
import { moveRulesOf } from '../core/rules.js';
import type { SymbolMove } from '../core/style.js';
import {
  bindingScopeOf,
  isBareUse,
  isFreeIn,
  isInAny,
  memberAfter,
  spanIn,
  topBindings,
  topLevelUses,
} from '../core/syntax.js';
import type { Imports } from './context.js';
import type { Addition } from './import-editor.js';
import { possibleSitesIn, sitesIn, type Site } from './sites.js';
import { isRelative } from './specifiers.js';
import { importsOf, NAMESPACE, type Statement, type Written } from './statements.js';

export interface Users {
  move: SymbolMove;
  imports: Imports;
  /** From each name under which the source exports the symbol to the one under which the target does. */
  names: ReadonlyMap<string, string>;
  isTypeOnly: boolean;
  /** The source is what a package offers, so code outside its folder goes on importing from it. */
  isEntry: boolean;
  /** The places that can reach the symbol only if the source goes on exporting it. */
  unreached: Span[];
}

export async function updateUsers(users: Users): Promise<void> {
  const { move, imports, names } = users;
  const { planner, source, target } = move;
  for (const file of imports.importers) {
    for (const site of sitesIn(file).filter(({ kind }) => kind === 'module' || kind === 'mock')) {
      if ((await imports.before.resolve(file.path, site.text)) !== source.path) continue;
      const statement = importsOf(file).find((one) => one.source?.start === site.start);
      const isOutside = !isRelative(site.text) || !isWithin(path.dirname(source.path), file.path);
      if (site.kind === 'mock') planner.doubt(site, 'this replaces the old module, and would miss the moved code');
      else if (names.size === 0 || (users.isEntry && isOutside && file !== target)) continue;
      else if (statement) await updateStatement(users, file, statement);
      else await updateLoad(users, file, site);
    }
  }
  await dropIndirectImports(users);
  await findEmbeddedUsers(users);
  for (const file of target.source.text === '' ? [] : await possibleImportersOf(planner.analysis.resolver, target))
    for (const site of sitesIn(file).filter(({ kind }) => kind === 'mock'))
      if ((await imports.before.resolve(file.path, site.text)) === target.path)
        planner.doubt(site, 'this replaces the new module, and would now replace the moved code too');
}

/** The target may import the symbol through a file that passes it on, which would clash with its declaration. */
async function dropIndirectImports({ move, imports }: Users): Promise<void> {
  const { planner, source, target, extents } = move;
  const isMoved = ({ file, declaration }: Declared) =>
    file.path === source.path && isInAny(extents, declaration.name.start);
  for (const statement of importsOf(target).filter((one) => one.isTop && one.form !== 'export' && one.source)) {
    if ((await imports.before.resolve(target.path, statement.source?.text ?? '')) === source.path) continue;
    for (const specifier of statement.specifiers) {
      const [entry] = topBindings(target, specifier.local);
      if (entry?.is !== 'import') continue;
      const meaning = await planner.analysis.resolver.modules.follow(target, entry, new LookupPath());
      if (!declarationsOf(meaning).some(isMoved)) continue;
      (await imports.editorOf(target)).remove(specifier);
      renameUses(move, target, specifier);
    }
  }
}

/** Statements are not edited in a file without a grammar, or in a script that is not read. */
async function findEmbeddedUsers({ move: { planner, source }, imports, names, unreached }: Users): Promise<void> {
  const { snapshot } = planner.analysis;
  const { embeddedIn = [] } = moveRulesOf(source.language) ?? {};
  const hosts = (await snapshot.list()).filter((file) => embeddedIn.includes(path.extname(file)));
  const mayUse = ({ text }: SourceFile) =>
    [...names.keys()].some((name) => name === DEFAULT_EXPORT || hasWord(text, name));
  for (const file of await snapshot.read(hosts, mayUse)) {
    const parsed = await planner.analysis.project.parse(file);
    for (const site of possibleSitesIn(file, source.language)) {
      if (parsed && parsed.regionAt(site.start)?.is !== 'unread') continue;
      if ((await imports.before.resolve(file.path, site.text)) === source.path) unreached.push(site);
    }
  }
}

const spellFor = ({ move, imports }: Users, file: ParsedFile, text: string) =>
  imports.spell(file, move.target.path, { text, target: move.source.path });

async function updateStatement(users: Users, file: ParsedFile, statement: Statement): Promise<void> {
  const { move, imports, names } = users;
  const { form, keyword, loader, isType, attributes, source: { text = '' } = {} } = statement;
  const like = { form, keyword, loader, isTypeOnly: isType, attributes, near: statement };
  if (statement.isWildcard) return updateWildcard(users, file, statement);
  for (const specifier of statement.specifiers) {
    const imported = names.get(specifier.imported);
    const isWhole =
      specifier.imported === NAMESPACE || (specifier.imported === DEFAULT_EXPORT && imports.kind === 'CommonJS module');
    if (isWhole && form === 'export') users.unreached.push(spanIn(file, specifier));
    else if (isWhole) await updateNamespace(users, file, statement, specifier, like);
    if (imported === undefined) continue;
    const editor = await imports.editorOf(file);
    editor.remove(specifier);
    if (file !== move.target) {
      const isBare = !specifier.isBraced && (form === 'require' || imported === DEFAULT_EXPORT);
      editor.add({ ...specifier, ...like, imported, isBare, source: await spellFor(users, file, text) });
    } else if (form !== 'export') renameUses(move, file, specifier);
    else if (specifier.local !== imported)
      move.planner
        .editor(file.source)
        .append(`export { ${move.name} as ${specifier.local} }${imports.formatFor(file).semicolon}`, 1);
  }
}

/** The target may know the symbol under an alias, which goes with its import. */
function renameUses({ planner, name }: SymbolMove, file: ParsedFile, { local }: Written): void {
  if (local === name) return;
  for (const use of topLevelUses(file, local))
    planner.rewrite(spanIn(file, use), use.shorthand ? `${local}: ${name}` : name);
  for (const { target, alias } of file.facts.imports)
    if (target?.name.text === local && target.name.role === 'import')
      planner.rewrite(spanIn(file, target.name), alias === local ? `${name} as ${local}` : name);
}

/** A file that passes on all of the source must pass on the symbol from its new place. */
async function updateWildcard(users: Users, file: ParsedFile, statement: Statement): Promise<void> {
  const { move, imports, names } = users;
  if (file === move.target) return;
  const wildcards = importsOf(file).filter(({ isWildcard }) => isWildcard);
  const passed = await Promise.all(
    wildcards.map(({ source }) => imports.before.resolve(file.path, source?.text ?? '')),
  );
  for (const [local, imported] of names) {
    const isOwn =
      file.facts.imports.some(({ exported, alias }) => exported && alias === local) ||
      file.declared(local).some(({ traits }) => traits.includes('exported'));
    if (local === DEFAULT_EXPORT || isOwn || (local === imported && passed.includes(move.target.path))) continue;
    const source = await spellFor(users, file, statement.source?.text ?? '');
    const isTypeOnly = statement.isType || users.isTypeOnly;
    (await imports.editorOf(file)).add({
      form: 'export',
      imported,
      local,
      isType: false,
      isTypeOnly,
      source,
      near: statement,
    });
  }
}

function aliasFor(file: ParsedFile, target: ParsedFile): string {
  const stem = moduleNameOf(target)
    .replace(/[^\w$]+(.?)/g, (_, next: string) => next.toUpperCase())
    .replace(/^\d/, '_$&');
  const isReserved =
    /^(class|const|default|enum|export|function|import|interface|new|package|static|switch|this|type|var)$/;
  return (
    [stem, `${stem}Module`].find((one) => isFreeIn(file, one) && !isReserved.test(one)) ??
    `${stem}Module${file.named(`${stem}Module`).length}`
  );
}

/** `tax.rate` becomes `rates.rate`, with an import of the same form. */
async function updateNamespace(
  users: Users,
  file: ParsedFile,
  statement: Statement,
  specifier: Written,
  like: Omit<Addition, 'imported' | 'local' | 'isType' | 'source'>,
) {
  const { move, imports, names } = users;
  const { planner, target } = move;
  const scope = file.nameAt(specifier.end)?.scope;
  const uses = file
    .named(specifier.local)
    .filter(
      (use) =>
        isBareUse(use) &&
        (bindingScopeOf(file, use) === scope || (statement.isTop && bindingScopeOf(file, use).kind === 'file')),
    );
  const members = uses.map((use): [Name, Name | undefined] => [use, memberAfter(file, use)]);
  const passedOn = file.facts.imports.find((entry) => entry.exported && entry.target?.name.text === specifier.local)
    ?.target?.name;
  if (passedOn) users.unreached.push(spanIn(file, passedOn));
  const moved: [Name, Name][] = [];
  for (const [use, member] of members) {
    const isDotted = member && /^\s*\??\.\s*$/.test(file.source.text.slice(use.end, member.start));
    const isCalled = use.role === 'call';
    if (member && isDotted && names.has(member.text)) moved.push([use, member]);
    else if (!isCalled && (!member || names.has(member.text))) users.unreached.push(spanIn(file, use));
  }
  if (moved.length === 0) return;
  for (const [, member] of moved.filter(([, { role }]) => role === 'write'))
    planner.doubt(spanIn(file, member), 'this replaces the symbol in its old module');
  const editor = await imports.editorOf(file);
  const isEmptied = moved.length === uses.length && !passedOn;
  if (isEmptied) editor.remove(specifier);
  if (file === target) {
    for (const [use, member] of moved) planner.rewrite(spanIn(file, { start: use.start, end: member.end }), move.name);
    return;
  }
  const source = await spellFor(users, file, statement.source?.text ?? '');
  const known = importsOf(file)
    .filter(
      (one) => one.source?.text === source && one.isTop && one.form !== 'export' && one.isType === statement.isType,
    )
    .flatMap(({ specifiers }) => specifiers)
    .find(({ imported }) => imported === NAMESPACE);
  const local = known?.local ?? aliasFor(file, target);
  if (!known) editor.add({ ...like, imported: specifier.imported, isBare: true, local, isType: false, source });
  for (const [use, member] of moved) {
    planner.rewrite(spanIn(file, use), local);
    planner.rewrite(spanIn(file, member), names.get(member.text) ?? '');
  }
}

/** A load that is no statement of its own, as in `require('./tax').rate` and `import('./tax').then(…)`. */
async function updateLoad(users: Users, file: ParsedFile, site: Site): Promise<void> {
  const { move, names } = users;
  const { text } = file.source;
  const isMentioned = [...names.keys()].some((name) => name === DEFAULT_EXPORT || hasWord(text, name));
  if (text.startsWith('declare', site.whole.start)) {
    if (isMentioned) move.planner.doubt(site, 'this adds to the declarations of the old module');
    return;
  }
  const line = file.source.lineText(file.source.lineOf(site.start));
  const isOnlyRun =
    /^\s*(import\s*|(await\s+)?\w+\(\s*)(['"])[^'"]*\3\s*\)?\s*;?\s*(\/\/.*)?$/.test(line) &&
    !/[=>(,:?]\s*$/.test(text.slice(0, site.whole.start));
  if (isOnlyRun || /\.resolve\b/.test(text.slice(site.whole.start, site.start))) return;
  const [access = '', member] =
    /^\s*\)\s*\)?\s*\.\s*([\w$]+)/.exec(text.slice(site.whole.end, site.whole.end + 200)) ?? [];
  const isAwaited = /\(\s*await\s+$/.test(text.slice(0, site.whole.start));
  const isMember =
    member !== undefined &&
    (isAwaited || !/^\s*\)\s*\)/.test(text.slice(site.whole.end))) &&
    !/^(then|catch|finally)$/.test(member);
  if (isMember && !names.has(member)) return;
  if (isMember && names.get(member) === member && file !== move.target) {
    move.planner.rewrite(site, await spellFor(users, file, site.text));
    move.planner.note(spanIn(file, { start: site.end, end: site.whole.end + access.length }), 'use');
  } else if (isMentioned || member !== 'then') users.unreached.push(site);
}

/** Doubts a new export that a file would get twice through two wildcards, or would meet among the module's values. */
export async function checkNewExport({ move, imports }: Users, module: ParsedFile, name: string): Promise<void> {
  const { planner, source, extents } = move;
  const { resolver } = planner.analysis;
  for (const file of module.source.text === '' ? [] : await possibleImportersOf(resolver, module)) {
    for (const statement of importsOf(file).filter(({ source: from }) => from)) {
      if ((await imports.before.resolve(file.path, statement.source?.text ?? '')) !== module.path) continue;
      for (const { local } of statement.specifiers.filter(({ imported }) => imported === NAMESPACE))
        for (const use of topLevelUses(file, local).filter((one) => !memberAfter(file, one)))
          if (/(\bObject\.\w+\(|\.\.\.|\bin )\s*$/.test(file.source.text.slice(Math.max(0, use.start - 30), use.start)))
            planner.doubt(
              spanIn(file, use),
              `this goes through all exports of a module that would also export ${name}`,
            );
      if (!statement.isWildcard) continue;
      const wildcards = file.facts.imports.filter(
        (entry) => entry.alias === undefined && entry.source !== statement.source?.text,
      );
      const offered = await Promise.all(
        wildcards.map((entry) => resolver.modules.throughWildcard(file, entry, name, new LookupPath())),
      );
      const isRival = offered
        .flatMap(declarationsOf)
        .some(
          ({ file: other, declaration }) =>
            declaration.traits.includes('exported') &&
            other.path !== module.path &&
            !(other.path === source.path && extents.some((one) => contains(one, declaration.name.start))),
        );
      if (isRival) planner.doubt(spanIn(file, statement), `this would pass on a second ${name}`);
    }
  }
}
