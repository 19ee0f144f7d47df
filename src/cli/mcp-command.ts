import { serveMcp } from '../mcp/server.js';
import { DEFAULT_TOOLS, toolName } from '../mcp/tools.js';
import { didYouMean, spellingSuggestions } from '../base/spelling-suggestions.js';
import { builtInSpecs, kebab } from '../protocol/spec.js';
import { isOn, listOf, UsageError, type Values } from './options.js';
import { placeOf } from './place.js';
import type { Additions } from './run.js';

export function mcpCommand(values: Values, additions?: Additions): Promise<number> {
  const specs = [...builtInSpecs(), ...(additions?.specs ?? [])];
  const usual = [...DEFAULT_TOOLS, ...(additions?.specs ?? []).map(({ name }) => name)];
  const words = listOf(values, 'tools').flatMap((list) => list.split(','));
  const chosen = (words.length > 0 ? words : ['default']).flatMap((word) => {
    const found = specs.filter(
      ({ name }) =>
        word === 'all' || (word === 'default' && usual.includes(name)) || kebab(name) === kebab(word.trim()),
    );
    if (found.length > 0) return found;
    throw new UsageError(
      `--tools does not know ${word}.${
        didYouMean(
          spellingSuggestions(
            word,
            specs.map(({ name }) => toolName(name)),
            1,
          ),
        ) || ` It takes all, default, or any of: ${specs.map(({ name }) => toolName(name)).join(', ')}.`
      }`,
    );
  });
  const tools = [...new Set(chosen)].filter(({ writes }) => !(writes && isOn(values, 'read-only')));
  if (tools.length === 0) throw new UsageError('--read-only leaves none of these tools.');
  return serveMcp(tools, { ...placeOf(values), extraRequests: additions?.requests });
}
