import { dirname } from 'node:path';
import { codeSpan } from '../../base/markdown.js';
import { isCallable, isData, isType } from '../../protocol/kinds.js';
import { nearestScope } from '../../syntax/extract/scopes.js';
import { isAccessor } from '../../syntax/facts.js';
import { flowRulesOf } from '../../syntax/flow/rules.js';
import type { Declared, ParsedFile } from '../../syntax/parse/parsed-file.js';
import { declarationsOf, type Use } from '../../syntax/resolve/meaning.js';
import { allSupertypes, ownerOf } from '../../syntax/resolve/types/inheritance.js';
import { isIndex } from '../../syntax/resolve/uses/importers.js';
import { isWithin } from '../../workspace/paths.js';
import { contains, textOf, type SourceFile, type Span } from '../../workspace/text/source-file.js';
import { escapeRegExp } from '../../workspace/text/words.js';
import { mayHoldUses } from '../account/file-kinds.js';
import { moduleLookups } from '../account/module-lookups.js';
import { accountFor } from '../account/occurrences.js';
import { builtNames, extentAround } from '../account/strings.js';
import { undecidedIn, UNCONFIRMED } from '../core/account.js';
import type { Analysis } from '../core/analysis.js';
import { headOf, isMemberSymbol, symbolKey, symbolOf, symbolOfFile, type CodeSymbol } from '../core/code-symbol.js';
import { isTest, isTestFile, matchesConvention } from '../core/conventions.js';
import { syntaxOutline } from '../core/outline.js';
import { indirectCallers } from '../flow/questions/callers.js';
import { extendsLibrary, isConstructing, isImplicit } from '../flow/calls.js';
import { isCollected } from '../flow/collected-classes.js';
import { isDecorated } from '../flow/declared-values.js';
import { mayServeLibrary } from '../flow/implicit/library-calls.js';
import { importedBy } from '../graph/incoming.js';
import { runnerAt, stepsFor } from '../graph/indirect.js';
import {
  injectedAt,
  isInExportList,
  isInjected,
  isUsedImplicitly,
  runsOnLoad,
  sharesFixtures,
} from '../navigate/implicit-uses.js';
import { overriddenBy } from '../navigate/overrides.js';
import { candidateOf, tracedUses } from '../navigate/references.js';
import { allSubtypes } from '../navigate/types.js';
import { missingMemberReads } from './missing-members.js';
import { usesIn, type NameSearch } from './name-search.js';
import type { Leads, Link } from './test-sets.js';

