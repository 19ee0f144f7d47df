import path from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { packageRoot } from './bundle.js';

export const version = manifest.version;

/** A file of the installed package, by its path from the package's root. */
export const packageFile = (relative: string) => path.join(packageRoot, relative);

/** Known without loading the declarations, so the `initialize` reply stays quick. The registry's type checks it. */
export const requestNames = [
  'inspect',
  'references',
  'definition',
  'symbol',
  'hover',
  'outline',
  'search',
  'grep',
  'map',
  'callHierarchy',
  'typeHierarchy',
  'hierarchy',
  'relation',
  'explore',
  'cursor',
  'testRelation',
  'impact',
  'unused',
  'diagnostics',
  'rename',
  'renamePreview',
  'renameExecute',
  'edit',
  'codeActions',
  'undo',
  'completion',
  'inlayHints',
  'locate',
  'locateRange',
  'status',
] as const;

export type RequestName = (typeof requestNames)[number];

export const METHOD_PREFIX = 'lsap/';
