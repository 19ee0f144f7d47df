import { uniqueBy } from '../../../base/collections.js';
import { plainText, plural } from '../../../base/markdown.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { isBuilt } from '../../../syntax/resolve/modules/built-copies.js';
import { Draft } from '../../plan/draft.js';
import { includeServerEdit } from '../../plan/server-edit.js';
import type { Planner } from '../core/planner.js';
import type { Relocation } from '../core/relocation.js';

/**
 * Compares each server's answer to `workspace/willRenameFiles` with the plan. Where syntax has proved an import right,
 * its own spelling stands. The server decides the places that syntax doubts, and adds those that it has not seen.
 */
export async function includeServerEdits(planner: Planner, relocation: Relocation, moved: readonly ParsedFile[]) {
  const { analysis } = planner;
  const { workspace } = analysis.resources;
  const files = relocation.moves.map(({ from, to }) => ({
    oldUri: workspace.uriOf(from),
    newUri: workspace.uriOf(to),
  }));
  for (const { source } of uniqueBy(moved, (file) => analysis.familyOf(file.source))) {
    const server = await analysis.serverFor(source);
    const edit = await server?.ask('workspace/willRenameFiles', source, { files });
    if (!server || !edit) continue;
    analysis.report.basedOn('server');
    // Some servers give the edits of a moved file under its new path, and others under its old one.
    const uris = new Map(moved.map(({ path }) => [workspace.uriOf(relocation.after(path)), workspace.uriOf(path)]));
    const steps = [
      ...(edit.documentChanges ?? []).flatMap((step) => ('edits' in step ? [step] : [])),
      ...Object.entries(edit.documentChanges ? {} : (edit.changes ?? {})).map(([uri, edits]) => ({
        textDocument: { uri },
        edits,
      })),
    ].map(({ textDocument: { uri }, edits }) => ({
      textDocument: { uri: uris.get(uri) ?? uri, version: null },
      edits,
    }));
    const theirs = new Draft(analysis);
    includeServerEdit(analysis, theirs, server, { documentChanges: steps });

    let added = 0;
    for (const { source: file, edits } of theirs.files) {
      if (await isBuilt(analysis.project, file)) continue;
      const isEdited = planner.editor(file).edits().length > 0;
      const unknown = edits.map((one) => ({ one, known: planner.at({ file, ...one }) }));
      for (const { one, known } of unknown) {
        const place = { file, start: one.start, end: one.end };
        if (known.some(({ is }) => is === 'use') || planner.editor(file).changes(one.start)) continue;
        // Two plans for one file's imports may each be right, and wrong together.
        if (isEdited && known.length === 0) continue;
        for (const finding of known) if (planner.all.includes(finding)) planner.forget(finding);
        planner.rewrite(place, one.text);
        added++;
      }
    }
    if (added > 0) analysis.report.remark(`${plainText(server.profile.name)} added ${plural(added, 'edit')}.`);
  }
}
