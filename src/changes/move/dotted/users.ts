// Leads the files that take a symbol from its old module to its new one.
import path from 'node:path';
import type { Name } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { isIndex, possibleImportersOf } from '../../../syntax/resolve/uses/importers.js';
import { isWithin } from '../../../workspace/paths.js';
import type { Span } from '../../../workspace/text/source-file.js';
import { patternOf } from '../core/rules.js';
import type { SymbolMove } from '../core/style.js';
import { bindingScopeOf, isBareUse, memberAfter, spanIn, topBindings, topLevelUses } from '../core/syntax.js';
import type { Imports } from './context.js';
import { splitLast } from './module-names.js';
import { boundBy, importsOf, WILDCARD, type Statement } from './statements.js';

export interface Users {
  move: SymbolMove;
  imports: Imports;
  /** The source is a package's own file, so code outside its folder goes on importing from it. */
  isEntry: boolean;
  /** Whether `from source import *` brings the symbol. */
  isPublic: boolean;
  /** The places that can reach the symbol only if the source goes on importing it. */
  unreached: Span[];
  /** The names that other files take from the source, so that its imports of them must stay. */
  taken: Set<string>;
  /** The places that replace one of the source's names, by that name. */
  patches: [string, Span][];
  /** Some file looks the symbol up in its module at each use, and so sees a patch there. */
  hasAttributeUses: boolean;
}

export async function updateUsers(users: Users): Promise<void> {
  const { move, imports } = users;
  for (const file of imports.importers) {
    const isOutside = !isWithin(path.dirname(move.source.path), file.path);
    const mayStay = users.isEntry && isOutside && file !== move.target;
    for (const statement of importsOf(file))
      if (statement.from && (await imports.before.resolve(file, statement.from.text)) === move.source.path)
        await updateStatement(users, file, statement, mayStay);
    await updateAttributes(users, file, mayStay);
  }
  await checkEnumerations(users);
}

/** The words that may stand for a module in a file. */
const wordsFor = ({ imports }: Users, file: ParsedFile, module: string) =>
  new Set([
    path.basename(imports.before.placeOf(module)),
    ...importsOf(file).flatMap(({ entries }) => entries.flatMap(({ alias }) => alias ?? [])),
  ]);

