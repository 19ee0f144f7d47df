import { getOrCreate } from '../../base/collections.js';
import { isType } from '../../protocol/kinds.js';
import { partsOf } from '../extract/declarations.js';
import { nearestScope } from '../extract/scopes.js';
import type { Declaration, Name, Scope } from '../facts.js';
import { combine, declared, UNKNOWN, type Meaning, type Namespace, type LookupPath } from './meaning.js';
import type { Declared, ParsedFile } from '../parse/parsed-file.js';
import type { ResolverContext } from './context.js';
import { twinsInOtherFiles } from './twins.js';

const join = (...parts: string[]) => parts.filter(Boolean).join('.');
const fullName = (namespace: Declaration) => join(namespace.namespace, ...partsOf(namespace.name));

const fullPath = ({ file, declaration }: Declared) => join(file.facts.namespace, ...declaration.path);
const namespaceAt = (file: ParsedFile, { declaration }: Scope) =>
  declaration ? fullName(declaration) : file.facts.namespace;

export const ROOT: Namespace = { is: 'namespace', name: '' };

/** Names that files share without importing each other: by folder, by declared namespace, or as scripts. */
export class Namespaces {
  private readonly shared = new Map<string, Promise<Declared[]>>();
  private readonly byFolder = new Map<string, Promise<Meaning | undefined>>();
  private readonly byPath = new Map<string, Promise<Declared[]>>();

  constructor(private readonly resolver: ResolverContext) {}

  /** What a bare name means in a file's or namespace's scope, and in the namespaces that its dotted name implies. */
  async visibleIn(file: ParsedFile, scope: Scope, text: string): Promise<Meaning | undefined> {
    const innermost = namespaceAt(file, scope).split('.');
    const isNested = (file.language.resolution.namespaces ?? 'nested') === 'nested';
    const outermost = isNested
      ? (scope.declaration?.namespace.split('.').filter(Boolean).length ?? -1)
      : innermost.length - 1;
    const all = await this.topLevel(file, text);
    for (let depth = innermost.length; depth > outermost; depth--) {
      const namespace = join(...innermost.slice(0, depth));
      const found = await this.among(file, all, namespace);
      if (found) return found;
    }
    return undefined;
  }

  /** Anything else may be a namespace further down, which only its members can show. */
  async member(from: ParsedFile, { name, nearer = [] }: Namespace, text: string): Promise<Meaning> {
    const { family, resolution } = from.language;
    const all = await this.topLevel(from, text);
    const files =
      resolution.membersApart && !resolution.modules ? await this.resolver.project.declaring(family, text) : [];
    const extensions = files.flatMap((file) => extensionsIn(file, text));
    for (const namespace of [...nearer, name]) {
      const found = combine([
        await this.among(from, all, namespace),
        declared(extensions.filter(({ declaration }) => declaration.namespace === namespace)),
      ]);
      if (found) return found;
    }
    return { is: 'namespace', name: join(name, text), nearer: nearer.map((outer) => join(outer, text)) };
  }

  inFolder({ language: { family }, facts }: ParsedFile, folder: string, text: string): Promise<Meaning | undefined> {
    return getOrCreate(this.byFolder, [family, folder, facts.namespace, text].join('\0'), async () => {
      const siblings = await this.resolver.project.declaring(family, text, folder);
      const all = siblings.flatMap((file) => sharedDeclarations(file, text));
      return declared(all.filter(({ file }) => file.facts.namespace === facts.namespace));
    });
  }

  /** The last resort for a name that no scope binds. */
  async unbound(file: ParsedFile, name: Name, lookups: LookupPath): Promise<Meaning | undefined> {
    const { sharing, modules } = file.language.resolution;
    if (modules?.style === 'tree') return this.resolver.modules.tree.unbound(file, name, lookups);
    if (sharing === 'namespace') return this.outsideScopes(file, name);
    // A tool may import for a component what any module exports, and a notebook may run any file.
    const isOffered = ({ declaration }: Declared) => sharing !== 'scripts' || declaration.traits.includes('exported');
    if (file.regionAt(name.start)?.is === 'unbound' && (await this.topLevel(file, name.text)).some(isOffered))
      return UNKNOWN;
    if (sharing !== 'scripts' || !isScript(file)) return undefined;
    // Whether two scripts are loaded together is decided outside them.
    return (await this.topLevel(file, name.text)).some((one) => isScript(one.file)) ? UNKNOWN : undefined;
  }

  /** A namespace may be opened in many files, so it is known by name; other modules by their body. */
  valueOf(one: Declared): Meaning {
    const isShared = one.file.language.resolution.sharing === 'namespace' && one.declaration.kind === 'namespace';
    return isShared ? { is: 'namespace', name: fullName(one.declaration) } : { is: 'declared', all: [one] };
  }

