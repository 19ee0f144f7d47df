import path from 'node:path';
import { allMethods, isKnownMethod, methods, type FillOptions, type Method } from '../../protocol/methods.js';
import type { LanguageServer } from '../../servers/process/language-server.js';
import type { Languages } from '../../syntax/language/languages.js';
import { entriesOf } from '../../workspace/paths.js';
import type { Workspace } from '../../workspace/workspace.js';

const SAMPLED_ENTRIES = 2000;
/** The reply to `initialize` waits for the sample, so it ends once one side is this many files ahead. */
const DECISIVE_LEAD = 100;

const ALL_FILES = { filters: [{ scheme: 'file', pattern: { glob: '**/*' } }] };

/** The catalog says so for a server that it knows. Any other is judged by what it offers. */
function onlyLints({ profile, capabilities }: LanguageServer): boolean {
  if (profile.languageIds) return profile.linter === true;
  return !allMethods.some((method) => methods[method].navigates && capabilities.supports(method));
}

/** Which standard methods lsap answers when the server does not. */
export class FillPlan {
  /** What lsap adds to the `initialize` result, by capability. */
  readonly announced: Record<string, unknown> = {};
  private readonly covered = new Set<Method>();

  /** Without a server, everything is lacking. */
  constructor(options: FillOptions, server?: LanguageServer, canServe = true) {
    // An editor that runs a linter or formatter has another server for everything else.
    const navigates = !server || !onlyLints(server);
    for (const method of canServe ? allMethods : []) {
      const { feature, optIn, capability, option, within } = methods[method];
      if (!feature || !(options.extra.includes(feature) || (options.byDefault && navigates && !optIn))) continue;
      this.covered.add(method);
      if (server?.capabilities.supports(method)) continue;
      const offer = within?.reduceRight<object>((inner, key) => ({ [key]: inner }), ALL_FILES);
      this.announced[capability] = offer ?? (option ? { [option]: true } : true);
    }
  }

  covers(method: string | undefined): method is Method {
    return isKnownMethod(method) && this.covered.has(method);
  }

  announces(method: string | undefined): boolean {
    return isKnownMethod(method) && methods[method].capability in this.announced;
  }
}

/** Whether lsap has a grammar for the server's language. The files are sampled now, while the server is starting. */
export function grammarTest(server: LanguageServer): () => boolean {
  const { languages, workspace } = server.options;
  const isParsable = !server.profile.languageIds && isMostlyParsable(workspace, languages);
  // Its reply to `initialize` may yet tell which server it is.
  return () => server.profile.languageIds?.some((id) => languages.ofId(id)) ?? isParsable;
}

/** An unknown server does not say what language it serves, so the files nearest the root stand for it. */
function isMostlyParsable(workspace: Workspace, languages: Languages): boolean {
  const folders = [...workspace.folders];
  let [seen, balance] = [0, 0];
  for (const folder of folders) {
    for (const entry of entriesOf(folder).slice(0, Math.max(0, SAMPLED_ENTRIES - seen))) {
      seen++;
      if (entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name)) folders.push(path.join(folder, entry.name));
      else if (languages.familyOf(entry.name)) balance += languages.ofPath(entry.name) ? 1 : -1;
    }
    if (seen >= SAMPLED_ENTRIES || Math.abs(balance) >= DECISIVE_LEAD) break;
  }
  return balance >= 0;
}
