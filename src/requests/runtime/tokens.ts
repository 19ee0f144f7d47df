// Pieces that byte-pair tokenizers keep whole, as a rule: a short word with one character before it, up to three
// digits, two marks, a line break, an indentation. Anything else counts by the character.
const PIECE = /[ ._/]?(?:[A-Z]?[a-z]{1,7}|[A-Z]{1,3})|\d{1,3}| ?[!-/:-@[-`{-~]{1,2}|\n{1,2}|[ \t]{1,16}|[^]/g;

/** An estimate that errs high, so that a budget holds whichever model reads the text. */
export function estimateTokens(text: string): number {
  return Math.max(text.match(PIECE)?.length ?? 0, Math.ceil(text.length / 4));
}

/** The largest count in `least…most` that fits, or `least` if none does. `fits` must not turn true as counts grow. */
export function largestThatFits(least: number, most: number, fits: (count: number) => boolean): number {
  let low = least;
  let high = least;
  // Doubling first keeps the work near the size of the answer, however long the list is.
  for (let step = 64; high < most; step *= 2) {
    high = Math.min(most, low + step);
    if (!fits(high)) break;
    low = high;
  }
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (fits(middle)) low = middle;
    else high = middle;
  }
  return low;
}