  /** The declarations that make one symbol with this one, itself first. */
  async parts(one: Declared): Promise<Declared[]> {
    const isPartial = ({ declaration }: Declared) => declaration.traits.includes('partial');
    if (!isPartial(one)) return [one, ...(await twinsInOtherFiles(this.resolver.project, one))];
    const namesakes = await this.atPath(one.file, fullPath(one), one.declaration.name.text);
    return [one, ...namesakes.filter((other) => other.declaration !== one.declaration && isPartial(other))];
  }

  /** What is declared inside a type by naming it as a namespace, as in `class Outer::Inner`. */
  async nestedByName(type: Declared, text: string): Promise<Declared[]> {
    if (!type.declaration.traits.includes('partial')) return [];
    const found = await this.atPath(type.file, join(fullPath(type), text), text);
    return found.filter(({ declaration }) => declaration.scope.kind === 'namespace');
  }

  /** What a module has from those that are mixed into it. */
  async mixedInto(
    from: ParsedFile,
    namespace: Namespace,
    text: string,
    lookups: LookupPath,
  ): Promise<Meaning | undefined> {
    const bodies = await this.atPath(from, namespace.name, namespace.name.split('.').at(-1) ?? '');
    const found = bodies.flatMap(({ file, declaration }) =>
      (declaration.body?.wildcards ?? []).map((entry) =>
        this.resolver.modules.throughWildcard(file, entry, text, lookups),
      ),
    );
    return combine(await Promise.all(found));
  }

  /** A function at the root, or else the first part of a path. */
  private async outsideScopes(file: ParsedFile, { text, scope }: Name): Promise<Meaning> {
    const { namespaces = 'nested' } = file.language.resolution;
    if (namespaces === 'lexical') return this.member(file, ROOT, text);
    if (namespaces === 'absolute') return { is: 'namespace', name: text };
    const own = namespaceAt(
      file,
      nearestScope(scope, ({ kind }) => kind === 'namespace'),
    );
    if (namespaces === 'relative') {
      const values = (await this.topLevel(file, text)).filter(({ declaration }) => !isType(declaration.kind));
      return (await this.among(file, values, '')) ?? { is: 'namespace', name: join(own, text) };
    }
    const parts = own.split('.').filter(Boolean);
    const nearer = parts.map((_, index) => join(...parts.slice(0, parts.length - index), text));
    return { is: 'namespace', name: text, nearer };
  }

  private atPath(from: ParsedFile, path: string, text: string): Promise<Declared[]> {
    const { family } = from.language;
    return getOrCreate(this.byPath, `${family} ${path}`, async () =>
      (await this.resolver.project.declaring(family, text))
        .flatMap((file) => file.declared(text).map((declaration) => ({ file, declaration })))
        .filter((one) => !one.declaration.local && fullPath(one) === path),
    );
  }

  private async among(from: ParsedFile, all: readonly Declared[], namespace: string): Promise<Meaning | undefined> {
    const found = all.filter(({ declaration }) => namespaceOf(declaration) === namespace);
    return declared(
      hasIncludes(from) && found.length > 0 ? await this.resolver.modules.includes.linked(from, found) : found,
    );
  }

  private topLevel(from: ParsedFile, text: string): Promise<Declared[]> {
    const { family } = from.language;
    return getOrCreate(this.shared, `${family} ${text}`, async () =>
      (await this.resolver.project.declaring(family, text)).flatMap((file) => sharedDeclarations(file, text)),
    );
  }
}

/** Members of other types that a file declares at its top, which are imported as its functions are. */
const extensionsIn = (file: ParsedFile, text: string): Declared[] =>
  file
    .declared(text)
    .filter(({ owner, scope, traits }) => owner && scope.kind === 'file' && !traits.includes('private'))
    .map((declaration) => ({ file, declaration }));

function sharedDeclarations(file: ParsedFile, text: string): Declared[] {
  const isShared = (scope: Scope): boolean =>
    scope.kind === 'file' ||
    scope.kind === 'namespace' ||
    (scope.parent !== undefined && scope.declaration?.traits.includes('leaks') === true && isShared(scope.parent));
  return (
    file
      .declared(text)
      // What is private still reaches the files that include this one.
      .filter(
        ({ scope, owner, traits }) => isShared(scope) && (hasIncludes(file) || (!owner && !traits.includes('private'))),
      )
      .map((declaration) => ({ file, declaration }))
  );
}

const isScript = (file: ParsedFile) => !file.facts.isModule;
const hasIncludes = (file: ParsedFile) => file.language.resolution.modules?.style === 'includes';

/** `void a::b::f() {}` is in the namespace `a.b`. */
function namespaceOf({ namespace, owner, path, parent }: Declaration): string {
  return owner ? join(namespace, ...path.slice(parent?.path.length ?? 0, -1)) : namespace;
}
