import { kindOfFile } from '../../analysis/account/file-kinds.js';
import { joinAccounts, partOf } from '../../analysis/core/account.js';
import type { Analysis } from '../../analysis/core/analysis.js';
import { inPathOrder, symbolOf, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import { requireSymbol } from '../../analysis/navigate/definitions.js';
import { uniqueBy } from '../../base/collections.js';
import { Failure, invalidParams } from '../../base/errors.js';
import { plainText, plural, someOf } from '../../base/markdown.js';
import { isType } from '../../protocol/kinds.js';
import { isAccessor } from '../../syntax/facts.js';
import { isBuilt } from '../../syntax/resolve/modules/built-copies.js';
import { ownerOf } from '../../syntax/resolve/types/inheritance.js';
import { contains, spanKey, type Span } from '../../workspace/text/source-file.js';
import type { Leftover, Plan } from '../plan/plan.js';
import { requireWritable } from '../plan/writable.js';
import { SignatureChange } from './change.js';
import { placesAtRisk } from './check/leftovers.js';
import { changesOnlyIdleNames } from './check/named-callers.js';
import { listsPassedThrough } from './check/pass-through.js';
import type { Signature } from './read/marks.js';
import { rulesOf } from './read/rules.js';
import { orderFault, readWanted, type SignatureRequest } from './read/wanted.js';
import { shapeOf } from './rewrite/shape.js';
import { constructorsOf, familyOfConstructor } from './search/constructors.js';
import { decideByElimination } from './search/elimination.js';
import { familyOfFunction } from './search/family.js';
import { marksAt } from './search/uses.js';

const unsupported = (reason: string) => new Failure('unsupported', `${reason} Nothing was changed.`);

/** The function whose parameters are meant, and the signature that the request is written against. */
async function subjectAt(analysis: Analysis, name: Span): Promise<{ symbol: CodeSymbol; signature: Signature }> {
  const named = await requireSymbol(analysis, name);
  requireWritable(analysis, named.file.path, `the declaration in ${analysis.display(named.file)}`);
  const marks = await marksAt(analysis, named);
  if (!marks) {
    const known = analysis.languages.all.filter(rulesOf).map((language) => language.name);
    throw unsupported(
      `lsap cannot change signatures in ${analysis.display(named.file)}. It can in ${known.join(', ')}.`,
    );
  }
  if (await isBuilt(analysis.project, named.file))
    throw unsupported(`${analysis.display(named.file)} is a built copy. Change ${named.name} in its source.`);
  const constructors = named.declared && isType(named.kind) ? constructorsOf(named.declared).map(symbolOf) : undefined;
  if (constructors?.length === 0) throw unsupported(`${named.name} declares no constructor with a list of parameters.`);
  if (constructors && constructors.length > 1 && marks.file.language.resolution.overloading)
    throw new Failure('ambiguous', `${named.name} has ${constructors.length} constructors. Locate one of them.`);
  const symbol = constructors?.at(-1) ?? named;
  // Overloads are one declaration, and the request is about the one with the code.
  const names = marks.file
    .named(symbol.name)
    .filter(({ start, binds }) => binds && contains(symbol, start) && start <= symbol.nameSpan.start);
  const all = [...names, symbol.nameSpan].flatMap(({ start }) => marks.signaturesAt(start));
  const signature =
    all.findLast(({ body }) => body) ?? all.toSorted((a, b) => a.list.items.length - b.list.items.length).at(-1);
  if (!signature || (symbol.declared && isAccessor(symbol.declared.declaration)))
    throw unsupported(
      `${symbol.name} at ${analysis.place(symbol.nameSpan)} is not a function with a list of parameters of its own.`,
    );
  return { symbol, signature };
}

function risksOf(analysis: Analysis, leftovers: readonly Leftover[]): string[] {
  const { complete, notes } = analysis.meta();
  const listed = leftovers.map((one) => `${analysis.place(one)} (${one.detail ?? one.reason})`);
  if (leftovers.length === 0) return complete ? [] : [`The change is incomplete. ${notes.join(' ')}`];
  const count = `${plural(leftovers.length, 'place')} cannot be changed safely`;
  if (leftovers.some(({ reason }) => reason === 'unsafe'))
    analysis.report.gap(`${count}: ${someOf(leftovers.map((one) => plainText(analysis.place(one))))}.`);
  return [`${count}: ${someOf(listed, 5)}.`];
}

/** Changes the parameters of the function at `name`, of all that overrides or overloads it, and of every call. */
export async function planSignatureChange(analysis: Analysis, name: Span, request: SignatureRequest): Promise<Plan> {
  const { symbol, signature } = await subjectAt(analysis, name);
  const { rules } = signature.marks;
  const wanted = await readWanted(analysis, signature, request);
  const main = shapeOf(wanted, signature);
  const fault = orderFault(main.slots, rules);
  if (fault !== undefined) throw invalidParams(`In parameters, ${fault}.`);

  const type =
    symbol.kind === 'constructor' && symbol.declared ? await ownerOf(analysis.resolver, symbol.declared) : undefined;
  const { family, accounts } = await analysis.search(async (search) => {
    const family = await (type ? familyOfConstructor(search, symbol, type, rules) : familyOfFunction(search, symbol));
    await decideByElimination(search, family);
    return { family, accounts: [joinAccounts(family.accounts)] as const };
  }, 'later');
  const shapes = [
    main,
    ...family.signatures.filter((one) => one !== signature).map((one) => shapeOf(wanted, one)),
  ] as const;
  for (const shape of shapes)
    if (shape.fault !== undefined) shape.passesThrough = listsPassedThrough(wanted, shape, family.calls);
  const onlyIdleNames = await changesOnlyIdleNames(analysis, family, shapes);
  const change = new SignatureChange(analysis, wanted, shapes, family, onlyIdleNames);
  const changes = await change.plan();

  const all =
    changes.length === 0 ? [] : [...change.leftovers, ...(await placesAtRisk(analysis, family, shapes, onlyIdleNames))];
  const leftovers = uniqueBy(all, spanKey).sort(inPathOrder);
  // A doubt about a place is no gap if the place is right as it stands, whichever symbol it means.
  const open = new Set(leftovers.map(spanKey));
  analysis.report.restsOn(partOf(accounts[0], (one) => one.verdict !== 'undecided' || open.has(spanKey(one))));
  // Data that holds NUL bytes is no manifest, so nothing in it calls a function.
  const { snapshot } = analysis;
  snapshot.excuse((file) => snapshot.skipped.get(file) === 'text with NUL bytes' && kindOfFile(file) === 'data');
  const title = `change the signature of ${symbol.path.join('.')}`;
  return {
    title,
    changes,
    leftovers,
    risks: changes.length === 0 ? [] : risksOf(analysis, leftovers),
    mustNotBreak: true,
  };
}
