// Adds to the facts of a guest's text what only the host format knows.
import { contains, type Extent } from '../../workspace/text/source-file.js';
import { camelCase, capitalized } from '../../workspace/text/words.js';
import { bind, newScope } from '../extract/scopes.js';
import { DEFAULT_EXPORT, outward, type Declaration, type Facts, type Name, type Scope } from '../facts.js';
import type { FlowFacts } from '../flow/nodes.js';
import type { HostRules } from '../language/host.js';
import type { Embedding } from './embedding.js';
import { matches, regexOf } from './template.js';

const isIn = (extents: readonly Extent[], { start }: Extent) => extents.some((one) => contains(one, start));

const scopeBinding = ({ scope }: Name, text: string) =>
  [...outward(scope)].find(({ kind, bindings }) => kind !== 'class' && bindings?.has(text));

const isBuiltIn = ({ source }: Embedding, rules: HostRules, { start, end }: Extent) =>
  matches(rules.builtIns, source.slice(start, end + 20));

/** The facts of a file without any code. */
// prettier-ignore
export const noFacts = (length: number): Facts => ({
  top: newScope('file', 0, length), names: [], declarations: [], imports: [], importStatements: [], comments: [],
  attributes: [], strings: [], tests: [], extensions: [], namespace: '', isModule: false, errors: [],
});

export function hostedFacts(facts: Facts, embedding: Embedding, rules: HostRules): Facts {
  const names = facts.names.filter(({ start, end }) => end > start);
  for (const name of names) readName(name, embedding, rules);
  if (rules.ownedBy !== undefined) readMembers(names, embedding, rules);
  const exported = new Set(facts.imports.flatMap(({ exported, target }) => (exported ? [target?.name.text] : [])));
  for (const { name, scope, traits } of facts.declarations) {
    const isExported = rules.syntax === 'cells' || traits.includes('exported') || exported.has(name.text);
    const isFound = scope.kind === 'file' && matches(rules.entryPoints, name.text);
    const isProp = embedding.exposed.some((one) =>
      one.start === name.start ? true : scope.kind === 'file' && isExported && contains(one, name.start),
    );
    if (isFound || isProp) traits.push('exposed');
  }
  const hasDefault =
    facts.top.bindings?.has(DEFAULT_EXPORT) === true || facts.imports.some(({ alias }) => alias === DEFAULT_EXPORT);
  const component = rules.isComponent && !hasDefault ? [componentIn(facts.top)] : [];
  const errors = [
    ...facts.errors.map((error) => ({ ...error, ...embedding.extentOf(error) })),
    ...embedding.rejected.map((extent) => ({ ...extent, message: 'Syntax error' })),
  ];
  return {
    ...facts,
    names: [...component.map(({ name }) => name), ...names],
    declarations: [...component, ...facts.declarations],
    isModule: embedding.isModule,
    errors: errors.sort((a, b) => a.start - b.start),
    hosted: { regions: embedding.regions(), scripts: embedding.scripts.map(({ start, end }) => ({ start, end })) },
  };
}

function readName(name: Name, embedding: Embedding, rules: HostRules): void {
  const spelling = embedding.spellings.get(name.start);
  if (spelling) {
    name.spelling = spelling;
    const camel = camelCase(name.text);
    const isTag = spelling.form === 'KEBAB';
    if (!name.binds) name.text = isTag && !scopeBinding(name, camel) ? capitalized(camel) : camel;
  }
  if (embedding.tags.has(name.start)) Object.assign(name, { role: 'call', call: { end: name.end } });
  if (name.receiver !== undefined || name.keyword || !(rules.isComponent ?? rules.syntax === 'cells')) return;
  const scope = scopeBinding(name, name.text);
  if (embedding.importsAnything && name.role !== 'import' && !scope?.parent) return embedding.mark(name, 'unbound');
  if (name.binds) return;
  if (scope && !(scope.kind === 'file' && isIn(embedding.isolated, name))) return;
  if (!scope && (isBuiltIn(embedding, rules, name) || dropsSigil(name, rules))) return;
  if ([...outward(name.scope)].some(({ wildcards }) => wildcards)) return;
  // A build tool or a start-up file may bind any name.
  const mayBeMember = scope !== undefined || (rules.bareMembers === true && !isIn(embedding.scripts, name));
  embedding.mark(name, mayBeMember ? 'unread' : 'unbound');
  if (mayBeMember) name.receiver = null;
}

/** A name that the template declares somewhere, or that is a key as well, is a member of nothing that is known. */
function readMembers(names: readonly Name[], embedding: Embedding, { locals = '(?!)' }: HostRules): void {
  const declared = new Set([...embedding.source.matchAll(regexOf(locals, 'g'))].flatMap((match) => match.slice(1)));
  for (const name of names.filter(({ receiver, keyword, binds }) => receiver === undefined && !keyword && !binds)) {
    if (scopeBinding(name, name.text)) continue;
    embedding.mark(name, declared.has(name.text) || name.shorthand ? 'unbound' : 'unread');
    name.receiver = null;
  }
}

/** In Svelte, `$count` is a use of `count`. Its members are those of the store's value, which is not known. */
function dropsSigil(name: Name, { sigil }: HostRules): boolean {
  const text = name.text.slice(sigil?.length);
  if (sigil === undefined || !name.text.startsWith(sigil) || !scopeBinding(name, text)) return false;
  const { start, end } = name;
  if (name.shorthand) name.spelling = { start, end, form: `${name.text}: ${sigil}NAME` };
  else if (name.spelling) name.spelling = { ...name.spelling, form: name.spelling.form.replace('NAME', `${sigil}$&`) };
  Object.assign(name, { text, start: start + sigil.length, shorthand: undefined, role: 'read', call: undefined });
  name.narrowed = { name: { ...name }, calls: 0, steps: ['class', 'element'] };
  return true;
}

/** The file's default export, which has no text of its own. */
function componentIn(scope: Scope): Declaration {
  const place = { start: 0, end: 0 };
  const name: Name = { ...place, text: DEFAULT_EXPORT, role: 'declaration', scope, spelling: { ...place, form: '' } };
  // prettier-ignore
  name.binds = {
    is: 'declaration', ...place, name, kind: 'class', path: [DEFAULT_EXPORT], scope, local: true, headStart: 0,
    bases: [], namespace: '', traits: ['exported'],
  };
  bind(scope, DEFAULT_EXPORT, name.binds);
  return name.binds;
}

/** What a sigil gives is not the variable's own value, so such a node must match no name. */
export function hostedFlow(flow: FlowFacts, { source }: Embedding, { sigil }: HostRules): FlowFacts {
  for (const node of sigil === undefined ? [] : flow.nodes)
    if ((node.kind === 'name' || node.kind === 'bind') && source.startsWith(sigil ?? '', node.start))
      node.end = node.start;
  return flow;
}
