import fs from 'node:fs';
import { withArticle } from '../base/markdown.js';
import { kebab, type Field, type Spec } from '../protocol/spec.js';
import { listOf, textOf, usage, UsageError, type Flag, type Flags, type Values } from './options.js';

const VALUE_NAMES: Partial<Record<Field['type'], string>> = {
  list: 'LIST',
  number: 'N',
  map: 'NAME=TEXT',
  'list of objects': 'JSON',
};

function flagsOfField({ name, type, options, description, defaultValue }: Field): [string, Flag][] {
  if (type === 'boolean') {
    const isOn = defaultValue === 'true';
    const help = isOn ? `Do not ${description.charAt(0).toLowerCase()}${description.slice(1)}` : description;
    return [
      [kebab(name), { help: isOn ? '' : help }],
      [`no-${kebab(name)}`, { help: isOn ? help : '' }],
    ];
  }
  const value = VALUE_NAMES[type] ?? options?.join('|') ?? 'TEXT';
  return [
    [
      kebab(name),
      {
        value,
        multiple: type === 'list' || type === 'map',
        help: description + (defaultValue ? ` The default is ${defaultValue}.` : ''),
      },
    ],
  ];
}

/** A flag for each param. Those with no help text are accepted but not listed. */
export function flagsOf(request: Spec): Flags {
  return Object.fromEntries(
    request.fields.flatMap((field) => {
      const isListed = field.name !== 'format' && !request.positional.includes(field.name);
      return flagsOfField(field).map(([name, flag]) => [name, isListed ? flag : { ...flag, help: '' }]);
    }),
  );
}

/** Lets flags be written as the params are, and switches with a value: `--include_doc false`. */
export function normaliseWords(words: readonly string[], flags: Flags): string[] {
  const result: string[] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index] ?? '';
    if (word === '--') return [...result, ...words.slice(index)];
    const [, written, inline] = /^--([\w-]+)(=.*)?$/s.exec(word) ?? [];
    const name = written?.replaceAll('_', '-');
    const truth =
      name && `no-${name}` in flags && !flags[name]?.value
        ? /^=?(true|false)$/.exec(inline ?? words[index + 1] ?? '')?.[1]
        : undefined;
    if (truth && !inline) index++;
    result.push(truth ? `--${truth === 'true' ? '' : 'no-'}${name ?? ''}` : name ? `--${name}${inline ?? ''}` : word);
  }
  return result;
}

/** Each word is one entry, as `name=text`, or several as JSON. */
function mapOf(flag: string, words: readonly string[]): Record<string, unknown> {
  const entries = words.flatMap((word): [string, unknown][] => {
    if (word.startsWith('{')) return Object.entries(usage(`--${flag}`, () => JSON.parse(word) as object));
    const at = word.indexOf('=');
    if (at < 1) throw new UsageError(`--${flag} needs NAME=TEXT or a JSON object, not ${JSON.stringify(word)}.`);
    return [[word.slice(0, at).trim(), word.slice(at + 1)]];
  });
  return Object.fromEntries(entries);
}

const jsonOf = (name: string, text: string) =>
  usage(name, (): unknown => JSON.parse(text === '-' ? fs.readFileSync(0, 'utf8') : text));

function valueOf({ name, type }: Field, values: Values): unknown {
  const flag = kebab(name);
  if (type === 'boolean') return values[`no-${flag}`] ? false : values[flag];
  if (type === 'list')
    return flag in values ? listOf(values, flag).flatMap((list) => list.split(/,(?![^{]*\})/)) : undefined;
  if (type === 'map') return flag in values ? mapOf(flag, listOf(values, flag)) : undefined;
  const text = textOf(values, flag);
  if (text === '-' && name === 'body') return fs.readFileSync(0, 'utf8');
  if (text !== undefined && (type === 'object' || type === 'locate') && text.startsWith('{'))
    return usage(`--${flag}`, (): unknown => JSON.parse(text));
  if (text === undefined || type !== 'number') return text;
  if (text.trim() === '' || Number.isNaN(Number(text)))
    throw new UsageError(`--${flag} needs a number, not ${JSON.stringify(text)}.`);
  return Number(text);
}

export function paramsOf(request: Spec, values: Values, positionals: readonly string[]): Record<string, unknown> {
  const command = `lsap ${kebab(request.name)}`;
  const extra = positionals[request.positional.length];
  if (extra !== undefined)
    throw new UsageError(
      `${command} has no use for ${JSON.stringify(extra)}. Quote an argument that holds spaces, or see ${command} --help for its flags.`,
    );
  const params: Record<string, unknown> = {};
  for (const field of request.fields) {
    const value = positionals[request.positional.indexOf(field.name)] ?? valueOf(field, values);
    if (typeof value === 'string' && field.type === 'list of objects') params[field.name] = jsonOf(field.name, value);
    else if (value !== undefined) params[field.name] = value;
    else if (field.required)
      throw new UsageError(
        `${command} needs ${withArticle(field.name)}${request.example && `, as in: ${command} ${request.example}`}`,
      );
  }
  return params;
}