/** The target gains the symbol and its imports, which code that goes through all of its names would meet. */
async function checkEnumerations(users: Users): Promise<void> {
  const { planner, target } = users.move;
  const { resolver } = planner.analysis;
  for (const file of target.source.text === '' ? [] : await possibleImportersOf(resolver, target)) {
    for (const name of [...wordsFor(users, file, target.path)].flatMap((word) => file.named(word))) {
      const opening = file.source.text.slice(Math.max(0, rootOf(name).start - 20), rootOf(name).start);
      const member = memberAfter(file, name);
      const isEnumerated = member ? member.text === '__dict__' : /\b(vars|dir|getmembers)\($/.test(opening);
      if (isEnumerated && users.imports.before.pathOf(await resolver.meaningOf(file, name)) === target.path)
        planner.doubt(spanIn(file, name), 'this goes through all names of the module that gains the symbol');
    }
  }
}

async function updateStatement(users: Users, file: ParsedFile, statement: Statement, mayStay: boolean): Promise<void> {
  const { move, imports, taken } = users;
  const { planner, name, target } = move;
  const from = () => imports.spell(file, target.path, statement.from?.text.startsWith('.'));
  for (const entry of statement.entries) {
    taken.add(entry.name);
    if (entry.name === WILDCARD)
      for (const use of file.facts.names) if (use.receiver === undefined) taken.add(use.text);
    if (mayStay) continue;
    if (entry.name === WILDCARD && users.isPublic && file !== target && topBindings(file, name).length === 0) {
      const isPassedOn =
        isIndex(file) ||
        move.uses.some((use) => use.file !== file.source && use.file.text.includes(path.parse(file.path).name));
      if (isPassedOn || topLevelUses(file, name).length > 0)
        imports.editorOf(file).add({ from: await from(), name, near: statement });
    }
    if (entry.name !== name) continue;
    imports.editorOf(file).remove(entry);
    if (file !== target) imports.editorOf(file).add({ ...entry, from: await from(), near: statement });
    else
      for (const use of file.named(boundBy(entry)))
        if (isBareUse(use) && bindingScopeOf(file, use) === statement.scope) planner.rewrite(spanIn(file, use), name);
  }
}

const rootOf = (name: Name): Name => (name.receiver ? rootOf(name.receiver.name) : name);

/** `tax.rate` becomes `rates.rate`, with an import of the same form. */
async function updateAttributes(users: Users, file: ParsedFile, mayStay: boolean): Promise<void> {
  const { move, imports } = users;
  const { planner, source, target, name } = move;
  const { text } = file.source;
  const moved: [Name, Name][] = [];
  for (const module of [...wordsFor(users, file, source.path)].flatMap((word) => file.named(word))) {
    if (
      module.role === 'import' ||
      imports.before.pathOf(await planner.analysis.resolver.meaningOf(file, module)) !== source.path
    )
      continue;
    const member = memberAfter(file, module);
    const key = /^\s*,\s*["'](\w+)["']/.exec(text.slice(module.end, module.end + 200))?.[1];
    const opening = text.slice(Math.max(0, rootOf(module).start - 80), rootOf(module).start);
    const isPatch = new RegExp(`(${patternOf(file.language, 'mocks').source})$`).test(opening);
    if (member ?? key) users.taken.add(member?.text ?? key ?? '');
    if (member?.role === 'write') users.patches.push([member.text, spanIn(file, member)]);
    else if (key !== undefined && isPatch) users.patches.push([key, spanIn(file, module)]);
    else if (member?.text === name) moved.push([module, member]);
    else if (member ? member.text === '__dict__' : (key ?? name) === name && !/^["']/.test(text.slice(module.end)))
      users.unreached.push(spanIn(file, module));
  }
  if (mayStay) return;
  for (const [module, member] of moved) {
    const root = rootOf(module);
    const scope = bindingScopeOf(file, root);
    const bindings = importsOf(file)
      .filter((one) => one.scope === scope)
      .flatMap((statement) =>
        statement.entries.filter((entry) => boundBy(entry) === root.text).map((entry) => ({ statement, entry })),
      );
    const dotted = text.slice(root.start, module.end);
    const binding = bindings.find(({ entry }) => entry.name === dotted) ?? bindings[0];
    if (!binding) {
      users.unreached.push(spanIn(file, module));
      continue;
    }
    const { statement, entry } = binding;
    const editor = imports.editorOf(file);
    const others = file.named(root.text).filter((use) => isBareUse(use) && !moved.some(([one]) => rootOf(one) === use));
    const isOwnImport = root === module || entry.name === dotted;
    const isDotted = root !== module && entry.name === dotted;
    const isStillUsed = isDotted
      ? others.some((use) => text.startsWith(dotted, use.start)) ||
        (others.length > 0 && bindings.length === 1 && !imports.nameOf(target.path).startsWith(`${root.text}.`))
      : others.length > 0;
    if (isOwnImport && !isStillUsed && !isIndex(file)) editor.remove(entry);
    if (file === target) {
      planner.rewrite(spanIn(file, { start: root.start, end: member.end }), name);
      continue;
    }
    users.hasAttributeUses = true;
    planner.rewrite(
      spanIn(file, { start: root.start, end: module.end }),
      await importTarget(users, file, statement, entry.alias === undefined && !statement.from),
    );
  }
}

/** Imports the target as a module, and returns what the file then calls it. */
async function importTarget(
  { move, imports }: Users,
  file: ParsedFile,
  near: Statement,
  isPlain: boolean,
): Promise<string> {
  const { planner, target } = move;
  for (const statement of importsOf(file).filter(({ runs }) => runs === 'always')) {
    for (const entry of statement.entries) {
      const module = statement.from
        ? [statement.from.text, entry.name].join(statement.from.text.endsWith('.') ? '' : '.')
        : entry.name;
      if ((await imports.before.resolve(file, module)) === target.path && planner.analysis.snapshot.exists(target.path))
        return entry.alias ?? entry.name;
    }
  }
  const absolute = imports.nameOf(target.path);
  const spelled = near.from?.text.startsWith('.') ? await imports.spell(file, target.path, true) : absolute;
  const [from, word] = splitLast(spelled.endsWith('.') ? absolute : spelled);
  const isBound = (text: string) =>
    file.named(text).some((one) => one.receiver === undefined && (one.role !== 'import' || one.binds));
  const top = boundBy({ name: absolute });
  const isTopImported = importsOf(file).some(
    ({ from: other, entries }) => !other && entries.some((one) => !one.alias && boundBy(one) === top),
  );
  if (isPlain && (isTopImported || !isBound(top))) {
    imports.editorOf(file).add({ name: absolute, near });
    return absolute;
  }
  const alias = isBound(word) ? `${word}_module` : undefined;
  imports.editorOf(file).add({ from: from || undefined, name: word, alias, near });
  return alias ?? word;
}
