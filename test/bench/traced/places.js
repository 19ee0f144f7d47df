// A place is `{ file, line, column }`, and counts from 1.
import fs from 'node:fs';
import path from 'node:path';

export const keyOf = ({ file, line, column }) => `${file}:${line}:${column}`;

export const compare = (a, b) => a.line - b.line || a.column - b.column;

export const isBetween = (start, end, place) =>
  start.file === place.file && compare(start, place) <= 0 && compare(place, end) < 0;

/** Computes each key's value once. */
export function remembered(compute) {
  const values = new Map();
  return (key) => (values.has(key) ? values : values.set(key, compute(key))).get(key);
}

export const textsIn = (root) =>
  remembered((file) => fs.readFileSync(path.join(root, file), 'utf8').replace(/^\uFEFF/, ''));

export const linesOf = (text) => text.split(/\r\n?|\n/);
