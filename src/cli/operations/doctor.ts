import { loadSettings } from '../../config/settings.js';
import { codeSpan, plainText, plural } from '../../base/markdown.js';
import { TRUST_ADVICE, trustNote, version } from '../../base/product.js';
import { catalog } from '../../servers/catalog/catalog.js';
import { ownEngine } from '../../session/engine.js';
import type { RouterOptions } from '../../session/router.js';
import { print } from '../print.js';
import { startProgress } from '../progress.js';

interface Status {
  languages: { name: string; files: number; server: string | null; capabilities: Record<string, string> }[];
}

/** Starts each language's servers afresh, so that it tests what a new session would get. Resolves to 1 if one fails or is missing. */
export async function doctor({ root, overrides }: RouterOptions): Promise<number> {
  const settings = await loadSettings(root, overrides);
  const { engine } = await ownEngine(root, settings);
  const { servers, index } = engine.resources;
  const { languages } = index;
  const missingFor = (name: string) => servers.missing?.(languages.familyOfId(name)) ?? [];
  const progress = startProgress();
  const caller = { cancellation: new AbortController().signal, progress: progress.update };
  try {
    const status = (await engine.composed('lsap/status', { format: 'json' }, caller).finally(progress.stop)) as Status;
    const sections = status.languages.map(async ({ name, files, server, capabilities }) => {
      const family = languages.familyOfId(name);
      const own = servers.serversFor(family);
      await Promise.allSettled(
        own.map((one) => one.changes.until(() => one.state !== 'starting', AbortSignal.timeout(60_000))),
      );
      const states = own.map(({ profile, startup, failure, state }) =>
        failure
          ? `- ${plainText(profile.name)} does not start: ${plainText(failure.description)}`
          : `- ${plainText(profile.name)} ${state === 'starting' ? 'does not answer' : 'starts'}: ${codeSpan(startup.command.join(' '))}${startup.safeSettings ? `. It is restricted, so that it runs none of this project's code. To lift that, ${TRUST_ADVICE}` : ''}`,
      );
      const by = (who: string, label: string) => {
        const names = Object.keys(capabilities).filter((key) => capabilities[key] === who);
        return names.length > 0
          ? [
              `- ${label}: ${names.length === Object.keys(capabilities).length ? 'everything' : names.join(', ').replaceAll('_', ' ')}`,
            ]
          : [];
      };
      const known = catalog.filter(
        ({ languageIds, linter, needsMarker }) =>
          !linter && !needsMarker && languageIds?.some((id) => languages.familyOfId(id) === family),
      );
      const missing = missingFor(name);
      const withheld = servers.withheld?.(family);
      const advice = known
        .slice(0, 2)
        .map((profile) => `- To install ${profile.name}: ${profile.install ?? 'see its documentation'}`);
      return [
        `## ${name}, ${plural(files, 'file')}`,
        ...(own.length > 0 ? states : ['- No server']),
        ...missing.map(
          ({ name, install }) => `- ${name} is configured but not installed: ${install ?? 'see its documentation'}`,
        ),
        ...by('composed', 'Filled in, with the server confirming'),
        ...by('syntax', 'From syntax alone'),
        ...by('none', 'Not available'),
        ...(withheld ? [`- ${trustNote(withheld)}`] : []),
        ...(server !== null || withheld || missing.some(({ linter }) => !linter) ? [] : advice),
      ].join('\n');
    });
    const head = [
      `# lsap ${version} in ${plainText(root)}`,
      `- Configuration: ${settings.files.map(plainText).join(', ') || 'none'}`,
      ...settings.warnings.map((warning) => `- ${warning}`),
    ];
    await print(
      [
        head.join('\n'),
        ...(sections.length > 0 ? await Promise.all(sections) : ['No file here is in a known language.']),
      ].join('\n\n'),
    );
    const lacksOne = status.languages.some(({ name }) => missingFor(name).length > 0);
    return Number(lacksOne || servers.running.some(({ failure, state }) => failure ?? state === 'starting'));
  } finally {
    await engine.stop();
  }
}
