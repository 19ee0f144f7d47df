// A template in a file of its own, as Angular has them, names the members of the class that loads it.
import path from 'node:path';
import { oncePer } from '../../base/collections.js';
import type { Project } from '../index/project.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import { declared, UNKNOWN, type Meaning } from './meaning.js';

const NEARBY_CHARACTERS = 100;

async function findOwner(project: Project, template: ParsedFile): Promise<Meaning> {
  const name = path.basename(template.path);
  const files = await project.containing(template.language.family, path.parse(name).name.split(/\W/)[0] ?? '', 'html');
  const mentions = files.flatMap((file) =>
    file.facts.strings
      .filter(({ start, end }) => {
        const text = file.source.text.slice(start + 1, end - 1);
        return text.endsWith(name) && path.resolve(path.dirname(file.path), text) === template.path;
      })
      .map(({ start }) => ({ file, start })),
  );
  const [only] = mentions;
  if (!only || mentions.length > 1) return UNKNOWN;
  const { file, start } = only;
  const before = file.source.text.slice(Math.max(0, start - NEARBY_CHARACTERS), start);
  const decorator = file.facts.attributes.find((one) => one.start <= start && start < one.end);
  if (!decorator || !new RegExp(template.language.host?.ownedBy ?? '').test(before)) return UNKNOWN;
  const declaration = file.facts.declarations.find(({ kind, end }) => kind === 'class' && end > decorator.end);
  return (declaration && declared([{ file, declaration }])) ?? UNKNOWN;
}

const owners = oncePer((project: Project) => oncePer((template: ParsedFile) => findOwner(project, template)));

/** It is unknown unless exactly one string names the template, in the decorator of a class. */
export const ownerOfTemplate = (project: Project, template: ParsedFile) => owners(project)(template);
