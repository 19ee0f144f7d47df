import type { Analysis } from '../../analysis/core/analysis.js';
import { namedElements } from '../../syntax/host/elements.js';
import { covers, type Extent } from '../../workspace/text/source-file.js';
import type { EditPlan } from '../plan/edit.js';

/** Why the edit of a page's element needs `force`; undefined if it does not. */
export async function riskInPage(analysis: Analysis, { symbol, after, replaced, fault }: EditPlan) {
  const { file, name } = symbol;
  const parsed = await analysis.requireSyntax(file, 'an edit');
  const { host } = parsed.language;
  if (!host) return undefined;
  if (parsed.namesIn(replaced).some(({ binds }) => binds))
    return `${name} holds a script whose declarations other code may use.`;
  const growth = after.length - file.text.length;
  /** The elements outside the edit, with the places that they had before it. */
  const othersIn = (text: string, edit: Extent, shift: number) => {
    const { named, isWhole } = namedElements(text, host);
    const before = (offset: number) => (offset >= edit.end ? offset - shift : offset);
    const others = named.filter(({ start, end }) => !covers(edit, { start, end }));
    return `${String(isWhole)} ${others.map(({ start, end }) => `${before(start)} ${before(end - 1)}`).join()}`;
  };
  const isSame =
    othersIn(file.text, replaced, 0) === othersIn(after, { ...replaced, end: replaced.end + growth }, growth);
  if (!isSame) return `The edit would change how the elements around ${name} are read. Check the tags of the body.`;
  return fault?.kind === 'syntax error'
    ? `The edit leaves a syntax error at ${analysis.place(fault.place)}.`
    : undefined;
}
