import { builtIn } from './built-in.js';
import type { Request } from './runtime/define.js';

const orderOf = ({ order }: Request) => order ?? Number.MAX_SAFE_INTEGER;

export const requestNames = Object.keys(builtIn);

export const loadRequest = async (name: string) => (requestNames.includes(name) ? builtIn[name]?.() : undefined);

/** The built-in requests, in the order in which every list shows them. */
export async function loadRequests(): Promise<Request[]> {
  const requests = await Promise.all(Object.values(builtIn).map((load) => load()));
  return requests.sort((a, b) => orderOf(a) - orderOf(b));
}
