import { lastAtMost } from '../../base/collections.js';
import { contains, type Extent } from '../../workspace/text/source-file.js';
import { NO_END } from '../facts.js';
import { extentOf, laterPatternLast, outerFirst, type Captures } from './matches.js';

interface Pattern extends Extent {
  /** Absent for a part of a pattern that binds nothing. */
  visible?: Extent;
  outer?: Pattern;
}

/** Where the locals that a pattern binds can be used: in `let Some(x) = x`, the second `x` is an older one. */
export class Visibility {
  private readonly patterns: Pattern[];

  constructor(captures: Captures) {
    const all = [...captures.of('pattern', ''), ...captures.of('pattern', 'none')].sort(laterPatternLast);
    this.patterns = all
      .map(({ node, match, variant }): Pattern => {
        const within = match.node('pattern.within');
        const start = within?.startIndex ?? (match.node('pattern.after') ?? node).endIndex;
        const end = (within ?? match.node('pattern.until'))?.endIndex ?? NO_END;
        return { ...extentOf(node), visible: variant === 'none' ? undefined : { start, end }, outer: undefined };
      })
      .sort(outerFirst);
    for (const [index, pattern] of this.patterns.entries())
      pattern.outer = innermost(this.patterns[index - 1], pattern.start);
  }

  /** Returns the same object for all names of one pattern, so callers can compare by identity. */
  of(offset: number): Extent | undefined {
    return innermost(this.patterns[lastAtMost(this.patterns, offset, ({ start }) => start)], offset)?.visible;
  }
}

function innermost(pattern: Pattern | undefined, offset: number): Pattern | undefined {
  while (pattern && !contains(pattern, offset)) pattern = pattern.outer;
  return pattern;
}
