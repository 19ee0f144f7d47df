import { files } from '../../../src/library/describe.ts';
import { derived } from './bundle.js';

Object.assign(derived, files);
