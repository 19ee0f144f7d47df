import { dig, digList, digText, isPresent, isRecord } from '../../base/collections.js';
import { pathOfUri } from '../../workspace/paths.js';
import { digest } from '../../workspace/state/records.js';
import { withField } from '../handshake.js';

/** The key in an item's `data` that says which server it came from. */
const SOURCE = 'lsapServer';

export const isEmpty = (result: unknown) =>
  result === null ||
  result === undefined ||
  [result, dig(result, 'contents'), dig(result, 'contents', 'value'), dig(result, 'signatures')].some(
    (part) => part === '' || (Array.isArray(part) && part.length === 0),
  );

/** A reply whose items lead back to this server. */
export function markItems(result: unknown, server: number): unknown {
  const defaults = dig(result, 'itemDefaults');
  const mark = (item: unknown): unknown => {
    if (!isRecord(item) || typeof item.command === 'string') return item;
    const end = ['from', 'to'].find((key) => isRecord(item[key]));
    if (end) return { ...item, [end]: mark(item[end]) };
    return { ...item, data: { [SOURCE]: server, data: item.data ?? dig(defaults, 'data') } };
  };
  if (Array.isArray(result)) return result.map(mark);
  return isRecord(result) && Array.isArray(result.items) ? { ...result, items: result.items.map(mark) } : mark(result);
}

/** For params that hold a marked item: its server, and the params as that server gave them. */
export function unmarked(params: unknown): { server: number; params: unknown } | undefined {
  const path = isRecord(dig(params, 'item')) ? ['item', 'data'] : ['data'];
  const server = dig(params, ...path, SOURCE);
  return typeof server === 'number'
    ? { server, params: withField(params, path, dig(params, ...path, 'data')) }
    : undefined;
}

const asLocation = (item: unknown) =>
  digText(item, 'targetUri') === undefined
    ? item
    : { uri: dig(item, 'targetUri'), range: dig(item, 'targetSelectionRange') };

/** What makes two servers' items the same to a user. */
function identityOf(item: unknown): string {
  const place = dig(item, 'location') ?? item;
  const start = dig(place, 'range', 'start') ?? dig(item, 'position');
  const words = ['name', 'label', 'title'].map((key) => dig(item, key));
  return JSON.stringify([
    pathOfUri(digText(place, 'uri') ?? '') ?? dig(place, 'uri'),
    dig(start, 'line'),
    dig(start, 'character'),
    ...words,
    dig(item, 'command', 'title'),
  ]);
}

/** Several servers' lists as one. An item is dropped only if an earlier server gave the same. */
export function joinReplies(method: string, replies: readonly unknown[]): unknown {
  const given = replies.filter((reply) => !isEmpty(reply));
  if (given.length <= 1) return given[0] ?? replies.find(isPresent) ?? null;
  const seen = new Set<string>();
  const items = given.flatMap((reply) => {
    const own = (Array.isArray(dig(reply, 'items')) ? digList(reply, 'items') : [reply].flat()).map(asLocation);
    const fresh = own.filter((item) => !seen.has(identityOf(item)));
    for (const item of fresh) seen.add(identityOf(item));
    return fresh;
  });
  return method === 'textDocument/completion'
    ? { isIncomplete: given.some((reply) => dig(reply, 'isIncomplete')), items }
    : items;
}

/** The commands that a reply offers, each as a key for its name and one for its name and arguments. */
export function commandKeysIn(result: unknown): string[] {
  const items = Array.isArray(dig(result, 'items')) ? digList(result, 'items') : [result].flat();
  return items.map((item) => (isRecord(dig(item, 'command')) ? dig(item, 'command') : item)).flatMap(commandKeys);
}

/** The more exact one first. */
export function commandKeys(command: unknown): string[] {
  const name = digText(command, 'command');
  return name === undefined ? [] : [digest([name, dig(command, 'arguments') ?? []], 16), name];
}
