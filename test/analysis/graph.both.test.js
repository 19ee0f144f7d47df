import { describe, expect, test } from 'vitest';
import { runningHere, sharedSessionOn } from '../support/backends.js';
import { symbolLines } from '../support/fixture.js';
import { storeBackends, stores } from '../support/stores.js';

const marks = ['is_cycle', 'has_more', 'repeated', 'via', 'unsure'];
const tree = (items) => items.map((item) => [item.chain.join('>'), ...marks.filter((mark) => item[mark])].join(' '));
const names = (items) => items.map(({ name }) => name);

describe.for(runningHere(storeBackends))('%s, %s', ([backend, extension]) => {
  const { files, testFile, tests, command } = stores[extension];
  const shared = sharedSessionOn(backend, files);
  const [api, db, store] = ['api', 'db', 'store'].map((name) => `${name}.${extension}`);
  const ask = async (context, name, params) => {
    const answer = await (await shared(context)).ask(name, params);
    expect(answer.meta).toMatchObject({ complete: true, notes: [] });
    expect(answer.meta.basis === 'syntax').toBe(backend === 'none' || ['map', 'grep'].includes(name));
    return answer;
  };

  test('callers are a tree in which a shared subtree stands once', async (context) => {
    const answer = await ask(context, 'callHierarchy', { locate: 'query', direction: 'incoming', depth: 3 });
    expect(tree(answer.items_incoming).sort()).toEqual([
      'query>fetch',
      'query>fetch>left',
      'query>fetch>left>handle',
      'query>fetch>left>helper has_more',
      'query>fetch>right',
      'query>fetch>right>handle',
    ]);
    expect(answer.edges_incoming[`${db}:query`]).toMatchObject([
      {
        from_node_id: `${db}:fetch`,
        to_node_id: `${db}:query`,
        call_sites: [{ position: { line: 2 }, snippet: expect.stringContaining('query()') }],
      },
    ]);
    expect(answer.markdown).toContain(`## Callers\n- fetch ${db}:2\n  - left ${api}:3\n`);
    const down = await ask(context, 'callHierarchy', { locate: 'handle', direction: 'outgoing', depth: 3 });
    expect(tree(down.items_outgoing)).toEqual([
      'handle>left',
      'handle>left>fetch',
      'handle>left>fetch>query',
      'handle>right',
      'handle>right>fetch repeated',
      'handle>save',
      'handle>save via',
      'handle>save>write',
    ]);
  });

  test('a cycle is marked, and a call through an interface is found from the implementation', async (context) => {
    const cycle = await ask(context, 'hierarchy', { locate: 'ping', hierarchy_type: 'call', depth: 9 });
    expect([cycle.items_incoming, cycle.items_outgoing].map(tree)).toEqual(
      Array(2).fill(['ping>pong', 'ping>pong>ping is_cycle']),
    );
    const { items_incoming } = await ask(context, 'callHierarchy', { locate: 'Disk.save', direction: 'incoming' });
    expect(items_incoming).toMatchObject([{ name: 'handle', via: 'Store.save' }]);
  });

  test('types go up and down', async (context) => {
    const answer = await ask(context, 'typeHierarchy', { locate: 'Disk', depth: 1 });
    expect([answer.items_supertypes, answer.items_subtypes].map(tree)).toEqual([['Disk>Store'], ['Disk>Cached']]);
    expect(answer.edges_supertypes[`${store}:Disk`]).toEqual([
      {
        from_node_id: `${store}:Disk`,
        to_node_id: `${store}:Store`,
        relation: { kind: extension === 'py' ? 'extends' : 'implements' },
      },
    ]);
    const same = await ask(context, 'hierarchy', { locate: 'Disk', depth: 1, hierarchy_type: 'type' });
    expect([same.items_incoming, same.edges_outgoing]).toEqual([answer.items_supertypes, answer.edges_subtypes]);
  });

  test('a diamond with a common tail is two chains, and a hop into an implementation is marked', async (context) => {
    const diamond = await ask(context, 'relation', { source: 'handle', target: 'query' });
    expect(diamond.chains.map(names)).toEqual([
      ['handle', 'left', 'fetch', 'query'],
      ['handle', 'right', 'fetch', 'query'],
    ]);
    const { chains, markdown } = await ask(context, 'relation', { source: 'handle', target: `${db}:write` });
    expect(chains).toMatchObject([
      [{ name: 'handle' }, { path: ['Disk', 'save'], via: 'Store.save', call_line: 10 }, { name: 'write' }],
    ]);
    expect(markdown).toContain(`1. handle (${api}:7) → Disk.save (${store}:5, via Store.save) → write (${db}:3)`);
    for (const params of [
      { source: 'query', target: 'handle' },
      { source: 'handle', target: 'query', max_depth: 2 },
      { source: 'ping', target: 'query' },
    ])
      expect((await ask(context, 'relation', params)).chains).toEqual([]);
  });

  test('explore lists what surrounds a symbol', async (context) => {
    const include = ['siblings', 'dependencies', 'dependents', 'hierarchy', 'calls'];
    const { siblings, dependencies, dependents, calls } = await ask(context, 'explore', {
      locate: `${db}:fetch`,
      include,
    });
    expect([siblings, dependencies, dependents, calls.incoming, calls.outgoing].map(names)).toEqual([
      ['query', 'write', '_forgotten', 'only_tested'],
      ['query'],
      ['left', 'right'],
      ['left', 'right'],
      ['query'],
    ]);
    const type = await ask(context, 'explore', { locate: 'Disk', include: ['hierarchy'], resolve_info: true });
    expect([type.members, type.hierarchy.parents, type.hierarchy.children].map(names)).toEqual([
      ['save'],
      ['Store'],
      ['Cached'],
    ]);
    expect(type.members[0].hover).toContain('save');
  });

  test('tests are found through helpers and by name, with their command, and lead back to the code', async (context) => {
    const related = async (locate, direction) =>
      (await ask(context, 'testRelation', { locate, direction })).related_items;
    const lines = (items) => items.map(({ name, strategy }) => `${name} ${strategy}`);
    expect(await related(`${api}:left`)).toMatchObject([{ name: tests[0], strategy: 'reference', command }]);
    expect(lines(await related(`${api}:right`))).toEqual([`${tests[1]} convention`]);
    expect(lines(await related('ping'))).toEqual([`${testFile} convention`]);
    expect(lines(await related('query'))).toEqual(extension === 'go' ? [] : [`${testFile} import`]);
    expect(lines(await related(`${testFile}:5`, 'to_source'))).toEqual(['only_tested reference', 'right convention']);
  });

  test('the impact of a symbol is its users, level by level, and their tests', async (context) => {
    const answer = await ask(context, 'impact', { locate: 'query', depth: 4 });
    expect(answer.affected.map(({ name, level, uses }) => `${level} ${name} ${uses}`)).toEqual([
      '1 fetch query',
      '2 left fetch',
      '2 right fetch',
      '3 handle left',
    ]);
    expect(answer.tests).toMatchObject([{ name: tests[0], command }]);
  });

  test('unused sets apart what is exported or only tested', async (context) => {
    const { items } = await ask(context, 'unused', {});
    expect(items.map(({ name, status }) => `${status} ${name}`).sort()).toEqual(
      [
        `${extension === 'go' ? 'unused' : 'exported'} handle`,
        'exported Cached',
        'test_only only_tested',
        'unused _forgotten',
      ].sort(),
    );
  });

  test('map ranks what is depended on first, and leans toward the focus', async (context) => {
    const { items, total_symbols } = await ask(context, 'map', { path: db });
    expect([names(items), total_symbols]).toEqual([expect.arrayContaining(['fetch', 'write']), 5]);
    expect(names(items).slice(0, 2).sort()).toEqual(['fetch', 'write']);
    expect(items.at(-1)).toMatchObject({ name: '_forgotten', used_by_files: 0 });
    expect((await ask(context, 'map', { focus: ['ping'] })).items[0].name).toBe('ping');
  });

  test('grep names the symbol around each line', async (context) => {
    const { items } = await ask(context, 'grep', { pattern: 'return f\\w+\\(', regex: true });
    expect(symbolLines(items.map(({ symbol }) => symbol))).toEqual([`${api} left`, `${api} right`]);
    expect((await ask(context, 'grep', { pattern: 'QUERY()', ignore_case: true, glob: db })).total).toBe(2);
  });

  test('a cursor moves, goes back, and stands in for a locate', async (context) => {
    const { cursor_id, neighbors } = await ask(context, 'cursor', { action: 'start', locate: `${db}:fetch` });
    expect([neighbors.calls, neighbors['called-by']].map(names)).toEqual([['query'], ['left', 'right']]);
    const step = (action, more) => ask(context, 'cursor', { action, cursor_id, ...more });
    expect(names((await step('move', { target: 'right' })).trail)).toEqual(['fetch', 'right']);
    expect((await ask(context, 'callHierarchy', { locate: { cursor_id } })).root.id).toBe(`${api}:right`);
    await step('configure', { edge_types: ['referenced-by'], include_body: true });
    const back = await step('back');
    expect([back.symbol.code, Object.keys(back.neighbors)]).toEqual([
      expect.stringContaining('query()'),
      ['referenced-by'],
    ]);
  });
});
