// Runs a grammar's queries in two ways: as lsap does, from tree-sitter's memory, and through its public API alone.
import fs from 'node:fs';
import path from 'node:path';
import { Language, Parser, Query } from 'web-tree-sitter';
import { parserFile } from '../../scripts/parsers.js';
import { extractFacts } from '../../src/syntax/extract/index.js';
import { Captures, Match } from '../../src/syntax/extract/matches.js';
import { Queries } from '../../src/syntax/extract/queries.js';
import { addressOf, startRuntime } from '../../src/syntax/extract/runtime.js';
import { pack } from '../../src/syntax/parse/pack.js';

/** A node or capture with the interface that the extraction reads. Like lsap's own, it asks for its end only once. */
class PublicNode {
  constructor(inner, source, kind, match) {
    this.inner = inner;
    this.source = source;
    this.kind = kind;
    this.match = match;
    this.id = inner.id;
    this.startIndex = inner.startIndex;
    this.end = -1;
  }
  get node() {
    return this;
  }
  get name() {
    return this.kind.name;
  }
  get group() {
    return this.kind.group;
  }
  get variant() {
    return this.kind.variant;
  }
  get endIndex() {
    return this.end < 0 ? (this.end = this.inner.endIndex) : this.end;
  }
  get text() {
    return this.source.slice(this.startIndex, this.endIndex);
  }
  get descendantCount() {
    return this.inner.descendantCount;
  }
  get children() {
    return this.inner.children.map((child) => new PublicNode(child, this.source));
  }
  get items() {
    return this.inner.namedChildren
      .filter((child) => !child.isExtra)
      .map((child) => new PublicNode(child, this.source));
  }
}

const isTight = (captures) =>
  captures
    .toSorted((a, b) => a.startIndex - b.startIndex)
    .every((node, index, { [index + 1]: next }) => !next || next.id === node.id || next.startIndex === node.endIndex);

function publicReader(query) {
  const patterns = Array.from({ length: query.patternCount() }, (_, index) => ({
    index,
    properties: new Map(Object.entries(query.setProperties[index] ?? {})),
  }));
  return (tree, text) => {
    const all = new Captures();
    const kinds = new Map();
    for (const name of query.captureNames) {
      const [group, variant = ''] = name.split('.');
      kinds.set(name, { name, group, variant, list: all.listOf(group) });
    }
    for (const { patternIndex, captures: found } of query.matches(tree.rootNode, { progressCallback: () => false })) {
      const captures = new Array(found.length);
      const match = new Match(patterns[patternIndex], captures);
      for (let index = 0; index < found.length; index++)
        captures[index] = new PublicNode(found[index].node, text, kinds.get(found[index].name), match);
      if (match.has('tight') && !isTight(captures)) continue;
      for (const capture of captures) capture.kind.list.push(capture);
    }
    return all;
  };
}

/** Call it once for each process. `repository` is the root of this checkout. */
export async function startExtraction(repository) {
  const runtime = await startRuntime(`${repository}/node_modules/web-tree-sitter/web-tree-sitter.wasm`);
  return async function load(name) {
    const folder = `${repository}/grammars/${name}`;
    const file = JSON.parse(fs.readFileSync(`${folder}/language.json`, 'utf8'));
    const language = { family: file.name, resolution: {}, ...file, folder };
    const grammar = await Language.load(fs.readFileSync(parserFile(file.wasmPackage, file.wasm)));
    const sources = file.queries.map((one) => fs.readFileSync(path.resolve(folder, one), 'utf8'));
    const query = new Query(grammar, sources.join('\n'));
    const [parser, queries] = [new Parser().setLanguage(grammar), new Queries(query)];
    return {
      language,
      groups: [...new Set(query.captureNames.map((capture) => capture.split('.')[0]))],
      parse: (text) => parser.parse(text),
      readers: {
        memory: (tree, text) => queries.run({ ...runtime, address: addressOf(tree), text }, () => false),
        public: publicReader(query),
      },
      factsOf: (tree, captures, text) => pack(extractFacts(language, tree.rootNode, captures, text, [])),
    };
  };
}
