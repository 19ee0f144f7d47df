import type { Analysis } from '../../analysis/core/analysis.js';
import type { Finding } from '../../analysis/describe/diagnostics.js';
import { declarationsOf, type Meaning } from '../../syntax/resolve/meaning.js';
import { contains, textOf } from '../../workspace/text/source-file.js';

/**
 * Whether a finding is about an import of a file that is only on trial. Servers look for modules on the disk, so such
 * an error says nothing about the change.
 */
export async function importsUnseenFile(analysis: Analysis, finding: Finding): Promise<boolean> {
  const { snapshot, project, resolver } = analysis;
  const file = finding.reported && finding.severity === 'Error' ? await project.parse(finding.file) : undefined;
  if (!file) return false;
  const isUnseen = (path: string) => snapshot.proposed.get(path) !== undefined && !snapshot.stat(path);
  const leadsToUnseen = (meaning: Meaning) =>
    (meaning.is === 'module' ? meaning.files : declarationsOf(meaning).map((one) => one.file.path)).some(isUnseen);
  const statement = file.facts.importStatements.find((one) => contains(one, finding.start));
  const written = textOf({ ...(statement ?? finding), file: finding.file });
  const sources = file.facts.imports.flatMap(({ source }) => (source && written.includes(source) ? [source] : []));
  const meanings = await Promise.all([
    ...sources.map((source) => resolver.modules.named(file, source)),
    ...(statement ? file.namesIn(statement) : []).map((name) => resolver.meaningOf(file, name)),
  ]);
  return meanings.some(leadsToUnseen);
}
