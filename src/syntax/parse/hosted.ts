// The jobs of a parser for a file of a host format. The guest's grammar reads the code, and offsets are led back.
import type { Tree } from 'web-tree-sitter';
import type { Extent } from '../../workspace/text/source-file.js';
import { embed } from '../host/embed.js';
import type { Embedding } from '../host/embedding.js';
import type { Purpose } from '../host/template.js';
import type { HostRules } from '../language/host.js';
import type { FlatNode } from './flat-tree.js';
import type { Job, JobResults } from './parse-pool.js';

const PURPOSES: Record<Job['want'], Purpose> = {
  facts: 'names',
  matches: 'names',
  flow: 'flow',
  // These need only nodes that the file really has.
  tree: 'scripts only',
  folds: 'scripts only',
  selections: 'scripts only',
};

export const embeddingFor = (rules: HostRules, { want }: Job, text: string, isValid?: (code: string) => boolean) =>
  embed(rules, text, PURPOSES[want], isValid);

/** One part that is no code could spoil the whole tree, so after an error each part is tried alone. */
export function validityTest(parse: (text: string) => Tree): (code: string) => boolean {
  return (code) => {
    const tree = parse(code);
    const { hasError } = tree.rootNode;
    tree.delete();
    return !hasError;
  };
}

export function treeInFile(nodes: readonly FlatNode[], embedding: Embedding): FlatNode[] {
  const error = { type: 'ERROR', parent: 0, isToken: true, isExtra: false, isError: true };
  return [
    ...nodes.map((node) => ({ ...node, ...embedding.extentOf(node) })),
    ...embedding.rejected.map((extent) => ({ ...extent, ...error })),
  ];
}

/** Leaves out the nodes that start in code which the file does not have. */
export const extentsInFile = (extents: readonly Extent[], embedding: Embedding) =>
  extents.filter(({ start }) => embedding.isCopied(start)).map((extent) => embedding.extentOf(extent));

export function matchesInFile(matches: JobResults['matches'], embedding: Embedding): JobResults['matches'] {
  return matches.flatMap((match) => {
    const nodes = Object.entries(match).flatMap(([name, node]) => (node ? [[name, node] as const] : []));
    // A function that a template declares may start with a word that the file does not have.
    const isWritten = nodes.every(([name, { start }]) => embedding.isCopied(start) || name === 'function');
    return isWritten ? [Object.fromEntries(nodes.map(([name, node]) => [name, embedding.extentOf(node)]))] : [];
  });
}
