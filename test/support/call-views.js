// The five requests that list a symbol's direct callers and callees, each reduced to the same two lists.
import { expect } from 'vitest';

const entry = (name, { via, unsure }) => [name, via && `via ${via}`, unsure && 'unsure'].filter(Boolean).join(' ');

const lists = (incoming, outgoing, toEntry) => ({
  callers: incoming.map(toEntry).sort(),
  callees: outgoing.map(toEntry).sort(),
});

const fromSymbols = ({ incoming, outgoing }) => lists(incoming, outgoing, (one) => entry(one.path.join('.'), one));

async function fromStandardLsp(lsap, { file_path, name_position: { line, character } }) {
  const [item] = await lsap.request('textDocument/prepareCallHierarchy', lsap.at(file_path, line - 1, character - 1));
  const callers = await lsap.request('callHierarchy/incomingCalls', { item });
  const callees = await lsap.request('callHierarchy/outgoingCalls', { item });
  return lists(
    callers.map(({ from }) => from),
    callees.map(({ to }) => to).filter(({ uri }) => uri.startsWith(lsap.uri())),
    ({ data, detail = '' }) => {
      const via = /\(via (.+)\)/.exec(detail)?.[1];
      const unsure = detail.startsWith('(unsure)');
      // An editor is told that a call through a base is unsure, because LSP has no other way to set it apart.
      if (via) expect(unsure, detail).toBe(true);
      return entry(data.lsap, { via, unsure: unsure && !via });
    },
  );
}

/**
 * Every request must give `expected`. The standard call hierarchy is asked only where lsap fills it in, and must give
 * `expected.standard` where LSP names things differently.
 */
export async function expectCalls(lsap, locate, { standard, ...expected }, { isFilledIn = true } = {}) {
  const inspected = await lsap.ask('inspect', { locate });
  expect(fromSymbols(inspected.call_hierarchy), `inspect ${locate}`).toEqual(expected);
  expect(fromSymbols((await lsap.ask('symbol', { locate })).call_hierarchy), `symbol ${locate}`).toEqual(expected);
  const { calls } = await lsap.ask('explore', { locate, include: ['calls'] });
  expect(fromSymbols(calls), `explore ${locate}`).toEqual(expected);
  const tree = await lsap.ask('callHierarchy', { locate, depth: 1 });
  const fromTree = lists(tree.items_incoming, tree.items_outgoing, (item) => {
    // A tree's nodes have no paths, so they are matched to the symbols above by their places.
    const { file_path, range_start } = tree.nodes[item.id];
    const same = [...calls.incoming, ...calls.outgoing].find(
      (one) => one.file_path === file_path && one.name_position.line === range_start.line,
    );
    return entry(same?.path.join('.') ?? item.id, item);
  });
  expect(fromTree, `callHierarchy ${locate}`).toEqual(expected);
  if (isFilledIn)
    expect(await fromStandardLsp(lsap, inspected.info), `LSP ${locate}`).toEqual({ ...expected, ...standard });
}

/** Projects, each with the calls that some of its symbols have. */
export const callProjects = {
  python: {
    files: `
      //- shop.py
      class Base:
          def __init__(self): prepare()
          def save(self): ...
          def run(self): self.save()
          @property
          def size(self): return 1
      class Sub(Base):
          def save(self): super().save()
      class Other(Base):
          def save(self): ...
      def prepare(): ...
      //- use.py
      from shop import Base, Sub
      def inherited(): return Sub()
      def direct(): return Base()
      def through_base(item: Base): item.save()
      def exact(item: Sub):
          item.save()
          return item.size
      def outer():
          def inner(): direct()
          return inner
      `,
    calls: {
      'shop.py:Sub.save': {
        callers: ['Base.run via Base.save', 'exact', 'through_base via Base.save'],
        callees: ['Base.save'],
      },
      'shop.py:Other.save': { callers: ['Base.run via Base.save', 'through_base via Base.save'], callees: [] },
      'shop.py:Base.save': { callers: ['Base.run', 'Sub.save', 'through_base'], callees: [] },
      'shop.py:Base.__init__': { callers: ['direct', 'inherited'], callees: ['prepare'] },
      'shop.py:Base.size': { callers: ['exact'], callees: [] },
      'use.py:exact': { callers: [], callees: ['Base.size', 'Sub.save'] },
      'use.py:outer': { callers: [], callees: ['direct'] },
      'use.py:direct': { callers: ['outer.inner'], callees: ['Base.__init__'], standard: { callees: ['Base'] } },
    },
  },
  typescript: {
    files: `
      //- tsconfig.json
      {}
      //- shop.ts
      export interface Store { save(): void }
      export class Disk implements Store {
        constructor() { prepare(); }
        save() {}
        get size() { return 1; }
      }
      export class Fast extends Disk {}
      export class Cloud implements Store { save() {} }
      function prepare() {}
      //- use.ts
      import { Cloud, Disk, Fast, type Store } from './shop';
      export function inherited() { return new Fast(); }
      export function throughInterface(store: Store) { store.save(); }
      export function exact(disk: Disk) { disk.save(); return disk.size; }
      export function sibling(cloud: Cloud) { cloud.save(); }
      `,
    calls: {
      'shop.ts:Disk.save': { callers: ['exact', 'throughInterface via Store.save'], callees: [] },
      'shop.ts:Disk.constructor': { callers: ['inherited'], callees: ['prepare'] },
      'shop.ts:Disk.size': { callers: ['exact'], callees: [] },
      'use.ts:exact': { callers: [], callees: ['Disk.save', 'Disk.size'] },
    },
  },
};
