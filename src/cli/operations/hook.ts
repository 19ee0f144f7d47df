import path from 'node:path';
import { text as readText } from 'node:stream/consumers';
import { kindOfFile } from '../../analysis/account/file-kinds.js';
import { dig, digText, isPresent, isRecord } from '../../base/collections.js';
import { messageOf, RpcError } from '../../base/errors.js';
import { plainText, someOf } from '../../base/markdown.js';
import { builtInSpecs } from '../../protocol/spec.js';
import { Router } from '../../session/router.js';
import { Languages } from '../../syntax/language/languages.js';
import { changedSince } from '../../workspace/git.js';
import { canonical, isWithin, statOf, textAt, withSlashes } from '../../workspace/paths.js';
import { findRoot } from '../../workspace/root.js';
import { digest, Records } from '../../workspace/state/records.js';
import { escapeRegExp, hasWord } from '../../workspace/text/words.js';
import type { Values } from '../options.js';
import { placeOf } from '../place.js';
import { print } from '../print.js';

/** The fields that the hook reads from the results of two requests. */
interface Results {
  diagnostics: { items: Finding[]; syntax_only_files?: number; meta: { complete: boolean; notes: string[] } };
  grep: { items: { location: { file_path: string } }[] };
}

/** The files that were checked less than fully, and the notes of the checks that were incomplete. */
type Shortfalls = Record<'syntaxOnly' | 'unchecked' | 'notes', Set<string>>;

interface Finding {
  file_path: string;
  range: { start: { line: number } };
  severity: string;
  message: string;
}

/** For each file: its findings when the hook last looked, with the text of their lines. */
const lastFindings = () => new Records<{ findings: [what: string, line: string][] }>('hook', 1);
const MAX_RECORDED_FILES = 2000;
const MAX_DEPENDENTS = 10;
const MAX_SHOWN = 20;

const linesOf = (text: string) => text.split(/\r\n?|\n/).map((line) => line.trim());

/** The files that a hook's JSON names. Each agent sends its own shape, so the fields are looked up one by one. */
function filesIn(event: unknown): string[] {
  const input = dig(event, 'tool_input');
  const patch = [digText(input, 'command'), digText(input, 'patch'), digText(input, 'input')].join('\n');
  const patched = Array.from(patch.matchAll(/^\*\*\* (?:Add|Update) File: (.+)$/gm), ([, file]) => file);
  const named = [
    digText(input, 'file_path'),
    digText(input, 'filePath'),
    digText(input, 'path'),
    digText(event, 'file_path'),
    ...patched,
  ];
  return named.filter(isPresent).map((file) => path.resolve(digText(event, 'cwd') ?? '', file));
}

async function readEvent(): Promise<unknown> {
  try {
    return process.stdin.isTTY ? undefined : JSON.parse(await readText(process.stdin));
  } catch {
    return undefined;
  }
}

/** A failure is a message on stderr with status 1: status 2 would make an agent's host block the edit. */
export async function hook(values: Values, given: string[]): Promise<number> {
  const event = given.length > 0 ? {} : await readEvent();
  if (event === undefined) throw new Error("lsap hook needs a file, or a hook's JSON on stdin.");
  const eventName = digText(event, 'hook_event_name') ?? '';
  const isBefore = values.before === true || /^(pre|before)/i.test(eventName);
  const absent = isBefore ? undefined : given.find((file) => !statOf(file));
  if (absent !== undefined) throw new Error(`There is no file ${absent}.`);
  const files = [...given, ...filesIn(event)].map(canonical);
  const [first] = files;
  if (first === undefined) return 0;
  const place = placeOf(values);
  const root = place.here === undefined || isWithin(place.root, first) ? place.root : findRoot(first);
  if (root === undefined) return 0;
  const router = new Router({ ...place, root });
  try {
    const short: Shortfalls = { syntaxOnly: new Set(), unchecked: new Set(), notes: new Set() };
    const lines = (await Promise.all(files.map((file) => newFindings(router, root, file, isBefore, short)))).flat();
    const report = isBefore ? '' : reportOf(root, [...new Set(lines)], short);
    if (report === '') return 0;
    const forHost = new Map<string, object>([
      ['PostToolUse', { hookSpecificOutput: { hookEventName: eventName, additionalContext: report } }],
      ['postToolUse', { additional_context: report }],
    ]).get(eventName);
    await print(forHost ? JSON.stringify(forHost) : report);
    return 0;
  } catch (error) {
    throw new Error(`diagnostics are unknown. ${messageOf(error)}`, { cause: error });
  } finally {
    await router.close();
  }
}

/** It is empty only if every file was fully checked and nothing is new. */
function reportOf(root: string, findings: readonly string[], { syntaxOnly, unchecked, notes }: Shortfalls): string {
  const list = (label: string, files: Set<string>) => {
    const names = Array.from(files, (file) => plainText(withSlashes(path.relative(root, file)))).sort();
    return names.length > 0 ? [`${label}: ${someOf(names, 5)}.`] : [];
  };
  return [
    ...(findings.length > 0 ? [`New problems: ${findings.length}`] : []),
    ...findings.slice(0, MAX_SHOWN),
    ...(findings.length > MAX_SHOWN ? ['Ask for diagnostics to see the rest.'] : []),
    ...list('Checked for syntax only', syntaxOnly),
    ...list('Not checked', unchecked),
    ...(notes.size > 0 ? [`Incomplete: ${[...notes].join(' ')}`] : []),
  ].join('\n');
}

