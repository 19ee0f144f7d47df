import * as vscode from 'vscode';
import { digList, digText } from '../../../src/base/collections.js';
import { contributedLanguages, type Families, type Family } from '../languages.js';
import { Provider } from './provider.js';

const FOUND_FAMILIES_KEY = 'familiesWithProviders';

/** The languages that an extension's manifest suggests it serves. */
function claimedBy(extension: vscode.Extension<unknown>): string[] {
  const manifest: unknown = extension.packageJSON;
  // The other built-in extensions resolve no names in code.
  if (extension.id.startsWith('vscode.') && extension.id !== 'vscode.typescript-language-features') return [];
  if (!digText(manifest, 'main') || !digList(manifest, 'categories').includes('Programming Languages')) return [];
  const activating = digList(manifest, 'activationEvents').map((event) => /^onLanguage:(.+)/.exec(String(event))?.[1]);
  const contributed = contributedLanguages(extension).map((language) => digText(language, 'id'));
  return [...activating, ...contributed].filter((id) => id !== undefined);
}

/** The families that an extension's manifest claims, and those for which this workspace had a provider before. */
function familiesToBridge(families: Families, memory: vscode.Memento): Family[] {
  const ids = [...vscode.extensions.all.flatMap(claimedBy), ...memory.get<string[]>(FOUND_FAMILIES_KEY, [])];
  return families.all.filter((family) => ids.some((id) => families.ofId(id) === family));
}

/** The other extensions' providers, for each family of languages that has no configured server. */
export class Providers implements vscode.Disposable {
  readonly all: Provider[];
  private readonly emitter = new vscode.EventEmitter<void>();
  readonly onDidChange = this.emitter.event;
  private readonly listeners: vscode.Disposable[] = [];

  constructor(
    private readonly families: Families,
    configuredIds: readonly string[],
    private readonly memory: vscode.Memento,
  ) {
    const bridged = familiesToBridge(families, memory);
    this.all = families.all
      .filter((family) => !configuredIds.some((id) => families.ofId(id) === family))
      .map((family) => new Provider(family, bridged.includes(family)));
    for (const provider of this.all) provider.onDidChange(() => this.changed(provider));
  }

  /** Whether a provider has been installed or found since the proxy started, so that it has no bridge yet. */
  get lacksBridge(): boolean {
    const wanted = familiesToBridge(this.families, this.memory);
    return this.all.some(({ family, hasBridge }) => !hasBridge && wanted.includes(family));
  }

  /** Probes the visible files, so that a provider which VS Code starts for them is known before the first request. */
  watchEditors(): void {
    const look = () => {
      for (const { document } of vscode.window.visibleTextEditors) this.of(document)?.watch(document);
    };
    this.listeners.push(vscode.window.onDidChangeVisibleTextEditors(look), vscode.extensions.onDidChange(look));
    look();
  }

  of(file: vscode.TextDocument | vscode.Uri): Provider | undefined {
    const isUri = file instanceof vscode.Uri;
    if ((isUri ? file : file.uri).scheme !== 'file') return undefined;
    const family = isUri ? this.families.ofUri(file) : this.families.ofId(file.languageId);
    return this.all.find((provider) => provider.family === family);
  }

  /** Whether another extension serves the file, or is about to. */
  serve(file: vscode.TextDocument | vscode.Uri): boolean {
    return (this.of(file)?.state ?? 'absent') !== 'absent';
  }

  dispose(): void {
    vscode.Disposable.from(...this.listeners, ...this.all, this.emitter).dispose();
  }

  private changed(provider: Provider): void {
    const { state, family, hasBridge } = provider;
    const others = this.memory.get<string[]>(FOUND_FAMILIES_KEY, []).filter((name) => name !== family.name);
    if (state === 'absent') void this.memory.update(FOUND_FAMILIES_KEY, others);
    if (state === 'serving' && !hasBridge) void this.memory.update(FOUND_FAMILIES_KEY, [...others, family.name]);
    this.emitter.fire();
  }
}
