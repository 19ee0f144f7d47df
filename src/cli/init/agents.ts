// Coding agents get the MCP server, in the project's own configuration.
import path from 'node:path';
import { quote, split } from 'shlex';
import { dig, digList, digText } from '../../base/collections.js';
import type { Client, Setting } from './client.js';
import type { ConfigFile } from './config-file.js';
import { readJson, setJson } from './json-text.js';
import { argumentsAfterLauncher, commandFields } from './launcher.js';
import { readToml, setToml } from './toml-text.js';

const EDITING_TOOLS = 'Edit|MultiEdit|Write';
const RUNS_HOOK = /\blsap(-proxy|\.js)?(@\S+)?['"]? (.* )?hook\b/;

function mcpJson({ root, launcher }: Setting, file: string, key: string, args = ['mcp']): ConfigFile {
  return {
    path: path.join(root, file),
    merge(text, note) {
      const existing = dig(readJson(text), key, 'lsap');
      const fields = commandFields(existing, launcher, args, note);
      if (existing === undefined) return setJson(text, [key, 'lsap'], { type: 'stdio', ...fields });
      return Object.entries(fields).reduce((sofar, [name, value]) => setJson(sofar, [key, 'lsap', name], value), text);
    },
  };
}

const shellLine = (words: readonly string[]) => words.map(quote).join(' ');

/** Whether it is a bare `lsap hook` as `lsap init` writes it, and so safe to rewrite. */
function isStandardHook(command: string): boolean {
  try {
    return argumentsAfterLauncher(split(command))?.join(' ') === 'hook';
  } catch {
    return false;
  }
}

function withHook(text: string, event: string, command: string): string {
  const groups = digList(readJson(text), 'hooks', event);
  for (const [groupIndex, group] of groups.entries()) {
    for (const [index, hook] of digList(group, 'hooks').entries()) {
      const old = digText(hook, 'command') ?? '';
      if (isStandardHook(old)) return setJson(text, ['hooks', event, groupIndex, 'hooks', index, 'command'], command);
      if (RUNS_HOOK.test(old)) return text;
    }
  }
  const group = { matcher: EDITING_TOOLS, hooks: [{ type: 'command', command }] };
  return setJson(text, ['hooks', event, groups.length], group);
}

export const claudeCode: Client = {
  summary: 'Add the MCP server, and hooks that report the errors that an edit introduced.',
  files(setting) {
    const command = shellLine([...setting.launcher, 'hook']);
    const hooks: ConfigFile = {
      path: path.join(setting.root, '.claude/settings.json'),
      merge: (text) => withHook(withHook(text, 'PreToolUse', command), 'PostToolUse', command),
    };
    return [mcpJson(setting, '.mcp.json', 'mcpServers'), hooks];
  },
  next: 'Restart Claude Code in this project, and approve the lsap server.',
};

export const cursor: Client = {
  summary: 'Add the MCP server.',
  // Cursor does not promise to start a server in the project's folder.
  files: (setting) => [mcpJson(setting, '.cursor/mcp.json', 'mcpServers', ['mcp', '--root', '${workspaceFolder}'])],
  next: "Enable the lsap server in Cursor's MCP settings.",
};

export const codex: Client = {
  summary: 'Add the MCP server.',
  files: ({ root, launcher }) => [
    {
      path: path.join(root, '.codex/config.toml'),
      merge(text, note) {
        const keys = ['mcp_servers', 'lsap'];
        return setToml(text, { keys }, commandFields(dig(readToml(text), ...keys), launcher, ['mcp'], note));
      },
    },
  ],
  next: "Restart Codex. It reads a project's configuration only if you trust the project.",
};

export const vscode: Client = {
  summary: "Add the MCP server for the editor's agent.",
  files: (setting) => [mcpJson(setting, '.vscode/mcp.json', 'servers')],
  next: 'Start the lsap server with "MCP: List Servers".',
};
