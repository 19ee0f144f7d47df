// What the servers of one language have in common.
import { typescriptChecksOnlySyntax } from './checked-javascript.js';

export const JAVASCRIPT_IDS = ['typescript', 'typescriptreact', 'javascript', 'javascriptreact'];
export const PYTHON_MARKERS = ['pyproject.toml', 'setup.py', 'setup.cfg', 'requirements.txt'];
export const JVM_MARKERS = ['settings.gradle', 'settings.gradle.kts', 'build.gradle', 'build.gradle.kts', 'pom.xml'];

const MODULE = /^(import|export)\b|\brequire\(|\bmodule\.exports\b|^exports\./m;
const AMBIENT = /^(declare (global|module)\b|\/\/\/ <reference )/m;

const CAST_TO_ANY = /\bas any\b|(?<![\w$])<any>/;
const DECLARED_AS_ANY = /(?<![\w$])[\w$]+(?=[?!]?: any\b| = (<any>|.{0,200}\bas any\b))/g;

/** A member of a value of type `any` refers to nothing. This finds the chains in which that type is written down. */
function afterAny(text: string): (offset: number) => boolean {
  const names = new Set(text.includes('any') ? text.match(DECLARED_AS_ANY) : []);
  return (offset) => {
    const lines = text.slice(Math.max(0, offset - 500), offset).split('\n');
    const first = lines.findLastIndex((line) => !/^\s*\??\./.test(line));
    const chain = lines.slice(Math.max(0, first)).join('');
    return CAST_TO_ANY.test(chain) || chain.split(/[^\w$]+/).some((word) => names.has(word));
  };
}

export const TYPESCRIPT_PROGRAMS = {
  declaresGlobals: (text: string) => !MODULE.test(text) || AMBIENT.test(text),
  blindSpots: afterAny,
  untypedFiles: /\.[cm]?jsx?$/,
  packageFile: 'package.json',
};

export const typescript = {
  languageIds: JAVASCRIPT_IDS,
  rootMarkers: ['tsconfig.json', 'jsconfig.json', 'package.json'],
  searchesOpenFiles: true,
  projectFiles: ['tsconfig.json', 'jsconfig.json'],
  checksSyntax: true,
  checksOnlySyntax: typescriptChecksOnlySyntax,
};
