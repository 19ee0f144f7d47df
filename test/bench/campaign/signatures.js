// Draws signature changes that should keep a project working. It reads the parameters from the text, and not from lsap.
import fs from 'node:fs';
import path from 'node:path';
import { draw, placeKey } from '../accuracy/score.js';

const CALLABLE = ['function', 'method', 'constructor'];
const TOKEN = /\/\/.*|\/\*[^]*?\*\/|#(?![[\w]).*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\\n])*'(?!\w)|`[^`]*`|=>|->|[^]/g;
const NAME = /[\p{L}_$][\p{L}\p{N}_$]*/gu;

/** How each language writes a new required parameter and a new optional one. The argument is always 0. */
const NEW_PARAMETERS = [
  [/\.py$/, 'zq', 'zq=0'],
  [/\.[cm]?tsx?$/, '_zq: number', '_zq = 0'],
  [/\.[cm]?jsx?$/, 'zq', 'zq = 0'],
  [/\.go$/, 'zq int'],
  [/\.rs$/, '_zq: u8'],
  [/\.java$/, 'int zq'],
];

/** The items of the first list in parentheses, and the text after it. */
function listIn(text) {
  const items = [];
  let [depth, angles] = [0, 0];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (/^(\/\/|\/\*|#.)/.test(token)) continue;
    if (token === '<' || (token === '>' && angles > 0)) angles += token === '<' ? 1 : -1;
    if (items.length === 0 && /^(=>|;|\{)$/.test(token) && angles === 0) return undefined;
    if (/^[)\]}]$/.test(token) && --depth === 0 && items.length > 0)
      return { items: items.map((item) => item.trim()).filter(Boolean), rest: text.slice(index + 1) };
    const splits = angles === 0 && (items.length === 0 ? token === '(' && depth === 0 : token === ',' && depth === 1);
    if (/^[([{]$/.test(token)) depth++;
    if (splits) items.push('');
    else if (items.length > 0) items[items.length - 1] += token;
  }
  return undefined;
}

function parametersOf(file, items) {
  return items.map((written, index) => {
    // In Go, `a, b int` gives both names the type.
    const typed = file.endsWith('.go') && items.slice(index).find((item) => /^\w+\s+\S/.test(item));
    const text = typed && /^\w+$/.test(written) ? typed.replace(/^\w+/, written) : written;
    const head = text.replace(/^((public|private|protected|readonly|override|mut)\s+)+/, '');
    const name = file.endsWith('.java') ? head.match(NAME).at(-1) : new RegExp(`^${NAME.source}`, 'u').exec(head)?.[0];
    return {
      text,
      name: file.endsWith('.go') && !typed ? undefined : name,
      isReceiver: index === 0 && /^(&('\w+ )?)?(mut )?(self|cls|this)\b/.test(text),
      isSpecial: /^(\*|\/$)|^(\w+ )?\.\.\.|\.\.\. \w+$/.test(text) && !(file.endsWith('.go') && text.startsWith('*')),
      isOptional: /^[\w$]+\?|[^=!<>]=(?![>=])/.test(head),
    };
  });
}

/** The changes that make sense for a list, by operation. `pick` draws from a list. */
function changesFor(file, parameters, body, pick) {
  const [, required, optional] = NEW_PARAMETERS.find(([pattern]) => pattern.test(file));
  const all = parameters.filter(({ isReceiver }) => !isReceiver);
  const texts = parameters.map(({ text }) => text);
  const indexOf = (one) => parameters.indexOf(one);
  const firstOf = (test) => (parameters.some(test) ? parameters.findIndex(test) : parameters.length);
  const [start, special] = [parameters.length - all.length, firstOf(({ isSpecial }) => isSpecial)];
  const end = firstOf(({ isSpecial, isOptional }) => isSpecial || isOptional);
  const list = (items) => items.join(', ');
  const newName = /_?zq/.exec(required)[0];
  const place = pick(Array.from({ length: end - start + 1 }, (_, index) => start + index));
  const changes = { add: { parameters: list(texts.toSpliced(place, 0, required)), values: { [newName]: '0' } } };
  if (optional) changes['add optional'] = { parameters: list(texts.toSpliced(special, 0, optional)) };

  const plain = all.filter((one) => indexOf(one) < special);
  const pairs = plain.flatMap((a) =>
    plain.flatMap((b) => (indexOf(a) < indexOf(b) && a.isOptional === b.isOptional ? [[a, b]] : [])),
  );
  const [a, b] = pick(pairs) ?? [];
  if (a) changes.reorder = { parameters: list(texts.with(indexOf(a), b.text).with(indexOf(b), a.text)) };
  const named = all.filter(({ name, isSpecial }) => name && name !== '_' && !isSpecial);
  const renamed = pick(named);
  if (renamed) changes.rename = { renamed: { [renamed.name]: `${renamed.name}zq` } };
  // Removing a parameter that the function uses could never keep it working.
  const words = new Set(body.match(NAME));
  const idle = words.size > 2 ? pick(named.filter(({ name }) => !words.has(name))) : undefined;
  if (idle) changes.remove = { parameters: list(texts.toSpliced(indexOf(idle), 1)) };
  return changes;
}

/** Tests, and methods such as `__len__` whose parameters the language fixes, are not drawn. */
async function functionsIn(lsap, file) {
  const { items } = await lsap.ask('outline', { path: file, recursive: true, format: 'json' });
  const lines = fs.readFileSync(path.join(lsap.root, file), 'utf8').split(/\r\n?|\n/);
  return items.flatMap(({ name, kind, is_test, name_position: { line, character }, range }) => {
    if (!CALLABLE.includes(kind) || is_test || /^__(?!init__)\w+__$|^\[/.test(name)) return [];
    const text = lines
      .slice(line - 1, range.end.line)
      .join('\n')
      .slice(character - 1 + name.length);
    const list = text.startsWith('!') || /macro_rules/.test(lines[line - 1]) ? undefined : listIn(text);
    if (!list) return [];
    const locate = placeKey({ file, line: line - 1, character: character - 1 });
    const head = { file, line: line - 1, lines: text.slice(0, text.length - list.rest.length).split('\n').length };
    return [{ file, name, kind, locate, head, parameters: parametersOf(file, list.items), body: list.rest }];
  });
}

/** All functions in a random order, each with the changes that make sense for it. */
async function drawFunctions(lsap, { glob, seed }) {
  const listing = await lsap.ask('outline', { path: '.', recursive: true, glob, format: 'json' });
  const functions = [];
  for (const { file_path } of listing.files)
    if (NEW_PARAMETERS.some(([pattern]) => pattern.test(file_path)))
      functions.push(...(await functionsIn(lsap, file_path)));
  return draw(functions, seed, Infinity).map((one) => {
    const { file, locate, parameters, body } = one;
    const pick = (list) =>
      draw(
        list.map((value, line) => ({ file: locate, line, character: 0, value })),
        seed,
        1,
      )[0]?.value;
    return { ...one, changes: changesFor(file, parameters, body, pick) };
  });
}

function changeOf({ name, kind, locate, head, changes }, operation) {
  const title = `${operation} in ${kind} ${name} at ${locate}: ${JSON.stringify(changes[operation])}`;
  return { operation, title, head, request: 'changeSignature', params: { locate, ...changes[operation] } };
}

/** One change for each of up to `symbols` functions. The operation that has been drawn least often goes first. */
export async function drawSignatureChanges(lsap, options) {
  const counts = { reorder: 0, remove: 0, add: 0, rename: 0, 'add optional': 0 };
  return (await drawFunctions(lsap, options)).slice(0, Number(options.symbols)).map((one) => {
    const [operation] = Object.keys(counts)
      .filter((name) => one.changes[name])
      .sort((a, b) => counts[a] - counts[b]);
    counts[operation]++;
    return changeOf(one, operation);
  });
}

/** Few functions have a parameter that they do not use. If there are too few, lsap first gives others one, in the copy. */
export async function drawRemovals(lsap, options) {
  const count = Number(options.symbols);
  const all = await drawFunctions(lsap, options);
  const others = all.filter(({ changes }) => !changes.remove);
  const prepared = others.slice(0, Math.max(0, count - (all.length - others.length)));
  // A new parameter may add a line, which moves the functions below it.
  for (const { locate, changes } of prepared.sort((a, b) => b.head.line - a.head.line))
    await lsap.reply('lsap/changeSignature', { locate, ...changes.add });
  const functions = (await drawFunctions(lsap, options)).filter(({ changes }) => changes.remove);
  return functions.slice(0, count).map((one) => changeOf(one, 'remove'));
}
