import path from 'node:path';
import { kindOfFile } from '../../analysis/account/file-kinds.js';
import type { Analysis } from '../../analysis/core/analysis.js';
import { syntaxOutline } from '../../analysis/core/outline.js';
import { compareText, isPresent } from '../../base/collections.js';
import { isType } from '../../protocol/kinds.js';
import { isInParameters } from '../../syntax/facts.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { FileChange } from '../../workspace/state/journal.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import { wholeWordOffsets, WORD_CHARACTER } from '../../workspace/text/words.js';
import type { Renamed } from '../plan/plan.js';
import { editsBetween } from '../plan/text-edits.js';
import { parsedWith } from './after-changes.js';

const WORD = new RegExp(`^${WORD_CHARACTER}+$`, 'u');

/** The two names, if the changes do nothing but give a declaration another name, as the undo of a rename does. */
export async function renameIn(analysis: Analysis, changes: readonly FileChange[]): Promise<Renamed | undefined> {
  let renamed: Renamed | undefined;
  let isDeclared = false;
  for (const { from, to, before, after } of changes) {
    const file = from !== undefined && from === to ? analysis.snapshot.file(from) : undefined;
    const parsed = file && (await analysis.project.parse(file));
    if (!parsed) return undefined;
    for (const { start, end, text } of editsBetween(before, after)) {
      renamed ??= [before.slice(start, end), text];
      if (before.slice(start, end) !== renamed[0] || text !== renamed[1]) return undefined;
      isDeclared ||= parsed.declared(renamed[0]).some(({ name }) => name.start === start) && WORD.test(text);
    }
  }
  return isDeclared ? renamed : undefined;
}

/** The words by which other files can depend on what changes: its symbols, or its module for an edit outside any. */
async function changedNames(analysis: Analysis, file: SourceFile, { from, to, after }: FileChange): Promise<string[]> {
  const [parsed, edited] = await Promise.all([analysis.project.parse(file), parsedWith(analysis, file, after)]);
  const outline = parsed ? syntaxOutline(parsed) : [];
  const touched = editsBetween(file.text, after).map((edit) =>
    outline.filter(({ start, end }) => start <= edit.end && edit.start <= end).map(({ name }) => name),
  );
  // A new symbol may be what another file has been missing.
  const added = (edited ? syntaxOutline(edited) : []).filter(({ name }) => !parsed?.declared(name).length);
  const isModuleChanged = from !== to || touched.some((names) => names.length === 0);
  const { name, dir } = path.parse(file.path);
  const isIndex = parsed?.language.resolution.modules?.indexNames.includes(name);
  const module = isModuleChanged ? [isIndex ? path.basename(dir) : name] : [];
  return [...touched.flat(), ...added.map((symbol) => symbol.name), ...module];
}

export const isCode = (analysis: Analysis, file: SourceFile) =>
  analysis.familyOf(file) !== undefined || kindOfFile(file.path) === 'code';

async function filesNaming({ project }: Analysis, names: readonly string[], isWanted: (path: string) => boolean) {
  const found = new Set<SourceFile>();
  for (const name of names) for (const file of await project.textsWith(name, isWanted)) found.add(file);
  return [...found].sort((a, b) => compareText(a.path, b.path));
}

/** The templates and other files without a grammar that have one of the names. */
async function dependentsOfOtherKinds(analysis: Analysis, names: readonly string[]): Promise<SourceFile[]> {
  const { languages } = analysis;
  const isWanted = (file: string) => !languages.ofPath(file) && kindOfFile(file) === 'code';
  return (await filesNaming(analysis, names, isWanted)).filter((file) => !languages.of(file));
}

/** The components, pages and notebooks that have one of the names outside their text: in code of a family, or unread. */
async function dependentHosts(analysis: Analysis, names: readonly string[], families: ReadonlySet<unknown>) {
  const sources = await filesNaming(analysis, names, (file) => analysis.languages.ofPath(file)?.host !== undefined);
  const hosts = await analysis.project.parseAll(sources);
  const having = (test: (file: ParsedFile, kind: string | undefined) => boolean) =>
    hosts
      .filter((file) =>
        names.some((name) =>
          [...wholeWordOffsets(file.source.text, name)].some((at) => test(file, file.regionAt(at)?.is)),
        ),
      )
      .map(({ source }) => source);
  return {
    read: having(({ language }, kind) => families.has(language.family) && kind !== 'text' && kind !== 'unread'),
    unread: having((_, kind) => kind === 'unread'),
  };
}

async function typesWith(analysis: Analysis, files: readonly SourceFile[], member: string): Promise<string[]> {
  const owners = (await analysis.project.parseAll(files)).flatMap((file) => file.declared(member));
  return [...new Set(owners.flatMap(({ parent }) => (parent && isType(parent.kind) ? [parent.name.text] : [])))];
}

/** The changed files, then those that name something that changes. A rename changes no type, only its two names. */
export async function affectedFiles(analysis: Analysis, changes: readonly FileChange[], renamed?: Renamed) {
  const { snapshot, languages } = analysis;
  const changed = changes.flatMap((change) => {
    const file = change.from === undefined ? undefined : snapshot.file(change.from);
    return file && isCode(analysis, file) ? [{ file, change }] : [];
  });
  const files = changed.map(({ file }) => file);
  const parsed = renamed ? await analysis.project.parseAll(files) : [];
  const declarations = parsed.flatMap((file) => file.declared(renamed?.[0] ?? ''));
  // A local variable's name means nothing in another file, but a call there may name a parameter.
  const isLocal = parsed.length > 0 && declarations.every(({ local }) => local);
  if (isLocal && declarations.length > 0 && !declarations.some(isInParameters)) return { own: files, others: [] };

  const namesOf = () => Promise.all(changed.map(({ file, change }) => changedNames(analysis, file, change)));
  const names = renamed ?? [...new Set((await namesOf()).flat())];
  const familyOf = (file: SourceFile) =>
    languages.of(file)?.host ? languages.of(file)?.family : analysis.familyOf(file);
  const families = new Set<unknown>(files.map(familyOf).filter(isPresent));
  const isRelative = (file: string) => families.has(languages.familyOf(file));
  const dependents = await filesNaming(analysis, names, isRelative);
  // A type can fit another just by its members, so code that names one of the two, and not the member, can break.
  const types = renamed && !isLocal ? await typesWith(analysis, dependents, renamed[0]) : [];
  dependents.push(...(await filesNaming(analysis, types, isRelative)));
  const others = isLocal ? [] : await dependentsOfOtherKinds(analysis, renamed?.slice(0, 1) ?? names);
  const hosts = await dependentHosts(analysis, names, families);
  const own = new Set([...files, ...dependents, ...hosts.read]);
  return { own: [...own], others: [...others, ...hosts.unread].filter((file) => !own.has(file)) };
}
