import type { Analysis } from '../../../analysis/core/analysis.js';
import { conventionsOf } from '../../../analysis/core/conventions.js';
import { isInFunctionHead, isMember } from '../../../syntax/facts.js';
import { compilerOption } from '../../../syntax/resolve/modules/paths.js';
import type { Extent } from '../../../workspace/text/source-file.js';
import type { Marks } from '../read/marks.js';
import type { Shape } from '../rewrite/shape.js';
import type { Doubt } from './body.js';
import { scopeBinding } from './names.js';
import { covers } from '../../../workspace/text/source-file.js';

// Some compilers refuse a name that nothing uses.

function isOn(analysis: Analysis, { file }: Marks, option: string | undefined): boolean {
  const files = analysis.resolver.modules.filesFor(file);
  return option !== undefined && files !== undefined && compilerOption(files, file.path, option) === true;
}

/** Reports the names whose last use is in the `dropped` code. `written` are the names in the new code. */
export function checkLeftUnused(
  analysis: Analysis,
  marks: Marks,
  dropped: readonly Extent[],
  written: ReadonlySet<string>,
  doubt: Doubt,
) {
  const { file, rules } = marks;
  const { unusedImportsFail = false, unusedNamesOption } = conventionsOf(analysis, file.source);
  const [forbidsNames, forbidsParameters] = [unusedNamesOption, rules.unusedParametersOption].map((option) =>
    isOn(analysis, marks, option),
  );
  if (!unusedImportsFail && !forbidsNames && !forbidsParameters) return;
  const isDropped = (place: Extent) => dropped.some((one) => covers(one, place));
  for (const name of dropped.flatMap((one) => file.namesIn(one))) {
    const { text } = name;
    const scope = name.receiver === undefined && !written.has(text) ? scopeBinding(name.scope, text) : undefined;
    const [binding] = scope?.bindings?.get(text) ?? [];
    if (!binding || (binding.is === 'declaration' && (isDropped(binding.name) || isMember(binding)))) continue;
    const matters =
      binding.is === 'import'
        ? unusedImportsFail || forbidsNames
        : isInFunctionHead(binding) && binding.kind !== 'typeParameter'
          ? forbidsParameters && !text.startsWith('_')
          : forbidsNames
            ? binding.local || (file.facts.isModule && !binding.traits.includes('exported'))
            : unusedImportsFail && binding.local && binding.kind === 'variable';
    const isUsed = file
      .named(text)
      .some(
        (one) =>
          one.receiver === undefined &&
          !one.binds &&
          one.role !== 'write' &&
          !isDropped(one) &&
          scopeBinding(one.scope, text) === scope,
      );
    if (matters && !isUsed) doubt(marks, name, `nothing else uses ${text}, which the compiler does not allow`);
  }
}

/** A new parameter is unused at first. `forwarded` are the ones that the function now passes to its base. */
export function checkNewUnused(
  analysis: Analysis,
  { signature, slots }: Shape,
  forwarded: ReadonlySet<string>,
  doubt: Doubt,
) {
  const { marks, body, list } = signature;
  if (!body || !isOn(analysis, marks, marks.rules.unusedParametersOption)) return;
  const used = new Set(
    marks.file.namesIn(body).flatMap(({ text, receiver }) => (receiver === undefined ? [text] : [])),
  );
  for (const { old, name, entry } of slots) {
    if (
      old ||
      name === undefined ||
      name.startsWith('_') ||
      used.has(name) ||
      forwarded.has(name) ||
      entry?.given?.item.parts.field
    )
      continue;
    doubt(marks, list, `nothing uses ${name} yet, which ${marks.rules.unusedParametersOption ?? ''} does not allow`);
  }
}
