import { LRUCache } from 'lru-cache';
import { getOrCreate } from '../../base/collections.js';
import { Failure } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { commonParams, pageParams, type CommonParams, type Meta, type PageParams } from '../../protocol/shapes.js';
import { digest } from '../../workspace/state/records.js';
import { assemble, cutLines } from './fit.js';
import { estimateTokens, largestThatFits } from './tokens.js';

export interface Outcome {
  value: Record<string, unknown>;
  meta: Meta;
}

const itemsOf = ({ items }: Outcome['value']): unknown[] => (Array.isArray(items) ? items : []);

/**
 * Keeps recent lists so that later pages come from the same one. An id is a digest of the question and the list,
 * so it also holds in another process for as long as the list comes out the same.
 */
export class PagedLists {
  private readonly kept = new LRUCache<string, Outcome>({ max: limits.paginationIds });

  async get(
    name: string,
    params: PageParams,
    compute: () => Promise<Outcome>,
  ): Promise<{ id: string; outcome: Outcome }> {
    const question = digest([
      name,
      Object.entries(params).filter(([key]) => !(key in pageParams || key in commonParams)),
    ]);
    const wanted = params.pagination_id;
    const kept = wanted?.startsWith(question) ? this.kept.get(wanted) : undefined;
    if (wanted && kept) return { id: wanted, outcome: kept };
    const outcome = await compute();
    const id = question + digest(itemsOf(outcome.value));
    if (wanted !== undefined && wanted !== id) {
      throw new Failure(
        'stale',
        'That pagination_id has expired, or belongs to another request. Start again without it.',
      );
    }
    this.kept.set(id, outcome);
    return { id, outcome };
  }
}

/** One page: as many items as `max_items` and `max_tokens` allow, and always at least one. */
export function fitPage(
  render: (data: object) => string,
  { value, meta }: Outcome,
  id: string,
  params: PageParams & CommonParams,
) {
  const { start_index, max_items, max_tokens } = params;
  const all = itemsOf(value);
  const total = all.length;
  const pageOf = (count: number) => ({
    ...value,
    items: all.slice(start_index, start_index + count),
    start_index,
    max_items: max_items ?? null,
    pagination_id: id,
    total,
    has_more: start_index + count < total,
  });
  const closing = (count: number) => {
    const end = start_index + count;
    if (count === total) return '';
    if (count === 0) return `Nothing from start_index=${start_index}; the last is ${total - 1}.`;
    return `Showing ${start_index + 1}–${end}.${end < total ? ` Next: start_index=${end}` : ''}`;
  };
  const fits = (body: string, count: number) => estimateTokens(assemble(body, meta, closing(count))) <= max_tokens;
  const available = Math.max(0, Math.min(total - start_index, max_items ?? Infinity));
  const bodies = new Map<number, string>();
  const bodyOf = (size: number) => getOrCreate(bodies, size, () => render(pageOf(size)));
  const count = largestThatFits(Math.min(1, available), available, (size) => fits(bodyOf(size), size));
  const page = pageOf(count);
  const body = bodyOf(count);
  const shown = fits(body, count) ? body : `${cutLines(body, (cut) => fits(`${cut}\n${CUT}`, count))}\n${CUT}`;
  return { value: page, markdown: assemble(shown, meta, closing(count)) };
}

const CUT = '(Cut at max_tokens.)';
