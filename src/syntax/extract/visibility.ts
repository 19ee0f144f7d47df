import { lastAtMost } from '../../base/collections.js';
import { contains, type Extent } from '../../workspace/text/source-file.js';
import { NO_END } from '../facts.js';
import { extentOf, laterPatternLast, outerFirst, type Captures } from './matches.js';

/** Where the locals that a pattern binds can be used: in `let Some(x) = x`, the second `x` is an older one. */
export class Visibility {
  private readonly patterns: (Extent & { visible: Extent })[];

  constructor(captures: Captures) {
    const all = captures.of('pattern', '').sort(laterPatternLast);
    this.patterns = all
      .map(({ node, match }) => {
        const within = match.node('pattern.within');
        const start = within?.startIndex ?? (match.node('pattern.after') ?? node).endIndex;
        const end = (within ?? match.node('pattern.until'))?.endIndex ?? NO_END;
        return { ...extentOf(node), visible: { start, end } };
      })
      .sort(outerFirst);
  }

  /** Returns the same object for all names of one pattern, so callers can compare by identity. */
  of(offset: number): Extent | undefined {
    const pattern = this.patterns[lastAtMost(this.patterns, offset, ({ start }) => start)];
    return pattern && contains(pattern, offset) ? pattern.visible : undefined;
  }
}