/** Testing a value against a class makes no instance of it. */
const TYPE_TEST = /(\bis(instance|subclass)\([^()]*,\s*\(?[\w., ]*|\binstanceof\s+[\w.]*|\bexcept\s+\(?[\w., ]*)$/;

/** What stands before a name that may be part of a written type. */
const ANNOTATION = /(:|->|<)[\s\w.[\]<>|,"']*$/;

export async function leadsTo(analysis: Analysis, symbol: CodeSymbol, search: NameSearch): Promise<Leads> {
  const finder = new LinkFinder(analysis, symbol);
  const file = await analysis.project.parse(symbol.file);
  if (!file) finder.leads.unread.push(symbol);
  else if (symbol.kind === 'file') await finder.ofFile(file);
  else if (symbol.declared) await finder.ofSymbol(symbol.declared, search);
  else finder.leads.tests.push(symbol);
  return finder.leads;
}

/**
 * Finds what leads to one node. Code can run only if running code names it, so each name counts, whether it calls the
 * code or passes it on. Values need following only where they are passed on while a module loads.
 */
class LinkFinder {
  readonly leads: Leads = { links: [], tests: [], unread: [], unfollowed: [] };
  private readonly added = new Set<string>();

  constructor(
    private readonly analysis: Analysis,
    private readonly symbol: CodeSymbol,
  ) {}

  private add(from: CodeSymbol, { certain = true, as, within }: Partial<Link> = {}): void {
    const key = `${symbolKey(from)} ${certain} ${as} ${within !== undefined}`;
    if (!this.added.has(key)) this.leads.links.push({ from, certain, as, within });
    this.added.add(key);
  }

  private addTests(tests: readonly CodeSymbol[]): void {
    for (const test of tests) this.leads.tests.push(test);
  }

  private testsIn(file: ParsedFile, within: Span): CodeSymbol[] {
    return syntaxOutline(file).filter((one) => contains(within, one.start) && isTest(this.analysis, one));
  }

  /** The tests that load a file. */
  async ofFile(file: ParsedFile): Promise<void> {
    const { analysis } = this;
    const { project } = analysis;
    const { family, resolution } = file.language;
    const tests = this.testsIn(file, this.symbol);
    if (tests.length > 0) this.addTests([this.symbol, ...tests]);
    const importers = await importedBy(analysis, this.symbol);
    for (const { symbol } of importers) this.add(symbol);
    // Loading any module of a package loads the package first.
    const isLoadedFirst =
      sharesFixtures(analysis, file.source) || (resolution.modules?.style === 'dotted' && isIndex(file));
    const below = isLoadedFirst
      ? (await project.paths(family)).filter((path) => isWithin(dirname(file.path), path))
      : [];
    for (const source of await analysis.snapshot.read(below, () => true)) this.add(symbolOfFile(source));
    if (tests.length > 0 || importers.length > 0 || isLoadedFirst || !isTestFile(analysis, file.source)) return;
    // Its tests may have names that are put together.
    if (matchesConvention(analysis, file.source, 'testCalls', file.source.text)) this.addTests([this.symbol]);
    else if (
      resolution.modules?.style === 'paths' &&
      /set-?up|helper|support|env/i.test(analysis.display(file.source))
    ) {
      this.leads.everything = `the test runner may load ${codeSpan(analysis.display(file.source))} for every test`;
    }
  }

  async ofSymbol(declared: Declared, search: NameSearch): Promise<void> {
    const { analysis, symbol } = this;
    const { file } = declared;
    const found = isMemberSymbol(symbol) ? await ownerOf(analysis.resolver, declared) : undefined;
    const type = found && (isType(found.declaration.kind) || isCallable(found.declaration.kind)) ? found : undefined;
    // Code that no outline lists is known only to the code around it.
    if (declared.declaration.local && !isMemberSymbol(symbol)) {
      const runner = runnerAt(file, symbol.start);
      this.add(runner, { as: runner.kind === 'file' ? 'loaded' : undefined });
      return;
    }
    const inTests = isTestFile(analysis, file.source);
    if (isTest(analysis, symbol)) return this.ofTest(type);
    if (isType(symbol.kind) && inTests) await this.ofTestClass(declared);
    // A base can collect its subclasses, so that they are used wherever it is loaded.
    if (isType(symbol.kind) && (await isCollected(analysis, declared)))
      this.add(symbolOfFile(file.source), { as: 'loaded', certain: false });
    const isHook = inTests && !isInjected(analysis, symbol) && !type && this.isHook(declared);
    if (runsOnLoad(analysis, symbol) || isHook) this.add(symbolOfFile(file.source), { as: 'loaded' });
    if (!type && isImplicit(declared)) await this.ofImplicit(declared);
    const isLookedUp = type !== undefined && (await this.hasOwnLookups(type));
    // The lookups of a widely used type are reached by nearly all tests, so following them would gain nothing.
    const isUnbounded = search.scope === 'none' || (isLookedUp && search.isTypeWide === true);
    if (type && (isUnbounded || (await this.runsUnnamed(declared)))) {
      this.add(symbolOf(type), { as: isConstructing(declared) || isData(symbol.kind) ? undefined : 'closure' });
      return;
    }
    const { parent } = symbol;
    const isInner = parent !== undefined && !type && (isCallable(parent.kind) || parent.kind === 'property');
    if (isInner) this.add(parent, { as: 'closure' });
    // Only the function around it can name it or pass it on.
    if (isInner && !isMemberSymbol(symbol)) {
      const names = file.named(symbol.name).filter(({ start }) => contains(parent, start));
      for (const name of names) if (name.role === 'call') this.addUse({ file, name, certain: true }, undefined);
      return;
    }

    if (search.scope === 'none') {
      this.add(parent ?? symbolOfFile(file.source), { as: parent ? undefined : 'loaded' });
      return;
    }
    const own = await usesIn(analysis, declared, search);
    const bases = type ? await overriddenBy(analysis, symbol) : [];
    const throughBases = await Promise.all(
      bases.flatMap(({ symbol: base }) => (base.declared ? [tracedUses(analysis, base.declared)] : [])),
    );
    // An interface is met by literals, and by types that do not name it.
    const within = type && type.declaration.kind !== 'interface' && !search.isTypeWide ? symbolOf(type) : undefined;
    const passedOn: Use[] = [];
    for (const use of [...own, ...throughBases.flat(), ...(await injectedAt(analysis, symbol)).map(asRead)])
      if (!(await this.isOnlyType(use)) && !this.addUse(use, within)) passedOn.push(use);
    if (search.scope === 'all') await this.addStrings(declared, own, within);
    const isInValue = isMemberSymbol(symbol) && !type;
    const isForLibrary = type !== undefined && (await mayServeLibrary(analysis, declared));
    if (isLookedUp && !isCallable(symbol.kind)) this.add(symbolOf(type), { as: 'closure' });
    else if (isLookedUp || isForLibrary || passedOn.length > 0 || (!isInner && (isInValue || isDecorated(declared))))
      await this.addByValue(declared, passedOn, within, isMemberSymbol(symbol) && own.some(isCalledByName));
  }

  /** The language calls a module's own special function, such as `__getattr__`, for the members that the module lacks. */
  private async ofImplicit(declared: Declared): Promise<void> {
    const { analysis, symbol } = this;
    if (!matchesConvention(analysis, symbol.file, 'moduleHooks', symbol.name) || isMemberSymbol(symbol)) {
      this.add(symbolOfFile(symbol.file), { as: 'loaded' });
      return;
    }
    for (const { file, start } of await missingMemberReads(analysis, declared)) {
      const runner = runnerAt(file, start);
      this.add(runner, { certain: false, as: runner.kind === 'file' ? 'loaded' : undefined });
    }
  }

  /** A test also runs in each class that inherits it. */
  private async ofTest(type: Declared | undefined): Promise<void> {
    const { analysis } = this;
    this.addTests([this.symbol]);
    const heirs = type ? await allSubtypes(analysis, symbolOf(type), 'traced') : [];
    this.addTests(heirs.map(({ symbol }) => symbol));
  }

  private async ofTestClass(type: Declared): Promise<void> {
    const tests = this.testsIn(type.file, this.symbol);
    const bases = (await allSupertypes(this.analysis.resolver, type)).flatMap(({ meaning }) => declarationsOf(meaning));
    const inherits = bases.some((base) => this.testsIn(base.file, symbolOf(base)).length > 0);
    this.addTests([...tests, ...(inherits ? [this.symbol] : [])]);
  }

  /** Whether a test runner may call a function of test code by itself. */
  private isHook(declared: Declared): boolean {
    const { analysis, symbol } = this;
    const head = `${headOf(symbol)}${symbol.name}`;
    return isCallable(declared.declaration.kind) && matchesConvention(analysis, symbol.file, 'hooks', head);
  }

  /** Whether a member can take effect with no name that leads to it. */
  private async runsUnnamed(member: Declared): Promise<boolean> {
    const { analysis, symbol } = this;
    const { file, declaration } = member;
    if (isUsedImplicitly(analysis, symbol) || isImplicit(member) || isType(declaration.kind) || this.isHook(member))
      return true;
    const isTestCode = isTestFile(analysis, file.source);
    if (isTestCode && isDecorated(member) && !isAccessor(declaration)) return true;
    return !isTestCode && extendsLibrary(analysis, member);
  }

  /** Whether a type looks up its own members by computed names. */
  private async hasOwnLookups(type: Declared): Promise<boolean> {
    const { ownLookups } = flowRulesOf(type.file.language);
    const bases = ownLookups === undefined ? [] : await allSupertypes(this.analysis.resolver, type);
    const types = [type, ...bases.flatMap(({ meaning }) => declarationsOf(meaning))];
    return ownLookups !== undefined && types.some((one) => new RegExp(ownLookups).test(textOf(symbolOf(one))));
  }

  /** Whether a class is only named as a type, which makes no instance unless a framework reads the annotation. */
  private async isOnlyType({ file, name }: Use): Promise<boolean> {
    const { analysis, symbol } = this;
    if (!isType(symbol.kind) || name.role !== 'read') return false;
    const before = file.source.text.slice(Math.max(0, name.start - 80), name.start);
    if (TYPE_TEST.test(before)) return true;
    if (!flowRulesOf(file.language).classesAreValues || !ANNOTATION.test(before)) return false;
    const runner = runnerAt(file, name.start);
    const isBase = isType(runner.kind) && name.start < (runner.declared?.declaration.bodyStart ?? 0);
    const mayBeRead = async (one: CodeSymbol | undefined) =>
      one?.declared !== undefined &&
      ((isDecorated(one.declared) && !matchesConvention(analysis, one.file, 'plainDecorators', headOf(one))) ||
        (isData(one.kind) && (await extendsLibrary(analysis, one.declared))));
    if (isBase || (await mayBeRead(runner)) || (await mayBeRead(runner.parent))) return false;
    return (await analysis.project.flowOf(file))?.isInert(name) === true;
  }

  /** Returns false for a name that a top-level statement passes on, whose way must be followed. */
  private addUse({ file, name, certain }: Use, within: CodeSymbol | undefined): boolean {
    const { symbol } = this;
    const { text } = file.source;
    const isImport = name.role === 'import' || file.facts.imports.some(({ target }) => target?.name === name);
    if (isImport || isInExportList(this.analysis, file, name) || (name.role === 'declaration' && !name.shorthand))
      return true;
    const runner = runnerAt(file, name.start);
    const isAtLoad = nearestScope(name.scope, ({ kind }) => kind === 'function').kind !== 'function';
    const isCalled = name.role === 'call' || text[name.start - 1] === '@';
    if (runner.kind !== 'file') {
      this.add(runner, { certain, within });
      if (isAtLoad && isCalled) this.add(symbolOfFile(file.source), { certain, within, as: 'initialised' });
      return true;
    }
    const isExtended = /^\.(prototype\b|\w+\s*=(?!=))/.test(text.slice(name.end, name.end + 60));
    if (isExtended && !isCalled) return true;
    const isFollowed = isAtLoad && !isCalled && isCallable(symbol.kind) && !isTestFile(this.analysis, file.source);
    if (!isFollowed) this.add(runner, { certain, within, as: 'loaded' });
    return !isFollowed;
  }

  /** A string, a template or a manifest that names the symbol counts as a use where it stands. */
  private async addStrings(declared: Declared, uses: readonly Use[], within: CodeSymbol | undefined): Promise<void> {
    const { analysis } = this;
    // Most names occur only as identifiers and in prose, which spares the account.
    const { family } = declared.file.language;
    const quoted = new RegExp(`["'\`.:]${escapeRegExp(this.symbol.name)}["'\`]`);
    const holders = await analysis.project.textsWith(this.symbol.name, mayHoldUses);
    const isOther = (source: SourceFile) =>
      analysis.languages.of(source)?.family !== family || analysis.languages.of(source)?.host !== undefined;
    const lookups = await (isMemberSymbol(this.symbol)
      ? builtNames(analysis, this.symbol)
      : moduleLookups(analysis, declared));
    if (lookups.length === 0 && !holders.some((source) => isOther(source) || quoted.test(source.text))) return;
    const account = await accountFor(analysis, this.symbol, uses.map(candidateOf), false);
    for (const { file: source, start, reason, isUnread } of undecidedIn(account)) {
      const parsed = reason === UNCONFIRMED ? null : await analysis.project.parse(source);
      // No import leads to a page or a notebook.
      const file = parsed?.language.host && !parsed.language.host.isComponent ? undefined : parsed;
      // A type in a comment is read only by a checker.
      if (file && isType(this.symbol.kind) && extentAround(file.facts.comments, start)) continue;
      const runner = file && runnerAt(file, start);
      if (runner) this.add(runner, { certain: false, within, as: runner.kind === 'file' ? 'loaded' : undefined });
      else if (file === undefined && within) this.add(within, { certain: false });
      else if (file === undefined && isUnread) this.leads.unread.push({ file: source, start, end: start });
    }
  }

  private async addByValue(
    declared: Declared,
    names: readonly Use[],
    within: CodeSymbol | undefined,
    isCalled: boolean,
  ): Promise<void> {
    const { analysis, symbol } = this;
    const { kind } = declared.declaration;
    if (!isCallable(kind) && !isType(kind)) {
      if (symbol.parent) this.add(symbol.parent);
      return;
    }
    if (isType(kind)) {
      // A decorator may register a class.
      const isPlain = matchesConvention(analysis, symbol.file, 'plainDecorators', headOf(symbol));
      if (!isPlain) this.add(symbolOfFile(symbol.file), { as: 'loaded', certain: false });
      return;
    }
    const { calls, lost, handed } = await indirectCallers(
      analysis,
      declared,
      { names, strings: [] },
      stepsFor('traced'),
    );
    for (const { site, sure } of calls) {
      const file = await analysis.project.parse(site.file);
      const runner = file && runnerAt(file, site.start);
      if (runner) this.add(runner, { certain: sure, within, as: runner.kind === 'file' ? 'loaded' : undefined });
    }
    if (lost.length + handed.length === 0) return;
    // A member that the project calls by name seldom also runs at a place where its object is lost.
    if (isCalled && !names.some(({ certain }) => certain) && !isDecorated(declared)) {
      this.leads.unfollowed.push(...lost);
      return;
    }
    // From here on it is wherever the code that holds it, or passed it on, has been.
    const holder = within ?? symbol.parent;
    if (holder) this.add(holder, { certain: false, as: within && 'closure' });
    else
      for (const { source } of [declared.file, ...names.map(({ file }) => file)])
        this.add(symbolOfFile(source), { as: 'loaded', certain: false });
  }
}

const isCalledByName = ({ name }: Use) => name.role === 'call';

const asRead = (use: Use): Use => ({ ...use, name: { ...use.name, role: 'read' } });
