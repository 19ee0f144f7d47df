import path from 'node:path';
import { dig, digList, digText } from '../../../base/collections.js';
import { isBuilt } from '../../../syntax/resolve/modules/built-copies.js';
import { foldersAround, manifestIn } from '../../../syntax/resolve/modules/node-packages.js';
import { otherNamesOf } from '../../../syntax/resolve/modules/paths.js';
import { globMatcher } from '../../../workspace/glob.js';
import { isWithin, withSlashes } from '../../../workspace/paths.js';
import { moveRulesOf } from '../core/rules.js';
import type { FileMove } from '../core/style.js';
import { spanIn } from '../core/syntax.js';
import { isInCode, possibleSitesIn, sitesIn, type Site } from './sites.js';
import { isRelative, relativeText, Specifiers, splitQuery } from './specifiers.js';

/** What a site needs: new text, a doubt, or nothing because it is right or leads elsewhere. */
export type Verdict = { text: string } | { doubt: string } | 'right' | 'unrelated';

/** The way from the code as it is to the code after a move. */
export interface Respelling {
  before: Specifiers;
  after: Specifiers;
  /** Where a file or folder goes. */
  placeOf(file: string): string;
  /** The old paths of the files that move. */
  moved: readonly string[];
}

/** A path from the file's own folder, in the form that the site has. */
function plainPath({ text, file, start }: Site, folder: string, target: string): string {
  const relative = relativeText(folder, target);
  const bare = relative.replace(/^\.\//, '');
  const isAppended = text.startsWith('/') && !/\(\s*.$/.test(file.text.slice(start - 10, start));
  const form = isAppended ? `/${bare}` : isRelative(text) ? relative : bare;
  return text.endsWith('/') && !form.endsWith('/') ? `${form}/` : form;
}

/** What a site must say once the code around it is in the file `from`. */
export async function respell(way: Respelling, site: Site, from: string): Promise<Verdict> {
  const { before, after, moved } = way;
  const [text, query] = splitQuery(site.text);
  const [here, there] = [path.dirname(site.file.path), path.dirname(from)];
  const named = path.join(here, text).replace(/(?<=.)[\\/]$/, '');
  const staysPut = path.join(there, text).replace(/(?<=.)[\\/]$/, '') === way.placeOf(named);
  const samePlace = { text: plainPath(site, there, way.placeOf(named)) + query };
  if (site.kind === 'file' && /^\w+:/.test(text)) return 'unrelated';
  if (site.kind === 'prefix' || site.kind === 'file') {
    const staysInside = (file: string) => way.placeOf(file) === way.placeOf(named) + file.slice(named.length);
    const isMeant = (file: string) =>
      site.kind === 'prefix' ? isWithin(named, file) && !staysInside(file) : file.startsWith(`${named}.`);
    if (
      moved.some(isMeant) &&
      before.world.project.snapshot.probe(named) !== 'file' &&
      (site.kind === 'prefix' || staysPut)
    )
      return { doubt: 'a path that is computed here may lead to what moves' };
    return staysPut ? (from === site.file.path ? 'unrelated' : 'right') : samePlace;
  }

  const old = await before.resolve(site.file.path, site.text);
  const now = await after.resolve(from, site.text);
  if (old === undefined) {
    // It may name a file that a build writes.
    if (
      moved.includes((await before.guess(site.file.path, text)) ?? '') &&
      (await after.guess(from, isRelative(text) ? samePlace.text : text)) === undefined
    )
      return { doubt: 'this imports the built copy of what moves' };
    if (isRelative(text)) return staysPut ? 'unrelated' : samePlace;
    if (now !== undefined) return { doubt: 'this import would lead to a moved file' };
    const tail = /^[@~#$][^/]*\/(.+)/.exec(text.replace(/\.\w+$/, ''))?.[1];
    const isNamed = (file: string) =>
      withSlashes(file)
        .replace(/(\/index)?\.\w+$/, '')
        .endsWith(`/${tail ?? ''}`);
    const mayBeAlias = tail !== undefined && moved.some(isNamed) && !(await before.isLibrary(site.file.path, text));
    return mayBeAlias ? { doubt: 'this may be an alias for what moves, which only a bundler knows' } : 'unrelated';
  }
  const target = way.placeOf(old);
  const isShort = (one: string) => after.lacksExtension(one, target, old);
  if (now === target && !isShort(text)) return target === old && from === site.file.path ? 'unrelated' : 'right';
  if (isRelative(text) && !isShort(samePlace.text) && (await after.resolve(from, samePlace.text)) === target)
    return samePlace;
  const spelled = await after.spell(from, target, { text: site.text, target: old });
  return spelled === undefined
    ? { doubt: 'lsap finds no import of this kind that leads to the new place' }
    : { text: spelled };
}

/** A cheap test that passes every site that can lead to an old or a new place. Resolving all others would be slow. */
async function siteFilter(
  { relocation, paths, files }: FileMove,
  before: Specifiers,
): Promise<(site: Site) => boolean> {
  const stemOf = (text: string) => path.basename(text).replace(/(?<=.)[.?#].*/, '');
  const places = [...paths, ...paths.map(relocation.after)];
  const stems = new Set(places.flatMap((file) => [stemOf(file), stemOf(path.dirname(file))]));
  // An alias or a package's name may lead to a file without any word of its path.
  const names = new Set<string>();
  for (const file of files) for (const name of await otherNamesOf(before.modules, file.path)) names.add(name);
  return ({ kind, text, file }) => {
    if (kind === 'prefix' || kind === 'file' || stems.has(stemOf(text)) || names.has(text)) return true;
    const named = isRelative(text) ? path.resolve(path.dirname(file.path), text) : undefined;
    return (
      named !== undefined &&
      relocation.moves.some(({ from, to }) => isWithin(named, from) || isWithin(named, to) || isWithin(from, named))
    );
  };
}

/** Rewrites every import that would lead elsewhere, each to a text that has been resolved again. */
export async function moveFiles(move: FileMove): Promise<void> {
  const { planner, relocation, language, paths, placed } = move;
  const { analysis } = planner;
  const { project, snapshot } = analysis;
  const [before, after] = [new Specifiers(analysis, language), new Specifiers(placed, language)];
  const way = { before, after, placeOf: relocation.after, moved: paths };
  const hosts = (await snapshot.list()).filter((file) =>
    moveRulesOf(language)?.embeddedIn?.includes(path.extname(file)),
  );
  const files = new Set([...(await project.sources(language.family)), ...(await snapshot.read(hosts, () => true))]);
  const mayLeadThere = await siteFilter(move, before);
  for (const file of files) {
    for (const site of possibleSitesIn(file, language).filter(
      (one) => relocation.has(file.path) || mayLeadThere(one),
    )) {
      const verdict = await respell(way, site, relocation.after(file.path));
      const parsed = await project.parse(snapshot.file(file.path) ?? file);
      if (parsed && (!isInCode(parsed, site) || (await isBuilt(project, file)))) continue;
      const whole = { file, ...site.whole };
      if (typeof verdict === 'string') planner.note(whole, verdict === 'right' ? 'use' : 'other');
      else if ('doubt' in verdict) planner.doubt(site, verdict.doubt);
      else {
        planner.editor(file).replace(site, verdict.text);
        planner.note(whole, 'use');
      }
    }
  }
  await checkPackages(move, before, after);
}

/** Doubts a file that leaves its package or its compiler's project, and an entry of a package that nothing follows. */
async function checkPackages({ planner, relocation, files }: FileMove, before: Specifiers, after: Specifiers) {
  for (const file of files) {
    const to = relocation.after(file.path);
    const top = spanIn(file, { start: 0, end: 0 });
    const [old, now] = [before.packageOf(file.path), after.packageOf(to)];
    if ((old && relocation.after(old)) !== now) {
      const manifest = manifestIn(after.modules, now ?? '');
      const isDeclared = (name: string) =>
        ['dependencies', 'devDependencies', 'peerDependencies'].some((key) => dig(manifest, key, name));
      for (const site of sitesIn(file).filter(({ kind, text }) => kind === 'module' && !isRelative(text))) {
        const [name = ''] = /^(@[^/]+\/)?[^/]+/.exec(site.text) ?? [];
        if (dig(manifestIn(before.modules, old ?? ''), 'dependencies', name) && !isDeclared(name))
          planner.doubt(site, 'the package that the file moves to does not depend on this');
      }
      if (before.isEsPackage(file.path) !== after.isEsPackage(to) && file.path.endsWith('.js'))
        planner.doubt(top, 'the package that the file moves to has another type of module');
    }
    const isName = (name: string) => !name.startsWith('/');
    const kept = await otherNamesOf(after.modules, to);
    const lost = (await otherNamesOf(before.modules, file.path)).filter(isName).find((name) => !kept.includes(name));
    if (lost !== undefined)
      planner.doubt(top, `this file is what an import of ${lost} leads to, and the build or manifest must follow it`);
    const project = projectIncluding(before, file.path);
    if (project !== undefined && projectIncluding(after, to) === undefined)
      planner.doubt(top, `${planner.display(project)} would no longer include this file`);
  }
}

/** The nearest `tsconfig.json` that compiles a file. */
function projectIncluding({ modules }: Specifiers, file: string): string | undefined {
  return foldersAround(modules, path.dirname(file))
    .map((folder) => path.join(folder, 'tsconfig.json'))
    .find((config) => {
      const json = modules.json(config);
      const listed = [...digList(json, 'include'), ...digList(json, 'files')].map(String);
      const relative = `/${withSlashes(path.relative(path.dirname(config), file))}`;
      const covers = (entry: string) =>
        [entry, `${entry}/**`].some((glob) => globMatcher(path.posix.join('/', glob))(relative));
      const root = digText(json, 'compilerOptions', 'rootDir') ?? '.';
      return (
        json !== undefined &&
        covers(root) &&
        (listed.length === 0 || listed.some(covers)) &&
        !digList(json, 'exclude').map(String).some(covers)
      );
    });
}
