import { guarded } from '../../base/log.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { FactsCache } from './facts-cache.js';

/** A write comes as several events, and the text is whole only after the last. */
const SETTLE_MILLISECONDS = 5;
/** More files at once are a checkout or a build, and are left to the background. */
const MOST_FILES = 4;

/**
 * Returns a listener for writes, which parses a file again at once if this process has used its facts. A request about
 * that file often follows, and its command takes about as long to start as the file takes to parse.
 */
export function reparser(workspace: Workspace, facts: FactsCache): (path: string) => void {
  const written = new Set<string>();
  let isParsing = false;
  const parseAll = () => {
    const paths = written.size > MOST_FILES || isParsing ? [] : [...written];
    written.clear();
    const parses = paths.map(async (path) => {
      const stat = workspace.stat(path);
      const source = stat && workspace.readSaved(path, stat);
      const language = typeof source === 'object' && facts.languages.of(source);
      if (language && !facts.stored(source, language)) await facts.parse(source, language, true);
    });
    if (parses.length === 0) return;
    isParsing = true;
    void Promise.allSettled(parses).then(() => (isParsing = false));
  };
  return (path) => {
    if (!facts.paths.has(path)) return;
    if (written.size === 0) setTimeout(() => guarded(parseAll), SETTLE_MILLISECONDS).unref();
    written.add(path);
  };
}
