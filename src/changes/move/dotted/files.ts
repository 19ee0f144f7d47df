import path from 'node:path';
import { conventionsOf } from '../../../analysis/core/conventions.js';
import { invalidParams } from '../../../base/errors.js';
import type { Name } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { isStandard } from '../../../syntax/resolve/modules/dotted.js';
import { LookupPath } from '../../../syntax/resolve/meaning.js';
import { ancestors, isWithin } from '../../../workspace/paths.js';
import type { Span } from '../../../workspace/text/source-file.js';
import { refusal } from '../core/planner.js';
import type { FileMove } from '../core/style.js';
import { bindingScopeOf, isBareUse, memberAfter, spanIn, topBindings, topLevelUses } from '../core/syntax.js';
import { ImportEditor } from './import-editor.js';
import { updateNameMentions } from './mentions.js';
import { ModuleNames, originOf, placeOfRelative, splitLast } from './module-names.js';
import { boundBy, importsOf, WILDCARD, type Statement, type Written } from './statements.js';

export async function moveFiles(move: FileMove): Promise<void> {
  const { planner, relocation, language, files, placed } = move;
  const { project } = planner.analysis;
  if (files.length === 0) return;
  const [before, after] = [new ModuleNames(planner.analysis, language), new ModuleNames(placed, language)];
  await requireImportable(move, before, after);
  if (!move.isByEditor) addIndexFiles(move, before, after);
  // A module at the new path may hide one that an import means now.
  const words = new Set(
    relocation.moves.flatMap(({ from, to }) => [path.basename(before.placeOf(from)), path.basename(after.placeOf(to))]),
  );
  const holders = await Promise.all([...words].map((word) => project.containing(language.family, word)));
  const updated = new ModuleNames(planner.world(), language);
  for (const file of new Set([...files, ...holders.flat()])) await new FileUpdate(move, file, before, updated).run();
  await updateNameMentions(move, before, updated);
}

async function requireImportable(
  { planner, relocation, files, language }: FileMove,
  before: ModuleNames,
  after: ModuleNames,
) {
  const { analysis } = planner;
  for (const file of files) {
    const to = relocation.after(file.path);
    const [old, now] = [before.placeOf(file.path), after.placeOf(to)];
    const isIndex = old === path.dirname(file.path);
    const others = (await analysis.project.paths(language.family)).filter(
      (one) => isWithin(old, one) && !relocation.has(one),
    );
    if (isIndex && others.length > 0)
      throw refusal(
        `${planner.display(file.path)} makes its folder a package, which has other modules. Move the folder instead.`,
      );
    const rival =
      now === path.dirname(to)
        ? after.rules.extensions.map((one) => now + one).find((one) => after.world.project.snapshot.exists(one))
        : after.indexOf(now);
    const hidden = [...ancestors(path.dirname(to))]
      .map((folder) => `${folder}${path.extname(to)}`)
      .find((one) => after.world.project.snapshot.exists(one));
    if ((rival ?? hidden) !== undefined)
      throw invalidParams(
        `${planner.display(to)} would clash with ${planner.display(rival ?? hidden ?? '')}, which has the same module name.`,
      );
    const name = after.absolute(now, after.rootOf(now))?.split('.') ?? [];
    const reserved = conventionsOf(analysis, file.source).reservedWords?.split(' ') ?? [];
    const word = name.find((part) => reserved.includes(part));
    if (word !== undefined)
      throw invalidParams(`${word} is a reserved word, so no import could name ${planner.display(to)}.`);
    if (isStandard(after.rules, name) && name[0] !== before.absolute(old, before.rootOf(old))?.split('.')[0])
      planner.doubt(spanIn(file, { start: 0, end: 0 }), `the standard library has a module ${name[0] ?? ''} too`);
  }
}

