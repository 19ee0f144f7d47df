import { getOrCreate } from '../../../base/collections.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import type { World } from '../core/planner.js';
import type { Load, Loading } from '../core/style.js';

export interface LoadedModule {
  file: ParsedFile;
  parents: string[];
  loads: Load[];
}

/** The modules that some files load, directly or not. */
export class LoadGraph {
  readonly modules = new Map<string, LoadedModule>();

  private constructor(
    readonly world: World,
    readonly loading: Loading,
  ) {}

  static async from(world: World, loading: Loading, starts: Iterable<string>): Promise<LoadGraph> {
    const graph = new LoadGraph(world, loading);
    const pending = new Set(starts);
    for (const path of pending) {
      const file = await world.project.parsePath(path);
      if (!file) continue;
      graph.modules.set(path, {
        file,
        parents: loading.parentsOf(world, file),
        loads: await loading.loadsOf(world, file),
      });
      for (const next of graph.next(path)) pending.add(next);
    }
    return graph;
  }

  next(path: string): string[] {
    const { parents = [], loads = [] } = this.modules.get(path) ?? {};
    return [...parents, ...loads.map(({ module }) => module)];
  }

  /** The file itself, and all that loading it runs. */
  reachedFrom(start: string): Set<string> {
    const reached = new Set([start]);
    for (const path of reached) for (const next of this.next(path)) reached.add(next);
    return reached;
  }

  /** These files, and those of the graph that load one of them. */
  reaching(ends: Iterable<string>): Set<string> {
    const importers = new Map<string, string[]>();
    for (const path of this.modules.keys())
      for (const next of this.next(path)) getOrCreate(importers, next, (): string[] => []).push(path);
    const reaching = new Set(ends);
    for (const path of reaching) for (const importer of importers.get(path) ?? []) reaching.add(importer);
    return reaching;
  }
}
