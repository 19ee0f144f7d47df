import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import type { ServerView } from '../../analysis/core/server-view.js';
import { groupBy } from '../../base/collections.js';
import { Failure } from '../../base/errors.js';
import { plainText } from '../../base/markdown.js';
import { version } from '../../base/product.js';
import type { Method } from '../../protocol/methods.js';
import { defineRequest } from '../runtime/define.js';
import template from './status.liquid';

const Answerer = z.enum(['server', 'composed', 'syntax', 'none']);

/** For each capability: the methods that give it, and whether the server's `definition` can confirm syntax instead. */
const CAPABILITIES: Record<string, { methods: Method[]; composes: boolean }> = {
  outline: { methods: ['textDocument/documentSymbol'], composes: false },
  search: { methods: ['workspace/symbol'], composes: false },
  hover: { methods: ['textDocument/hover'], composes: true },
  definition: { methods: ['textDocument/definition'], composes: false },
  references: { methods: ['textDocument/references'], composes: true },
  implementations: { methods: ['textDocument/implementation'], composes: true },
  call_hierarchy: { methods: ['callHierarchy/incomingCalls', 'callHierarchy/outgoingCalls'], composes: true },
  type_hierarchy: { methods: ['typeHierarchy/supertypes', 'typeHierarchy/subtypes'], composes: true },
};

export const status = defineRequest({
  name: 'status',
  order: 300,
  summary: 'Show the state of the language servers, and whether a server or syntax answers for each language.',
  details:
    'It also says how many files lsap has parsed so far. On the command line, it lists the running sessions too.',
  example: '',
  params: {},
  result: {
    version: z.string(),
    root: z.string(),
    servers: z.array(
      z.object({
        name: z.string(),
        pid: z.int().nullable(),
        state: z.enum(['starting', 'loading', 'ready', 'failed', 'stopped']),
        progress: z.string().nullable(),
        restarts: z.int(),
      }),
    ),
    index: z.object({
      files: z.int(),
      parsed: z.int(),
      building: z.boolean().describe('This is true while lsap still has files to parse in the background.'),
    }),
    languages: z.array(
      z.object({
        name: z.string(),
        files: z.int(),
        server: z.string().nullable(),
        capabilities: z.record(z.string(), Answerer),
      }),
    ),
  },
  template,
  async run(analysis) {
    const { resources, languages } = analysis;
    const files = await analysis.snapshot.list();
    const families = [...groupBy(files, (file) => languages.familyOf(file))].flatMap(([family, paths]) =>
      family ? [{ family, paths }] : [],
    );
    const rows = await Promise.all(families.map(({ family, paths }) => languageRows(analysis, family, paths)));
    const servers = resources.servers.running.map(({ profile, connection, state, readiness, restarts }) => ({
      name: profile.name,
      pid: state === 'failed' || state === 'stopped' ? null : (connection.process.pid ?? null),
      state,
      progress: readiness.progress ?? null,
      restarts,
    }));
    if (servers.length > 0) analysis.report.basedOn('server');
    const parsable = files.filter((file) => languages.ofPath(file));
    const index = {
      files: parsable.length,
      parsed: (await analysis.project.parsedAmong(parsable)).length,
      building: resources.index.background.isPending,
    };
    return {
      version,
      root: resources.workspace.root,
      servers,
      index,
      languages: rows.flat().sort((a, b) => b.files - a.files),
    };
  },
});

async function languageRows(analysis: Analysis, family: string, paths: readonly string[]) {
  const server = await analysis.serverForFamily(family).catch((error: unknown) => {
    if (!(error instanceof Failure) || error.kind !== 'server_failed') throw error;
    analysis.report.gap(plainText(error.message));
    return undefined;
  });
  return Array.from(
    groupBy(paths, (file) => analysis.languages.ofPath(file)),
    ([language, { length }]) => {
      const answers = Object.keys(CAPABILITIES).map(
        (name) => [name, answererOf(name, server, language !== undefined)] as const,
      );
      return {
        name: language?.name ?? family,
        files: length,
        server: server?.profile.name ?? null,
        capabilities: Object.fromEntries(answers),
        groups: Array.from(
          groupBy(answers, ([, who]) => who),
          ([who, group]) => ({ who, names: group.map(([name]) => name) }),
        ),
      };
    },
  );
}

function answererOf(capability: string, server: ServerView | undefined, hasGrammar: boolean): z.infer<typeof Answerer> {
  const { methods = [], composes = false } = CAPABILITIES[capability] ?? {};
  if (server && methods.every((method) => server.supports(method))) return 'server';
  if (!hasGrammar) return 'none';
  return composes && server?.supports('textDocument/definition') ? 'composed' : 'syntax';
}
