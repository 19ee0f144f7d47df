// Languages whose imports name files by their paths, as those of JavaScript do.
import { oncePer } from '../../../base/collections.js';
import { isCallable } from '../../../protocol/kinds.js';
import { WHOLE_MODULE } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { compilerOption } from '../../../syntax/resolve/modules/paths.js';
import type { World } from '../core/planner.js';
import type { Load, Loading, MoveStyle } from '../core/style.js';
import { isEvaluatedOnLoad, isInComment, textIn, topLevelUses, withoutComments } from '../core/syntax.js';
import { moveFiles } from './files.js';
import { sitesIn } from './sites.js';
import { Specifiers } from './specifiers.js';
import { importsOf, moduleKindOf, NAMESPACE, type Statement } from './statements.js';
import { attachedTo, moveSymbol } from './symbol.js';

const specifiersIn = oncePer<World['project'], Map<string, Specifiers>>(() => new Map());

/** A compiler drops an import that gives only types, unless it is told to keep imports as they are written. */
function isErased(specifiers: Specifiers, file: ParsedFile, statement: Statement): boolean {
  if (statement.isType) return true;
  const isKept =
    file.language.resolution.untypedVariables ?? compilerOption(specifiers.modules, file.path, 'verbatimModuleSyntax');
  if (isKept === true || statement.form !== 'import' || file.facts.attributes.length > 0) return false;
  const isValue = (local: string) =>
    topLevelUses(file, local).some(({ space }) => space !== 'type') ||
    file.facts.imports.some(({ target }) => target?.name.text === local);
  return statement.specifiers.every(({ isType, local }) => isType || !isValue(local));
}

const loading: Loading = {
  async loadsOf(world, file) {
    const known = specifiersIn(world.project);
    const specifiers = known.get(file.language.family) ?? new Specifiers(world, file.language);
    known.set(file.language.family, specifiers);
    const loads: Load[] = [];
    for (const site of sitesIn(file).filter(({ kind, start }) => kind === 'module' && !isInComment(file, start))) {
      const statement = importsOf(file).find(({ source }) => source?.start === site.start);
      const opening = textIn(file, { start: site.whole.start, end: site.start });
      const isHoisted = /^(from|import)\s*['"]$/.test(opening);
      const loader = /^require\s*\(/.test(opening) ? file.nameAt(site.whole.start) : undefined;
      const runs = isHoisted
        ? !(statement && isErased(specifiers, file, statement))
        : statement?.keyword === 'import' || (loader && isEvaluatedOnLoad(file, loader));
      const module = runs ? await specifiers.resolve(file.path, site.text) : undefined;
      const member = /^\s*\)\.([\w$]+)/.exec(file.source.text.slice(site.whole.end, site.whole.end + 100))?.[1];
      const names = statement?.specifiers.map(({ imported }) => (imported === NAMESPACE ? WHOLE_MODULE : imported));
      if (module !== undefined)
        loads.push({ ...site, module, isHoisted, takes: isHoisted ? [] : (names ?? [member ?? WHOLE_MODULE]) });
    }
    return loads;
  },
  parentsOf: () => [],
  offeredFrom(file, name) {
    const code = withoutComments(file);
    const whole = code.search(/^module\.exports\s*=/m);
    const own =
      name === WHOLE_MODULE
        ? -1
        : code.search(new RegExp(String.raw`^(module\.)?exports\.${name.replaceAll('$', '\\$')}\s*=`, 'm'));
    return Math.max(whole, own) < 0 ? undefined : Math.max(whole, own);
  },
  isHoisted({ file, declaration }, user) {
    const isFunction =
      isCallable(declaration.kind) &&
      /\bfunction\b/.test(textIn(file, { start: declaration.start, end: declaration.name.start }));
    return isFunction && (file === user || moduleKindOf(file) === 'ES module');
  },
};

export const paths: MoveStyle = { moveFiles, verifiesFileMoves: true, attachedTo, moveSymbol, loading };