const hasKind = (error: unknown, kind: string) =>
  error instanceof RpcError && isRecord(error.data) && error.data.kind === kind;

/** What is new in the file, and in a few that name its module, since the hook last looked at each. */
async function newFindings(
  router: Router,
  root: string,
  edited: string,
  isBefore: boolean,
  short: Shortfalls,
): Promise<string[]> {
  const specs = builtInSpecs();
  const languages = new Languages();
  const isCode = (file: string) => languages.familyOf(file) !== undefined || kindOfFile(file) === 'code';
  const caller = { cancellation: new AbortController().signal, progress() {} };
  const ask = async <Name extends keyof Results>(name: Name, params: object) => {
    const spec = specs.find((one) => one.name === name);
    if (!spec) throw new Error(`There is no request ${name}.`);
    const result = await router.ask(spec, { ...params, format: 'json', max_tokens: 1e7, timeout: 30 }, caller);
    return result as Results[Name];
  };
  const findingsIn = async (file: string) => {
    try {
      const { items, syntax_only_files, meta } = await ask('diagnostics', { file_path: file, min_severity: 'Warning' });
      if (syntax_only_files) short.syntaxOnly.add(file);
      if (!meta.complete) for (const note of meta.notes) short.notes.add(note);
      return items;
    } catch (error) {
      if (!hasKind(error, 'unsupported')) throw error;
      // Agents edit prose and data too.
      if (isCode(file)) short.unchecked.add(file);
      return [];
    }
  };
  const check = async (file: string) => {
    const found = statOf(file) ? await findingsIn(file) : [];
    const text = found.length > 0 ? linesOf(textAt(file)) : [];
    const now = found.map((one) => ({
      one,
      what: `${one.severity} ${one.message.replace(/(line |:)\d+/g, '')}`,
      line: text[one.range.start.line - 1] ?? '',
    }));
    const [records, id] = [lastFindings(), digest(file, 32)];
    const known = records.get(id)?.findings;
    records.set(id, { findings: now.map(({ what, line }) => [what, line]) });
    records.keepNewest(MAX_RECORDED_FILES);
    if (isBefore || now.length === 0) return [];
    const fresh = known ? unmatched(now, known) : now.filter(await seemsNew(edited, file === edited));
    return fresh.map(
      ({ one }) =>
        `- ${plainText(one.file_path)}:${one.range.start.line} ${one.severity.toLowerCase()}: ${plainText(one.message.replace(/\s+/g, ' '))}`,
    );
  };
  try {
    const own = await check(edited);
    if (!isCode(edited)) return own;
    const { name, dir } = path.parse(edited);
    const module = /^(index|__init__|mod)$/.test(name) ? path.basename(dir) : name;
    const mentions = await ask('grep', {
      pattern: `^\\s*(<script[^>]*>\\s*)?(import|from|use|#include|source|\\. |\\}|.*require).*\\b${escapeRegExp(module)}\\b`,
      regex: true,
    });
    // A file without a grammar, such as a component, may import from any language.
    const mayImport = (file: string) =>
      languages.ofPath(file) ? languages.familyOf(file) === languages.familyOf(edited) : isCode(file);
    const others = [...new Set(mentions.items.map(({ location }) => path.resolve(root, location.file_path)))].filter(
      (file) => file !== edited && mayImport(file),
    );
    for (const file of others.slice(MAX_DEPENDENTS)) short.unchecked.add(file);
    return [...own, ...(await Promise.all(others.slice(0, MAX_DEPENDENTS).map(check))).flat()];
  } catch (error) {
    if (hasKind(error, 'outside_workspace')) return [];
    throw error;
  }
}

/** Findings pair up by their line's text first, so that the one reported among equals is the new one. */
function unmatched<T extends { what: string; line: string }>(now: readonly T[], before: [string, string][]): T[] {
  const left = [...before];
  const takes = (test: (entry: [string, string]) => boolean) => {
    const index = left.findIndex(test);
    return index >= 0 && left.splice(index, 1).length > 0;
  };
  return now
    .filter(({ what, line }) => !takes((old) => old[0] === what && old[1] === line))
    .filter(({ what }) => !takes((old) => old[0] === what));
}

/**
 * Where the hook has no record of a file, the last commit decides. In the edited file a finding is new if its line is, or if it names a word of a line
 * that has gone; in an importer, only if it names a word that the edited file no longer has.
 */
async function seemsNew(edited: string, isEdited: boolean) {
  const changed = await changedSince(path.dirname(edited), 'HEAD', [edited], AbortSignal.timeout(10_000)).catch(
    () => [],
  );
  const before = changed.find(({ path: other }) => other === edited)?.before;
  if (before === undefined) return () => isEdited;
  const text = textAt(edited);
  const [old, current] = [new Set(linesOf(before)), new Set(linesOf(text))];
  const goneWords = [...old]
    .filter((line) => !current.has(line))
    .flatMap((line) => line.match(/\w+/g) ?? [])
    .filter((word) => isEdited || !hasWord(text, word));
  return ({ what, line }: { what: string; line: string }) =>
    (isEdited && !old.has(line)) || goneWords.some((word) => hasWord(line, word) && hasWord(what, word));
}
