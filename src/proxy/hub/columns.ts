import { getOrCreate, isRecord } from '../../base/collections.js';
import { isPosition } from '../../protocol/frames/checked.js';
import type { Unreadable } from '../../workspace/disk.js';
import { pathOfUri } from '../../workspace/paths.js';
import type { Encoding, SourceFile } from '../../workspace/text/source-file.js';
import type { Workspace } from '../../workspace/workspace.js';

/** These go back to the server as they came. */
const OPAQUE = new Set(['data', 'arguments']);

const uriOf = (value: unknown) => (isRecord(value) && typeof value.uri === 'string' ? value.uri : undefined);

/** A copy of a message's content with every column counted the other way. `uri` is the document that it is about. */
export function convertColumns(
  content: unknown,
  uri: string | undefined,
  workspace: Workspace,
  from: Encoding,
  to: Encoding,
): unknown {
  if (from === to) return content;
  const files = new Map<string, SourceFile | Unreadable>();
  const convert = (value: unknown, here: string | undefined): unknown => {
    if (Array.isArray(value)) return value.map((entry) => convert(entry, here));
    if (!isRecord(value)) return value;
    if (isPosition(value)) {
      const file = getOrCreate(files, here ?? '', () => workspace.read(pathOfUri(here ?? '') ?? ''));
      const isOutside = typeof file === 'string' || value.line >= file.lineCount;
      return isOutside ? value : file.positionAt(file.offsetAt(value, from), to);
    }
    const own = uriOf(value) ?? uriOf(value.textDocument) ?? uriOf(value.from) ?? here;
    const documentOf = (key: string) =>
      key.startsWith('file:') ? key : key.startsWith('target') ? uriOf({ uri: value.targetUri }) : own;
    return Object.fromEntries(
      Object.entries(value).map(([key, field]) => [key, OPAQUE.has(key) ? field : convert(field, documentOf(key))]),
    );
  };
  return convert(content, uri);
}
