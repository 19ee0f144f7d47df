import { isCallable, isType } from '../../protocol/kinds.js';
import type { Declaration, Expression, Step } from '../facts.js';
import {
  combine,
  declarationsOf,
  declared,
  isSelf,
  joinModules,
  UNKNOWN,
  type Meaning,
  type LookupPath,
} from './meaning.js';
import type { Declared, ParsedFile } from '../parse/parsed-file.js';
import type { ResolverContext } from './context.js';

const asSelf = (value: Meaning): Meaning => (value.is === 'declared' ? { ...value, isSelf: true } : value);

const isModule = ({ declaration }: Declared) => declaration.kind === 'module' && !declaration.body;

/** A function that is given members, as by `Cart.prototype.total = …`, makes instances unless it returns something else. */
export const isConstructorFunction = ({ file, declaration: { kind, name, value } }: Declared) =>
  kind === 'function' &&
  !value &&
  file.language.resolution.prototypes === true &&
  file.named(name.text).some(({ end }) => file.source.text.startsWith('.prototype', end));

function either(values: readonly Meaning[]): Meaning {
  const value = combine(values) ?? UNKNOWN;
  return values.every(isSelf) ? asSelf(value) : value;
}

/** Works out whose members an expression has, from written types and from what is constructed. */
export class Values {
  private readonly known = new Map<Declaration, Meaning>();

  constructor(private readonly resolver: ResolverContext) {}

  async ofExpression(
    file: ParsedFile,
    expression: Expression | null | undefined,
    lookups: LookupPath,
  ): Promise<Meaning> {
    if (!expression) return UNKNOWN;
    const { name, calls, steps = Array<Step>(calls).fill('call') } = expression;
    const meaning = name.narrowed ? UNKNOWN : await this.resolver.meaningOf(file, name, lookups);
    let value = await (name.narrowed
      ? this.ofExpression(file, name.narrowed, lookups)
      : this.ofMeaning(meaning, lookups));
    if (calls > 0 && file.language.resolution.openNames) {
      // What a variable or a result gives when it is called is not its own type.
      const isNamed = ({ declaration: { kind } }: Declared) => isCallable(kind) || isType(kind);
      if (steps.lastIndexOf('call') > 0 || !declarationsOf(meaning).every(isNamed)) return UNKNOWN;
      const { callMember } = file.language.resolution;
      const called =
        callMember === undefined ? undefined : await this.resolver.members.of(value, callMember, file, lookups);
      if (called?.is === 'declared') value = called;
    }
    for (const step of steps) value = await this.after(step, value, lookups);
    return isSelf(value) && name.receiver ? this.ofReceiver(file, name.receiver, value, lookups) : value;
  }

  /** A member that gives its own instance, or a copy, gives the type that it is reached through. */
  private async ofReceiver(
    file: ParsedFile,
    receiver: Expression,
    value: Meaning,
    lookups: LookupPath,
  ): Promise<Meaning> {
    const { keyword, scope, past } = receiver.name;
    const actual =
      keyword === 'super' && !past
        ? asSelf(await this.resolver.enclosingType(file, scope, lookups))
        : await this.ofExpression(file, past ? past.instance : receiver, lookups);
    return actual.is === 'declared' ? actual : (combine([value]) ?? UNKNOWN);
  }

  async ofMeaning(meaning: Meaning, lookups: LookupPath): Promise<Meaning> {
    if (meaning.is !== 'declared') return meaning;
    const values = await Promise.all(meaning.all.map((one) => this.ofDeclared(one, lookups)));
    // A module that is declared once for each build has the members of all its files.
    return (meaning.all.every(isModule) ? joinModules(values) : undefined) ?? either(values);
  }

  private ofDeclared(one: Declared, lookups: LookupPath): Promise<Meaning> {
    return lookups.remember(this.known, one.declaration, (own) => this.findValue(one, own));
  }

