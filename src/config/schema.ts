import { split as splitCommand } from 'shlex';
import * as z from 'zod';
import { adjustableLimits, limits } from '../base/limits.js';
import { featureNames } from '../protocol/methods.js';

const Table = z.record(z.string(), z.unknown());
const Names = z.array(z.string().min(1));

const Command = z
  .union([z.string().regex(/\S/), z.array(z.string()).min(1)], 'must be a command, such as ["pylsp", "-v"]')
  .transform((command, context) => {
    try {
      return typeof command === 'string' ? splitCommand(command) : command;
    } catch {
      context.addIssue('has an unclosed quote; write it as a list of words');
      return z.NEVER;
    }
  });

export const ServerTable = z.strictObject({
  command: Command.optional().describe('How to start it on stdio. No shell runs it. A known server needs none.'),
  languages: Names.optional().describe("The languages that it serves, as LSP's ids or grammars' names."),
  linter: z.boolean().optional().describe('It runs beside the main server, and does not replace it.'),
  enabled: z.boolean().optional().describe('With false, it is never started.'),
  env: z.record(z.string(), z.string()).optional().describe('More environment variables for it.'),
  initialization_options: Table.optional().describe("LSP's initializationOptions."),
  settings: Table.optional().describe('Its settings, both pushed and given on request.'),
});

export const LanguageTable = z.strictObject({
  servers: Names.optional().describe('Exactly these servers, the main one first. An empty list means syntax alone.'),
  extensions: z
    .array(z.string().regex(/^\.[^.\\/]+$/, 'must be an extension with its dot, such as ".pyw"'))
    .optional()
    .describe('More extensions of this language.'),
});

const limitFields = Object.entries(adjustableLimits).map(
  ([key, [name, most]]) => [key, z.int().min(1).max(most).optional().describe(`Default: ${limits[name]}.`)] as const,
);

export const ConfigFile = z
  .strictObject({
    version: z.literal(1, 'must be 1; a higher one needs a newer lsap').optional().describe("The format's version."),
    detect: z.boolean().optional().describe('Start known servers that are installed. Default: true.'),
    servers: z.record(z.string(), ServerTable).optional(),
    languages: z.record(z.string(), LanguageTable).optional(),
    ignore: z.array(z.string()).optional().describe('Patterns of files to leave out, as in .gitignore.'),
    grammars: Names.optional().describe('Folders that each define one more language.'),
    templates: z
      .string()
      .min(1)
      .optional()
      .describe('A folder of Liquid templates, each named after the request that it renders.'),
    fill: z
      .strictObject({
        default: z.boolean().optional().describe('Fill in the standard features that a server lacks. Default: true.'),
        extra: z.array(z.enum(featureNames)).optional().describe('Features to fill in anyway.'),
      })
      .optional(),
    settle: z.boolean().optional().describe('As --settle. Default: false.'),
    share: z.boolean().optional().describe("Let agents use an editor's session. Default: true."),
    daemon: z.boolean().optional().describe('Keep servers running between calls. Default: true.'),
    limits: z.strictObject(Object.fromEntries(limitFields)).optional(),
  })
  .meta({ title: 'lsap configuration' });

export type ConfigFile = z.output<typeof ConfigFile>;
