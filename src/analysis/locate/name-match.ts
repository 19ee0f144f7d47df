const SUBWORD = /\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{N}+|\p{L}+/gu;

export const subwordsOf = (name: string): string[] => name.match(SUBWORD) ?? [];

/** Whether the query can be cut into prefixes of the name's words, in order: `fb` and `foBy` match `force_bytes`. */
function matchesSubwords(query: string, name: string): boolean {
  let reached = new Set([0]);
  for (const subword of subwordsOf(name)) {
    const word = subword.toLowerCase();
    const next = new Set(reached);
    for (const from of reached) {
      for (let length = 1; length <= word.length && word[length - 1] === query[from + length - 1]; length++)
        next.add(from + length);
    }
    reached = next;
  }
  return query !== '' && reached.has(query.length);
}

/** How well a name matches, lower being better: exact, prefix, substring, initials of its words. Undefined for no match. */
export function nameRanker(query: string): (name: string) => number | undefined {
  const lower = query.toLowerCase();
  const letters = lower.replace(/[^\p{L}\p{N}]/gu, '');
  return (name) => {
    if (name === query) return 0;
    const other = name.toLowerCase();
    if (other === lower) return 1;
    if (other.startsWith(lower)) return 2;
    if (other.includes(lower)) return 3;
    return isSubsequence(letters, other) && matchesSubwords(letters, name) ? 4 : undefined;
  };
}

function isSubsequence(letters: string, text: string): boolean {
  let from = 0;
  for (const letter of letters) {
    from = text.indexOf(letter, from) + 1;
    if (from === 0) return false;
  }
  return true;
}
