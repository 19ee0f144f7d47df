import { oncePer } from '../../base/collections.js';
import { functionScopeOf } from '../../syntax/extract/scopes.js';
import { isMember, type Declaration, type Name } from '../../syntax/facts.js';
import type { FlowFile, FlowNode } from '../../syntax/parse/flow-file.js';
import type { Declared, ParsedFile } from '../../syntax/parse/parsed-file.js';
import { isAmong } from '../../syntax/resolve/meaning.js';
import { contains } from '../../workspace/text/source-file.js';
import type { Flow } from './context.js';

// Which assignments a read of a variable can see.

export const isWritten = ({ role }: Name) => role === 'write' || role === 'declaration';

/** The names in a declaration's own file that mean it. */
export function ownNames({ analysis }: Pick<Flow, 'analysis'>, declared: Declared): Promise<Name[]> {
  const { file, declaration } = declared;
  return analysis.once('own names', declaration, async () => {
    const isInReach = (name: Name) =>
      !declaration.local || isMember(declaration) || contains(declaration.scope, name.start);
    const found: Name[] = [];
    for (const name of file.named(declaration.name.text)) {
      if (name.binds === declaration) found.push(name);
      else if (isInReach(name) && isAmong(declared, await analysis.resolver.meaningOf(file, name))) found.push(name);
    }
    return [...found, ...(contains(declaration.scope, 0) ? file.unreadNames(declaration.name.text) : [])];
  });
}

/** Whether other files can assign to it. */
export const isShared = ({ language }: ParsedFile, { local, kind, traits }: Declaration) =>
  !local && kind === 'variable' && !traits.includes('private') && language.resolution.modules?.style !== 'paths';

const placeOf = oncePer((write: FlowNode) => {
  const name = write.owner.nameOf(write);
  return name && functionScopeOf(name);
});

/**
 * Those of a variable's assignments whose value a read can get. In the read's own function, one that has certainly
 * happened hides those before it, and a later one counts only if a loop leads back from it.
 */
export function reaching(writes: readonly FlowNode[], read: FlowNode | undefined): readonly FlowNode[] {
  const name = writes.length > 1 ? read?.owner.nameOf(read) : undefined;
  if (!read || !name) return writes;
  const home = functionScopeOf(name);
  const isNear = (write: FlowNode) =>
    write.owner === read.owner && write.holds !== undefined && placeOf(write) === home;
  const from = (write: FlowNode) => write.holds?.[0] ?? 0;
  const hasHappened = (write: FlowNode) =>
    isNear(write) && from(write) <= read.start && read.start < (write.holds?.[1] ?? 0);
  const last = writes.filter(hasHappened).sort((a, b) => from(b) - from(a))[0];
  const loops = loopsAround(read.owner, read).filter((loop) => !last || !contains(loop, last.start));
  const found = writes.filter((write) => {
    if (!isNear(write) || write === last) return true;
    if (from(write) > read.start) return loops.some((loop) => contains(loop, write.start));
    return !last || from(write) > from(last) || from(write) === 0;
  });
  return found.length > 0 ? found : writes;
}

const loopsAround = ({ nodes }: FlowFile, { start }: FlowNode) => nodes.loops.filter((loop) => contains(loop, start));

/** The assignments to a variable in its own file. `isWhole` is false if the queries do not describe one of them. */
export async function ownWrites(flow: Pick<Flow, 'analysis'>, declared: Declared, file: FlowFile) {
  const names = await ownNames(flow, declared);
  const writes = names.map((name) => file.writeOf(name));
  return {
    writes: writes.filter((write) => write !== undefined),
    isWhole: names.every((name, index) => writes[index] !== undefined || !isWritten(name)),
  };
}
