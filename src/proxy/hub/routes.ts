import type { ServerCapabilities } from 'vscode-languageserver-protocol';
import { methodInfo, methods, type MethodInfo } from '../../protocol/methods.js';
import { LEGEND } from './semantic-tokens.js';

/** What is known of a method that the hub announces and routes. */
export function routeOf(method: string): MethodInfo | undefined {
  const info = methodInfo(method);
  return info?.route && info;
}

const resolves = { resolveProvider: true };
/** The options that the hub announces. A capability that is not listed here is announced as `true`. */
const OPTIONS: ServerCapabilities = {
  completionProvider: { ...resolves, triggerCharacters: ['.', ':', '>', '<', '"', "'", '/', '@', '#', '$', '('] },
  signatureHelpProvider: { triggerCharacters: ['(', ',', '<'], retriggerCharacters: [')'] },
  semanticTokensProvider: { legend: LEGEND, full: true },
  codeActionProvider: resolves,
  codeLensProvider: resolves,
  documentLinkProvider: resolves,
  inlayHintProvider: resolves,
};

/** What the servers announce between them. If they are not known yet, it is all that any server may offer. */
export function jointCapabilities(
  announced: readonly (ServerCapabilities | undefined)[] | undefined,
): Record<string, unknown> {
  const names = new Set(Object.values(methods).flatMap(({ route, capability }) => (route ? [capability] : [])));
  const joined = (listOf: (one: ServerCapabilities) => string[] | undefined) => [
    ...new Set((announced ?? []).flatMap((one) => (one && listOf(one)) ?? [])),
  ];
  const optionsOf = (name: keyof ServerCapabilities): unknown => {
    if (name !== 'completionProvider' && name !== 'signatureHelpProvider') return OPTIONS[name] ?? true;
    const triggerCharacters = joined((one) => one[name]?.triggerCharacters);
    return triggerCharacters.length > 0 ? { ...OPTIONS[name], triggerCharacters } : OPTIONS[name];
  };
  const offered = [...names].filter((name) => announced?.some((one) => Boolean(one?.[name])) ?? true);
  const commands = joined((one) => one.executeCommandProvider?.commands);
  return {
    ...Object.fromEntries(offered.map((name) => [name, optionsOf(name)])),
    ...(commands.length > 0 && { executeCommandProvider: { commands } }),
  };
}
