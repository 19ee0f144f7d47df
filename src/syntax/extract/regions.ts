import { groupBy, lastAtMost } from '../../base/collections.js';
import { contains, startOf, type Extent } from '../../workspace/text/source-file.js';
import { traits, type Name, type Scope, type Trait } from '../facts.js';
import { extentOf, outerFirst, type Capture, type Captures } from './matches.js';
import type { Scopes } from './scopes.js';

/** With a `scope`, it leaves out what lies in scopes of its own. */
type Region = Extent & { scope?: Scope };

function holds(regions: readonly Region[], { start, scope }: Name): boolean {
  const region = regions[lastAtMost(regions, start, startOf)];
  return region !== undefined && contains(region, start) && (region.scope ?? scope) === scope;
}

/** Code that says something about all the names in it, which a query cannot do for patterns of any depth. */
export class Regions {
  private readonly byTrait: [Trait, Region[]][];
  private readonly assigned: Region[];

  constructor(captures: Captures, scopes: Scopes) {
    const regionsOf = (some: readonly Capture[]) =>
      some
        .map((one) => ({ ...extentOf(one), scope: one.variant === 'all' ? undefined : scopes.at(one.startIndex) }))
        .sort(outerFirst);
    const marked = captures
      .of('declarations')
      .flatMap((capture) => traits.filter((trait) => capture.match.has(trait)).map((trait) => ({ trait, capture })));
    this.byTrait = Array.from(
      groupBy(marked, ({ trait }) => trait),
      ([trait, group]) => [trait, regionsOf(group.map(({ capture }) => capture))],
    );
    this.assigned = regionsOf(captures.of('assigned'));
  }

  /** Adds the traits that its place gives to the declaration of a name. */
  addTraits(name: Name, has: Trait[]): void {
    for (const [trait, regions] of this.byTrait) if (holds(regions, name) && !has.includes(trait)) has.push(trait);
  }

  /** Whether the name is in a pattern that assigns to variables, and declares none. */
  isAssigned(name: Name): boolean {
    return holds(this.assigned, name);
  }
}
