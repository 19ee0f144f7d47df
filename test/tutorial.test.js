// Runs the commands in the `console` blocks of the tutorial and the README, and compares what they print.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { cli, project } from './support/fixture.js';

const repository = fileURLToPath(new URL('..', import.meta.url));
const ID = /\b[0-9a-f]{8}\b/g;

function stepsOf(page) {
  const blocks = fs.readFileSync(path.join(repository, page), 'utf8').matchAll(/^(`{3,})console\n([^]*?)^\1$/gm);
  return [...blocks]
    .flatMap(([, , text]) => text.split(/^\$ /m).slice(1))
    .map((step) => ({ command: step.slice(0, step.indexOf('\n')), output: step.slice(step.indexOf('\n') + 1) }));
}

/** A shell that starts in the repository, has a home of its own, and keeps its folder and variables between commands. */
function shell(context) {
  const home = project(context, { '.gitconfig': '[user]\nname = Reader\nemail = reader@example.com\n', saved: '' });
  fs.mkdirSync(`${home}/bin`);
  fs.symlinkSync(`${repository}/dist/lsap.js`, `${home}/bin/lsap`);
  fs.symlinkSync(`${repository}/node_modules/.bin/pyright-langserver`, `${home}/bin/pyright-langserver`);
  const env = { HOME: home, PATH: `${home}/bin${path.delimiter}${process.env.PATH}` };
  return async (command) => {
    const script = `. ~/saved; { ${command}; } 2>&1; { export -p; printf 'cd %q' "$PWD"; } > ~/saved`;
    return (await cli(repository, ['-c', script], { command: ['bash'], env })).stdout;
  };
}

test("the tutorial's commands print what it shows", async (context) => {
  const run = shell(context);
  const steps = stepsOf('docs/tutorial.md');
  expect(steps.at(-1).command).toBe('lsap diagnostics');
  // Ids differ between runs, so each one on the page stands for the one that was printed in its place.
  const printedIds = new Map();
  const withPrintedIds = (text) => text.replace(ID, (id) => printedIds.get(id) ?? id);
  for (const { command, output } of steps) {
    const printed = await run(withPrintedIds(command));
    output.match(ID)?.forEach((id, index) => printedIds.set(id, printed.match(ID)?.[index]));
    expect(printed, command).toBe(withPrintedIds(output));
  }
});

test("the README's example prints what it shows", async (context) => {
  const run = shell(context);
  const [{ command, output }] = stepsOf('README.md');
  expect(await run(`cp -r examples/shop ~ && cd ~/shop && git init -q && ${command}`)).toBe(output);
});

test.for(['client', 'schemas', 'own-request'])('docs/library.md shows the example %s as it is', (name) => {
  const read = (file) => fs.readFileSync(path.join(repository, file), 'utf8');
  expect(read('docs/library.md')).toContain(read(`examples/${name}.mjs`));
});
