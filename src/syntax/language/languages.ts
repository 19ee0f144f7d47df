import fs from 'node:fs';
import path from 'node:path';
import { digList, digText, getOrCreate, isRecord } from '../../base/collections.js';
import { packageFile } from '../../base/product.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import { idWithoutGrammar } from './language-ids.js';
import type { Language, LanguageFile } from './language.js';

function load(folder: string): Language {
  const file = JSON.parse(fs.readFileSync(path.join(folder, 'language.json'), 'utf8')) as LanguageFile;
  return { family: file.name, resolution: {}, ...file, folder };
}

/**
 * A user's folder gets the checks that the tests give the shipped ones. Mistakes in queries show at the first parse.
 */
function loadChecked(folder: string): Language {
  const language = load(folder);
  const problem = (text: string) => new Error(`${path.join(folder, 'language.json')}: ${text}. See docs/grammars.md.`);
  if (digText(language, 'name') === undefined) throw problem('"name" must be a string');
  if (!isRecord(language.extensions)) throw problem('"extensions" must map each extension to a language id');
  const queries = digList(language, 'queries');
  if (queries.length === 0) throw problem('"queries" must list the query files');
  if (language.wasmPackage !== undefined && !fs.existsSync(path.resolve(folder, language.wasm))) {
    const parser = packageFile(`dist/wasm/${path.basename(language.wasm)}`);
    throw problem(
      `a shipped folder holds no parser, and needs no --grammar. To change a copy of one, put ${parser} in it, name that file in "wasm" and remove "wasmPackage"`,
    );
  }
  for (const file of [language.wasm, ...queries]) {
    if (typeof file !== 'string') throw problem('"wasm" and "queries" must name files');
    if (!fs.existsSync(path.resolve(folder, file))) throw problem(`there is no file ${file}`);
  }
  return language;
}

export function extensionOf(file: string): string {
  const ending = file.slice(Math.max(0, file.lastIndexOf('.') - 1));
  return /^[^\\/]\.[^.\\/]+$/.test(ending) ? ending.slice(1).toLowerCase() : '';
}

/** The grammars that are available, and which of them a file is written in. */
export class Languages {
  readonly all: Language[] = [];
  /** The formats that only have an outline. No other method takes their files for code. */
  private readonly documents: Language[] = [];
  private readonly assignedIds = new Map<string, string>();
  private readonly byExtension = new Map<string, Language>();
  private readonly byFileName = new Map<string, Language>();
  private readonly detected = new WeakMap<SourceFile, Language | null>();

  constructor() {
    const shipped = packageFile('grammars');
    this.include(fs.readdirSync(shipped).map((name) => load(path.join(shipped, name))));
  }

  /** Adds the user's languages, which take precedence over the shipped ones. Throws if a folder is not a language's. */
  add(folders: readonly string[]): void {
    this.include(folders.map((folder) => loadChecked(path.resolve(folder))));
  }

  /** Gives files with this extension a language, which need not have a grammar. */
  assign(extension: string, name: string): void {
    const language = this.named(name);
    if (language) this.byExtension.set(extension, language);
    else {
      this.byExtension.delete(extension);
      this.assignedIds.set(extension, name);
    }
  }

  /** Finds a language by its grammar's name or by an LSP language id. */
  named(name: string): Language | undefined {
    return this.all.find((language) => language.name === name) ?? this.ofId(name);
  }

  ofPath(file: string): Language | undefined {
    return this.byExtension.get(extensionOf(file)) ?? this.byFileName.get(path.basename(file));
  }

  ofId(languageId: string | undefined): Language | undefined {
    return this.all.find((language) => languageId !== undefined && idsOf(language).includes(languageId));
  }

  /**
   * The editor's language id picks the family. The file name picks within it, as some editors call `.tsx` `typescript`.
   */
  of(file: SourceFile): Language | undefined {
    return getOrCreate(this.detected, file, () => this.detect(file) ?? null) ?? undefined;
  }

  /** The format of a file that is no code and has an outline, such as Markdown. */
  documentOf(file: SourceFile): Language | undefined {
    if (this.of(file)) return undefined;
    const extension = extensionOf(file.path);
    const withId = (id = '') => this.documents.find((format) => idsOf(format).includes(id));
    const isNamed = ({ extensions, fileNames }: Language) =>
      extension in extensions || fileNames?.includes(path.basename(file.path)) === true;
    return withId(this.assignedIds.get(extension)) ?? this.documents.find(isNamed) ?? withId(file.origin.languageId);
  }

  private detect(file: SourceFile): Language | undefined {
    const named = this.claimantOf(file) ?? this.ofPath(file.path);
    const declared = this.ofId(file.origin.languageId);
    if (declared && declared.family !== named?.family) return declared;
    return named ?? this.ofShebang(file.text);
  }

  /** The LSP language id of a file, with or without a grammar. */
  idOf(file: SourceFile): string | undefined {
    const language = this.of(file);
    if (!language) return file.origin.languageId ?? this.familyOf(file.path);
    return language.extensions[extensionOf(file.path)] ?? idsOf(language)[0];
  }

  /**
   * A key that is equal for all files that one server would serve, or undefined if the file is not known to be code.
   */
  familyOf(path: string): string | undefined {
    return (
      servedAs(this.ofPath(path)) ?? this.assignedIds.get(extensionOf(path)) ?? idWithoutGrammar(extensionOf(path))
    );
  }

  familyOfId(languageId: string): string {
    return servedAs(this.named(languageId)) ?? languageId;
  }

  private include(grammars: readonly Language[]): void {
    const languages = grammars.filter(({ document }) => !document);
    this.documents.unshift(...grammars.filter(({ document }) => document));
    this.all.unshift(...languages);
    for (const language of languages.toReversed()) {
      for (const extension of Object.keys(language.extensions)) this.byExtension.set(extension, language);
      for (const name of language.fileNames ?? []) this.byFileName.set(name, language);
    }
  }

  private claimantOf(file: SourceFile): Language | undefined {
    const extension = extensionOf(file.path);
    const isClaimedBy = ({ claims, family }: Language) =>
      claims?.[extension] !== undefined &&
      family === this.byExtension.get(extension)?.family &&
      new RegExp(claims[extension], 'm').test(file.text);
    return this.all.find(isClaimedBy);
  }

  private ofShebang(text: string): Language | undefined {
    const words = /^#![^\r\n]*/.exec(text.slice(0, 200))?.[0].split(/[\s/]+/) ?? [];
    const programs = words.map((word) => word.replace(/[\d.]+$/, ''));
    return this.all.find((language) => language.shebangs?.some((program) => programs.includes(program)));
  }
}

/** Languages that see each other's names may still need different servers, as Java and Kotlin do. */
export const servedAs = (language: Language | undefined) => (language?.ownServer ? language.name : language?.family);

export const idsOf = (language: Language) => [...Object.values(language.extensions), ...(language.languageIds ?? [])];

export function isMinified(file: SourceFile, language: Language | undefined): boolean {
  if (!language) return false;
  if (/\.min\.\w+$/.test(file.path)) return true;
  if (!language.minifiable?.includes(extensionOf(file.path))) return false;
  return file.text.length > 10_000 && file.text.length / file.lineCount > 1000;
}
