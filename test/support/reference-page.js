import { kebab } from '../../src/protocol/spec.js';

const cell = (text) => text.replaceAll('|', '\\|');
const ENVELOPE = ['request', 'markdown', 'meta', 'start_index', 'max_items', 'pagination_id', 'total', 'has_more'];

function typeOf(schema) {
  if (schema.$ref) return schema.$ref.split('/').at(-1);
  if (schema.anyOf) return schema.anyOf.map(typeOf).join(' | ');
  if (schema.enum ?? 'const' in schema) return (schema.enum ?? [schema.const]).join(' | ');
  if (schema.items)
    return / \| /.test(typeOf(schema.items)) && !schema.items.properties
      ? `(${typeOf(schema.items)})[]`
      : `${typeOf(schema.items)}[]`;
  if (schema.properties)
    return `{${Object.entries(schema.properties)
      .map(([name, field]) => `${name}${schema.required?.includes(name) ? '' : '?'}: ${typeOf(field)}`)
      .join(', ')}}`;
  return schema.type === 'object'
    ? `{[key]: ${typeOf(schema.additionalProperties)}}`
    : [schema.type].flat().join(' | ');
}

const paramTable = (fields) =>
  [
    '| Param | Type | Default | |\n|---|---|---|---|',
    ...fields.map(({ name, type, options, required, defaultValue, description }) => {
      const values =
        options && options.length < 10 ? `${type === 'list' ? 'list of ' : ''}${options.join(', ')}` : type;
      return `| \`${name}\` | ${values} | ${required ? 'required' : (defaultValue ?? '')} | ${type === 'locate' ? 'A [locate](protocol.md#locates).' : cell(description)} |`;
    }),
  ].join('\n');

const notesOf = (schema, prefix = '') =>
  Object.entries((schema.items ?? schema).properties ?? {}).flatMap(([name, field]) => [
    ...(field.description && name !== 'unsure' && name !== 'via'
      ? [`- \`${prefix}${name}\`: ${field.description}`]
      : []),
    ...notesOf(field, `${prefix}${name}.`),
  ]);

function sectionOf({ name, summary, details, example, fields, writes }, { result }) {
  const isPaged = fields.some((field) => field.name === 'start_index');
  const own = fields.filter((field) => field.own);
  const shown = Object.entries(result.properties).filter(
    ([key]) => !(isPaged ? ENVELOPE : ENVELOPE.slice(0, 3)).includes(key),
  );
  return [
    `## ${name}`,
    [summary, details, isPaged && 'Paged.', writes && 'It can change files.'].filter(Boolean).join(' '),
    `\`\`\`sh\nlsap ${kebab(name)} ${example}\n\`\`\``,
    own.length > 0 && paramTable(own),
    `\`\`\`\n${shown.map(([key, field]) => `${key}${result.required.includes(key) ? '' : '?'}: ${typeOf(field)}`).join('\n')}\n\`\`\``,
    notesOf(result).join('\n'),
  ];
}

/** docs/requests.md, from the built specs and JSON Schemas. */
export function referencePage(specs, schemas) {
  const shapes = Object.assign({}, ...Object.values(schemas).map(({ result }) => result.$defs));
  const shared = specs.find(({ name }) => name === 'references').fields.filter(({ own }) => !own);
  return `${[
    '# Requests',
    'Generated from the declarations by `npm run docs`. Each is the LSP method `lsap/NAME`, a command in kebab-case, and an MCP tool in snake_case. [protocol.md](protocol.md) has what they share: locates, paging, `meta` and errors.',
    specs.map(({ name }) => `[${name}](#${name.toLowerCase()})`).join(' · '),
    'Every request also takes the last three of these, and a paged one takes all:',
    paramTable(shared),
    'A paged result also has `start_index`, `max_items`, `pagination_id`, `total` (on all pages) and `has_more`.',
    ...specs.flatMap((spec) => sectionOf(spec, schemas[spec.name])),
    '## Shapes',
    `\`\`\`\n${Object.entries(shapes)
      .map(([name, shape]) => `${name} = ${typeOf(shape)}`)
      .join('\n')}\n\`\`\``,
    [
      '- `unsure`: the name matches, but nothing could confirm it.',
      '- `via`: the member of an interface or base that a call names.',
      ...Object.entries(shapes).flatMap(([name, shape]) => notesOf(shape, `${name}.`)),
    ].join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n')}\n`;
}
