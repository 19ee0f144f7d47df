import fs from 'node:fs';
import path from 'node:path';
import { getOrCreate } from '../../../base/collections.js';
import type { Language } from '../../../syntax/language/language.js';

/** A language's `moves.json`. docs/grammars.md describes each key. */
export interface MoveRules {
  sameAs?: string;
  /** Endings of files without a grammar that hold this language's imports. */
  embeddedIn?: string[];
  /** From the ending of a source file to the one that an import writes for it. */
  compiled?: Record<string, string>;
  /** Files with these endings are found only by an import that writes the ending. */
  explicitExtensions?: string[];
  /** Paths from a file's folder at which a tool keeps something for the file `NAME`. */
  companions?: string[];
  /** Types of node that are a statement of their own, and declare nothing. */
  expressions?: string[];
  /** Types of node whose statements run where they stand. */
  blocks?: string[];
  importWords?: string;
  lazyAnnotations?: string;
  loaders?: string;
  mocks?: string;
  ownPath?: string;
  placedComments?: string;
  ownModule?: string;
  configFiles?: string;
  filesFoundByName?: string;
  symbolsFoundByName?: string;
  folderSettings?: string;
  testSettings?: string;
  pureCalls?: string;
  hiddenUses?: string;
  headers?: string;
  bindingHeaders?: string;
  lenientHeaders?: string;
  traits?: string;
  closing?: string;
  inertBlocks?: string;
  subclassLookups?: string;
}

type Pattern = {
  [Key in keyof MoveRules]-?: MoveRules[Key] extends string | undefined ? Key : never;
}[keyof MoveRules];

const loaded = new Map<string, { rules: MoveRules | undefined }>();

function rulesIn(folder: string): MoveRules | undefined {
  return getOrCreate(loaded, folder, () => {
    const file = path.join(folder, 'moves.json');
    const own = fs.existsSync(file) ? (JSON.parse(fs.readFileSync(file, 'utf8')) as MoveRules) : undefined;
    return { rules: own?.sameAs ? { ...rulesIn(path.resolve(folder, '..', own.sameAs)), ...own } : own };
  }).rules;
}

/** Undefined for a language whose code lsap cannot move. */
export const moveRulesOf = (language: Language | undefined) => language && rulesIn(language.folder);

/** One of a language's regular expressions. If the language has none, the result matches nothing. */
export const patternOf = (language: Language | undefined, key: Pattern, flags = '') =>
  new RegExp(moveRulesOf(language)?.[key] ?? '(?!)', flags);
