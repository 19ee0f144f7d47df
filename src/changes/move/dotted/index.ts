// Languages whose imports name modules by dotted paths below a source root, as those of Python do.
import { isPresent } from '../../../base/collections.js';
import type { Load, Loading, MoveStyle } from '../core/style.js';
import { spanIn } from '../core/syntax.js';
import { moveFiles } from './files.js';
import { ModuleNames } from './module-names.js';
import { entriesBinding, importsOf, WILDCARD } from './statements.js';
import { attachedTo, moveSymbol } from './symbol.js';

const loading: Loading = {
  async loadsOf(world, file) {
    const names = new ModuleNames(world, file.language);
    const loads: Load[] = [];
    const add = async (takes: Load['takes'], at: { start: number; end: number }, text: string) => {
      const module = await names.resolve(file, text);
      if (module !== undefined) loads.push({ ...spanIn(file, at), module, isHoisted: false, takes });
      return module;
    };
    for (const statement of importsOf(file).filter(({ runs }) => runs === 'always' || runs === 'perhaps')) {
      const { from, entries } = statement;
      const prefix = from ? from.text.replace(/[^.]$/, '$&.') : '';
      const taken: string[] = [];
      if (from) await add([], statement, from.text);
      // A name that is a submodule is loaded, and need not be in its package yet.
      for (const { name } of entries)
        if (name === WILDCARD || (await add([], statement, prefix + name)) === undefined) taken.push(name);
      if (from) await add(taken, statement, from.text);
    }
    return loads;
  },
  parentsOf(world, file) {
    const names = new ModuleNames(world, file.language);
    return names
      .packagesAround(names.placeOf(file.path))
      .map((folder) => names.indexOf(folder))
      .filter(isPresent);
  },
  offeredFrom(file, name) {
    if (name === WILDCARD) return file.source.text.length;
    const declared = file
      .declared(name)
      .filter(({ scope }) => scope.kind === 'file')
      .map(({ end }) => end);
    const imported = entriesBinding(file, name)
      .filter(({ statement }) => statement.runs !== 'typing')
      .map(({ statement }) => statement.end);
    const brought = importsOf(file)
      .filter(({ entries }) => entries[0]?.name === WILDCARD)
      .map(({ end }) => end);
    return declared.length + imported.length > 0 ? Math.min(...declared, ...imported) : brought.at(-1);
  },
  isHoisted: () => false,
};

export const dotted: MoveStyle = { moveFiles, attachedTo, moveSymbol, loading };
