import fs from 'node:fs';
import path from 'node:path';
import { draw, placeKey } from '../accuracy/score.js';

const MEMBERS = ['method', 'property', 'field', 'constructor', 'enumMember', 'operator'];
const TYPES = ['class', 'interface', 'struct', 'enum'];
const MODULES = ['module', 'namespace', 'package'];
const WORD = /[\p{L}_$#][\p{L}\p{N}_$]*/gu;

function symbolOf({ file_path, name, kind, name_position, path: names }, group) {
  const place = { file: file_path, line: name_position.line - 1, character: name_position.character - 1 };
  return { ...place, locate: placeKey(place), name, kind, group, isNested: names?.length > 1 };
}

function groupOf(item, outline) {
  const parent = outline.find((other) => other.path.join('\0') === item.path.slice(0, -1).join('\0'));
  if (MEMBERS.includes(item.kind) || TYPES.includes(parent?.kind)) return 'member';
  return !parent || MODULES.includes(parent.kind) ? 'top level' : 'local';
}

const linesOf = (lsap, file) => fs.readFileSync(path.join(lsap.root, file), 'utf8').split(/\r\n?|\n/);

/** The source files that lsap can outline. */
export async function listFiles(lsap, glob) {
  const listing = await lsap.ask('outline', { path: '.', recursive: true, glob, format: 'json' });
  return listing.files.map(({ file_path }) => file_path);
}

/** A test's title is in the outline too, but is no name. */
export async function outlined(lsap, file) {
  const { items } = await lsap.ask('outline', { path: file, recursive: true, format: 'json' });
  const lines = linesOf(lsap, file);
  return items
    .map((item) => symbolOf(item, groupOf(item, items)))
    .filter(({ name, line, character }) => name.match(WORD)?.[0] === name && !/["'`]/.test(lines[line][character - 1]));
}

/** Outlines leave out locals and parameters, so this tries random words and keeps those that are their own definition. */
async function drawLocals(lsap, files, known, seed, count) {
  const words = files.flatMap((file) =>
    linesOf(lsap, file).flatMap((text, line) =>
      Array.from(text.matchAll(WORD), ({ index }) => ({ file, line, character: index })),
    ),
  );
  const found = [];
  for (const word of draw(words, seed, Infinity)) {
    if (found.length === count) break;
    const locate = placeKey(word);
    const listed = known.get(locate);
    if (listed?.group === 'local') found.push(listed);
    if (listed) continue;
    const { result } = await lsap.reply('lsap/definition', { locate, format: 'json' });
    const own = result?.items.map((item) => symbolOf(item, 'local')).find((one) => one.locate === locate);
    if (own && own.kind !== 'file') found.push(own);
  }
  return found;
}

/** Nearly all other declarations are in use, so without these a campaign would hardly ever get to delete one. */
function namedOnce(lsap, files, symbols) {
  const counts = new Map();
  for (const word of files.flatMap((file) => linesOf(lsap, file).join('\n').match(WORD) ?? []))
    counts.set(word, (counts.get(word) ?? 0) + 1);
  return symbols.filter(({ name }) => counts.get(name) === 1);
}

/**
 * Up to `symbols` declarations, in equal shares from the groups, which take turns. With `check`, a tenth of them are
 * first drawn from those whose name occurs only once.
 */
export async function drawSymbols(lsap, groups, { check, glob, seed, symbols }) {
  const files = await listFiles(lsap, glob);
  const all = [];
  for (const file of files) all.push(...(await outlined(lsap, file)));
  const single = check ? draw(namedOnce(lsap, files, all), seed, Math.floor(symbols / 10)) : [];
  const share = Math.ceil(symbols / groups.length);
  const known = new Map(all.map((symbol) => [symbol.locate, symbol]));
  const lists = [];
  for (const group of groups) {
    const inGroup = all.filter((symbol) => symbol.group === group);
    lists.push(group === 'local' ? await drawLocals(lsap, files, known, seed, share) : draw(inGroup, seed, share));
  }
  const turns = Array.from({ length: share }, (_, turn) => lists.flatMap((list) => list[turn] ?? []));
  return [...new Set([...single, ...turns.flat()])].slice(0, Number(symbols));
}
