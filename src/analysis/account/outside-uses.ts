// A name joins the code that provides something to the code that asks for it. If the workspace has only one of the two,
// the other is in a library or in data, or goes by a computed name. Each answer continues a sentence that starts with the name.
import { isCallable, isData, isType } from '../../protocol/kinds.js';
import type { Declared } from '../../syntax/parse/parsed-file.js';
import { declarationsOf } from '../../syntax/resolve/meaning.js';
import { allSupertypes } from '../../syntax/resolve/types/inheritance.js';
import { followsDot, isLiteral, literalOfKey } from '../../syntax/resolve/uses/keys.js';
import { isModulePassedOn } from '../../syntax/resolve/uses/module-values.js';
import { contains, textOf, type Span } from '../../workspace/text/source-file.js';
import { escapeRegExp } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';
import { hasTrait, headOf, isMemberSymbol, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { conventionsOf, matchesConvention } from '../core/conventions.js';
import { isStructural, linesOfInheritance, namesInHead } from './counterparts.js';
import { reachOf } from './reach.js';
import { shapeAt } from './shapes.js';

/** Which of the two ends of a name the workspace has, apart from the symbol's own declaration. */
export interface Ends {
  isRead: boolean;
  isProvided: boolean;
}

export const NO_ENDS: Ends = { isRead: false, isProvided: false };

export async function endsAmong(analysis: Analysis, symbol: CodeSymbol, uses: readonly Span[]): Promise<Ends> {
  const ends = { ...NO_ENDS };
  for (const { file: source, start } of uses) {
    const file = await analysis.project.parse(source);
    const name = file?.nameAt(start);
    if (name?.role === 'import' || (source === symbol.file && start === symbol.nameSpan.start)) continue;
    const provides =
      !file ||
      !name ||
      name.role === 'write' ||
      (name.role === 'declaration' && !name.shorthand) ||
      (isMemberSymbol(symbol) &&
        (literalOfKey(file, name) !== undefined ||
          (name.receiver === null &&
            !followsDot(file, name) &&
            !/^\s*:/.test(source.text.slice(name.end, name.end + 9)))));
    ends[provides ? 'isProvided' : 'isRead'] = true;
  }
  return ends;
}

export function hasRegisteringDecorator(analysis: Analysis, symbol: CodeSymbol): boolean {
  const registers = (line: string) =>
    matchesConvention(analysis, symbol.file, 'decorators', line) &&
    !matchesConvention(analysis, symbol.file, 'plainDecorators', line);
  return headOf(symbol).split('\n').some(registers);
}

const isPrivate = (analysis: Analysis, { file, name }: CodeSymbol) => {
  const { privacy = 'unexported' } = conventionsOf(analysis, file);
  return privacy !== 'unexported' && new RegExp(privacy, 'u').test(name);
};

/** Who may ask for a symbol that no code in the workspace reads by its name. */
export async function unnamedReader(analysis: Analysis, symbol: CodeSymbol): Promise<string | undefined> {
  const { declared, file, name, kind } = symbol;
  if (!declared || symbol.isTest || kind === 'constructor') return undefined;
  if (hasRegisteringDecorator(analysis, symbol)) return 'has a decorator, which may register it';
  if (!isMemberSymbol(symbol)) {
    const isInModule = declared.declaration.scope.kind === 'file' && !reachOf(analysis, symbol).within;
    return isInModule && kind !== 'interface' && (await isModulePassedOn(analysis.resolver, declared))
      ? 'is in a module that is used as a value, so code may reach it by a computed name'
      : undefined;
  }
  const shape = await shapeAt(analysis, declared.file, declared.declaration.name);
  const { prototypes, implicitInterfaces } = declared.file.language.resolution;
  if (shape ? isLiteral(shape.scope) || linesOfInheritance(shape).length > 0 : prototypes)
    return 'is a member that no code here asks for, so a library or a computed key may';
  const bases = shape?.type ? await allSupertypes(analysis.resolver, shape.type) : [];
  // A server checks which interfaces a type must fit, but not which embedded method takes this one's place.
  const isChecked = bases.every(({ meaning }) => meaning.is === 'declared') && (await analysis.serverFor(file));
  const isForInterface = implicitInterfaces && isCallable(kind) && !isPrivate(analysis, symbol) && !isChecked;
  if (isForInterface || matchesConvention(analysis, file, 'libraryMembers', name))
    return "may be there for a library's interface, as no code here asks for it";
  const types = [shape?.type ?? [], ...bases.map(({ meaning }) => declarationsOf(meaning))].flat();
  const looksUp = (type: Declared) => matchesConvention(analysis, file, 'computedMembers', textOf(symbolOf(type)));
  return types.some(looksUp) ? 'is in a class that reaches its members by computed names' : undefined;
}

/** Why what a symbol stands for may come from outside the workspace, under its present name. */
export async function outsideProvider(analysis: Analysis, symbol: CodeSymbol, ends: Ends): Promise<string | undefined> {
  const { declared, kind, file } = symbol;
  if (!declared || kind === 'typeParameter') return undefined;
  const { declaration } = declared;
  const isOnlyType = [symbol, symbol.parent].some((one) => one?.kind === 'interface');
  if (hasTrait(symbol, 'ambient') && !isOnlyType && !declaration.local && !ends.isProvided)
    return 'only describes what is defined outside the workspace';
  if (!isMemberSymbol(symbol)) return readBeforeBound(analysis, symbol);
  const shape = await shapeAt(analysis, declared.file, declaration.name);
  if (!shape) return undefined;
  const [base] = namesInHead(shape);
  if (base !== undefined) return `is in a type without a name, and may override a member of ${base}`;
  const isInterface =
    isStructural(analysis, shape) &&
    !(shape.type?.declaration.kind === 'class' && conventionsOf(analysis, file).structuralTypes);
  if (isInterface && ends.isRead && !ends.isProvided && !(await isForUsers(analysis, shape.type)))
    return 'is a member that no code here provides, so its values may come from a library or from data';
  if (isInterface && kind === 'property' && ends.isProvided && !ends.isRead)
    return 'is a member that no code here reads, so its values may go to a library or become data';
  return isSerialized(analysis, symbol, shape.type) ? 'may be serialized under its name' : undefined;
}

/** Whether a type is exported and no code gives it to a value, so that only the project's users make its values. */
async function isForUsers({ project }: Analysis, type: Declared | undefined): Promise<boolean> {
  if (!type?.declaration.traits.includes('exported')) return false;
  const { text } = type.declaration.name;
  const name = String.raw`${escapeRegExp(text)}\b(\[\])?`;
  const given = new RegExp(String.raw`\bas\s+${name}|<${name}>\(|:\s*${name}\s*=(?!>)|\):\s*(Promise<)?${name}`);
  return !(await project.containing(type.file.language.family, text)).some(({ source }) => given.test(source.text));
}

/** Before a module has bound a name, that name means a built-in or what a wildcard has imported. */
function readBeforeBound(analysis: Analysis, { declared, name }: CodeSymbol): string | undefined {
  if (declared?.file.language.resolution.modules?.style !== 'dotted' || declared.declaration.scope.kind !== 'file')
    return undefined;
  const { file, declaration } = declared;
  const [first = declaration] = file.declared(name).filter(({ scope }) => scope === declaration.scope);
  const early = file
    .named(name)
    .find(
      ({ scope, role, receiver, start }) =>
        scope === first.scope &&
        receiver === undefined &&
        (role === 'read' || role === 'call') &&
        start < (isData(first.kind) ? first.end : first.start) &&
        !file.facts.strings.some((one) => contains(one, start)),
    );
  return (
    early &&
    `is read at ${analysis.place({ file: file.source, start: early.start })} before it is bound, and means something else there`
  );
}

function isSerialized(analysis: Analysis, symbol: CodeSymbol, type: Declared | undefined): boolean {
  const { declared, file, kind } = symbol;
  if (!declared || isCallable(kind) || isType(kind) || isPrivate(analysis, symbol)) return false;
  const { scope, owner } = declared.declaration;
  // A tag or an attribute may give it another name in the data.
  if (owner ?? /`\w+:"[\w-]|\brename\s*=/.test(textOf(symbol))) return false;
  const outermost = symbol.parent?.kind === 'enumMember' ? symbol.parent.parent : type && symbolOf(type);
  const around = [outermost ?? scope, ...declared.file.facts.importStatements];
  return around.some((extent) => matchesConvention(analysis, file, 'serializedFields', textOf({ ...extent, file })));
}
