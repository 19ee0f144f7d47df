import { getOrCreate } from '../../../base/collections.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { possibleImportersOf } from '../../../syntax/resolve/uses/importers.js';
import { refusal } from '../core/planner.js';
import { patternOf } from '../core/rules.js';
import type { SymbolMove } from '../core/style.js';
import { statementsOf, textIn } from '../core/syntax.js';
import { firstCodeLine } from '../symbol/transfer.js';
import { ImportEditor } from './import-editor.js';
import { sitesIn } from './sites.js';
import { isRelative, Specifiers, type Example } from './specifiers.js';
import { formatOf, type ModuleKind } from './statements.js';

/** The import editors of one move of a symbol, and the way to spell a new import. */
export class Imports {
  readonly before: Specifiers;
  readonly after: Specifiers;
  private readonly editors = new Map<ParsedFile, Promise<ImportEditor>>();

  constructor(
    private readonly move: SymbolMove,
    readonly kind: ModuleKind,
    /** The files that may import the source. */
    readonly importers: readonly ParsedFile[],
  ) {
    this.before = new Specifiers(move.planner.analysis, move.source.language);
    this.after = new Specifiers(move.placed, move.source.language);
  }

  static async of(move: SymbolMove, kind: ModuleKind): Promise<Imports> {
    const { planner, source, target, uses } = move;
    const { resolver, project } = planner.analysis;
    const users = await project.parseAll([...new Set(uses.map(({ file }) => file))]);
    const all = [...(await possibleImportersOf(resolver, source)), ...users].filter(
      ({ path, language }) =>
        path !== source.path && path !== target.path && language.family === source.language.family,
    );
    return new Imports(move, kind, [...new Set(all), target]);
  }

  formatFor(file: ParsedFile) {
    return formatOf([file, this.move.source, ...this.importers]);
  }

  editorOf(file: ParsedFile): Promise<ImportEditor> {
    return getOrCreate(this.editors, file, async () => {
      const { planner } = this.move;
      const statements = await statementsOf(planner.analysis, file);
      const first = statements.find(
        (node) => !/^#!/.test(textIn(file, node)) && !patternOf(file.language, 'headers').test(textIn(file, node)),
      );
      return new ImportEditor(
        file,
        planner.editor(file.source),
        this.formatFor(file),
        firstCodeLine(planner.analysis, file, first),
      );
    });
  }

  /** How `from` imports `module`: as it does already, else like the example, else like its other imports. */
  async spell(from: ParsedFile, module: string, example?: Example): Promise<string> {
    for (const { text, kind } of sitesIn(from))
      if (kind === 'module' && !text.includes('?') && (await this.before.resolve(from.path, text)) === module)
        return text;
    const fallback = this.after.defaultExample(from.path, this.kind === 'ES module');
    for (const one of [example ?? (await this.exampleFor(from)) ?? fallback, ...(example ? [] : [fallback])]) {
      const text = await this.after.spell(from.path, module, one);
      if (text !== undefined) return text;
    }
    const { planner } = this.move;
    throw refusal(
      `lsap finds no import by which ${planner.display(from.path)} could reach ${planner.display(module)}. If that is another package, export the symbol from it first.`,
    );
  }

  async finish(): Promise<void> {
    for (const editor of this.editors.values()) (await editor).finish();
  }

  private async exampleFor(from: ParsedFile): Promise<Example | undefined> {
    const { before } = this;
    const isTyped = ({ language }: ParsedFile) => language.resolution.untypedVariables !== true;
    for (const file of [from, this.move.source, ...this.importers].filter((one) => isTyped(one) === isTyped(from))) {
      const sites = sitesIn(file).filter(({ kind }) => kind === 'module');
      for (const { text } of sites.toSorted((a, b) => Number(isRelative(b.text)) - Number(isRelative(a.text)))) {
        const target = await before.resolve(file.path, text);
        const isCode = target !== undefined && before.world.project.index.languages.ofPath(target) !== undefined;
        const isPlain =
          isCode &&
          before.packageOf(target) === before.packageOf(from.path) &&
          (isRelative(text) ? before.isDirect(file.path, { text, target }) : text.includes('/'));
        if (isPlain) return { text, target };
      }
    }
    return undefined;
  }
}
