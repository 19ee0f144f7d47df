import type { Name } from '../../../syntax/facts.js';
import { flowRulesOf } from '../../../syntax/flow/rules.js';
import type { FlowNode } from '../../../syntax/parse/flow-file.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { slotOf } from '../arguments.js';
import { fieldsOf } from '../members.js';
import { dimensionsOf, fieldAt, isUntypedLiteral } from '../implicit/nested-literals.js';
import type { Tracker } from './tracker.js';

/** If the name is the written type of a field, each literal that fills the field builds that type. */
export function startAtNested(tracker: Tracker, file: ParsedFile, name: Name): void {
  const { flow } = tracker;
  const owner = name.scope.kind === 'class' ? name.scope.declaration : undefined;
  if (!owner || !flowRulesOf(file.language).nestedLiterals) return;
  const type = { file, declaration: owner };
  const arrival = { sure: true, shift: 0 };
  const reach = (node: FlowNode, dimensions: number): void => {
    // Without its braces, a nested literal moves its values to other fields than their positions say.
    if (!isUntypedLiteral(node))
      flow.values(node).each(({ value }) => value.is === 'function' && tracker.report('lost', node, arrival));
    else if (dimensions === 0) tracker.report('called', node, arrival, node);
    else for (const item of node.inputs.slice(1)) reach(item, dimensions - 1);
  };
  for (const declaration of fieldsOf(type).filter((field) => field.type?.name === name))
    flow.uses({ is: 'class', type, isExact: true }).each(({ is, at, node }) => {
      if (is === 'lost') tracker.report(is, at, arrival);
      for (const [index, argument] of is === 'called' && node ? node.inputs.entries() : [])
        if (node && index > 0 && fieldAt(type, slotOf(node, index)) === declaration)
          reach(argument, dimensionsOf({ file, declaration }));
    });
}
