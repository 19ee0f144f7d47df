// Which files a server's search for references has covered. Each server's profile says how that can be known.
import path from 'node:path';
import { getOrCreate, groupBy, isPresent, uniqueBy } from '../../base/collections.js';
import type { Program } from '../../servers/catalog/profile.js';
import { nearestWith } from '../../workspace/paths.js';
import type { SourceFile, Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import type { ServerView } from '../core/server-view.js';
import { judgeByTypes, type Silence } from './untyped.js';

const folderOf = (file: SourceFile) => path.dirname(file.path);

const lists = (server: ServerView, program: Program | undefined, file: SourceFile) =>
  program?.has?.(server.document(file).textDocument.uri) === true;

/** Returns a function that gives the nearest folder above a file that has one of `names`. */
function nearestFinder(names: readonly string[]): (file: SourceFile) => string | undefined {
  const found = new Map<string, string | undefined>();
  return (file) => getOrCreate(found, folderOf(file), () => nearestWith(folderOf(file), names));
}

/** Those of `files` that are not known to be in one program with the file `asked`. */
export async function outsideProgramOf(
  server: ServerView,
  asked: SourceFile,
  files: readonly SourceFile[],
): Promise<SourceFile[]> {
  const inside = await inProgramsOf(server, asked, [], files);
  return files.filter((file) => !inside.has(file));
}

/** Those of `files` that are in the program of the file `asked`, or of one in which the server found a use. */
async function inProgramsOf(
  server: ServerView,
  asked: SourceFile,
  users: readonly SourceFile[],
  files: readonly SourceFile[],
): Promise<Set<SourceFile>> {
  if (files.length === 0) return new Set();
  if (server.profile.program?.listsFiles) return inListedPrograms(server, asked, users, files);
  const idsOf = (some: readonly SourceFile[]) =>
    Promise.all(some.map(async (file) => (await server.programOf(file, asked))?.id));
  const [[own], ids] = await Promise.all([idsOf([asked]), idsOf(files)]);
  const others = ids.some((id) => id !== undefined && id !== own) ? await idsOf(users) : [];
  const searched = new Set([own, ...others].filter(isPresent));
  return new Set(files.filter((_, index) => searched.has(ids[index] ?? '')));
}

async function inListedPrograms(
  server: ServerView,
  asked: SourceFile,
  users: readonly SourceFile[],
  files: readonly SourceFile[],
): Promise<Set<SourceFile>> {
  const projectOf = nearestFinder(server.profile.projectFiles ?? []);
  const programs: (Program | undefined)[] = [];
  let outside = files;
  // Each list is long, so only a file that may lead to a new and useful one is asked about.
  for (const user of uniqueBy([asked, ...users], folderOf)) {
    if (outside.length === 0) break;
    const project = programs.some((program) => lists(server, program, user)) ? undefined : projectOf(user);
    if (project === undefined || (user !== asked && !outside.some((file) => projectOf(file) === project))) continue;
    const program = await server.programOf(user, user);
    if (!lists(server, program, asked)) continue;
    programs.push(program);
    outside = outside.filter((file) => !lists(server, program, file));
  }
  const left = new Set(outside);
  return new Set(files.filter((file) => !left.has(file)));
}

/**
 * What follows for `places` from their absence in `reported`, the server's reply when it was asked in the file `asked`.
 * A verdict takes a server with full types, and the knowledge that its search covered the place.
 */
export async function judgeBySilence<Place extends Span>(
  analysis: Analysis,
  server: ServerView | undefined,
  asked: SourceFile,
  reported: readonly Span[],
  places: readonly Place[],
): Promise<Map<Place, Silence>> {
  const rules = server?.profile.typed ? server.profile.program : undefined;
  // A reply that lacks even the declaration shows that the server did not know the symbol.
  if (!server || !rules || reported.length === 0 || places.length === 0) return new Map();
  const users = new Set(reported.map(({ file }) => file));
  const packageOf = nearestFinder([rules.packageFile].filter(isPresent));
  const packages = new Set(Array.from(users, packageOf));
  const byFile = groupBy(places, ({ file }) => file);
  const files = [...byFile.keys()].filter(
    (file) =>
      !analysis.languages.of(file)?.host && !rules.untypedFiles?.test(file.path) && packages.has(packageOf(file)),
  );
  // A file that is searched only because it is open lacks its project's settings, and so some of its types.
  const isShown = (file: SourceFile) => !server.profile.searchesOpenFiles && users.has(file);
  const inside = await inProgramsOf(
    server,
    asked,
    [...users],
    files.filter((file) => !isShown(file)),
  );
  const covered = files
    .filter((file) => isShown(file) || inside.has(file))
    .flatMap((file) => {
      const isBlindAt = rules.blindSpots?.(file.text);
      return (byFile.get(file) ?? []).filter(({ start }) => !isBlindAt?.(start));
    });
  return rules.untypedHover
    ? judgeByTypes(analysis, server, asked, covered)
    : new Map(covered.map((place) => [place, 'no']));
}
