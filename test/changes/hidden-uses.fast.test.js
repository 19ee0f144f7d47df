// Code in which a symbol is needed where a plain search would not see it. A change is either right or needs force.
//
// Each case in hidden-uses/ starts with `## outcome: title`, and `^` marks the name to change. A rename changes every
// other occurrence too, except those marked `~`. `⟦before|after⟧` stands for text that changes in another way.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { filesOf } from '../support/project.js';
import { session } from '../support/session.js';

const folder = new URL('hidden-uses/', import.meta.url);
const MANIFESTS = { go: { 'go.mod': 'module m\n' }, rs: { 'Cargo.toml': '[package]\nname = "m"\n' } };
const CHOICE = /⟦(.*?)\|(.*?)⟧/g;

const withTexts = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([file, text]) => [file, change(text)]));

function casesIn(file) {
  const sections = fs.readFileSync(new URL(file, folder), 'utf8').split(/^## /m).slice(1);
  return sections.map((section) => /^(?<title>(?<outcome>.*?): .*)\n(?<project>[^]*)/.exec(section).groups);
}

function targetIn(files) {
  const [file, text] = Object.entries(files).find(([, one]) => one.includes('^'));
  const written = text.replace(CHOICE, '$1').replaceAll('~', '');
  const [, before, name] = /^([^]*)\^([\p{L}\w]+)/u.exec(written);
  const lines = before.split('\n');
  return { name, locate: `${file}:${lines.length}:${lines.at(-1).length + 1}` };
}

describe.for(fs.readdirSync(folder))('%s', (file) => {
  test.for(casesIn(file))('$title', async ({ outcome, project }, context) => {
    const marked = filesOf(project);
    const { name, locate } = targetIn(marked);
    const before = withTexts(marked, (text) => text.replace(CHOICE, '$1').replace(/[~^]/g, ''));
    const lsap = await session(context, { ...MANIFESTS[file.split('.')[0]], ...before });
    const needsForce = outcome.endsWith('needs force');
    if (outcome.startsWith('delet')) {
      const answer = await lsap.ask('edit', { locate, operation: 'delete', dry_run: true });
      return expect(answer.needs_force, answer.markdown).toBe(needsForce);
    }
    const { meta, changes, markdown } = await lsap.ask('renamePreview', { locate, new_name: `${name}2` });
    expect(meta.complete, markdown).toBe(!needsForce);
    if (needsForce) return;
    const after = withTexts(before, (text) => text.split('\n'));
    for (const { file_path, diffs } of changes)
      for (const { line, modified } of diffs) after[file_path][line - 1] = modified;
    const renamed = (text) => text.replace(new RegExp(`(?<![~\\w])${name}\\b`, 'g'), `${name}2`);
    expect(withTexts(after, (lines) => lines.join('\n'))).toEqual(
      withTexts(marked, (text) => renamed(text.replace(CHOICE, '$2').replace('^', '')).replaceAll('~', '')),
    );
  });
});
