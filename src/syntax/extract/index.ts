import type { Node } from 'web-tree-sitter';
import { groupBy } from '../../base/collections.js';
import { contains, type Extent } from '../../workspace/text/source-file.js';
import { outward, type Facts } from '../facts.js';
import type { Language } from '../language/language.js';
import { basesIn, DeclarationReader, partsOf, type Reading } from './declarations.js';
import { readImports } from './imports.js';
import { extentOf, type Captures } from './matches.js';
import { Names } from './names.js';
import { Scopes } from './scopes.js';
import { Trivia } from './trivia.js';

const MAX_ERRORS = 100;

/** Turns the matches of a language's queries into facts. The capture names are the contract; see docs/grammars.md. */
export function extractFacts(
  language: Language,
  root: Node,
  captures: Captures,
  text: string,
  hiddenNames: readonly Extent[],
): Facts {
  const scopes = new Scopes(captures, text.length);
  const names = new Names(captures, scopes, text);
  const reading = { language, captures, scopes, names, trivia: new Trivia(captures, text) };
  const strings = captures.extents('string');
  const prose = [...reading.trivia.comments, ...strings];
  for (const hidden of hiddenNames)
    if (!prose.some((extent) => contains(extent, hidden.start))) names.add(hidden.start, hidden.end);
  const namespace = captures
    .of('namespace')
    .flatMap(({ node }) => partsOf(node))
    .join('.');
  const extensions = readExtensions(reading);
  readReceivers(reading);
  const imports = readImports(reading);
  const declarations = new DeclarationReader(reading, namespace).read();
  return {
    top: scopes.top,
    names: names.finish(),
    declarations,
    imports,
    importStatements: captures.extents('import', ''),
    comments: reading.trivia.comments,
    attributes: reading.trivia.attributes,
    strings,
    tests: captures.of('test', '').map(({ node, match }) => {
      const { start, end } = extentOf(match.node('test.title') ?? node);
      const quote = Number(match.has('quoted'));
      return { ...extentOf(node), title: { start: start + quote, end: end - quote } };
    }),
    extensions,
    namespace,
    isModule: imports.length > 0 || marksModule(reading),
    errors: syntaxErrors(root),
  };
}

/** What a namespace exports makes no module of its file. */
const marksModule = ({ captures, scopes }: Reading) =>
  captures.of('module').length > 0 ||
  captures
    .of('exported')
    .some(({ node }) => ![...outward(scopes.at(node.startIndex))].some(({ kind }) => kind === 'namespace'));

function readExtensions({ captures, scopes, names }: Reading): Facts['extensions'] {
  return [...groupBy(captures.of('extension'), ({ node }) => node.id).values()].flatMap((group) => {
    const type = names.expression(group.map(({ match }) => match.node('owner')).find(Boolean));
    const scope = scopes.ofNode(group[0]?.node);
    if (scope) scope.extended = type;
    return type ? [{ type, bases: basesIn(group, names) }] : [];
  });
}

function readReceivers({ captures, scopes, names }: Reading): void {
  for (const { node, match } of captures.of('receiver', '')) {
    const scope = scopes.ofNode(node);
    if (scope) scope.receiver = names.expression(match.node('receiver.value')) ?? scope.receiver ?? null;
  }
}

function syntaxErrors(root: Node): Facts['errors'] {
  const errors: Facts['errors'] = [];
  const pending = root.hasError ? [root] : [];
  for (let node = pending.pop(); node && errors.length < MAX_ERRORS; node = pending.pop()) {
    if (node.isMissing)
      errors.push({ ...extentOf(node), message: `Missing ${node.isNamed ? node.type : `"${node.type}"`}` });
    else if (node.isError) errors.push({ ...extentOf(node), message: 'Syntax error' });
    else pending.push(...node.children.filter((child) => child.hasError).reverse());
  }
  return errors;
}
