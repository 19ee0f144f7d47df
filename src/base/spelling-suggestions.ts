import { distance } from 'fastest-levenshtein';

/** The known names that `wanted` may be a misspelling of, nearest first. */
export function spellingSuggestions(wanted: string, known: Iterable<string>, most = 3): string[] {
  const lower = wanted.toLowerCase();
  const cost = (name: string) => {
    const other = name.toLowerCase();
    const holdsOther = Math.min(other.length, lower.length) >= 3 && (other.includes(lower) || lower.includes(other));
    return Math.min(distance(lower, other), holdsOther ? 1.5 : Infinity);
  };
  return [...new Set(known)]
    .map((name) => ({ name, cost: cost(name) }))
    .filter((entry) => entry.cost <= Math.max(Math.min(2, wanted.length / 2), wanted.length / 3))
    .sort((a, b) => a.cost - b.cost || a.name.length - b.name.length)
    .slice(0, most)
    .map((entry) => entry.name);
}

export function nearestName(wanted: string, known: readonly string[]): string | undefined {
  return (
    spellingSuggestions(wanted, known, 1)[0] ?? known.toSorted((a, b) => distance(wanted, a) - distance(wanted, b))[0]
  );
}

export const didYouMean = (names: readonly string[]) => (names.length > 0 ? ` Did you mean ${names.join(', ')}?` : '');

/** A sentence to append to an error: the nearest known name, or else `otherwise`. It starts with a space unless it is empty. */
export const spellingAdvice = (wanted: string, known: Iterable<string>, otherwise = '') =>
  didYouMean(spellingSuggestions(wanted, known, 1)) || (otherwise && ` ${otherwise}`);
