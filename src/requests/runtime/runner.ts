import { analyse, type Analysis, type Resources } from '../../analysis/core/analysis.js';
import type { Caller } from '../../analysis/core/context.js';
import { messageOf } from '../../base/errors.js';
import { plainText } from '../../base/markdown.js';
import type { CommonParams, Meta, PageParams } from '../../protocol/shapes.js';
import { changesState, kebab } from '../../protocol/spec.js';
import { stampOfFolders, statOf } from '../../workspace/paths.js';
import type { Snapshot } from '../../workspace/snapshot.js';
import { inTurn, isHalfWritten, recover } from '../../workspace/state/turns.js';
import type { Request } from './define.js';
import { fitWhole } from './fit.js';
import { templatesIn } from './user-templates.js';
import { fitPage, PagedLists, type Outcome } from './pages.js';
import { parseParams } from './params.js';
import { Renderer, type Rendered } from './render.js';

type Reply = Record<string, unknown> & { meta: Meta };

interface CachedReply {
  reply: Reply;
  usedFiles: Snapshot['usedFiles'];
}

/** In the result cache, a whole answer takes the room of this many lists of edges. */
const ANSWER_WEIGHT = 200;

/** Does for every request what the contract promises of all: validation, paging, the token budget and `meta`. */
export class Runner {
  private overrides: Record<string, string> = {};
  private overridesStamp = '';
  private renderer = new Renderer();
  private readonly lists = new PagedLists();

  constructor(private readonly resources: Resources) {}

  private refreshOverrides(): void {
    const templates = this.resources.templates?.();
    const stamp = templates === undefined ? '' : stampOfFolders([templates]);
    if (stamp === this.overridesStamp) return;
    this.overridesStamp = stamp;
    this.overrides = templatesIn(templates);
    this.renderer = new Renderer(this.overrides);
  }

  private render({ name, template }: Request, data: object, limit?: number): Rendered {
    const file = kebab(name) in this.overrides ? kebab(name) : name;
    const own = this.overrides[file];
    try {
      return this.renderer.render(own ?? template, data, limit);
    } catch (error) {
      if (own === undefined) throw error;
      // The work may have changed files, so its answer must not be lost.
      const usual = this.renderer.render(template, data, limit);
      const problem = plainText(messageOf(error).split('\n', 1)[0] ?? '');
      return { ...usual, markdown: `${usual.markdown}\n\n> The template ${file}.liquid failed: ${problem}` };
    }
  }

  async run(request: Request, raw: unknown, caller: Caller): Promise<Reply> {
    const { resources } = this;
    const params = parseParams(request, raw, resources) as CommonParams & PageParams;
    this.refreshOverrides();
    if (request.writes && changesState(request, params)) {
      // The turn lasts from planning to the last diagnostic, so that all of it is about the text that is changed.
      const change = () =>
        analyse(resources, caller, params.timeout, (analysis) => request.run(analysis, params as never));
      return this.answer(request, params, () => inTurn(resources.workspace, caller, params.timeout, change));
    }
    await recover(resources.workspace);
    const key = JSON.stringify([request.name, params, this.overridesStamp]);
    const analysed = <T>(work: (analysis: Analysis) => Promise<T>) => analyse(resources, caller, params.timeout, work);
    // Without a watcher, telling that nothing has changed costs a scan, which most requests would make in vain.
    const isRemembered =
      request.remembered === true &&
      !key.includes('"cursor_id"') &&
      resources.workspace.listings.revision !== undefined;
    const memory = isRemembered ? (await analysed((analysis) => analysis.memory())).value : undefined;
    const known = memory?.get(key) as CachedReply | undefined;
    // The cache does not notice changes to libraries, so each file that the answer read is compared again.
    if (known?.usedFiles.every(([file, content]) => resources.workspace.read(file) === content)) return known.reply;
    let last: Analysis | undefined;
    const reply = await this.answer(request, params, () =>
      analysed(async (analysis) => {
        last = analysis;
        const wasHalfWritten = isHalfWritten(resources.workspace);
        const value = await request.run(analysis, params as never);
        if (wasHalfWritten || isHalfWritten(resources.workspace))
          analysis.report.gap(
            'A change to several files was being written, so this may show only part of it. Ask again.',
          );
        return value;
      }),
    );
    if (memory && last && wouldRepeat(last, reply.meta))
      memory.set(key, { reply, usedFiles: last.snapshot.usedFiles }, { size: ANSWER_WEIGHT });
    return reply;
  }

  private async answer(
    request: Request,
    params: CommonParams & PageParams,
    compute: () => Promise<Outcome>,
  ): Promise<Reply> {
    const render = (data: object, limit?: number) => this.render(request, { ...data, request: params }, limit);
    let answer: Outcome & { markdown?: string };
    if (request.paged) {
      const { id, outcome } = await this.lists.get(request.name, params, compute);
      answer = { ...outcome, ...fitPage((data) => render(data).markdown, outcome, id, params) };
    } else {
      answer = await compute();
      if (params.format !== 'json') {
        const { value, meta } = answer;
        const { markdown, note } = fitWhole((limit) => render(value, limit), meta, params.max_tokens);
        answer = { value, markdown, meta: note ? { ...meta, complete: false, notes: [...meta.notes, note] } : meta };
      }
    }
    return {
      ...fieldsOf(request, answer.value, params.format),
      request: params,
      ...(params.format !== 'json' && { markdown: answer.markdown }),
      meta: answer.meta,
    };
  }
}

/**
 * Whether asking again could not give a better answer. A skipped folder, such as a submodule that is not checked out,
 * stays so until files change. A failed step, an undecided place or a skipped file may be due to a lack of time.
 */
const wouldRepeat = ({ report, snapshot }: Analysis, { undecided = [] }: Meta) =>
  report.meta.complete &&
  undecided.length === 0 &&
  [...snapshot.skipped.keys()].every((path) => statOf(path)?.isDirectory());

function fieldsOf(request: Request, value: Outcome['value'], format: CommonParams['format']): object {
  if (format === 'markdown')
    return Object.fromEntries(
      (request.paged ? ['start_index', 'pagination_id', 'total', 'has_more'] : []).map((key) => [key, value[key]]),
    );
  const fields = request.result.parse(value);
  if (request.itemsAlias && fields[request.itemsAlias]) fields[request.itemsAlias] = fields.items;
  return fields;
}
