import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { digList, digText } from '../../src/base/collections.js';
import { idWithoutGrammar } from '../../src/syntax/language/language-ids.js';

/** Languages that the proxy gives to one server, such as TypeScript and JavaScript. */
export interface Family {
  name: string;
  languageIds: string[];
  extensions: string[];
  hasGrammar: boolean;
}

interface Grammar {
  name: string;
  family?: string;
  extensions: Record<string, string>;
}

export const contributedLanguages = ({ packageJSON }: vscode.Extension<unknown>) =>
  digList(packageJSON, 'contributes', 'languages');

/** Every language that the proxy treats as code: those with a grammar, and those that it knows only by extension. */
export class Families {
  private readonly byName = new Map<string, Family>();

  constructor(grammarsFolder: string) {
    for (const folder of fs.readdirSync(grammarsFolder)) {
      const host = path.join(grammarsFolder, folder, 'host.json');
      const isHost = fs.existsSync(host);
      const text = fs.readFileSync(isHost ? host : path.join(grammarsFolder, folder, 'language.json'), 'utf8');
      const { name, family = name, extensions, isComponent } = JSON.parse(text) as Grammar & { isComponent?: boolean };
      // VS Code has servers of its own for pages and notebooks.
      if (isHost && !isComponent) continue;
      for (const [extension, id] of Object.entries(extensions)) this.add(family, id, extension, true);
    }
    for (const language of vscode.extensions.all.flatMap(contributedLanguages)) {
      const id = digText(language, 'id');
      if (id === undefined || this.ofId(id)?.hasGrammar) continue;
      for (const extension of digList(language, 'extensions').map(String))
        if (idWithoutGrammar(extension) === id) this.add(id, id, extension, false);
    }
  }

  get all(): Family[] {
    return [...this.byName.values()];
  }

  /** Takes a family's name too, as the proxy's configuration does. */
  ofId(languageId: string): Family | undefined {
    return this.all.find(({ languageIds }) => languageIds.includes(languageId)) ?? this.byName.get(languageId);
  }

  ofUri(uri: vscode.Uri): Family | undefined {
    const extension = path.posix.extname(uri.path).toLowerCase();
    return this.all.find(({ extensions }) => extensions.includes(extension));
  }

  private add(name: string, languageId: string, extension: string, hasGrammar: boolean): void {
    const family = this.byName.get(name) ?? { name, languageIds: [], extensions: [], hasGrammar };
    if (!family.languageIds.includes(languageId)) family.languageIds.push(languageId);
    family.extensions.push(extension);
    this.byName.set(name, family);
  }
}

export const selectorOf = (languageIds: readonly string[]) =>
  languageIds.map((language) => ({ scheme: 'file', language }));
