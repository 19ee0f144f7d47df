import type { Analysis } from '../../analysis/core/analysis.js';
import { parseEdited } from '../../analysis/core/outline.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { Extent, SourceFile } from '../../workspace/text/source-file.js';

/** A grammar for an indented language accepts a head with no body, which the language does not. */
function faults({ source, facts }: ParsedFile): Extent[] {
  return [...facts.errors, ...facts.declarations.filter(({ end }) => source.text[end - 1] === ':')];
}

/** The 1-based line of a syntax error that the new text has and the old has not. */
export async function brokenLine(analysis: Analysis, file: SourceFile, text: string): Promise<number | undefined> {
  const [before, after] = await Promise.all([analysis.project.parse(file), parseEdited(analysis, file, text)]);
  if (!before) return undefined;
  if (!after) return 1;
  const lineAt = ({ source }: ParsedFile, { start }: Extent) => source.lineText(source.lineOf(start));
  const [old, now] = [faults(before), faults(after)];
  const known = new Set(old.map((fault) => lineAt(before, fault)));
  const fresh = now.length > old.length ? (now.find((fault) => !known.has(lineAt(after, fault))) ?? now[0]) : undefined;
  return fresh && after.source.lineOf(fresh.start) + 1;
}
