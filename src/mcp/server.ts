import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import {
  CallToolRequestSchema,
  ListToolsRequestSchema,
  McpError,
  RootsListChangedNotificationSchema,
} from '@modelcontextprotocol/sdk/types.js';
import { getOrCreate, isPresent } from '../base/collections.js';
import { cancelled, ErrorCode, messageOf } from '../base/errors.js';
import { version } from '../base/product.js';
import type { Spec } from '../protocol/spec.js';
import { onTermination, surviveUnexpectedErrors } from '../session/lifetime.js';
import { Router, type RouterOptions } from '../session/router.js';
import { isWithin, pathOfUri } from '../workspace/paths.js';
import { findRoot } from '../workspace/root.js';
import { INSTRUCTIONS, toolName, toolOf } from './tools.js';

/** Serves these requests as tools on stdio, until the client goes. Resolves to the exit status. */
export async function serveMcp(specs: readonly Spec[], place: RouterOptions): Promise<number> {
  const { server } = new McpServer(
    { name: 'lsap', version },
    { capabilities: { tools: {} }, instructions: INSTRUCTIONS },
  );
  const routers = new Map<string, Router>();
  let root: Promise<string> | undefined;

  // Some clients start their servers in the home folder, and name the project as a root.
  const findWorkspace = async () => {
    if (place.here === undefined || !server.getClientCapabilities()?.roots) return place.root;
    const { roots } = await server.listRoots().catch(() => ({ roots: [] }));
    const folders = roots.map(({ uri }) => pathOfUri(uri)).filter(isPresent);
    const [first] = folders;
    return first === undefined || folders.some((folder) => isWithin(folder, place.here ?? ''))
      ? place.root
      : (findRoot(first) ?? first);
  };

  server.setNotificationHandler(RootsListChangedNotificationSchema, () => void (root = undefined));
  server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: specs.map(toolOf) }));
  server.setRequestHandler(CallToolRequestSchema, async ({ params }, { signal, sendNotification }) => {
    const spec = specs.find(({ name }) => toolName(name) === params.name);
    if (!spec)
      throw new McpError(
        ErrorCode.invalidParams,
        `There is no tool ${params.name}. To offer every request, start lsap mcp with --tools all.`,
      );
    const progressToken = params._meta?.progressToken;
    let steps = 0;
    const progress = (message: string) => {
      if (progressToken !== undefined)
        sendNotification({
          method: 'notifications/progress',
          params: { progressToken, progress: ++steps, message },
        }).catch(() => undefined);
    };
    const controller = new AbortController();
    signal.addEventListener('abort', () => controller.abort(cancelled()));
    try {
      const folder = await (root ??= findWorkspace());
      const router = getOrCreate(
        routers,
        folder,
        () => new Router({ ...place, root: folder, here: folder === place.root ? place.here : folder }),
      );
      // Clients commonly give up on a tool after 60 seconds.
      const result = await router.ask(
        spec,
        { timeout: 50, ...params.arguments, format: 'markdown' },
        { cancellation: controller.signal, progress },
      );
      return { content: [{ type: 'text', text: (result as { markdown: string }).markdown }] };
    } catch (error) {
      return { isError: true, content: [{ type: 'text', text: messageOf(error) }] };
    }
  });

  surviveUnexpectedErrors();
  await server.connect(new StdioServerTransport());
  const status = await new Promise<number>((finish) => {
    process.stdin.on('end', () => finish(0));
    onTermination(finish);
  });
  await Promise.all([...routers.values()].map((router) => router.close()));
  return status;
}
