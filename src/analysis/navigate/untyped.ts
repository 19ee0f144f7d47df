// A server with types says nothing about the members of a value whose type it does not know, such as `any`.
import { groupBy } from '../../base/collections.js';
import { limits } from '../../base/limits.js';
import type { Name } from '../../syntax/facts.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { literalOfKey } from '../../syntax/resolve/uses/keys.js';
import type { SourceFile, Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import type { ServerView } from '../core/server-view.js';
import { isCatchAll, type Verdict } from './confirm.js';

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

/** A place that is missing from a map of these has yet to be asked about. */
export type Silence = Extract<Verdict, 'no' | 'unknown'>;

const withoutFence = (hover: string) => hover.trim().replace(/^```.*\n([^]*?)\n?```[^]*/, '$1');

async function signatureByHover(server: ServerView, place: Span): Promise<string | undefined> {
  const { contents = [] } = (await server.askAt('textDocument/hover', place, {}, true)) ?? {};
  return [contents].flat().map((part) => (typeof part === 'string' ? part : part.value))[0];
}

async function silenceAt(analysis: Analysis, server: ServerView, asked: SourceFile, place: Span) {
  const { signatureAt, untypedHover, dynamicSignature } = server.profile.program ?? {};
  // The definition is often needed anyway. The key of a table has a type, though, and no declaration of its own.
  const definitions = signatureAt ? [] : await server.locations('textDocument/definition', place, {}, true);
  if (definitions?.some((definition) => !isCatchAll(analysis, definition))) return 'no';
  const shown = await (signatureAt ? server.signatureAt(place, asked) : signatureByHover(server, place));
  const signature = withoutFence(shown ?? '');
  if (signature === dynamicSignature) return 'unknown';
  return signature === '' || untypedHover?.test(signature) ? undefined : 'no';
}

/**
 * What it means that the server did not report each place when it was asked in the file `asked`: `no` where it shows
 * that it knows the type, and `unknown` where it shows that it cannot know.
 */
export async function judgeByTypes<Place extends Span>(
  analysis: Analysis,
  server: ServerView,
  asked: SourceFile,
  places: readonly Place[],
): Promise<Map<Place, Silence>> {
  const verdicts = new Map<Place, Silence>();
  const keys = new Map<Place, unknown>();
  for (const [source, inFile] of groupBy(places, ({ file }) => file)) {
    const file = await analysis.project.parse(source);
    for (const place of inFile) {
      const name = file?.nameAt(place.start);
      if (!file || !name || declaresMember(file, name)) verdicts.set(place, 'no');
      // The server may not search a key in a string, and cannot follow the import that leaves a bare name in doubt.
      else if ((name.receiver !== undefined && !/['"]/.test(source.text.charAt(name.end))) || name.shorthand)
        keys.set(place, sameTypeKey(file, name) ?? place);
    }
  }
  const groups = [...groupBy(keys.keys(), (place) => keys.get(place)).values()].slice(0, limits.confirmations);
  const checks = groups.map(async ([first, ...later]) => {
    const verdict = first && !analysis.deadline.waiting.aborted && (await silenceAt(analysis, server, asked, first));
    if (verdict) for (const place of verdict === 'no' ? [first, ...later] : [first]) verdicts.set(place, verdict);
  });
  await Promise.all(checks);
  return verdicts;
}
