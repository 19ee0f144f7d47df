import fs from 'node:fs';
import path from 'node:path';
import { getOrCreate } from '../../../base/collections.js';
import type { Language } from '../../../syntax/language/language.js';

/** A language's `signatures.json`: how it declares and passes parameters. docs/grammars.md describes each key. */
export interface SignatureRules {
  sameAs?: string;
  queries: string[];
  parameterWrapper: string;
  argumentWrapper: string;
  named?: { separator: string; afterPositional: string; beforeNamed: string };
  receivers?: { static: string; class: string; classValues: string };
  unboundCalls?: string;
  omitted?: string;
  untyped?: boolean;
  typesRequired?: boolean;
  optionalMark?: { text: string; types: Record<string, string> };
  blankName?: string;
  noCommaAfterRest?: boolean;
  commaBeforeLineBreak?: boolean;
  classValues?: boolean;
  inheritsConstructors?: boolean;
  callsConstructorByName?: boolean;
  pairedConstructor?: string;
  standardLibrary?: string;
  tools?: { modules: string; members: string };
  privateMembers?: string;
  introspection?: string;
  libraryMembers?: Record<string, string>;
  constructingBases?: string;
  copying?: { bases: string; code: string };
  lambdas?: string;
  ownership?: boolean;
  variablesInStrings?: string;
  plainDecorators?: string;
  unusedParametersOption?: string;
  docEntries?: string[];
  builtIns?: string;
}

const loaded = new Map<string, SignatureRules | undefined>();

function rulesIn(folder: string): SignatureRules | undefined {
  return getOrCreate(loaded, folder, () => {
    const file = path.join(folder, 'signatures.json');
    if (!fs.existsSync(file)) return undefined;
    const own = JSON.parse(fs.readFileSync(file, 'utf8')) as SignatureRules;
    const base = own.sameAs === undefined ? undefined : rulesIn(path.resolve(folder, '..', own.sameAs));
    const list =
      own.standardLibrary === undefined ? {} : { standardLibrary: path.resolve(folder, own.standardLibrary) };
    return { ...base, ...own, ...list, queries: own.queries.map((name) => path.resolve(folder, name)) };
  });
}

/** Undefined for a language whose signatures lsap cannot change. */
export const rulesOf = (language: Language) => rulesIn(language.folder);

/** False where the language has no such pattern. */
export const matches = (pattern: string | undefined, text: string) =>
  pattern !== undefined && new RegExp(pattern).test(text);
