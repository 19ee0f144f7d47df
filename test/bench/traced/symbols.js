// Relates the places of a trace to the symbols of lsap's outlines.
import picomatch from 'picomatch';
import { draw } from '../accuracy/score.js';
import { compare, isBetween, keyOf, linesOf, remembered, textsIn } from './places.js';
import { hashOf } from './record.js';

const CALLABLE = ['function', 'method', 'constructor', 'operator'];
const TEST_FILES = /(^|\/)(tests?|specs?|__tests__)\/|(^|\/)conftest\.py$/;

export const placeIn = (file, { line, character }) => ({ file, line, column: character });

/** The same items for the same seed. Each has a place. */
export const drawPlaces = (items, seed, count) =>
  draw(
    items.map((item) => ({ item, file: item.file, line: item.line, character: item.column })),
    seed,
    count,
  ).map(({ item }) => item);

function symbolOf({ file_path: file, name_position, range, name, path, kind }) {
  const place = placeIn(file, name_position);
  // Python's overloads, and the getter and the setter of a property, are one symbol with several declarations.
  const id = file.endsWith('.py') || kind === 'property' ? `${file} ${path.join('.')}` : keyOf(place);
  const [start, end] = [placeIn(file, range.start), placeIn(file, range.end)];
  return { ...place, id, name, path, title: path.join('.'), kind, start, end, functions: [] };
}

export class Symbols {
  outlines = new Map();
  unlisted = [];
  topLevel = remembered((file) => ({ file, line: 1, column: 1, id: file, title: 'top level', kind: 'file' }));

  static async read(lsap, trace) {
    const symbols = Object.assign(new Symbols(), { trace });
    const textOf = textsIn(lsap.root);
    symbols.lines = remembered((file) => linesOf(textOf(file)));
    for (const [file, hash] of Object.entries(trace.hashes)) {
      if (hashOf(textOf(file)) !== hash) throw new Error(`${file} has changed since the trace. Record it again.`);
      const { items } = await lsap.ask('outline', { path: file, recursive: true, format: 'json', max_tokens: 1e7 });
      symbols.outlines.set(file, items.map(symbolOf));
    }
    symbols.ofFunction = trace.functions.map((one) => (one.anonymous ? undefined : symbols.declaring(one)));
    symbols.ofFunction.forEach((symbol, index) => symbol?.functions.push(index));
    return symbols;
  }

  /** The symbols around a place, the innermost first. */
  around(place) {
    const outline = this.outlines.get(place.file) ?? [];
    return outline.filter(({ start, end }) => isBetween(start, end, place)).sort((a, b) => compare(b.start, a.start));
  }

  named(place) {
    return this.outlines.get(place.file)?.find((symbol) => compare(symbol, place) === 0);
  }

  /** In `a.b = function c() {}` and `a = b = () => {}`, lsap may have chosen another of the names. */
  declaring(traced) {
    const { file, line, column, name, end } = traced;
    const isSame = (one) => CALLABLE.includes(one.kind) && one.line === line && one.end.line === end.line;
    const isTitle = (one) => /["'`]/.test(this.lines(file)[one.line - 1][one.column - 2] ?? '');
    const outlined = this.named(traced) ?? this.outlines.get(file).find((one) => isSame(one) && !isTitle(one));
    if (outlined) return outlined;
    // A named function counts even if no outline has it. Otherwise a poorer outline would give better figures.
    const start = { file, line, column };
    const own = { ...start, id: keyOf(start), name: name.split('.').at(-1), title: name, start, end, functions: [] };
    this.unlisted.push(own);
    return own;
  }

  /** The symbol of a node in lsap's graph. */
  ofNode({ file_path: file, range_start, kind, name }) {
    if (kind === 'file') return this.topLevel(file);
    const place = placeIn(file, range_start);
    const unlisted = () =>
      this.unlisted.find((one) => one.file === file && one.line === place.line && one.name === name);
    return this.named(place) ?? unlisted() ?? { ...place, id: keyOf(place), title: name, kind };
  }

  /**
   * The symbols that a call's site belongs to. The last is the function, class or file whose code it is, and any
   * before that are the variables and fields in whose value it stands.
   */
  ownersOf(site) {
    const around = [...this.around(site), this.topLevel(site.file)];
    const hasCode = ({ kind, functions }) => [...CALLABLE, 'class', 'file'].includes(kind) || functions.length > 0;
    return around.slice(0, around.findIndex(hasCode) + 1);
  }

  draw({ glob, seed, functions }) {
    const testFiles = new Set(this.trace.tests.map(({ file }) => file));
    const matches = glob ? picomatch(glob, { basename: !glob.includes('/') }) : () => true;
    const isDrawn = ({ file }, index) =>
      this.ofFunction[index] && matches(file) && !testFiles.has(file) && !TEST_FILES.test(file);
    // The sample comes from the trace alone, so that each build of lsap is asked about the same functions.
    const drawn = drawPlaces(this.trace.functions.filter(isDrawn), seed, Infinity);
    const symbols = drawn.map((one) => this.ofFunction[this.trace.functions.indexOf(one)]);
    return [...new Set(symbols)].slice(0, Number(functions));
  }

  summary() {
    const { functions, calls } = this.trace;
    const unlisted = new Set(this.unlisted.flatMap((symbol) => symbol.functions));
    const count = (test) => calls.filter(({ callee }) => test(callee)).length;
    return (
      `Of ${calls.length} traced calls, ${count((index) => functions[index].anonymous)} go to anonymous functions ` +
      `and are left out. ${count((index) => unlisted.has(index))} go to ${unlisted.size} named functions that no ` +
      'outline has, and count like the rest.'
    );
  }

  quote({ file, line }) {
    return `${file}:${line}  ${this.lines(file)[line - 1].trim().slice(0, 140)}`;
  }
}
