import * as builtIn from './built-in.js';
import type { Request } from './runtime/define.js';

const orderOf = ({ order }: Request) => order ?? Number.MAX_SAFE_INTEGER;

/** The built-in requests, in the order in which every list shows them. */
export const requests: readonly Request[] = Object.values<Request>(builtIn).sort((a, b) => orderOf(a) - orderOf(b));
