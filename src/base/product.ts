import path from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { packageRoot } from './bundle.js';

export const version = manifest.version;

/** A file of the installed package, by its path from the package's root. */
export const packageFile = (relative: string) => path.join(packageRoot, relative);

/** Ends each note about something that an untrusted project does without. Markdown always shows such a note. */
export const TRUST_ADVICE = 'run lsap trust.';
export const trustNote = (server: string) => `To use ${server} in this project, ${TRUST_ADVICE}`;

export const METHOD_PREFIX = 'lsap/';
