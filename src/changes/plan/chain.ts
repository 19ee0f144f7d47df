import type { Analysis } from '../../analysis/core/analysis.js';
import { RpcError } from '../../base/errors.js';
import { groupBy, isRecord } from '../../base/collections.js';
import { plural, someOf } from '../../base/markdown.js';
import { composed, type FileChange } from '../../workspace/state/journal.js';
import { SourceFile } from '../../workspace/text/source-file.js';
import { inTrial } from '../verify/trial.js';
import type { Leftover, Plan } from './plan.js';
import { editsBetween } from './text-edits.js';

/** One change of a batch. */
export interface Link {
  name: string;
  /** It is of no use without a server, and needs no other file. */
  needsServer?: boolean;
  plan(analysis: Analysis): Promise<Plan>;
}

/** Where a place is once the changes are made. One inside changed text goes to the start of that. */
function moved(place: Leftover, changes: readonly FileChange[]): Leftover[] {
  const change = changes.find(({ from }) => from === place.file.path);
  if (!change) return [place];
  if (change.to === undefined) return [];
  const { before, after, to } = change;
  const last = editsBetween(before, after).findLast(({ start }) => start <= place.start);
  const edits = editsBetween(before, after).filter(({ end }) => end <= place.start);
  const growth = edits.reduce((sum, { start, end, text }) => sum + text.length - (end - start), 0);
  const start = Math.min(after.length, (last && last.end > place.start ? last.start : place.start) + growth);
  return [
    { ...place, file: new SourceFile(to, after), start, end: Math.min(after.length, start + place.end - place.start) },
  ];
}

const createsFile = ({ from, to, isFolder }: FileChange) => to !== undefined && from !== to && !isFolder;

/** A reason that several steps share is given once. */
function risksOf(plans: readonly Plan[]): string[] {
  const all = plans.flatMap(({ risks }, index) => risks.map((risk) => ({ risk, step: index + 1 })));
  return Array.from(
    groupBy(all, ({ risk }) => risk),
    ([risk, same]) => `${same.length === 1 ? 'Step' : 'Steps'} ${same.map(({ step }) => step).join(', ')}: ${risk}`,
  );
}

/** Plans each change on the result of those before it, and joins them into one. */
export async function planChain(analysis: Analysis, links: readonly Link[]): Promise<Plan> {
  const plans: Plan[] = [];
  let [changes, leftovers]: [FileChange[], Leftover[]] = [[], []];
  for (const [index, link] of links.entries()) {
    // Servers look for modules on the disk, so with a new file they would overlook its uses.
    const withServers = link.needsServer === true || !changes.some(createsFile);
    const planned =
      index === 0 ? link.plan(analysis) : inTrial(analysis, changes, (later) => link.plan(later), { withServers });
    const plan = await planned.catch((error: unknown) => {
      if (!(error instanceof RpcError)) throw error;
      const message = error.message.replace(/ Nothing was changed\./, '');
      const data = { ...(isRecord(error.data) && error.data), step: index + 1 };
      throw new RpcError(
        error.code,
        `Step ${index + 1} (${link.name}) failed, so nothing was changed. ${message}`,
        data,
      );
    });
    plans.push(plan);
    leftovers = [...leftovers, ...plan.leftovers].flatMap((place) => moved(place, plan.changes));
    changes = composed(changes, plan.changes).filter(({ from, to, before, after }) => from !== to || before !== after);
  }
  const [only] = plans.length === 1 ? plans : [];
  return {
    title: `${plural(plans.length, 'step')}: ${someOf(
      plans.map(({ title }) => title),
      5,
    )}`,
    changes,
    leftovers,
    risks: risksOf(plans),
    // An edit may add errors on purpose, and they cannot be told from those of another step.
    mustNotBreak:
      plans.some((plan) => plan.mustNotBreak) &&
      plans.every((plan, index) => plan.mustNotBreak ?? links[index]?.needsServer),
    renamed: only?.renamed,
  };
}
