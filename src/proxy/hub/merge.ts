import type { Command, Location, LocationLink, MarkupContent, Position } from 'vscode-languageserver-protocol';
import { isPresent, isRecord } from '../../base/collections.js';
import { commonFields } from '../../protocol/frames/checked.js';
import { pathOfUri } from '../../workspace/paths.js';
import { digest } from '../../workspace/state/records.js';

/** The key in an item's `data` that says which server it came from. */
const SOURCE = 'lsapServer';

/** The fields that the hub reads in the results and items of any method. It passes all others on unread. */
interface Item extends Partial<Location & LocationLink> {
  location?: Partial<Location> | null;
  position?: Position;
  name?: unknown;
  label?: unknown;
  title?: unknown;
  command?: string | Partial<Command> | null;
  arguments?: unknown;
  data?: unknown;
  from?: unknown;
  to?: unknown;
  items?: unknown;
  isIncomplete?: boolean;
  itemDefaults?: { data?: unknown } | null;
  contents?: Partial<MarkupContent> | null;
  signatures?: unknown;
}

const asItem = (value: unknown): Item => (isRecord(value) ? value : {});

/** The items of a result that is a list, a completion list, or one item. */
function itemsOf(result: unknown): unknown[] {
  const { items } = asItem(result);
  return Array.isArray(items) ? items : [result].flat();
}

export function isEmpty(result: unknown): boolean {
  const { contents, signatures } = asItem(result);
  const isBlank = (part: unknown) => part === '' || (Array.isArray(part) && part.length === 0);
  return !isPresent(result) || [result, contents, contents?.value, signatures].some(isBlank);
}

/** A reply whose items lead back to this server. */
export function markItems(result: unknown, server: number): unknown {
  const { items, itemDefaults } = asItem(result);
  const mark = (value: unknown): unknown => {
    const item = asItem(value);
    if (item !== value || typeof item.command === 'string') return value;
    const end = (['from', 'to'] as const).find((key) => isRecord(item[key]));
    if (end) return { ...item, [end]: mark(item[end]) };
    return { ...item, data: { [SOURCE]: server, data: item.data ?? itemDefaults?.data } };
  };
  if (Array.isArray(result)) return result.map(mark);
  return Array.isArray(items) ? { ...asItem(result), items: items.map(mark) } : mark(result);
}

/** For params that hold a marked item: its server, and the params as that server gave them. */
export function unmarked(params: unknown): { server: number; params: unknown } | undefined {
  const { [SOURCE]: server, data } = commonFields(params).data;
  if (typeof server !== 'number' || !isRecord(params)) return undefined;
  return {
    server,
    params: isRecord(params.item) ? { ...params, item: { ...params.item, data } } : { ...params, data },
  };
}

function asLocation(value: unknown): unknown {
  const { targetUri, targetSelectionRange } = asItem(value);
  return typeof targetUri === 'string' ? { uri: targetUri, range: targetSelectionRange } : value;
}

/** What makes two servers' items the same to a user. */
function identityOf(value: unknown): string {
  const item = asItem(value);
  const { uri, range } = item.location ?? item;
  const start = range?.start ?? item.position;
  const file = typeof uri === 'string' ? (pathOfUri(uri) ?? uri) : uri;
  const words = [item.name, item.label, item.title, asItem(item.command).title];
  return JSON.stringify([file, start?.line, start?.character, ...words]);
}

/** Several servers' lists as one. An item is dropped only if an earlier server gave the same. */
export function joinReplies(method: string, replies: readonly unknown[]): unknown {
  const given = replies.filter((reply) => !isEmpty(reply));
  if (given.length <= 1) return given[0] ?? replies.find(isPresent) ?? null;
  const seen = new Set<string>();
  const items = given.flatMap((reply) => {
    const fresh = itemsOf(reply)
      .map(asLocation)
      .filter((item) => !seen.has(identityOf(item)));
    for (const item of fresh) seen.add(identityOf(item));
    return fresh;
  });
  return method === 'textDocument/completion'
    ? { isIncomplete: given.some((reply) => asItem(reply).isIncomplete), items }
    : items;
}

/** The keys of all the commands that a reply offers. */
export const commandKeysIn = (result: unknown) =>
  itemsOf(result).flatMap((item) => commandKeys(isRecord(asItem(item).command) ? asItem(item).command : item));

/** A key for the command's name with its arguments, and then its name alone. */
export function commandKeys(value: unknown): string[] {
  const { command, arguments: given } = asItem(value);
  return typeof command === 'string' ? [digest([command, given ?? []], 16), command] : [];
}
