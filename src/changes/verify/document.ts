// Checks that an edit of a document leaves it valid, and leaves its other entries where they were.
import type { Analysis } from '../../analysis/core/analysis.js';
import { documentFacts } from '../../analysis/core/document-outline.js';
import { groupBy } from '../../base/collections.js';
import { messageOf } from '../../base/errors.js';
import type { DocumentFacts, Entry } from '../../syntax/extract/document.js';
import type { DocumentRules } from '../../syntax/language/language.js';
import { contains, textOf, type SourceFile } from '../../workspace/text/source-file.js';
import { applyEdits, inTextOrder, type TextEdit } from '../plan/text-edits.js';

interface DocumentEdit {
  file: SourceFile;
  edited: SourceFile;
  edits: readonly TextEdit[];
  /** The entry that is replaced or deleted. */
  target?: Entry;
  /** The new text must start with an entry of its own. */
  needsEntry: boolean;
}

/** A grammar is more lenient than the programs that read the file. */
async function validationError(validator: DocumentRules['validator'], text: string): Promise<string | undefined> {
  const parse = validator === 'toml' ? (await import('smol-toml')).parse : JSON.parse;
  try {
    if (validator) parse(text);
    return undefined;
  } catch (error) {
    return messageOf(error).split('\n', 1)[0];
  }
}

const pathOf = ({ parent, name }: Entry): string => (parent ? `${pathOf(parent)}.${name}` : name);

const repeatedKeys = ({ entries }: DocumentFacts) =>
  [...groupBy(entries, ({ parent, part, name }) => `${part} ${parent?.start} ${name}`).values()].flatMap((group) =>
    group.slice(1),
  );

/** Returns a function that tells where the text at an old offset is after the edits. */
function shiftBy({ file, edits }: DocumentEdit): (offset: number) => number {
  const sorted = inTextOrder(edits);
  // New lines get the file's line breaks, so a text's own length does not tell.
  const isCrlf = applyEdits(file.text, [{ start: 0, end: 0, text: '\n' }]).length > file.text.length + 1;
  const growth = ({ start, end, text }: TextEdit) =>
    text.replace(/\r\n?|\n/g, isCrlf ? '\r\n' : '\n').length - (end - start);
  return (offset) => sorted.reduce((moved, edit) => (edit.end <= offset ? moved + growth(edit) : moved), offset);
}

/** The first entry outside the edit that is gone, or that has another name or parent. */
function disturbedEntry(edit: DocumentEdit, before: DocumentFacts, after: DocumentFacts): Entry | undefined {
  const shift = shiftBy(edit);
  const byStart = new Map(after.entries.map((entry) => [entry.start, entry]));
  return before.entries.find((entry) => {
    if (edit.target && contains(edit.target, entry.start)) return false;
    const now = byStart.get(shift(entry.start));
    const isNamedAlike = now !== undefined && (entry.isItem ? now.isItem : now.name === entry.name);
    return !isNamedAlike || now.parent?.start !== (entry.parent && shift(entry.parent.start));
  });
}

/** Whether the text in the target's place starts with something that is no entry, such as a value without its key. */
function lacksEntry(edit: DocumentEdit, after: DocumentFacts): boolean {
  const { target, edits, file, edited } = edit;
  if (!target || !edit.needsEntry) return false;
  const start = Math.min(target.start, ...edits.map((one) => one.start));
  const end = target.end + edited.text.length - file.text.length;
  const first = after.entries.find((entry) => entry.end > start && entry.start >= start);
  if (!first || first.start >= end) return true;
  return target.isSection && first.start > start;
}

/** Why the edit needs `force`; undefined if it does not. */
export async function documentRisk(analysis: Analysis, edit: DocumentEdit): Promise<string | undefined> {
  const { file, edited } = edit;
  const [before, after] = await Promise.all([documentFacts(analysis, file), documentFacts(analysis, edited)]);
  const rules = analysis.languages.documentOf(file)?.document;
  if (!before || !after || !rules) return undefined;
  const [oldError] = before.errors;
  const lineOf = (source: SourceFile, start: number) => source.lineText(source.lineOf(start));
  if (after.errors.length > before.errors.length) {
    const known = new Set(before.errors.map(({ start }) => lineOf(file, start)));
    const { start = 0 } = after.errors.find((error) => !known.has(lineOf(edited, error.start))) ?? {};
    return `The edit leaves a syntax error at ${analysis.place({ file: edited, start })}.`;
  }
  const invalid = await validationError(rules.validator, edited.text);
  if (invalid !== undefined && (await validationError(rules.validator, file.text)) === undefined)
    return `The edit leaves ${analysis.display(file)} invalid. ${invalid}`;
  // In CSS, the braces around a rule show where it ends, whatever else the grammar has misread.
  if (oldError && after.errors.length > 0 && !file.text.startsWith('}', (edit.target?.end ?? 0) - 1))
    return `The grammar cannot read the text at ${analysis.place({ file, start: oldError.start })}, so the entry may not end where it seems to.`;

  const disturbed = disturbedEntry(edit, before, after);
  if (disturbed)
    return `The edit would change how ${pathOf(disturbed)} at ${analysis.place({ file, start: disturbed.start })} is read, or what it belongs to. Check how the body starts and ends.`;
  if (lacksEntry(edit, after))
    return `The body must be a whole entry, with its ${edit.target?.isSection ? 'heading' : 'key or selector'}.`;
  const repeated = rules.uniqueKeys ? repeatedKeys(after) : [];
  const known = new Set(repeatedKeys(before).map(pathOf));
  const twice = repeated.find((entry) => !known.has(pathOf(entry)));
  if (twice && repeated.length > known.size)
    return `The edit would give ${analysis.display(file)} ${pathOf(twice)} twice.`;
  const [alias] = after.looseAliases.length > before.looseAliases.length ? after.looseAliases : [];
  return (
    alias &&
    `The alias ${textOf({ ...alias, file: edited })} at ${analysis.place({ file: edited, start: alias.start })} would have no anchor.`
  );
}
