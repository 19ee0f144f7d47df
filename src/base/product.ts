import path from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { packageRoot } from './bundle.js';

export const version = manifest.version;

/** A file of the installed package, by its path from the package's root. */
export const packageFile = (relative: string) => path.join(packageRoot, relative);

export const METHOD_PREFIX = 'lsap/';
