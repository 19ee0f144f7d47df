import { isCallable, isType } from '../../../protocol/kinds.js';
import { flowRulesOf } from '../../../syntax/flow/rules.js';
import { declaredKey, type Declared, type ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath } from '../../../syntax/resolve/meaning.js';
import type { Extent, Span } from '../../../workspace/text/source-file.js';
import { enclosing } from '../../core/code-symbol.js';
import { syntaxOutline } from '../../core/outline.js';
import { isConstructing } from '../calls.js';
import type { Flow } from '../context.js';
import { constructorsOf } from '../members.js';

// The methods that run when a class is declared: the constructors of its metaclass, and a hook of its bases.

/** The method of this name that a type has or inherits. */
export async function methodsOf({ analysis }: Flow, type: Declared, name: string | undefined): Promise<Declared[]> {
  if (name === undefined) return [];
  const found = await analysis.resolver.members.of({ is: 'declared', all: [type] }, name, type.file, new LookupPath());
  return declarationsOf(found).filter(({ declaration }) => isCallable(declaration.kind));
}

function namesMetaclass({ language, source }: ParsedFile, { start }: Extent): boolean {
  const { metaclasses } = flowRulesOf(language);
  return metaclasses !== undefined && new RegExp(metaclasses).test(source.text.slice(Math.max(0, start - 80), start));
}

export function metaclassOf({ analysis, lookups }: Flow, type: Declared): Promise<Declared | undefined> {
  return analysis.once('metaclass', type.declaration, async () => {
    if (flowRulesOf(type.file.language).metaclasses === undefined) return undefined;
    for (const { file, declaration } of (await lookups.ancestors(type)).values()) {
      const head = { start: declaration.name.end, end: declaration.bodyStart ?? 0 };
      const name = file.namesIn(head).findLast((one) => namesMetaclass(file, one));
      if (name) return declarationsOf(await analysis.resolver.meaningOf(file, name))[0];
    }
    return undefined;
  });
}

export async function hooksOf(flow: Flow, type: Declared): Promise<Declared[]> {
  const hook = flowRulesOf(type.file.language).special?.subclassed;
  const [, base] = hook === undefined ? [] : (await flow.lookups.ancestors(type)).values();
  const metaclass = await metaclassOf(flow, type);
  return [
    ...(metaclass ? await constructorsOf(flow, metaclass) : []),
    ...(base ? await methodsOf(flow, base, hook) : []),
  ];
}

/** The start of a class's declaration. It lies before the name, and so counts for the code around the class. */
export function headOf({ file: { source: file }, declaration: { name } }: Declared): Span {
  const line = file.lineStart(file.lineOf(name.start));
  return { file, start: line + file.text.slice(line, name.end).search(/\S/), end: name.end };
}

/** The classes whose declarations run a method of `owner`. Undefined if there are too many to list. */
export async function classesRunning(flow: Flow, method: Declared, owner: Declared): Promise<Declared[] | undefined> {
  const { lookups } = flow;
  const { special } = flowRulesOf(method.file.language);
  const roots = method.declaration.name.text === special?.subclassed ? [owner] : [];
  if (isConstructing(method) && (await isMetaclass(flow, owner))) {
    const below = await lookups.subtypes(owner);
    if (!below) return undefined;
    for (const metaclass of [owner, ...below])
      for (const { file, name } of (await lookups.usesOf(metaclass)) ?? []) {
        const type = namesMetaclass(file, name) ? enclosing(syntaxOutline(file), name.start)?.declared : undefined;
        if (type && isType(type.declaration.kind)) roots.push(type);
      }
  }
  const found: Declared[] = [];
  for (const root of roots) {
    const below = await lookups.subtypes(root);
    if (!below) return undefined;
    for (const type of [root, ...below])
      if ((await hooksOf(flow, type)).some((one) => declaredKey(one) === declaredKey(method))) found.push(type);
  }
  return found;
}

async function isMetaclass({ lookups }: Flow, type: Declared): Promise<boolean> {
  const pattern = new RegExp(flowRulesOf(type.file.language).metaclassBases ?? '^$');
  const isOfLibrary = ({ declaration }: Declared) =>
    declaration.bases.some((base) => pattern.test(base.type.name.text));
  return [...(await lookups.ancestors(type)).values()].some(isOfLibrary);
}
