// Lists the ways in which today's surface would break a user of a released one. Additions break nobody.
import { isDeepStrictEqual } from 'node:util';

const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];
/** Constraints that cannot be ordered, so an input may only keep or lose them. */
const OPAQUE = ['pattern', 'format', 'multipleOf', 'uniqueItems', 'allOf', 'not', 'minProperties', 'maxProperties'];

const show = (value) => JSON.stringify(value) ?? 'nothing';
const valuesOf = (schema) => schema.enum ?? ('const' in schema ? [schema.const] : undefined);

/** The plain alternatives of a schema, with references followed. */
function alternatives(schema, root) {
  if (schema === false) return [];
  if (schema === true || schema === undefined) return [{}];
  if (schema.$ref) {
    const steps = schema.$ref.split('/').slice(1);
    return alternatives(
      steps.reduce((node, step) => node[step], root),
      root,
    );
  }
  if (Array.isArray(schema.type)) return schema.type.map((type) => ({ ...schema, type }));
  return (schema.anyOf ?? schema.oneOf)?.flatMap((one) => alternatives(one, root)) ?? [schema];
}

/**
 * An `input` must accept all that it did, with the same defaults. An `output` must keep its fields and its values, and
 * may gain more of both, but no field may become optional or take another type.
 */
export function schemaBreaks(released, today, direction, path) {
  const isInput = direction === 'input';
  const entered = [];

  function compare(before, now, path) {
    if (entered.some(([a, b]) => a === before && b === now)) return [];
    entered.push([before, now]);
    const [olds, news] = [alternatives(before, released), alternatives(now, today)];
    const fits = (narrow, wide) =>
      wide.type === undefined || narrow.type === wide.type || (narrow.type === 'integer' && wide.type === 'number');
    const matches = (old, current) => (isInput ? fits(old, current) : fits(current, old));
    const found = olds.flatMap((old) => {
      const attempts = news.filter((one) => matches(old, one)).map((one) => compareAlternative(old, one, path));
      // A result that is no longer ever null breaks no reader.
      if (attempts.length === 0 && !isInput && old.type === 'null') return [];
      return attempts.sort((a, b) => a.length - b.length)[0] ?? [`${path} can no longer be ${old.type ?? 'anything'}`];
    });
    if (isInput && before?.default !== undefined && !isDeepStrictEqual(before.default, now?.default))
      found.push(`${path} defaults to ${show(now?.default)}, not ${show(before.default)}`);
    for (const added of isInput ? [] : news.filter((one) => !olds.some((old) => matches(old, one))))
      found.push(`${path} can now be ${added.type ?? 'anything'}`);
    entered.pop();
    return found;
  }

  function compareAlternative(before, now, path) {
    const found = [];
    const [oldValues, newValues] = [valuesOf(before), valuesOf(now)];
    for (const value of (newValues && oldValues) ?? [])
      if (!newValues.includes(value)) found.push(`${path} lost the value ${show(value)}`);
    if (isInput && newValues && !oldValues) found.push(`${path} is now limited to ${show(newValues)}`);
    if (isInput) {
      const tightened = [
        ...LOWER_BOUNDS.filter((key) => now[key] > (before[key] ?? -Infinity)),
        ...UPPER_BOUNDS.filter((key) => now[key] < (before[key] ?? Infinity)),
        ...OPAQUE.filter((key) => key in now && !isDeepStrictEqual(now[key], before[key])),
      ];
      found.push(...tightened.map((key) => `${path} has the ${key} ${show(now[key])}, not ${show(before[key])}`));
    }
    const [needs, has] = isInput ? [now, before] : [before, now];
    for (const name of needs.required ?? [])
      if (!has.required?.includes(name) && now.properties?.[name] !== undefined)
        found.push(`${path}.${name} is now ${isInput ? 'required' : 'optional'}`);
    for (const [name, field] of Object.entries(before.properties ?? {})) {
      const current = now.properties?.[name];
      found.push(...(current === undefined ? [`${path}.${name} is gone`] : compare(field, current, `${path}.${name}`)));
    }
    if (before.type === 'object' && before.additionalProperties !== false && (isInput || before.additionalProperties))
      found.push(...compare(before.additionalProperties, now.additionalProperties, `${path}.*`));
    if (before.propertyNames || now.propertyNames)
      found.push(
        ...compare(
          before.propertyNames ?? { type: 'string' },
          now.propertyNames ?? { type: 'string' },
          `${path} (keys)`,
        ),
      );
    for (const [index, item] of (before.prefixItems ?? []).entries())
      found.push(...compare(item, now.prefixItems?.[index] ?? now.items, `${path}[${index}]`));
    if (before.type === 'array' && before.items !== false) found.push(...compare(before.items, now.items, `${path}[]`));
    return found;
  }

  return compare(released, today, path);
}

/** Every entry of a list and every key of an object must stay, and every other value must be equal. */
function losses(before, now, path) {
  if (now === undefined) return [`${path} is gone`];
  if (Array.isArray(before)) return before.filter((one) => !now.includes(one)).map((one) => `${path} lost ${one}`);
  if (typeof before !== 'object') return before === now ? [] : [`${path} is ${show(now)}, not ${show(before)}`];
  return Object.entries(before).flatMap(([key, value]) => losses(value, now[key], `${path}.${key}`));
}

/** Arguments keep their names and order. One may become optional, and a new one must be. */
function positionalBreaks(before, now, path) {
  const isKept = before.every((word, index) => [word, word.replace(/^<(.*)>$/, '[$1]')].includes(now[index]));
  const isEnough = now.slice(before.length).every((word) => word.startsWith('['));
  return isKept && isEnough
    ? []
    : [`${path} takes ${now.join(' ') || 'no argument'}, not ${before.join(' ') || 'none'}`];
}

export function surfaceBreaks(released, today) {
  const each = (part, compare) =>
    Object.entries(released[part]).flatMap(([name, before]) => {
      const [now, path] = [today[part][name], `${part}.${name}`];
      return now === undefined ? [`${path} is gone`] : compare(before, now, path);
    });
  const { settings, ...extension } = released.extension;
  const plain = ['methods', 'defaultTools', 'environment', 'templateVariables', 'templateFilters', 'package'];
  return [
    ...each('requests', (before, now, path) => [
      ...schemaBreaks(before.params, now.params, 'input', `${path}.params`),
      ...schemaBreaks(before.result, now.result, 'output', `${path}.result`),
    ]),
    ...each('tools', ({ inputSchema, ...rest }, now, path) => [
      ...schemaBreaks(inputSchema, now.inputSchema, 'input', path),
      ...losses(rest, now, path),
    ]),
    ...each('commands', ({ positional, ...rest }, now, path) => [
      ...positionalBreaks(positional, now.positional, path),
      ...losses(rest, now, path),
    ]),
    ...schemaBreaks(released.config, today.config, 'input', 'config'),
    ...schemaBreaks(settings, today.extension.settings, 'input', 'extension.settings'),
    ...losses(extension, today.extension, 'extension'),
    ...plain.flatMap((part) => losses(released[part], today[part], part)),
  ];
}
