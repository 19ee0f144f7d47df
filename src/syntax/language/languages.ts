import fs from 'node:fs';
import path from 'node:path';
import { digList, digText, getOrCreate, isRecord } from '../../base/collections.js';
import { packageFile } from '../../base/product.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import type { HostFile } from './host.js';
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

const isHostFolder = (folder: string) => fs.existsSync(path.join(folder, 'host.json'));

/** A host format as a language for each of its guests, with the pattern that chooses it. */
function loadHost(folder: string, known: readonly Language[]): { when?: RegExp; language: Language }[] {
  const file = path.join(folder, 'host.json');
  const text = fs.readFileSync(file, 'utf8');
  const terms = Object.entries((JSON.parse(text) as HostFile).terms ?? {});
  const spelledOut = (_: string, value: unknown) =>
    typeof value === 'string' ? terms.reduce((one, [term, part]) => one.split(term).join(part), value) : value;
  const { name, extensions, guests, claims, ...rules } = JSON.parse(
    text,
    terms.length > 0 ? spelledOut : undefined,
  ) as HostFile;
  if (digText({ name }, 'name') === undefined || !isRecord(extensions) || digList({ guests }, 'guests').length === 0)
    throw new Error(`${file}: "name", "extensions" and "guests" are required. See docs/components.md.`);
  return guests.map(({ language: wanted, when }) => {
    const guest = known.find((one) => one.name === wanted && !one.host);
    if (!guest) throw new Error(`${file}: there is no grammar for the guest ${wanted}. See docs/components.md.`);
    const host = { ...rules, guest: Object.keys(guest.extensions)[0] ?? '' };
    const unset = { fileNames: undefined, shebangs: undefined, languageIds: undefined };
    const language = { ...guest, ...unset, name, extensions, claims, ownServer: true, host };
    return { when: when === undefined ? undefined : new RegExp(when), language };
  });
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
  private readonly guests = new Map<Language, ReturnType<typeof loadHost>>();
  private readonly detected = new WeakMap<SourceFile, Language | null>();

  constructor() {
    const shipped = packageFile('grammars');
    const folders = fs.readdirSync(shipped).map((name) => path.join(shipped, name));
    this.includeFolders(folders, load);
  }

  /** Adds the user's languages, which take precedence over the shipped ones. Throws if a folder is not a language's. */
  add(folders: readonly string[]): void {
    const resolved = folders.map((folder) => path.resolve(folder));
    this.includeFolders(resolved, loadChecked);
  }

  /** Gives files with this extension a language, which need not have a grammar. */
  assign(extension: string, name: string): void {
    const language = this.named(name);
    if (language) this.byExtension.set(extension, language);
    else this.byExtension.delete(extension);
    if (!language || language.host) this.assignedIds.set(extension, servedAs(language) ?? name);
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
    // An editor calls a page `html` whatever template language it is in, and a notebook `json`.
    if (named?.host)
      return this.guests.get(named)?.find(({ when }) => when?.test(file.text) ?? true)?.language ?? named;
    if (declared && !declared.host && declared.family !== named?.family) return declared;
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
    const language = this.ofPath(path);
    // A page is code only where the user has given it a server.
    const isPage = language?.host?.syntax === 'markup' && !language.host.isComponent;
    return (
      (isPage ? undefined : servedAs(language)) ??
      this.assignedIds.get(extensionOf(path)) ??
      idWithoutGrammar(extensionOf(path))
    );
  }

  familyOfId(languageId: string): string {
    return servedAs(this.named(languageId)) ?? languageId;
  }

  private includeFolders(folders: readonly string[], loadOne: (folder: string) => Language): void {
    const hosts = folders.filter(isHostFolder);
    this.include(folders.filter((folder) => !hosts.includes(folder)).map(loadOne));
    for (const choices of hosts.map((folder) => loadHost(folder, this.all))) {
      const usual = choices.slice(-1).map(({ language }) => language);
      for (const language of usual) this.guests.set(language, choices);
      this.include(usual, 'push');
    }
  }

  private include(grammars: readonly Language[], place: 'unshift' | 'push' = 'unshift'): void {
    const languages = grammars.filter(({ document }) => !document);
    this.documents.unshift(...grammars.filter(({ document }) => document));
    this.all[place](...languages);
    for (const language of languages.toReversed()) {
      for (const extension of Object.keys(language.extensions)) this.byExtension.set(extension, language);
      for (const name of language.fileNames ?? []) this.byFileName.set(name, language);
    }
  }

  private claimantOf(file: SourceFile): Language | undefined {
    const extension = extensionOf(file.path);
    const isClaimedBy = ({ claims, family, host }: Language) =>
      claims?.[extension] !== undefined &&
      family === this.byExtension.get(extension)?.family &&
      (file.path.endsWith(host?.fileEnding ?? '\0') || new RegExp(claims[extension], 'm').test(file.text));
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
  if (!language || language.host) return false;
  if (/\.min\.\w+$/.test(file.path)) return true;
  if (!language.minifiable?.includes(extensionOf(file.path))) return false;
  return file.text.length > 10_000 && file.text.length / file.lineCount > 1000;
}
