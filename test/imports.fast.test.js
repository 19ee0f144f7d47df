// The source has no import cycle, and the folders inside a layer are ordered. ESLint checks the order of the layers.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';

/** In each of these layers, a folder imports only from those before it. `.` is the layer's own files. */
const FOLDER_ORDER = {
  syntax: ['.', 'language', 'extract', 'flow', 'host', 'parse', 'index', 'resolve'],
  analysis: ['core', 'locate', 'navigate', 'account', 'describe', 'flow', 'graph', 'impact'],
};

const source = new URL('../src/', import.meta.url);

/** From each source file to those that it imports: for values or types, statically or on demand. */
const imports = new Map(
  fs
    .readdirSync(source, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => file.replaceAll(path.sep, '/'))
    .map((file) => {
      const matches = fs.readFileSync(new URL(file, source), 'utf8').matchAll(/(?:from |import[ (])'(\.[^']*)\.js'/g);
      return [file, Array.from(matches, ([, stem]) => path.posix.join(path.posix.dirname(file), `${stem}.ts`))];
    }),
);

function cyclesIn(graph) {
  const cycles = [];
  const finished = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(' -> '));
    else if (!finished.has(file)) {
      for (const imported of graph.get(file) ?? []) visit(imported, [...trail, file]);
      finished.add(file);
    }
  };
  for (const file of graph.keys()) visit(file, []);
  return cycles;
}

test('no source file imports itself through others', () => {
  expect(cyclesIn(imports)).toEqual([]);
});

test('an import back to the entry point would be found as a cycle', () => {
  const withCycle = new Map([...imports, ['base/errors.ts', ['cli/main.ts']]]);
  expect(cyclesIn(withCycle)).not.toEqual([]);
});

test.for(Object.keys(FOLDER_ORDER))('a folder of %s imports only from earlier ones', (layer) => {
  const isInLayer = (file) => file.startsWith(`${layer}/`);
  const rankOf = (file) => FOLDER_ORDER[layer].indexOf(path.posix.dirname(file).split('/')[1] ?? '.');
  const files = [...imports.keys()].filter(isInLayer);
  expect(files.filter((file) => rankOf(file) < 0)).toEqual([]);
  const backward = files.flatMap((file) =>
    imports
      .get(file)
      .filter((imported) => isInLayer(imported) && rankOf(imported) > rankOf(file))
      .map((imported) => `${file} -> ${imported}`),
  );
  expect(backward).toEqual([]);
});
