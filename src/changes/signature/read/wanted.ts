import type { Analysis } from '../../../analysis/core/analysis.js';
import { conventionsOf } from '../../../analysis/core/conventions.js';
import { invalidParams } from '../../../base/errors.js';
import { SourceFile, type Extent } from '../../../workspace/text/source-file.js';
import { WORD_CHARACTER } from '../../../workspace/text/words.js';
import { parsedWith } from '../../verify/after-changes.js';
import { marksOf, type Marks, type Signature } from './marks.js';
import { isRest, KINDS, parametersOf, type Kind, type Parameter, type Parameters } from './parameters.js';
import type { SignatureRules } from './rules.js';

export interface SignatureRequest {
  parameters?: string;
  renamed?: Record<string, string>;
  values?: Record<string, string>;
  include_undecided?: boolean;
}

/** Code that the user gave, with the names that must mean something wherever it is put. */
export interface Snippet {
  text: string;
  names: string[];
}

/** One parameter of the new list. */
export interface Entry {
  /** The one that it continues. */
  old?: Parameter;
  /** As the user wrote it; absent if it is to stay as it is, but for its name. */
  given?: Parameter;
  name?: string;
  kind: Kind;
  value?: Snippet;
}

/** The request, read against the declaration that it names. */
export interface Wanted {
  signature: Signature;
  before: Parameters;
  receiver?: Parameter;
  entries: Entry[];
  /** The calls that may be of another function are rewritten too. */
  includesUndecided: boolean;
}

const WORD = new RegExp(`^(?!\\d)${WORD_CHARACTER}+$`, 'u');

/** The names in a stretch of code that it does not declare itself, and that are no members. */
export function freeNames({ file }: Marks, extent: Extent): string[] {
  const names = file.namesIn(extent).filter(({ receiver, keyword }) => receiver === undefined && !keyword);
  const declared = new Set(names.flatMap(({ binds, text }) => (binds ? [text] : [])));
  return [...new Set(names.map(({ text }) => text))].filter((text) => !declared.has(text));
}

/** Parses a list inside the code that the language's rules give for it. Undefined unless it is exactly one valid list. */
async function parsedList(analysis: Analysis, { file: around }: Marks, wrapper: string, text: string) {
  const { host } = around.language;
  const source = host ? new SourceFile(around.path + host.guest, '') : around.source;
  const file = await parsedWith(
    analysis,
    source,
    wrapper.replace('TEXT', () => text),
  );
  const marks = file?.facts.errors.length === 0 ? await marksOf(analysis, file) : undefined;
  const start = wrapper.indexOf('TEXT') - 1;
  const list = marks?.listAt(start);
  return marks && list?.end === start + text.length + 2 ? { ...list, marks, list, names: [] } : undefined;
}

async function snippetOf(analysis: Analysis, marks: Marks, name: string, text: string): Promise<Snippet> {
  const parsed = await parsedList(analysis, marks, marks.rules.argumentWrapper, text.trim());
  const [item, second] = parsed?.list.items ?? [];
  const isPlain =
    item && !second && !parsed?.isBare && !(item.parts.label ?? item.parts.spread ?? item.parts['spread.named']);
  if (!parsed || !isPlain)
    throw invalidParams(`values.${name} must be one expression, and ${JSON.stringify(text)} is not.`);
  return { text: parsed.marks.text(item), names: freeNames(parsed.marks, item) };
}

/** Why the language would not accept parameters in this order. */
export function orderFault(
  all: readonly { kind: Kind; isOptional: boolean; hasMark?: boolean; name?: string }[],
  rules: SignatureRules,
): string | undefined {
  for (const [index, one] of all.entries()) {
    const earlier = all.slice(0, index);
    const title = one.name ?? `parameter ${index + 1}`;
    if (one.name !== undefined && one.name !== '_' && earlier.some(({ name }) => name === one.name))
      return `${title} is there twice`;
    const isLate = (other: { kind: Kind }) =>
      KINDS.indexOf(other.kind) > KINDS.indexOf(one.kind) || (isRest(one) && other.kind === one.kind);
    if (earlier.some(isLate)) return `${title} cannot follow a parameter that takes the remaining arguments`;
    // Where an argument can be left out in the middle, a default may come before a required parameter.
    const followsOptional = earlier.some((other) => other.isOptional && (rules.omitted === undefined || other.hasMark));
    if (followsOptional && !one.isOptional && (one.kind === 'either' || one.kind === 'positional'))
      return `${title} is required, and cannot follow an optional parameter`;
  }
  return undefined;
}

function requireValidNames(analysis: Analysis, { source }: Marks, entries: readonly Entry[]): void {
  const reserved = (conventionsOf(analysis, source).reservedWords ?? '').split(' ');
  for (const { name, old } of entries) {
    if (name === undefined || name === old?.name || name === '_') continue;
    if (!WORD.test(name) || reserved.includes(name))
      throw invalidParams(`${JSON.stringify(name)} is not a valid name for a parameter.`);
  }
}