  private async findValue(one: Declared, lookups: LookupPath): Promise<Meaning> {
    const { file, declaration } = one;
    const { kind, body } = declaration;
    const itself: Meaning = { is: 'declared', all: [one] };
    const next = lookups.enter(declaration, 'value');
    if (!next) return UNKNOWN;
    if (declaration.traits.includes('self'))
      return asSelf(await this.resolver.enclosingType(file, declaration.scope, next));
    if (isCallable(kind) || (isType(kind) && body?.kind === 'class')) return itself;
    if (kind === 'module' && !body && file.language.resolution.modules?.style === 'tree')
      return this.resolver.modules.tree.codeOf(one) ?? UNKNOWN;
    if (kind === 'namespace' || kind === 'module') return this.resolver.namespaces.valueOf(one);
    const written = declaration.type ?? declaration.value;
    const value = written && (await this.ofExpression(file, written, next));
    // A library's bound does not say which other members the type has.
    if (kind === 'typeParameter' && value?.is === 'external') return UNKNOWN;
    if (value && (declaration.type || value.is !== 'unknown')) return value;
    if (declaration.position !== undefined) return this.ofCallbackParameter(one, next);
    if (value) return value;
    return isType(kind) || body?.kind === 'class' ? itself : UNKNOWN;
  }

  /** A parameter of a function that is passed as an argument: the callee's own parameter says what it will be. */
  private async ofCallbackParameter({ file, declaration }: Declared, lookups: LookupPath): Promise<Meaning> {
    const callee = file.calleeTaking(declaration.scope.start);
    if (!callee) return UNKNOWN;
    const index = callee.call?.arguments?.indexOf(declaration.scope.start) ?? 0;
    const meaning = await this.resolver.meaningOf(file, callee, lookups);
    const constructors = (file.language.constructorNames ?? []).map((text) =>
      this.resolver.members.of(meaning, text, file, lookups),
    );
    const callees = [meaning, ...(await Promise.all(constructors))].flatMap(declarationsOf);
    const values = callees.map(async (one) => {
      const parameter = one.declaration.parameters?.[index];
      if (!parameter) return undefined;
      const [own, ...inside] = one.file.declaredIn(parameter);
      // The function's type is written in place, or has a name.
      const named = own?.type ? declarationsOf(await this.resolver.meaningOf(one.file, own.type.name, lookups)) : [];
      const candidates = [
        ...inside.map((inner) => ({ file: one.file, declaration: inner })),
        ...named
          .filter((type) => !type.declaration.body?.bindings)
          .flatMap((type) =>
            type.file.declaredIn(type.declaration).map((inner) => ({ file: type.file, declaration: inner })),
          ),
      ];
      const match = candidates.find((inner) => inner.declaration.position === declaration.position);
      return match && this.ofDeclared(match, lookups);
    });
    return combine(await Promise.all(values)) ?? UNKNOWN;
  }

  private async after(step: Step, value: Meaning, lookups: LookupPath): Promise<Meaning> {
    if (step === 'call') return this.resultOf(value, lookups);
    if (step === 'collection') return { is: 'collection', of: value };
    if (step === 'class') return value.is === 'declared' ? value : UNKNOWN;
    if (value.is === 'collection') return value.of;
    // A library's container may hold the project's own values.
    if (value.is !== 'declared') return UNKNOWN;
    if (step === 'pointee') return value;
    const elements = value.all.map(async ({ file, declaration }) => {
      const next = lookups.enter(declaration, 'element');
      return next && this.after(step, await this.ofExpression(file, declaration.underlying, next), next);
    });
    return combine(await Promise.all(elements)) ?? UNKNOWN;
  }

  /** What a call gives: a type makes an instance of itself, a function its written return type. */
  private async resultOf(callee: Meaning, lookups: LookupPath): Promise<Meaning> {
    if (callee.is === 'module') {
      const value = await this.resolver.modules.wholeExport(callee, lookups);
      return value ? this.resultOf(value, lookups) : UNKNOWN;
    }
    // A library function may return one of the project's own values.
    if (callee.is !== 'declared') return UNKNOWN;
    if (callee.isSelf) return callee;
    const results = callee.all.map(async (one) => {
      const { file, declaration } = one;
      if (!isCallable(declaration.kind) || isConstructorFunction(one)) return declared([one]) ?? UNKNOWN;
      const next = lookups.enter(declaration, 'result');
      if (!next) return UNKNOWN;
      if (declaration.kind === 'constructor')
        return this.resolver.enclosingType(file, declaration.body ?? declaration.scope, next);
      return this.ofExpression(file, declaration.type ?? declaration.value, next);
    });
    return either(await Promise.all(results));
  }
}
