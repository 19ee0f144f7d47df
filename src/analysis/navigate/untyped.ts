// A server with types says nothing about the members of a value whose type it does not know, such as `any`.
import { groupBy } from '../../base/collections.js';
import { limits } from '../../base/limits.js';
import type { Name } from '../../syntax/facts.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { literalOfKey } from '../../syntax/resolve/uses/keys.js';
import type { Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import type { ServerView } from '../core/server-view.js';
import { isCatchAll } from './confirm.js';

/** Whether the name declares a member, as opposed to reading one from a value. */
const declaresMember = (file: ParsedFile, name: Name) =>
  literalOfKey(file, name) !== undefined || (name.binds?.is === 'declaration' && !name.shorthand);

/**
 * A key that is equal for members of one type: their statements start alike, in one scope, with names that keep their
 * value. A test can only add to what is known of a type, so the first such place speaks for the later ones.
 */
function sameTypeKey(file: ParsedFile, name: Name): string | undefined {
  const { text } = file.source;
  const start = file.source.lineStart(file.source.lineOf(name.start));
  const startsStatement =
    /[;{})]\s*$/.test(text.slice(Math.max(0, start - 20), start)) && /^\s*\w/.test(text.slice(start, name.start));
  if (!startsStatement) return undefined;
  const keepsValue = (one: Name) =>
    file.declared(one.text).length <= 1 && !file.named(one.text).some(({ role }) => role === 'write');
  const isSteady = file.namesIn({ start, end: name.start }).every(keepsValue);
  return isSteady ? `${file.path} ${name.scope.start} ${text.slice(start, name.start)}` : undefined;
}

async function isTypedAt(analysis: Analysis, server: ServerView, place: Span, isUntyped: RegExp): Promise<boolean> {
  const definitions = await server.locations('textDocument/definition', place, {}, true);
  if (definitions?.some((definition) => !isCatchAll(analysis, definition))) return true;
  // The key of a table has a type, but no declaration of its own.
  const { contents = [] } = (await server.askAt('textDocument/hover', place, {}, true)) ?? {};
  const parts = [contents].flat().map((part) => (typeof part === 'string' ? part : part.value));
  const signature = (parts[0] ?? '').trim().replace(/^```.*\n([^]*?)\n?```[^]*/, '$1');
  return signature !== '' && !isUntyped.test(signature);
}

/** Those of `places` at which the server shows that it knows the type. `isUntyped` tells that from a hover's text. */
export async function withKnownTypes<Place extends Span>(
  analysis: Analysis,
  server: ServerView,
  places: readonly Place[],
  isUntyped: RegExp,
): Promise<Place[]> {
  const known: Place[] = [];
  const asked = new Map<Place, unknown>();
  for (const [source, inFile] of groupBy(places, ({ file }) => file)) {
    const file = await analysis.project.parse(source);
    for (const place of inFile) {
      const name = file?.nameAt(place.start);
      if (!file || !name || declaresMember(file, name)) known.push(place);
      // The server may not search a key in a string, and cannot follow the import that leaves a bare name in doubt.
      else if ((name.receiver !== undefined && !/['"]/.test(source.text.charAt(name.end))) || name.shorthand)
        asked.set(place, sameTypeKey(file, name) ?? place);
    }
  }
  const groups = [...groupBy(asked.keys(), (place) => asked.get(place)).values()].slice(0, limits.confirmations);
  const checks = groups.map(async (group) =>
    group[0] && !analysis.deadline.waiting.aborted && (await isTypedAt(analysis, server, group[0], isUntyped))
      ? group
      : [],
  );
  return [...known, ...(await Promise.all(checks)).flat()];
}