/** Tools that build a distribution take only the folders that have an index file. */
function addIndexFiles({ planner, relocation, files }: FileMove, before: ModuleNames, after: ModuleNames): void {
  const { snapshot } = planner.analysis;
  const folders = new Set<string>();
  for (const file of files.filter((one) =>
    relocation.moves.some(({ from }) => from === one.path || from === before.placeOf(one.path)),
  )) {
    const above = [...ancestors(path.dirname(after.placeOf(relocation.after(file.path))))];
    const made = above.filter((folder) => snapshot.probe(folder) === 'absent');
    if (after.indexOf(above[made.length] ?? '') !== undefined) for (const folder of made) folders.add(folder);
  }
  const { indexNames, extensions } = after.rules;
  for (const folder of folders)
    if (after.indexOf(folder) === undefined)
      planner.draft.create(path.join(folder, `${indexNames[0] ?? ''}${extensions[0] ?? ''}`));
}

/** Rewrites one file's imports, and the dotted names in its code. */
class FileUpdate {
  private readonly editor: ImportEditor;
  private readonly to: string;
  /** The new text for the uses of a name that an import binds. */
  private readonly renamed = new Map<Written, string>();

  constructor(
    private readonly move: FileMove,
    private readonly file: ParsedFile,
    private readonly before: ModuleNames,
    private readonly after: ModuleNames,
  ) {
    const { planner, relocation } = move;
    this.editor = new ImportEditor(planner.analysis, file, planner.editor(file.source));
    this.to = relocation.after(file.path);
  }

  async run(): Promise<void> {
    for (const statement of importsOf(this.file))
      for (const entry of statement.entries)
        await (statement.from ? this.updateFrom(statement, entry) : this.updatePlain(statement, entry));
    const bound = new Set(importsOf(this.file).flatMap(({ entries }) => entries.map(boundBy)));
    const hasWildcard = bound.has(WILDCARD);
    for (const name of this.file.facts.names)
      if (isBareUse(name) && (hasWildcard || bound.has(name.text))) await this.updateUse(name);
    this.updateSubmoduleNames();
    await this.editor.finish();
  }

  /** In a package's own file, a submodule goes by its bare name without an import, as it does in `__all__`. */
  private updateSubmoduleNames(): void {
    const { file, before, after } = this;
    const { planner, relocation } = this.move;
    for (const { from, to } of relocation.moves) {
      const [old, now] = [before.placeOf(from), after.placeOf(to)];
      const word = path.basename(old);
      if (old === now || path.dirname(old) !== before.placeOf(file.path) || topBindings(file, word).length > 0)
        continue;
      for (const use of topLevelUses(file, word).map((name) => spanIn(file, name)))
        if (path.dirname(now) === path.dirname(old)) planner.rewrite(use, path.basename(now));
        else planner.doubt(use, 'this names a submodule that leaves the package');
    }
  }

  /** The name by which this file imports a module after the move. `text` is what it wrote for it before. */
  private async spell(module: string, text: string, place: Span): Promise<string> {
    const { planner, relocation } = this.move;
    const [old, now] = [this.before.placeOf(module), this.after.placeOf(relocation.after(module))];
    const origin = originOf(old, text);
    const known = origin ?? originOf(old, this.before.absolute(old, this.before.rootOf(old)) ?? '');
    const root = this.after.rootOf(now, known && { ...known, root: relocation.after(known.root) });
    const isSame = text.startsWith('.') && now === placeOfRelative(this.to, text);
    const relative = text.startsWith('.') ? this.after.relative(this.to, now, root) : undefined;
    const isUnmoved = old === now && !text.startsWith('.');
    const spelled =
      isUnmoved || (isSame && (relative !== undefined || this.to === this.file.path || old !== now))
        ? text
        : (relative ?? this.after.absolute(now, root));
    if (spelled === undefined)
      throw invalidParams(
        `No import could name ${planner.display(now)}, which ${planner.display(this.to)} needs. Use only letters, digits and underscores.`,
      );
    const from = await this.after.world.project.parsePath(this.to);
    const found = from && (await this.after.resolve(from, spelled));
    // A folder that is not a package is searched only for the program in it.
    const isBeside =
      origin?.root === path.dirname(this.file.path) &&
      !planner.analysis.resources.workspace.folders.includes(origin.root);
    const isNewRoot =
      !spelled.startsWith('.') && !isUnmoved && known !== undefined && root !== relocation.after(known.root);
    if (found === undefined || this.after.placeOf(found) !== now)
      planner.doubt(place, 'after the move, this import may lead to another module');
    else if ((isBeside || isNewRoot) && !isWithin(root, this.to) && path.basename(root) !== 'src')
      planner.doubt(
        place,
        `this import would work only if ${planner.display(root) || 'the root'} is on the search path`,
      );
    else if (old !== now || spelled !== text) planner.note(place, 'use');
    return spelled;
  }

