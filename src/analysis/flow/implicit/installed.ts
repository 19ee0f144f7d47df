import { oncePer } from '../../../base/collections.js';
import { INSTALLS } from '../../../syntax/flow/nodes.js';
import { flowRulesOf } from '../../../syntax/flow/rules.js';
import { partsOf, type FlowFile, type FlowNode } from '../../../syntax/parse/flow-file.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { textOf } from '../../../workspace/text/source-file.js';
import type { Flow } from '../context.js';
import { mayBeSame } from '../members.js';
import { isBesideKnown, isOpen, type Fact } from '../value.js';

// Properties that code installs while it runs, as with `Object.defineProperty`.

export interface Installed {
  key: string;
  holder: FlowNode;
  accessor: FlowNode;
  isSetter: boolean;
  at: FlowNode;
}

/** The word by which a language's code installs a property. */
export const installerOf = ({ language }: ParsedFile) => flowRulesOf(language).functions?.installs?.split('.').at(-1);

/** For a helper that is given the key: how each of its calls in the file replaces its parameters. */
function callsOfHelper(file: FlowFile, at: FlowNode): ((node: FlowNode) => FlowNode)[] {
  const helper = file.functionAround(at.start);
  const name = helper && file.declarationOf(helper)?.name.text;
  if (!helper || name === undefined) return [];
  const positionOf = (node: FlowNode) =>
    node.kind === 'name' ? partsOf(helper, 'parameter').find(({ text }) => text === textOf(node))?.position : undefined;
  return file.parsed
    .named(name)
    .flatMap((one) => file.readOf(one)?.consumers ?? [])
    .filter(([{ kind }, index]) => kind === 'call' && index === 0)
    .map(
      ([call]) =>
        (node) =>
          call.inputs[(positionOf(node) ?? -2) + 1] ?? node,
    );
}

export const installedIn = oncePer((file: FlowFile): Installed[] =>
  file.nodes.withText(INSTALLS).flatMap((at) => {
    const [holder, key, descriptor] = at.inputs;
    if (!holder || !key || descriptor?.kind !== 'collection') return [];
    return (key.kind === 'text' ? [(node: FlowNode) => node] : callsOfHelper(file, at)).flatMap((given) =>
      descriptor.inputs.flatMap((accessor, index) => {
        const [{ kind, text }, label] = [given(key), descriptor.labels?.[index]];
        if (kind !== 'text' || text === undefined || (label !== 'get' && label !== 'set')) return [];
        return [
          { key: text, holder: given(holder), accessor: given(accessor), isSetter: label === 'set', at: given(key) },
        ];
      }),
    );
  }),
);

/** The properties of this name that any file installs. */
export async function installedAs({ analysis, lookups }: Flow, from: ParsedFile, key: string): Promise<Installed[]> {
  const [{ project }, { family }, word] = [analysis, from.language, installerOf(from)];
  if (word === undefined) return [];
  const sources = await analysis.once('installers', family, async () =>
    (await project.candidates(family, { words: [word] })).filter(project.index.wordFilter(word)),
  );
  const named = sources.filter(({ text }) => text.includes(`'${key}'`) || text.includes(`"${key}"`));
  const files = await Promise.all((await project.parseAll(named)).map((file) => lookups.flowOf(file)));
  return files.flatMap((file) => (file ? installedIn(file) : [])).filter((one) => one.key === key);
}

/** Tells whether a read or a write is surely or perhaps on the value that has the property. */
export function whenOn(flow: Flow, { holder }: Installed, access: FlowNode, then: (sure: boolean) => void): void {
  const isUnknown = ({ value }: Fact) => isOpen(value) && !isBesideKnown(value);
  flow.values(access.inputs[0]).each((used) =>
    flow.values(holder).each(async (own) => {
      if (await mayBeSame(flow, own.value, used.value)) then(own.sure && used.sure);
      else if (isUnknown(used) || isUnknown(own)) then(false);
    }),
  );
}
