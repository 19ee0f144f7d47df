import type { Spec } from '../protocol/spec.js';
import type { Request } from '../requests/runtime/define.js';

/** What a program that embeds lsap adds to it. */
export interface Additions {
  requests: readonly Request[];
  specs: readonly Spec[];
}