/** Writes out each parameter that is given by its name alone, for a language whose grammar has no such form. */
function spelledOut(text: string, { all }: Parameters, renamed: ReadonlyMap<string, string>): string {
  return text.replace(/(?<=^|,)\s*([^\s,]+)\s*(?=,|$)/g, (written, word: string) => {
    const old = all.find(({ key }) => (renamed.get(key) ?? key) === word);
    const name = old?.item.parts.name;
    if (!old || !name) return written;
    const { marks, item } = old;
    return marks.text({ start: item.start, end: name.start }) + word + marks.text({ start: name.end, end: item.end });
  });
}

async function givenList(
  analysis: Analysis,
  { marks, list }: Signature,
  before: Parameters,
  written: string,
  renamed: ReadonlyMap<string, string>,
) {
  const text = written.trim().replace(/^\(([^()]*)\)$/, '$1');
  const parse = (code: string) => parsedList(analysis, marks, marks.rules.parameterWrapper, code);
  const parsed = (await parse(text)) ?? (await parse(spelledOut(text, before, renamed)));
  const items = parsed?.list.items ?? [];
  const marker = items.findIndex(({ parts }) => parts['marker.named']);
  const isMarkerIdle = marker >= 0 && (!items[marker + 1] || items[marker + 1]?.parts['rest.named'] !== undefined);
  if (!parsed || isMarkerIdle)
    throw invalidParams(`parameters is not a valid list of parameters. The present one is ${marks.text(list)}.`);
  const { receiver, all } = parametersOf(parsed);
  if (receiver && !before.receiver) throw invalidParams(`lsap cannot give a function the receiver ${receiver.key}.`);
  const isOwn = ({ key }: Parameter) => key === before.receiver?.key;
  if (all.slice(receiver ? 0 : 1).some(isOwn)) throw invalidParams(`${before.receiver?.key ?? ''} must stay first.`);
  return !receiver && all[0] && isOwn(all[0]) ? { receiver: all[0], all: all.slice(1) } : { receiver, all };
}

/** Pairs each given parameter with the old one that it continues. */
function paired(before: Parameters, given: readonly Parameter[], renamed: ReadonlyMap<string, string>): Entry[] {
  const waiting = [...before.all];
  return given.map((one) => {
    const at = waiting.findIndex(({ key }) => (renamed.get(key) ?? key) === one.key);
    const [old] = at < 0 ? [] : waiting.splice(at, 1);
    const isBare = one.marks.text(one.item) === one.key && !one.item.parts.pattern;
    if (old?.type !== undefined && isBare && !one.marks.rules.named)
      return { old, name: old.name && one.key, kind: old.kind };
    if (old && (isRest(old) || isRest(one)) && old.kind !== one.kind)
      throw invalidParams(
        `${one.key} cannot gain or lose the remaining arguments. Remove it, and add a parameter with another name.`,
      );
    // A name alone stands for a typed parameter as it is written.
    if (old?.type !== undefined && isBare) return { old, name: old.name && one.key, kind: one.kind };
    if (
      !old &&
      one.marks.rules.typesRequired &&
      (one.type === undefined || (one.name === undefined && isBare && before.all.some(({ name }) => name)))
    )
      throw invalidParams(`The new parameter ${one.key} needs a name and a type. To rename a parameter, pass renamed.`);
    return { old, given: one, name: one.name, kind: one.kind };
  });
}

export async function readWanted(analysis: Analysis, signature: Signature, request: SignatureRequest): Promise<Wanted> {
  const { marks } = signature;
  const before = parametersOf(signature);
  const renamed = new Map(Object.entries(request.renamed ?? {}));
  for (const name of renamed.keys()) {
    if (name === before.receiver?.name) throw invalidParams(`${name} holds the instance. Use rename for it.`);
    if (!before.all.some((one) => one.name === name))
      throw invalidParams(`renamed has ${name}, which is not among the parameters ${marks.text(signature.list)}.`);
  }
  const given =
    request.parameters === undefined
      ? undefined
      : await givenList(analysis, signature, before, request.parameters, renamed);
  const entries = given
    ? paired(before, given.all, renamed)
    : before.all.map((old): Entry => ({ old, name: renamed.get(old.key) ?? old.name, kind: old.kind }));
  for (const [name, newName] of renamed) {
    if (!entries.some(({ old }) => old?.name === name))
      throw invalidParams(`renamed gives ${name} the name ${newName}, which parameters lacks.`);
  }
  requireValidNames(analysis, marks, entries);
  for (const [name, text] of Object.entries(request.values ?? {})) {
    const entry = entries.find((one) => (one.name ?? one.given?.key) === name);
    if (!entry || entry.kind === 'named rest')
      throw invalidParams(`values has ${name}, which is not a parameter that takes one.`);
    entry.value = await snippetOf(analysis, marks, name, text);
  }
  return {
    signature,
    before,
    receiver: given?.receiver,
    entries,
    includesUndecided: request.include_undecided === true,
  };
}
