// Asks for the callers and the callees of every symbol in a small project.
import { expect } from 'vitest';
import { readMarks } from './marks.js';
import { session } from './session.js';

const CALLABLE = ['function', 'method', 'constructor', 'property', 'operator'];

/** Both lists hold `caller > callee`, with a `?` after an unsure call. `incomplete` names the answers that say so. */
export async function callGraphOf(context, project) {
  const { files } = readMarks(project);
  const lsap = await session(context, files);
  const found = { incoming: new Set(), outgoing: new Set(), incomplete: [], notes: [] };
  for (const file of Object.keys(files).filter((name) => !/\.(json|toml|mod)$/.test(name))) {
    const { items } = await lsap.ask('outline', { file_path: file, recursive: true });
    for (const { path } of items.filter((item) => CALLABLE.includes(item.kind))) {
      const locate = `${file}:${path.join('.')}`;
      for (const direction of ['incoming', 'outgoing']) {
        const answer = await lsap.ask('callHierarchy', { locate, direction, depth: 1 });
        if (!answer.meta.complete) found.incomplete.push(`${direction} ${path.join('.')}`);
        found.notes.push(...answer.meta.notes);
        for (const item of answer[`items_${direction}`].filter((one) => CALLABLE.includes(one.kind))) {
          const other = /:[^\d:][^:]*$/.test(item.id) ? item.id.slice(item.id.indexOf(':') + 1) : item.name;
          const pair = direction === 'incoming' ? [other, path.join('.')] : [path.join('.'), other];
          found[direction].add(pair.join(' > ') + (item.unsure ? '?' : ''));
        }
      }
    }
  }
  return {
    incoming: [...found.incoming].sort(),
    outgoing: [...found.outgoing].sort(),
    incomplete: found.incomplete,
    notes: found.notes,
  };
}

/**
 * The calls between the project's functions are exactly `calls`, such as `main > rate, flush; rate > round`, seen from
 * either end. The callees of a function also include the calls of its inner functions. Only the answers in `incomplete`
 * say that they are.
 */
export async function checkCalls(context, project, calls, incomplete = []) {
  const expected = calls
    .split(';')
    .filter((part) => part.trim() !== '')
    .flatMap((part) => {
      const [caller, callees] = part.split('>');
      return callees.split(',').map((callee) => `${caller.trim()} > ${callee.trim()}`);
    })
    .sort();
  const graph = await callGraphOf(context, project);
  const isOfInner = (call) => {
    const [caller, callee] = call.split(' > ');
    return (
      !expected.includes(call) && expected.some((one) => one.startsWith(`${caller}.`) && one.endsWith(` > ${callee}`))
    );
  };
  expect(
    {
      incoming: graph.incoming,
      outgoing: graph.outgoing.filter((call) => !isOfInner(call)),
      incomplete: graph.incomplete,
    },
    graph.notes.join('\n'),
  ).toEqual({
    incoming: expected,
    outgoing: expected,
    incomplete,
  });
}
