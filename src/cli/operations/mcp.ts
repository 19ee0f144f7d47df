import { serveMcp } from '../../mcp/server.js';
import { toolName } from '../../mcp/tools.js';
import { spellingAdvice } from '../../base/spelling-suggestions.js';
import { builtInSpecs, kebab } from '../../protocol/spec.js';
import { isOn, listOf, UsageError, type Values } from '../options.js';
import { placeOf } from '../place.js';
import type { Additions } from '../additions.js';

export function mcpCommand(values: Values, additions?: Additions): Promise<number> {
  const specs = [...builtInSpecs(), ...(additions?.specs ?? [])];
  const words = listOf(values, 'tools').flatMap((list) => list.split(','));
  const chosen = (words.length > 0 ? words : ['default']).flatMap((word) => {
    const found = specs.filter(
      ({ name, defaultTool }) =>
        word === 'all' || (word === 'default' && defaultTool) || kebab(name) === kebab(word.trim()),
    );
    if (found.length > 0) return found;
    const names = specs.map(({ name }) => toolName(name));
    const advice = spellingAdvice(word, names, `It takes all, default, or any of: ${names.join(', ')}.`);
    throw new UsageError(`--tools does not know ${word}.${advice}`);
  });
  const tools = [...new Set(chosen)].filter(({ writes }) => !(writes && isOn(values, 'read-only')));
  if (tools.length === 0) throw new UsageError('--read-only leaves none of these tools.');
  return serveMcp(tools, { ...placeOf(values), extraRequests: additions?.requests });
}
