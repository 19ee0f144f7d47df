// Puts a probe at the entry of each JavaScript function, without moving any code to another line.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { getLineInfo, parse } from 'acorn';

export const PROBE = '__lsapEnter';

/** The path from the root, if this path or URL is the project's own code. */
export function projectFile(name, root = process.env.LSAP_TRACE_ROOT) {
  const file = name.startsWith('file:') ? fileURLToPath(name) : name;
  if (!file.startsWith(root + path.sep) || !/\.[cm]?js$/.test(file)) return undefined;
  const parts = file.slice(root.length + 1).split(path.sep);
  return parts.includes('node_modules') ? undefined : parts.join('/');
}

function treeOf(text) {
  for (const sourceType of ['module', 'script']) {
    try {
      return parse(text, { ecmaVersion: 'latest', sourceType, allowReturnOutsideFunction: true });
    } catch {
      // A file that is neither is left for Node to reject.
    }
  }
  return undefined;
}

/** The node that names a function or a class: what it is assigned to, or else its own name. */
function nameOf(node, parent) {
  const assigned =
    (parent.value === node && parent.key) ||
    (parent.init === node && parent.id) ||
    (parent.type === 'AssignmentExpression' && parent.right === node && (parent.left.property ?? parent.left));
  const isComputed = parent.computed || (parent.left?.computed ?? false);
  const isName = assigned && (assigned.type === 'Literal' || (!isComputed && assigned.name !== undefined));
  return isName && assigned.name !== 'exports' ? assigned : node.id;
}

/** The file's functions, and the texts to insert in order. A probe passes its function's index. */
function plan(file, text) {
  const [functions, insertions] = [[], []];
  const visit = (node, parent, outer) => {
    const isFunction = /Function(Declaration|Expression)$/.test(node.type);
    const hasName = isFunction || /^Class(Declaration|Expression)$/.test(node.type);
    const name = hasName && nameOf(node, parent);
    const names = name ? [...outer, String(name.name ?? name.value)] : outer;
    if (isFunction) {
      const probe = `${PROBE}(${JSON.stringify(`${file}:${functions.length}`)})`;
      const { body } = node;
      functions.push({ node, name, names: name ? names : [...names, '<anonymous>'] });
      if (node.expression) insertions.push([body.start, `(${probe},`], [body.end, ')']);
      else insertions.push([body.body.findLast(({ directive }) => directive)?.end ?? body.start + 1, `;${probe};`]);
    }
    for (const child of Object.values(node).flat()) if (typeof child?.type === 'string') visit(child, node, names);
  };
  const tree = treeOf(text);
  if (tree) visit(tree, undefined, []);
  return { functions, insertions: insertions.sort(([a], [b]) => a - b) };
}

export function instrument(file, text) {
  const { insertions } = plan(file, text);
  const pieces = insertions.map(([at, probe], index) => text.slice(insertions[index - 1]?.[0] ?? 0, at) + probe);
  return pieces.join('') + text.slice(insertions.at(-1)?.[0] ?? 0);
}

/** What the probes of a file stand for, and the way back from a column of the instrumented text. */
export function describeProbes(file, text) {
  const { functions, insertions } = plan(file, text);
  const placeAt = (offset) => {
    const { line, column } = getLineInfo(text, offset);
    return { file, line, column: column + 1 };
  };
  const inserted = insertions.map(([at, { length }]) => ({ ...placeAt(at), length }));
  return {
    functions: functions.map(({ node, name, names }) => ({
      ...placeAt((name ?? node).start),
      name: names.join('.'),
      end: placeAt(node.end),
      ...(!name && { anonymous: true }),
      ...(node.generator && { lazy: true }),
    })),
    original: (line, column) => ({
      file,
      line,
      column: inserted.reduce((at, one) => (one.line === line && one.column < at ? at - one.length : at), column),
    }),
  };
}

/** Node's hook for loading ES modules. */
export async function load(url, context, next) {
  const loaded = await next(url, context);
  const file = loaded.format === 'module' && projectFile(url);
  return file ? { ...loaded, source: instrument(file, String(loaded.source).replace(/^\uFEFF/, '')) } : loaded;
}
