import { dig, digList } from '../../base/collections.js';
import { methodInfo, methods, type MethodInfo } from '../../protocol/methods.js';
import { LEGEND } from './semantic-tokens.js';

/** What is known of a method that the hub announces and routes. */
export function routeOf(method: string): MethodInfo | undefined {
  const info = methodInfo(method);
  return info?.route && info;
}

const resolves = { resolveProvider: true };
const OPTIONS: Partial<Record<string, object>> = {
  completionProvider: { ...resolves, triggerCharacters: ['.', ':', '>', '<', '"', "'", '/', '@', '#', '$', '('] },
  signatureHelpProvider: { triggerCharacters: ['(', ',', '<'], retriggerCharacters: [')'] },
  semanticTokensProvider: { legend: LEGEND, full: true },
  codeActionProvider: resolves,
  codeLensProvider: resolves,
  documentLinkProvider: resolves,
  inlayHintProvider: resolves,
};

/** What the servers announce between them; with none given, all that a server started later may offer. */
export function jointCapabilities(announced: readonly unknown[] | undefined): Record<string, unknown> {
  const names = new Set(Object.values(methods).flatMap(({ route, capability }) => (route ? [capability] : [])));
  const listed = (...path: string[]) => [...new Set((announced ?? []).flatMap((one) => digList(one, ...path)))];
  const optionsOf = (name: string) => {
    const triggerCharacters = listed(name, 'triggerCharacters');
    return triggerCharacters.length > 0 ? { ...OPTIONS[name], triggerCharacters } : (OPTIONS[name] ?? true);
  };
  const offered = [...names].filter((name) => announced?.some((one) => dig(one, name)) ?? true);
  const commands = listed('executeCommandProvider', 'commands');
  return {
    ...Object.fromEntries(offered.map((name) => [name, optionsOf(name)])),
    ...(commands.length > 0 && { executeCommandProvider: { commands } }),
  };
}
