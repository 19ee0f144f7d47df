import type { CompletionItem, CompletionList } from 'vscode-languageserver-protocol';
import { compareText, getOrCreate, isPresent, isRecord, lastAtMost, uniqueBy } from '../../base/collections.js';
import { writtenDoc, writtenSignature } from '../../syntax/parse/descriptions.js';
import { outward, type Scope } from '../../syntax/facts.js';
import { declarationsOf, LookupPath, type Meaning } from '../../syntax/resolve/meaning.js';
import { declaredKey, type Declared, type ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import { SNIPPET_FORMAT, snippetText } from '../../workspace/text/snippet.js';
import { wordsIn } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';
import { symbolOf } from '../core/code-symbol.js';
import { compactSignature, readHover } from './hover-text.js';
import { nameRanker } from '../locate/name-match.js';
import { membersApart } from '../navigate/types.js';

export interface Completion {
  label: string;
  kind: string;
  detail?: string;
  documentation?: string;
  insertText: string;
}

/** LSP's completion kinds, in the order of their numbers. */
const KINDS =
  `text method function constructor field variable class interface module property unit value enum keyword snippet
  color file reference folder enumMember constant struct event operator typeParameter`.split(/\s+/);
/** LSP's `ApplyKind.Merge`. */
const MERGE = 2;
const RESOLVED_ITEMS = 15;
/** Servers call even short lists incomplete, meaning only that typing on needs a new request. */
const CUT_LIST_LENGTH = 100;

/** An item with the values that its list gives once for all items. */
function withDefaults(item: CompletionItem, { itemDefaults, applyKind }: CompletionList): CompletionItem {
  const { insertTextFormat, editRange } = itemDefaults ?? {};
  const [shared, own] = [itemDefaults?.data, item.data] as unknown[];
  const isMerged = applyKind?.data === MERGE && isRecord(shared) && isRecord(own);
  const range = editRange && ('insert' in editRange ? editRange : { range: editRange });
  return {
    ...item,
    insertTextFormat: item.insertTextFormat ?? insertTextFormat,
    textEdit: item.textEdit ?? (range ? { ...range, newText: item.textEditText ?? item.label } : undefined),
    data: isMerged ? { ...shared, ...own } : (own ?? shared),
  };
}

const dotBefore = ({ text }: SourceFile, offset: number) =>
  /(\??\.|::|->)$/.exec(text.slice(Math.max(0, offset - 2), offset))?.[0];

/** Those that match what has been typed, best match first and otherwise in their order. */
function matching<T>(items: readonly T[], prefix: string, nameOf: (item: T) => string): T[] {
  const rank = prefix === '' ? () => 0 : nameRanker(prefix);
  return items
    .flatMap((item) => [rank(nameOf(item))].filter(isPresent).map((order) => ({ item, order: Math.max(order, 2) })))
    .sort((a, b) => a.order - b.order)
    .map(({ item }) => item);
}

export async function completionsAt(analysis: Analysis, file: SourceFile, position: number): Promise<Completion[]> {
  const line = { start: file.lineStart(file.lineOf(position)), end: position };
  const start = wordsIn(file.text, line).find(({ end }) => end === position)?.start ?? position;
  const prefix = file.text.slice(start, position);
  const server = await analysis.serverFor(file);
  const place = { file, start: position, end: position };
  const result = await server?.askAt('textDocument/completion', place, {
    context: { triggerKind: 1 },
  });
  if (!server || result === undefined) {
    const parsed = await analysis.requireSyntax(file, 'completions');
    analysis.report.gap('Names from libraries and the language itself are missing.');
    return matching(
      uniqueBy(await fromSyntax(analysis, parsed, start), ({ label }) => label),
      prefix,
      ({ label }) => label,
    );
  }
  analysis.report.basedOn('server');
  if (result.isIncomplete && result.items.length >= CUT_LIST_LENGTH)
    analysis.report.gap('The server cut its list short. Put the marker after more of the name.');
  const sorted = result.items
    .map((item) => withDefaults(item, result))
    .toSorted((a, b) => compareText(a.sortText ?? a.label, b.sortText ?? b.label));
  const resolves = server.announces('completionItem/resolve');
  const items = matching(sorted, prefix, (item) => (item.filterText ?? item.label).replace(/^\W+/, '')).map(
    async (item, index) => {
      const resolved =
        resolves && index < RESOLVED_ITEMS && (await server.ask('completionItem/resolve', file, item, 'once'));
      const { label, kind, detail, documentation, insertText, insertTextFormat, textEdit } = { ...item, ...resolved };
      // An edit may also replace the dot that is there already.
      const dot = dotBefore(file, start);
      const whole = textEdit?.newText ?? insertText ?? label;
      const text = dot && whole.startsWith(dot) ? whole.slice(dot.length) : whole;
      const said = readHover(documentation ? { contents: documentation } : undefined, label);
      const isPlainText = typeof documentation === 'object' && documentation.kind === 'plaintext';
      const isSignature = said?.content.startsWith('```') === true || (isPlainText && !detail);
      return {
        label: label.trim(),
        kind: KINDS[(kind ?? 1) - 1] ?? 'text',
        detail: (isSignature ? said?.signature : undefined) ?? (detail ? compactSignature(detail) : undefined),
        documentation: isSignature ? said?.doc : said?.content,
        insertText: insertTextFormat === SNIPPET_FORMAT ? snippetText(text, place) : text,
      };
    },
  );
  return Promise.all(items);
}

const completionOf = (declared: Declared): Completion => ({
  label: declared.declaration.name.text,
  kind: declared.declaration.kind,
  detail: writtenSignature(declared),
  documentation: writtenDoc(declared),
  insertText: declared.declaration.name.text,
});

const declaredIn = (file: ParsedFile, scope: Scope | undefined): Declared[] =>
  Array.from(scope?.bindings ?? [], ([, bindings]) => bindings)
    .flat()
    .filter((binding) => binding.is === 'declaration')
    .map((declaration) => ({ file, declaration }));

/** After a dot, the members of what stands before it; otherwise the names in scope, innermost first. */
async function fromSyntax(analysis: Analysis, file: ParsedFile, start: number): Promise<Completion[]> {
  const { resolver } = analysis;
  const dot = dotBefore(file.source, start);
  if (dot) {
    const end = start - dot.length;
    const name = file.facts.names.findLast((one) => one.end === end || one.call?.end === end);
    const value = await resolver.valueOf(file, name && { name, calls: Number(name.end !== end) }, new LookupPath());
    if (value.is === 'unknown') analysis.report.gap('The type before the dot is not written down.');
    return (await membersOf(analysis, value))
      .filter(({ declaration }) => declaration.kind !== 'constructor')
      .map(completionOf);
  }
  const found: Completion[] = [];
  const nearest = file.facts.names[lastAtMost(file.facts.names, start, (name) => name.start)];
  for (const scope of outward(nearest?.scope ?? file.facts.top)) {
    const isHidden = scope.kind === 'class' && file.language.resolution.bareMembers !== 'methods';
    if (isHidden || (scope.parent && start > scope.end)) continue;
    for (const [label, [binding]] of scope.bindings ?? []) {
      if (!binding || (binding.is === 'declaration' && binding.local && binding.name.start >= start)) continue;
      const [declared] = declarationsOf(await resolver.meaningOfBindings(file, [binding], new LookupPath()));
      found.push({ kind: 'module', ...(declared && completionOf(declared)), label, insertText: label });
    }
  }
  return found;
}

async function membersOf(analysis: Analysis, value: Meaning): Promise<Declared[]> {
  const { project, resolver } = analysis;
  if (value.is === 'module') {
    const files = await Promise.all(value.files.map((path) => project.parsePath(path)));
    return files.flatMap((file) => (file ? declaredIn(file, file.facts.top) : []));
  }
  const types = new Map(declarationsOf(value).map((type) => [declaredKey(type), type]));
  const members: Declared[] = [];
  for (const type of types.values()) {
    members.push(...declaredIn(type.file, type.declaration.body), ...(await membersApart(analysis, symbolOf(type))));
    for (const { meaning } of await resolver.members.supertypes(type, new LookupPath()))
      for (const base of declarationsOf(meaning)) getOrCreate(types, declaredKey(base), () => base);
  }
  return members.filter(({ declaration }) => declaration.kind !== 'typeParameter');
}
