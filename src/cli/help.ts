import { kebab, type Spec } from '../protocol/spec.js';
import { lspFlags } from './lsp-flags.js';
import { operations, type Operation } from './operations/operations.js';
import { sharedFlags, type Flags } from './options.js';
import { flagsOf } from './request-flags.js';

export const outputFlags = { json: { help: 'Print the result as JSON instead of Markdown.' } } satisfies Flags;

const WIDTH = 100;
const FIRST_COLUMN = 28;

const LOCATE_FORMS = `A locate names a place in the code, in the form file:scope@find:
  cart.py:Cart.total        This is the symbol Cart.total in that file.
  Cart.total                Without a file, lsap searches the whole workspace for the symbol.
  cart.py:add[1]            An index picks one overload of a function.
  cart.py:42  cart.py:42:7  These are line 42, and character 7 of that line.
  'cart.py:10-20@if <|>x'   This finds the text "if x" in lines 10 to 20. <|> marks the position.`;

const wrapped = (text: string, width: number) =>
  text.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S+`, 'g')) ?? [];

function row(left: string, text: string): string {
  const lines = wrapped(text, WIDTH - FIRST_COLUMN);
  const indent = `\n${' '.repeat(FIRST_COLUMN)}`;
  const head = `  ${left}`;
  return (head.length < FIRST_COLUMN - 1 ? head.padEnd(FIRST_COLUMN) : head + indent) + lines.join(indent);
}

function table(title: string, flags: Flags): string {
  const listed = Object.entries(flags).filter(([, { help }]) => help !== '');
  return [title, ...listed.map(([name, { value, help }]) => row(`--${name}${value ? ` ${value}` : ''}`, help))].join(
    '\n',
  );
}

export function generalHelp(requests: readonly Spec[]): string {
  return [
    'lsap answers questions about code, and changes it, with the help of your language servers.\nIt works as a command, as an MCP server for agents, and as a language server for editors.',
    [
      'Usage:',
      row('lsap [options] -- <server> [args…]', "Run as an editor's language server, in front of the given server."),
      row('lsap serve [options]', 'Run as a language server that starts installed servers as files need them.'),
      row('lsap <request> [arguments]', 'Make one request. Run lsap <request> --help to see its arguments.'),
    ].join('\n'),
    ['Requests:', ...requests.map(({ name, summary }) => row(kebab(name), summary))].join('\n'),
    [
      'Set-up and operation:',
      row('init <client>', 'Print or write the configuration for an agent or an editor.'),
      ...Object.entries(operations).map(([name, { usage, summary }]) => row(`${name} ${usage}`, summary)),
    ].join('\n'),
    LOCATE_FORMS,
    table('Options:', { ...sharedFlags, version: { help: 'Show the version.' } }),
    table('Options when running as a language server:', lspFlags),
    'The exit status is 0 for an answer, 1 for a failed request, and 2 for a mistake in the command\nor the configuration.',
  ].join('\n\n');
}

export function operationHelp(name: string, { usage, summary, flags }: Operation): string {
  return [summary, `Usage: lsap ${name} ${usage}`.trimEnd(), table('Options:', flags)].join('\n\n');
}

export function requestHelp(request: Spec): string {
  const command = `lsap ${kebab(request.name)}`;
  const positional = request.positional.flatMap((wanted) => request.fields.filter(({ name }) => name === wanted));
  const usage = [
    command,
    ...positional.map(({ name, required }) => (required ? `<${name}>` : `[${name}]`)),
    '[options]',
  ];
  const takesLocate = positional.some(({ type }) => type === 'locate');
  return [
    wrapped(request.summary, WIDTH).join('\n'),
    wrapped(request.details ?? '', WIDTH).join('\n'),
    `Usage: ${usage.join(' ')}\nExample: ${command} ${request.example}`.trimEnd(),
    positional
      .filter(({ type }) => type !== 'locate')
      .map(({ name, description, options }) =>
        row(name, options ? `${description} The choices are ${options.join(', ')}.` : description),
      )
      .join('\n'),
    takesLocate ? LOCATE_FORMS : '',
    table('Options:', { ...flagsOf(request), ...outputFlags, ...sharedFlags }),
  ]
    .filter(Boolean)
    .join('\n\n');
}
