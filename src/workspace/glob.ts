import picomatch from 'picomatch';
import { withinRegexTime } from '../base/regex-time.js';

/** With no more wildcards than this, matching a path cannot backtrack for long, and needs no watchdog. */
const HARMLESS_WILDCARDS = 4;

/** Tests workspace-relative paths. A glob without a slash matches file names at any depth; `!` negates. */
export function globMatcher(glob: string | undefined): (relativePath: string) => boolean {
  if (glob === undefined) return () => true;
  const negated = /^!(?!\()/.test(glob);
  const pattern = glob.slice(negated ? 1 : 0).replace(/^\.\//, '');
  const anchored = pattern.includes('/') ? pattern.replace(/\/$/, '/**') : `**/${pattern}`;
  const matches = picomatch(anchored, { dot: true });
  const isHarmless = !/[(+]/.test(pattern) && (pattern.match(/\*+/g)?.length ?? 0) <= HARMLESS_WILDCARDS;
  return (relativePath) =>
    (isHarmless ? matches(relativePath) : withinRegexTime(() => matches(relativePath))) !== negated;
}
