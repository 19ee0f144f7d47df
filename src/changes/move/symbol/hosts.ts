import { isData } from '../../../protocol/kinds.js';
import { refusal } from '../core/planner.js';
import type { SymbolMove } from '../core/style.js';
import { isInAny, isTopLevelUse, spanIn, topBindings } from '../core/syntax.js';

/** Checks code that leaves a component, a page or a notebook. No module can import from those what the code needs. */
export function checkLeavingHost({ planner, source, extents, declarations, name: moved }: SymbolMove): void {
  const { host } = source.language;
  if (!host) return;
  for (const { kind, name, traits } of declarations) {
    if (traits.includes('exposed')) planner.doubt(spanIn(source, name), 'other code reaches this by its name here');
    else if (host.isComponent && isData(kind))
      planner.doubt(spanIn(source, name), 'each instance of the component may need a value of its own');
    else if (!source.facts.isModule) planner.doubt(spanIn(source, name), 'a script that is no module cannot import it');
  }
  for (const name of extents.flatMap((extent) => source.namesIn(extent)).filter((one) => isTopLevelUse(source, one))) {
    const bindings = topBindings(source, name.text);
    if (bindings.some((one) => one.is === 'declaration' && !isInAny(extents, one.name.start)))
      throw refusal(`${moved} needs ${name.text}, which no module can import from ${planner.display(source.path)}.`);
    const isCompiled = new RegExp(host.builtIns ?? '(?!)').test(source.source.text.slice(name.start, name.end + 20));
    if (isCompiled || (name.narrowed && source.source.text[name.start - 1] === host.sigil))
      planner.doubt(spanIn(source, name), 'only a component can use this');
    for (const unread of bindings.length > 0 ? source.unreadNames(name.text).slice(0, 1) : [])
      planner.doubt(spanIn(source, unread), `this may need the import of ${name.text}`);
  }
}