  private async checkExternal(text: string, place: Span): Promise<void> {
    const from = await this.after.world.project.parsePath(this.to);
    const [top = '', ...rest] = text.split('.');
    const isNamed = (file: string) => this.before.placeOf(file).endsWith(path.sep + path.join(...rest));
    // A package of the project that lacks the module may make it at run time, as a mirror of another.
    if (top !== '' && rest.length > 0 && this.move.paths.some(isNamed) && (await this.before.resolve(this.file, top)))
      this.move.planner.doubt(place, 'lsap cannot find this module, which may stand for one that moves');
    else if (from && (await this.after.resolve(from, text)) !== undefined)
      this.move.planner.doubt(place, 'after the move, this import would lead to a module of the project');
    else if (text.startsWith('.') && path.dirname(this.to) !== this.move.relocation.after(path.dirname(this.file.path)))
      this.move.planner.doubt(place, 'lsap cannot find this module, so it cannot tell its new name');
  }

  private async updatePlain(statement: Statement, entry: Written): Promise<void> {
    const place = spanIn(this.file, entry);
    const module = await this.before.resolve(this.file, entry.name);
    if (module === undefined) return this.checkExternal(entry.name, place);
    const name = await this.spell(module, entry.name, place);
    if (name === entry.name) return;
    const top = boundBy({ name });
    const isClash = entry.alias === undefined && top !== boundBy(entry) && !this.mayBind(top);
    if (isClash && entry.name.includes('.'))
      throw refusal(`${this.move.planner.display(this.file.path)} uses the name ${top} for something else.`);
    this.editor.remove(entry);
    this.editor.add({ name, alias: isClash ? entry.name : entry.alias, near: statement });
    if (isClash) this.renamed.set(entry, entry.name);
  }

  /** Whether the file can import a top-level package, because the name is free or means that already. */
  private mayBind(top: string): boolean {
    const isImported = importsOf(this.file).some(
      ({ from, entries }) => !from && entries.some((one) => !one.alias && boundBy(one) === top),
    );
    const names = this.file.named(top).filter((name) => name.receiver === undefined);
    return names.every((name) =>
      isImported ? name.binds?.is !== 'declaration' : name.role === 'import' && !name.binds,
    );
  }

  private async updateFrom(statement: Statement, entry: Written): Promise<void> {
    const { file, before, editor } = this;
    const { planner, relocation } = this.move;
    const text = statement.from?.text ?? '';
    const place = spanIn(file, statement.from ?? statement);
    const { modules } = planner.analysis.resolver;
    const container = await modules.named(file, text);
    const module = before.pathOf(container);
    if (module === undefined || container.is !== 'module') return this.checkExternal(text, place);
    const member =
      entry.name === WILDCARD
        ? undefined
        : before.pathOf(await modules.member(container, entry.name, file, new LookupPath()));
    const isChild = member !== undefined && before.placeOf(member) === path.join(before.placeOf(module), entry.name);
    // Another module's import of a moved one may get another name, so it is not relied on.
    const isModule =
      member !== undefined &&
      (isChild || (relocation.has(member) && path.basename(before.placeOf(member)) === entry.name));
    if (!isModule) {
      const from = await this.spell(module, text, place);
      if (from !== text) editor.remove(entry);
      if (from !== text) editor.add({ ...entry, from, near: statement });
      return;
    }
    const whole = text.endsWith('.') ? text + entry.name : `${text}.${entry.name}`;
    const spelled = await this.spell(
      member,
      isChild || text.startsWith('.')
        ? whole
        : (before.absolute(before.placeOf(member), before.rootOf(before.placeOf(member))) ?? whole),
      spanIn(file, entry),
    );
    if (spelled === whole) return;
    planner.note(place, 'use');
    // A package that imports itself from inside has only dots for a name.
    const now = this.after.placeOf(relocation.after(member));
    const [from, name] = splitLast(
      spelled.endsWith('.') ? (this.after.absolute(now, this.after.rootOf(now)) ?? spelled) : spelled,
    );
    const isRenamed = entry.alias === undefined && name !== entry.name;
    const keepsName =
      isRenamed &&
      !file.named(name).every((one) => one.receiver !== undefined || (one.role === 'import' && !one.binds));
    if (isRenamed && !keepsName) this.renamed.set(entry, name);
    editor.remove(entry);
    const alias = entry.alias === entry.name ? name : keepsName ? entry.name : entry.alias;
    if (entry.alias === entry.name && name !== entry.name) this.renamed.set(entry, name);
    editor.add({ from: from || undefined, name, alias, near: statement });
  }

