// Reads the public surface of a built package from the outside, as its users meet it.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { Client } from '../support/client.js';
import { mcpClient } from '../support/mcp.js';
import { removeFolder, scratchFolder, writeFiles } from '../support/project.js';
import { readJson, runLsap } from './release.js';
import { templateDataOf } from './template-data.js';

const NOTE_VARIABLES = new URL('note-variables.js', import.meta.url).href;

const kebab = (name) => name.replace(/_|(?=[A-Z])/g, '-').toLowerCase();
const mapValues = (object, change) => Object.fromEntries(Object.entries(object).map(([k, v]) => [k, change(v, k)]));

/** Descriptions may change freely, and would double the size of the record. */
const withoutDescriptions = (schema) =>
  JSON.parse(
    JSON.stringify(schema, (key, value) => (key === 'description' && typeof value === 'string' ? undefined : value)),
  );

/** The first words of the rows under these headings of a help text. */
const rowsUnder = (help, heading) =>
  help
    .split('\n\n')
    .filter((section) => heading.test(section))
    .flatMap((section) => Array.from(section.matchAll(/^ {2}([a-z][\w-]*)/gm), ([, word]) => word));

/** As `--root VALUE` or `--json`. */
const flagsIn = (help) =>
  Array.from(help.matchAll(/^ {2}(--[\w-]+)( \S)?/gm), ([, flag, value]) => (value ? `${flag} VALUE` : flag));

/** Every param is a flag, although the help does not list all of them. */
const flagsFor = ({ properties }) =>
  Object.entries(properties).flatMap(([name, { type }]) =>
    type === 'boolean' ? [`--${kebab(name)}`, `--no-${kebab(name)}`] : [`--${kebab(name)} VALUE`],
  );

async function commandOf(folder, name, request) {
  const candidates = [...(request ? flagsFor(request.params) : []), '-h'];
  const tried = await runLsap(folder, [name, ...candidates.flatMap((flag) => flag.split(' '))]);
  const accepted = tried.status === 0 ? candidates : [];
  const help = tried.status === 0 ? tried.stdout : (await runLsap(folder, [name, '--help'])).stdout;
  const usage = new RegExp(`^Usage: lsap ${name}(.*)`, 'm').exec(help)?.[1] ?? '';
  return {
    positional: usage.match(/<\w+>|\[(?!options|-)[^\]]+\]/g) ?? [],
    flags: [...new Set([...flagsIn(help), ...accepted])].sort(),
    choices: rowsUnder(help, /^Clients:/),
  };
}

async function commandsOf(folder, requests) {
  const help = (await runLsap(folder, ['--help'])).stdout;
  const commands = { serve: { positional: [], flags: flagsIn(help).sort(), choices: [] } };
  const byCommand = new Map(Object.entries(requests).map(([name, request]) => [kebab(name), request]));
  for (const name of rowsUnder(help, /^(?!Usage|A locate|Options).*:\n/))
    commands[name] = await commandOf(folder, name, byCommand.get(name));
  return commands;
}

/** What the LSP and MCP modes announce, and the environment variables that they and a command read. */
async function sessionsOf(folder, scratch) {
  const cwd = writeFiles(`${scratch}/empty`, { 'a.txt': '' });
  const env = { VARIABLES_FILE: `${scratch}/variables` };
  const command = [process.execPath, '--import', NOTE_VARIABLES, `${folder}/dist/lsap.js`];
  await runLsap(folder, ['status'], { cwd, env, preload: NOTE_VARIABLES });

  const client = new Client([...command, 'serve'], { cwd, env });
  const { capabilities } = await client.initialize().finally(() => client.stop());

  const toolsWith = async (...flags) => {
    const mcp = await mcpClient({ onTestFinished() {} }, cwd, flags, { command, env });
    return (await mcp.listTools().finally(() => mcp.close())).tools;
  };
  const tools = (await toolsWith('--tools=all')).map(({ name, inputSchema, annotations }) => [
    name,
    { inputSchema: withoutDescriptions(inputSchema), readOnly: annotations.readOnlyHint },
  ]);
  return {
    methods: capabilities.experimental.lsap.methods,
    tools: Object.fromEntries(tools),
    defaultTools: (await toolsWith()).map(({ name }) => name),
    environment: [...new Set(fs.readFileSync(env.VARIABLES_FILE, 'utf8').trim().split('\n'))].sort(),
  };
}

/** Each entry point whose file exists, as `./schemas.json` or `. types`. */
function packageOf(folder) {
  const { name, bin, exports } = readJson(`${folder}/package.json`);
  const exists = ([, file]) => fs.existsSync(`${folder}/${file}`);
  const entries = Object.entries(exports).flatMap(([path, target]) =>
    Object.entries(typeof target === 'string' ? { default: target } : target)
      .filter(exists)
      .map(([condition]) => `${path} (${condition})`),
  );
  const library = createRequire(import.meta.url)(`${folder}/${exports['.'].default}`);
  return {
    name,
    commands: Object.entries(bin)
      .filter(exists)
      .map(([command]) => command),
    entries,
    exports: mapValues({ ...library }, (value) => typeof value),
  };
}

function extensionOf(folder) {
  const { publisher, name, contributes } = readJson(`${folder}/client-extension/package.json`);
  return {
    id: `${publisher}.${name}`,
    commands: contributes.commands.map(({ command }) => command),
    settings: withoutDescriptions({ type: 'object', properties: contributes.configuration.properties }),
  };
}

/** `templateNames` are the only template variables to look for; without it, all are found, which is slow. */
export async function surfaceOf(folder, templateNames) {
  const scratch = scratchFolder();
  try {
    const requests = withoutDescriptions(readJson(`${folder}/dist/schemas.json`));
    const { variables, filters } = await templateDataOf(folder, scratch, Object.keys(requests), templateNames);
    return {
      requests,
      ...(await sessionsOf(folder, scratch)),
      commands: await commandsOf(folder, requests),
      config: withoutDescriptions(readJson(`${folder}/dist/config.schema.json`)),
      templateVariables: variables,
      templateFilters: filters,
      package: packageOf(folder),
      extension: extensionOf(folder),
    };
  } finally {
    removeFolder(scratch);
  }
}
