import { getOrCreate } from '../../../base/collections.js';
import { invalidParams } from '../../../base/errors.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { possibleImportersOf } from '../../../syntax/resolve/uses/importers.js';
import type { SymbolMove } from '../core/style.js';
import { ImportEditor } from './import-editor.js';
import { ModuleNames, originOf } from './module-names.js';
import { importsOf } from './statements.js';

/** The import editors of one move of a symbol, and the way to spell a new import. */
export class Imports {
  readonly before: ModuleNames;
  readonly after: ModuleNames;
  private readonly editors = new Map<ParsedFile, ImportEditor>();
  /** Where the absolute imports of the source start. */
  private origin: ReturnType<typeof originOf>;

  private constructor(
    private readonly move: SymbolMove,
    /** The files that may import the source. */
    readonly importers: readonly ParsedFile[],
  ) {
    this.before = new ModuleNames(move.planner.analysis, move.source.language);
    this.after = new ModuleNames(move.planner.world(), move.source.language);
  }

  static async of(move: SymbolMove): Promise<Imports> {
    const { planner, source, target, uses } = move;
    const { resolver, project } = planner.analysis;
    const users = await project.parseAll([...new Set(uses.map(({ file }) => file))]);
    const all = [...(await possibleImportersOf(resolver, source)), ...users].filter(
      ({ path, language }) =>
        path !== source.path && path !== target.path && language.family === source.language.family,
    );
    const imports = new Imports(move, [...new Set(all), target]);
    const place = imports.before.placeOf(source.path);
    for (const file of imports.importers)
      for (const { from, entries } of importsOf(file))
        for (const text of from ? [from.text] : entries.map(({ name }) => name))
          if (originOf(place, text) && (await imports.before.resolve(file, text)) === source.path)
            imports.origin ??= originOf(place, text);
    imports.origin ??= originOf(place, imports.before.absolute(place, imports.before.rootOf(place)) ?? '');
    return imports;
  }

  editorOf(file: ParsedFile): ImportEditor {
    const { planner } = this.move;
    return getOrCreate(this.editors, file, () => new ImportEditor(planner.analysis, file, planner.editor(file.source)));
  }

  /** The absolute name of a module. */
  nameOf(module: string): string {
    const place = this.after.placeOf(module);
    const name = this.after.absolute(place, this.after.rootOf(place, this.origin));
    if (name !== undefined) return name;
    throw invalidParams(
      `No import could name ${this.move.planner.display(module)}. Use only letters, digits and underscores.`,
    );
  }

  /** How `from` imports `module`: as it does already, else relatively if `isRelative` or its other imports say so. */
  async spell(from: ParsedFile, module: string, isRelative?: boolean): Promise<string> {
    for (const statement of importsOf(from))
      if (statement.from && (await this.before.resolve(from, statement.from.text)) === module)
        return statement.from.text;
    const place = this.after.placeOf(module);
    const relative =
      (isRelative ?? (await this.prefersRelative(from)))
        ? this.after.relative(from.path, place, this.after.rootOf(place, this.origin))
        : undefined;
    return relative ?? this.nameOf(module);
  }

  async finish(): Promise<void> {
    for (const editor of this.editors.values()) await editor.finish();
  }

  private async prefersRelative(from: ParsedFile): Promise<boolean> {
    const top = this.before.packagesAround(this.move.source.path)[0] ?? '\0';
    for (const file of [from, this.move.source, ...this.importers.filter(({ path }) => path.startsWith(top))])
      for (const statement of importsOf(file)) {
        const text = statement.from?.text ?? statement.entries[0]?.name ?? '';
        if ((await this.before.resolve(file, text))?.startsWith(top)) return text.startsWith('.');
      }
    return false;
  }
}
