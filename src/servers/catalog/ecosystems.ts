// What the servers of one language have in common.
import { typescriptChecksOnlySyntax } from './checked-javascript.js';

export const JAVASCRIPT_IDS = ['typescript', 'typescriptreact', 'javascript', 'javascriptreact'];
export const PYTHON_MARKERS = ['pyproject.toml', 'setup.py', 'setup.cfg', 'requirements.txt'];
export const JVM_MARKERS = ['settings.gradle', 'settings.gradle.kts', 'build.gradle', 'build.gradle.kts', 'pom.xml'];

const MODULE = /^(import|export)\b|\brequire\(|\bmodule\.exports\b|^exports\./m;
const AMBIENT = /^(declare (global|module)\b|\/\/\/ <reference )/m;

export const TYPESCRIPT_PROGRAMS = {
  declaresGlobals: (text: string) => !MODULE.test(text) || AMBIENT.test(text),
  untypedHover: /(^|: |=> )any$/,
  dynamicSignature: 'any',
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
