import { contains } from '../../workspace/text/source-file.js';
import type { Import } from '../facts.js';
import type { Reading } from './declarations.js';
import { laterPatternLast, type Match } from './matches.js';
import { bind } from './scopes.js';

const PARTS = ['import.source', 'import.name', 'import.alias', 'import.target'];

const unquoted = (text: string) => text.replace(/^["'`<]|["'`>]$/g, '');

/** Builds a file's imports and exports, and binds the imports in their scopes. */
export function readImports({ captures, names, scopes }: Reading): Import[] {
  const byAnchor = new Map<string, Match>();
  for (const { match } of captures.of('import').sort(laterPatternLast)) {
    const anchor =
      match.node('import.alias') ??
      match.node('import.name') ??
      match.node('import.target') ??
      match.node('import.source');
    if (anchor) byAnchor.set(`${anchor.id} ${match.property('as') ?? ''}`, match);
  }
  const exportStarts = new Set(captures.of('exported').map(({ node }) => node.startIndex));
  const marked = captures.extents('import', '').filter(({ start }) => exportStarts.has(start));
  return Array.from(byAnchor.values(), (match) => {
    const [sourceNode, nameNode, aliasNode, targetNode] = PARTS.map((part) => match.node(part));
    const source = sourceNode && unquoted(sourceNode.text);
    const target = names.expression(targetNode);
    const imported = nameNode?.text ?? match.property('name');
    const nameInSource = () => source && new RegExp(match.property('pattern') ?? '([^/]*)$').exec(source)?.[1];
    const ownName = aliasNode?.text ?? match.property('as') ?? imported ?? target?.name.text ?? nameInSource();
    const start = (aliasNode ?? nameNode ?? targetNode ?? sourceNode)?.startIndex ?? 0;
    const entry: Import = {
      is: 'import',
      alias: match.has('wildcard') ? undefined : ownName,
      source,
      imported,
      target,
      scope: scopes.at(start),
      exported: match.has('export') || match.has('public') || marked.some((statement) => contains(statement, start)),
      global: match.has('global'),
    };
    for (const node of [nameNode, aliasNode]) if (node) names.of(node).binds ??= entry;
    // An export gives a name to importers only; a public import gives it to this file too.
    if (match.has('export')) return entry;
    if (entry.alias === undefined) (entry.scope.wildcards ??= []).push(entry);
    else bind(entry.scope, entry.alias, entry);
    return entry;
  });
}
