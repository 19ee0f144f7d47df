import type { DocumentSymbol, SymbolInformation } from 'vscode-languageserver-protocol';
import { kindFromNumber } from '../../protocol/kinds.js';
import { contains, type SourceFile, type Span } from '../../workspace/text/source-file.js';
import { wholeWordOffsets } from '../../workspace/text/words.js';
import type { Analysis } from './analysis.js';
import { inTextOrder, type CodeSymbol } from './code-symbol.js';

/** `(*Cart).total`, `Cart::total` and `total(int) : int` in the one spelling of symbol paths. */
export function pathOfServerName(name: string): string[] {
  const bare = name
    .replace(/^impl(<.*?>)?\s+(.*\sfor\s+)?/, '')
    .replace(/^\(\*?([^)]+)\)(?=\.)/, '$1')
    .replace(/(?<=\w)[(<[].*?(?=\.\w+$|$)/, '');
  const parts = bare.split(/::|\./).filter(Boolean);
  return parts.length > 0 ? parts : [name];
}

/** A symbol from a server's name and range. Where it gives no range for the name, the text is searched. */
export function reportedSymbol(reportedName: string, kind: number, whole: Span, selection?: Span): CodeSymbol {
  const { file } = whole;
  const path = pathOfServerName(reportedName);
  const name = path.at(-1) ?? reportedName;
  const from = selection?.start ?? whole.start;
  const head = file.text.slice(from, Math.max(file.lineEnd(file.lineOf(from)), Math.min(whole.end, from + 1000)));
  const [offset] = [...wholeWordOffsets(head, name), ...wholeWordOffsets(head.toLowerCase(), name.toLowerCase())];
  const start = from + (offset ?? 0);
  const nameSpan = { file, start, end: offset === undefined ? (selection?.end ?? start) : start + name.length };
  const line = file.lineOf(start);
  // A range that ends at the start of the last line is meant to include that line.
  const end = Math.max(
    nameSpan.end,
    whole.end === file.lineStart(file.lineOf(whole.end)) && whole.end <= start ? file.lineEnd(line) : whole.end,
  );
  return {
    ...whole,
    end,
    name,
    nameSpan,
    path,
    kind: kindFromNumber(kind),
    detail: file.lineText(line).trim().slice(0, 200),
  };
}

/** The server's symbols for a file, nested by their ranges whether it sent them flat or as a tree. */
export function serverOutline(analysis: Analysis, file: SourceFile): Promise<CodeSymbol[] | undefined> {
  return analysis.once('server outline', file, async () => {
    const server = await analysis.serverFor(file);
    const result = await server?.ask('textDocument/documentSymbol', file, server.document(file));
    if (!server || result === undefined) return undefined;
    analysis.report.basedOn('server');
    const flatten = (item: DocumentSymbol | SymbolInformation): CodeSymbol[] => {
      if ('location' in item) return [reportedSymbol(item.name, item.kind, server.spanIn(file, item.location.range))];
      const symbol = reportedSymbol(
        item.name,
        item.kind,
        server.spanIn(file, item.range),
        server.spanIn(file, item.selectionRange),
      );
      return [symbol, ...(item.children ?? []).flatMap(flatten)];
    };
    const symbols = result.flatMap(flatten).sort(inTextOrder);
    let open: CodeSymbol | undefined;
    for (const symbol of symbols) {
      while (
        open &&
        !(contains(open, symbol.start) && symbol.end <= open.end && open.end - open.start > symbol.end - symbol.start)
      )
        open = open.parent;
      symbol.parent = open;
      symbol.path = [...(open?.path ?? []), ...symbol.path];
      open = symbol;
    }
    return symbols;
  });
}
