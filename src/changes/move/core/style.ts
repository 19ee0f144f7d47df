import type { Analysis } from '../../../analysis/core/analysis.js';
import type { CodeSymbol } from '../../../analysis/core/code-symbol.js';
import type { Declaration } from '../../../syntax/facts.js';
import type { Language } from '../../../syntax/language/language.js';
import type { Declared, ParsedFile } from '../../../syntax/parse/parsed-file.js';
import type { Extent, Span } from '../../../workspace/text/source-file.js';
import type { LineEditor } from './line-editor.js';
import type { Planner, World } from './planner.js';
import type { Move, Relocation } from './relocation.js';
import type { Node } from './syntax.js';

/** A move of files, as far as it concerns one family of languages. */
export interface FileMove {
  planner: Planner;
  relocation: Relocation;
  language: Language;
  /** The old paths of all files that move, of any kind. */
  paths: readonly string[];
  /** Those of them that are in the family. */
  files: readonly ParsedFile[];
  /** The files in their new places, with the new configuration but the old imports. */
  placed: World;
  /** An editor moves the files itself, so no other file can be created or moved. */
  isByEditor: boolean;
}

export interface SymbolMove {
  planner: Planner;
  symbol: CodeSymbol;
  name: string;
  source: ParsedFile;
  /** Empty if it is new. */
  target: ParsedFile;
  /** The code as it is, with the target if that is new. */
  placed: World;
  /** Everything at the top of the source that has the name, such as a class and its interface. */
  declarations: readonly Declaration[];
  /** The statements that move: those that declare the symbol, and those that give it members. */
  statements: readonly Node[];
  /** The statements with their comments. */
  extents: readonly Extent[];
  /** Edits to the source's text that apply only to the copy in the target. */
  copy: LineEditor;
  /** Every place that is known to use the symbol. */
  uses: readonly Span[];
}

export interface SymbolOutcome {
  /** The source still offers the symbol under its old name, so a use that nothing has found keeps working. */
  isStillExported?: boolean;
  /** The moved code must be the last in the target. */
  isLast?: boolean;
}

/** An import that runs when its file is loaded. */
export interface Load extends Span {
  /** The module that it runs. */
  module: string;
  /** It runs before the rest of its file, wherever it is written. */
  isHoisted: boolean;
  /** The names whose values it copies at once. `*` stands for all, and `=` for the module's whole value. */
  takes: readonly string[];
}

/** How modules are run, where their order matters. */
export interface Loading {
  loadsOf(world: World, file: ParsedFile): Promise<Load[]>;
  /** The modules that are run before this one, the outermost first. */
  parentsOf(world: World, file: ParsedFile): string[];
  /** The offset from which other modules can take a name. Undefined if they need not wait for it. */
  offeredFrom(file: ParsedFile, name: string): number | undefined;
  /** Whether a use in `user` may come before the declaration has run. */
  isHoisted(declared: Declared, user: ParsedFile): boolean;
}

/** What moving code takes in one style of import. */
export interface MoveStyle {
  /** Files that must move along, other than the one that declares a file's types. */
  companionsOf?(analysis: Analysis, language: Language, move: Move): Move[];
  moveFiles(move: FileMove): Promise<void>;
  /** `moveFiles` resolves every import again itself, and changes no name. */
  verifiesFileMoves?: boolean;
  /** Further top-level statements that belong to the symbol. */
  attachedTo?(source: ParsedFile, name: string, statements: readonly Node[]): Node[];
  /** Changes everything but the moved code's place. */
  moveSymbol(move: SymbolMove): Promise<SymbolOutcome>;
  /** Refuses imports that the language does not allow, in the files with these paths after the move. */
  checkImports?(planner: Planner, after: World, language: Language, changed: readonly string[]): Promise<void>;
  loading?: Loading;
}
