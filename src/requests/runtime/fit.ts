import { plural } from '../../base/markdown.js';
import { TRUST_ADVICE } from '../../base/product.js';
import type { Meta } from '../../protocol/shapes.js';
import type { Rendered } from './render.js';
import { estimateTokens, largestThatFits } from './tokens.js';

/** The one line that tells a reader what `meta` tells a program; empty for a complete answer from a server. */
function metaLine({ basis, complete, notes }: Meta): string {
  const parts = [
    ...(basis === 'syntax' ? ['From syntax alone.'] : []),
    ...(complete ? [] : ['Incomplete:']),
    ...(complete && basis !== 'syntax' ? notes.filter((note) => note.endsWith(TRUST_ADVICE)) : notes),
  ];
  return parts.length > 0 ? `> ${parts.join(' ')}` : '';
}

export const assemble = (body: string, meta: Meta, closing = '') =>
  [body, metaLine(meta), closing].filter(Boolean).join('\n\n') + '\n';

/** The last resort, for when even one entry is too long: whole lines from the top, with any open fence closed. */
export function cutLines(body: string, fits: (body: string) => boolean): string {
  const lines = body.split('\n');
  const first = (count: number) => {
    const kept = lines.slice(0, count);
    const openFence = kept.reduce(
      (open, line) => (open ? (line === open ? '' : open) : (/^`{3,}/.exec(line)?.[0] ?? '')),
      '',
    );
    return [...kept, ...(openFence ? [openFence] : [])].join('\n');
  };
  return first(largestThatFits(1, lines.length, (count) => fits(first(count))));
}

/** Markdown within the budget. If it had to be abridged, `note` says what is missing and how to get it. */
export function fitWhole(
  render: (limit?: number) => Rendered,
  meta: Meta,
  maxTokens: number,
): { markdown: string; note?: string } {
  const whole = render();
  const needed = estimateTokens(assemble(whole.markdown, meta));
  if (needed <= maxTokens) return { markdown: assemble(whole.markdown, meta) };

  const advice = `All of it takes max_tokens=${Math.ceil(needed / 100) * 100}.`;
  const noteFor = ({ leftOut }: Rendered) =>
    `Left out: ${[...leftOut].map(([noun, count]) => plural(count, noun.replace(/s$/, ''), noun)).join(', ')}. ${advice}`;
  const fits = (body: string, note: string) => estimateTokens(assemble(body, meta, note)) <= maxTokens;
  const isEnough = (rendered: Rendered) => fits(rendered.markdown, noteFor(rendered));
  const abridged = render(largestThatFits(1, whole.longest, (limit) => isEnough(render(limit))));
  const note = isEnough(abridged) ? noteFor(abridged) : `Left out: the rest. ${advice}`;
  const body = isEnough(abridged) ? abridged.markdown : cutLines(abridged.markdown, (cut) => fits(cut, note));
  return { markdown: assemble(body, meta, note), note };
}