  /** Rewrites a name, with the submodules after it, if it leads to a module that has another name now. */
  private async updateUse(first: Name): Promise<void> {
    const { file, before, after } = this;
    const { planner, relocation } = this.move;
    const moduleAt = async (name: Name) => before.pathOf(await planner.analysis.resolver.meaningOf(file, name));
    const base = await moduleAt(first);
    if (base === undefined) return;
    let [last, module] = [first, base];
    for (let next = memberAfter(file, last); next; next = memberAfter(file, last)) {
      const inner = await moduleAt(next);
      const isChild = inner !== undefined && path.dirname(before.placeOf(inner)) === before.placeOf(module);
      if (inner === undefined || (!isChild && !relocation.has(inner))) break;
      [last, module] = [next, inner];
    }
    const place = spanIn(file, { start: first.start, end: last.end });
    const scope = bindingScopeOf(file, first);
    const entries = importsOf(file)
      .filter((one) => one.scope === scope)
      .flatMap((statement) =>
        statement.entries.filter((entry) => boundBy(entry) === first.text).map((entry) => ({ statement, entry })),
      );
    const [binding] = entries;
    const [root, now] = [base, module].map((one) => after.placeOf(relocation.after(one))) as [string, string];
    if (!relocation.has(module) && !relocation.has(base)) {
      const isKept = entries.some(
        ({ statement, entry }) =>
          statement.from !== undefined ||
          entry.alias !== undefined ||
          !planner.at(spanIn(file, entry)).some(({ is }) => is === 'use'),
      );
      // `import shop.tax` also binds `shop`, which its new form may not.
      if (binding && !isKept && !(await this.stillBinds(entries, first.text)))
        this.editor.add({
          name: before.absolute(before.placeOf(module), path.dirname(before.placeOf(base))) ?? first.text,
          near: binding.statement,
        });
      return;
    }
    if (!binding) {
      // A wildcard brings it, from a module whose own import of it changes.
      if (path.basename(root) !== first.text || last !== first)
        planner.doubt(place, 'a wildcard import brings this module under its old name');
      return;
    }
    const isTopPackage =
      !binding.statement.from && binding.entry.alias === undefined && !this.renamed.has(binding.entry);
    if (!isTopPackage && isWithin(root, now)) {
      const head = this.renamed.get(binding.entry) ?? first.text;
      planner.rewrite(place, [head, ...path.relative(root, now).split(path.sep).filter(Boolean)].join('.'));
      return;
    }
    const old = before.placeOf(module);
    const name = await this.spell(
      module,
      before.absolute(old, isTopPackage ? path.dirname(before.placeOf(base)) : before.rootOf(old)) ?? '',
      place,
    );
    planner.rewrite(place, name);
    const top = boundBy({ name });
    if (await this.stillBinds(entries, top)) return;
    if (!this.mayBind(top)) planner.doubt(place, `this file uses the name ${top} for something else`);
    this.editor.add({ name, near: binding.statement });
  }

  /** Whether one of these plain imports binds a top-level package after the move. */
  private async stillBinds(
    entries: readonly { statement: Statement; entry: Written }[],
    top: string,
  ): Promise<boolean> {
    for (const { statement, entry } of entries) {
      const module = statement.from || entry.alias ? undefined : await this.before.resolve(this.file, entry.name);
      if (
        module !== undefined &&
        boundBy({ name: await this.spell(module, entry.name, spanIn(this.file, entry)) }) === top
      )
        return true;
    }
    return false;
  }
}
