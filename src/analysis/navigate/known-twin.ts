import type { Declared } from '../../syntax/parse/parsed-file.js';
import type { Span } from '../../workspace/text/source-file.js';
import { symbolOf } from '../core/code-symbol.js';
import type { ServerView } from '../core/server-view.js';

/**
 * Where to ask a server about the symbol that is declared at `name`. A server builds for one platform, so it may know
 * only one of the symbol's twins. Undefined if it knows none.
 */
export async function knownTwin(server: ServerView, name: Span, twins: readonly Declared[]): Promise<Span | undefined> {
  if (twins.length === 0 || !server.supports('textDocument/definition')) return name;
  for (const place of [name, ...twins.map((twin) => symbolOf(twin).nameSpan)])
    if ((await server.locations('textDocument/definition', place, {}, true))?.length) return place;
  return undefined;
}
