import { kebab, type Spec } from '../protocol/spec.js';
import { lspFlags } from './lsp-flags.js';
import { operations, type Operation } from './operations/operations.js';
import { sharedFlags, type Flags } from './options.js';
import { flagsOf } from './request-flags.js';

export const outputFlags = { json: { help: 'Print the result as JSON instead of Markdown.' } } satisfies Flags;

const WIDTH = 100;
const FIRST_COLUMN = 28;

const LOCATE_FORMS = `A locate is file:scope@find:
  cart.py:Cart.total        a symbol (Cart.total alone searches the workspace; add[1] picks an overload)
  cart.py:42  cart.py:42:7  a line, or a line and a character
  cart.py:10-20@if <|>x     text within a scope; <|> marks the position`;

function row(left: string, text: string): string {
  const lines = text.match(new RegExp(`\\S.{0,${WIDTH - FIRST_COLUMN - 1}}(?=\\s|$)|\\S+`, 'g')) ?? [];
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
    'lsap: a proxy for any language server, with composed requests that answer in compact Markdown.',
    [
      'Usage:',
      row('lsap [options] -- <server> [args…]', 'Speak LSP in front of that server.'),
      row('lsap serve [options]', 'Speak LSP with known servers on PATH, or with syntax alone.'),
      row('lsap <request> [arguments]', 'Ask one question; lsap <request> --help says more.'),
    ].join('\n'),
    ['Requests:', ...requests.map(({ name, summary }) => row(kebab(name), summary))].join('\n'),
    [
      'Set-up and operation:',
      row('init <client>', 'Print or write the configuration for an agent or an editor.'),
      ...Object.entries(operations).map(([name, { usage, summary }]) => row(`${name} ${usage}`, summary)),
    ].join('\n'),
    LOCATE_FORMS,
    table('Options:', { ...sharedFlags, version: { help: 'Show the version.' } }),
    table('Options when speaking LSP:', lspFlags),
    'Exit status: 0 answered, 1 the request failed, 2 bad usage.',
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
    [request.summary, request.details].filter(Boolean).join('\n'),
    `Usage: ${usage.join(' ')}${request.example && `\nExample: ${command} ${request.example}`}`,
    positional
      .filter(({ type }) => type !== 'locate')
      .map(({ name, description, options }) => row(name, `${description} ${options?.join(', ') ?? ''}`))
      .join('\n'),
    takesLocate ? LOCATE_FORMS : '',
    table('Options:', { ...flagsOf(request), ...outputFlags, ...sharedFlags }),
  ]
    .filter(Boolean)
    .join('\n\n');
}
