import fs from 'node:fs';
import { quote } from 'shlex';
import { expect, test } from 'vitest';
import { languageGroups } from '../../src/cli/init/editor-languages.ts';
import { catalog, profileOfCommand } from '../../src/servers/catalog/catalog.ts';
import { idWithoutGrammar } from '../../src/syntax/language/language-ids.ts';
import { optionalServers } from '../support/optional-servers.js';
import { testedServers } from '../support/servers.js';
import { grammarFolders, hostFolders } from '../support/grammars.js';

const tested = testedServers.map((name) => (name === 'typescript7' ? 'tsc' : name));
const languageIds = new Set(catalog.flatMap((profile) => profile.languageIds));
const names = catalog.map(({ name }) => name);

test('the catalog has at least 25 servers, each with a name of its own, languages and a way to install it', () => {
  expect(new Set(names).size).toBe(catalog.length);
  expect(catalog.length).toBeGreaterThanOrEqual(25);
  expect(catalog.filter(({ languageIds, install }) => !languageIds?.length || !install)).toEqual([]);
  expect(names).toEqual(expect.arrayContaining(tested));
});

test('a server that needs a marker has one, and comes before the others of its languages', () => {
  const marked = catalog.filter(({ needsMarker }) => needsMarker);
  expect(marked.map(({ name }) => name)).toContain('deno');
  for (const profile of marked) {
    expect(profile.rootMarkers).not.toHaveLength(0);
    for (const id of profile.languageIds) expect(catalog.find((each) => each.languageIds.includes(id))).toBe(profile);
  }
});

test('every language of the catalog is recognised by a file extension', () => {
  const extensions = `ts tsx js jsx py go rs c cpp m mm java sh php f90 cs kt rb lua swift dart scala zig hs ml ex clj r
    jl svelte tf nix`.split(/\s+/);
  const grammars = new URL('../../grammars/', import.meta.url);
  const read = (file) => JSON.parse(fs.readFileSync(new URL(file, grammars), 'utf8')).extensions;
  const files = [
    ...grammarFolders.map((name) => `${name}/language.json`),
    ...hostFolders.map((name) => `${name}/host.json`),
  ];
  const withGrammar = Object.assign({}, ...files.map(read));
  const recognised = extensions.map((extension) => withGrammar[`.${extension}`] ?? idWithoutGrammar(`.${extension}`));
  expect(new Set(recognised)).toEqual(languageIds);
});

test('lsap init gives editors every language of the catalog', () => {
  expect(new Set(languageGroups.flat().map(({ id }) => id))).toEqual(languageIds);
});

test('every command of the catalog identifies its own server', () => {
  for (const { name, commands } of catalog) {
    for (const command of commands) expect(profileOfCommand(command)?.name).toBe(name);
  }
});

test.for([
  ['npx -y pyright-langserver --stdio', 'pyright'],
  ['python -m pylsp', 'pylsp'],
  ['C:\\tools\\deno.exe lsp --quiet', 'deno'],
  ['uvx ruff server --preview', 'ruff'],
  ['R --slave -e languageserver::run()', 'r-languageserver'],
  ['dotnet tool run csharp-ls', 'csharp-ls'],
  ['deno run -A node_modules/.bin/pyright-langserver --stdio', 'pyright'],
  ['zls --log-file /tmp/gopls', 'zls'],
  ['deno run -A my-server.ts lsp', undefined],
  ['dart run my_server.dart', undefined],
  ['dotnet MyServer.dll', undefined],
  ['julia my-server.jl', undefined],
  ['R -f my-server.R', undefined],
  ['efm-langserver --linter ruff', undefined],
  ['my-server --cache=/tmp/metals', undefined],
])('`%s` is taken for %s', ([command, name]) => {
  expect(profileOfCommand(command.split(' '))?.name).toBe(name);
});

const code = (text) => `\`${text}\``;

const testingOf = (name) => (tested.includes(name) ? 'yes' : name in optionalServers ? 'if installed' : 'no');

function row({ name, languageIds, commands, install, linter, needsMarker, rootMarkers, restricted }) {
  const condition = needsMarker ? ` (with ${rootMarkers.map(code).join(' or ')})` : linter ? ' (linter)' : '';
  const [first, ...others] = commands;
  // clangd has a name for each of its versions.
  const programs = new Set(others.map(([program]) => code(program.replace(/-\d+$/, '-N'))));
  const command = [code(first.map(quote).join(' ')), ...programs].join(', or ');
  const howToInstall = install.endsWith('.') ? install : code(install);
  const cells = [
    name + condition,
    languageIds.join(', '),
    command,
    howToInstall,
    restricted ? 'no' : 'yes',
    testingOf(name),
  ];
  return `| ${cells.join(' | ')} |`;
}

const trustRow = ({ name, loads, restricted }) =>
  `| ${name} | ${loads} | ${restricted?.prevention ?? 'lsap does not start it.'} |`;

test('docs/servers.md lists the catalog', async () => {
  await expect(`<!-- Generated: npx vitest run test/servers/catalog.test.js --update -->

# Servers

A _language server_ is a program that understands one language, such as pyright for Python. lsap includes none, but it
knows how to start those in the table below. Run \`lsap doctor\` in a project to see which it would use, and how to install
the missing ones.

When a request first needs a language, lsap starts the first server in the table that handles the language, is on \`PATH\`
and runs. If there is none, lsap answers from the syntax of the files alone. To choose a server yourself, even one that is
not listed, pass \`--server "COMMAND"\` or name it in the [configuration](configuration.md#servers).

- A server that is listed with file names is chosen only if the workspace's root has one of those files.
- A server that is marked as a linter runs only if you configure it. It then runs beside the language's main server.
- "Needs trust" says whether you must run [\`lsap trust\`](trust.md) in a project before lsap starts the server by itself.
- "Tested" says whether lsap's test suite runs the server. "If installed" means a shorter test of references, rename and
  diagnostics, which runs only when the server is on \`PATH\`. Continuous integration does not install those servers.

| Server | Languages | Command | Install | Needs trust | Tested |
| --- | --- | --- | --- | --- | --- |
${catalog.map(row).join('\n')}

## In an untrusted project

Until you [trust](trust.md) a project, lsap starts only the servers that it can keep from running the project's code.
This table says what each server could load from a project, and what lsap does about it. A server that is missing from
the table has not been examined, so lsap does not start it before you trust the project.

| Server | What it would load from the project | What lsap does |
| --- | --- | --- |
${catalog
  .filter(({ loads }) => loads)
  .map(trustRow)
  .join('\n')}
`).toMatchFileSnapshot('../../docs/servers.md');
});
