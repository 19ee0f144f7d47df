// A build tool may give a component the names that other files export, and other components by their paths.
import path from 'node:path';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { Span } from '../../workspace/text/source-file.js';
import { camelCase, capitalized, kebabCase, wholeWordOffsets } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';

const pascalCase = (text: string) => capitalized(camelCase(text.replace(/[_ ]/g, '-')));

/** The tags that a tool may make of a component's path: `components/base/Button.vue` may be `Button` or `BaseButton`. */
export function tagsOf({ path: file, language }: ParsedFile): string[] {
  const { componentFolder, tagPrefixes = [] } = language.host ?? {};
  const folders = path.dirname(file).split(path.sep);
  const start = folders.findLastIndex((folder) => folder === componentFolder);
  const [stem = ''] = path.basename(file).split('.');
  const steps = [...folders.slice(start < 0 ? -1 : start + 1), ...(stem === 'index' ? [] : [stem])].map(pascalCase);
  const own = steps.at(-1) ?? '';
  if (start < 0 || own === '') return own === '' ? [] : [own];
  // A folder may be left out, as one is if the name already starts with it.
  const names = steps.flatMap((_, from) => steps.map((__, to) => steps.slice(from, to).join('') + own));
  return [...new Set(names)].flatMap((name) => [name, ...tagPrefixes.map((prefix) => prefix + name)]);
}

const exportedBy = ({ facts }: ParsedFile) => [
  ...facts.declarations.flatMap(({ name, scope, traits }) =>
    scope.kind === 'file' && traits.includes('exported') ? name.text : [],
  ),
  ...facts.imports.flatMap(({ exported, alias }) => (exported ? (alias ?? []) : [])),
];

/** The places in components that use what these files offer, without an import. */
export async function autoImportsOf({ project, languages }: Analysis, files: readonly ParsedFile[]): Promise<Span[]> {
  const offering = files.filter(({ language }) => language.resolution.modules?.style === 'paths');
  const paths = offering.length > 0 ? await project.snapshot.list() : [];
  const components = paths.filter((file) => languages.ofPath(file)?.host?.isComponent);
  if (components.length === 0) return [];
  const tags = offering.filter(({ language }) => language.host?.isComponent).flatMap(tagsOf);
  const names = offering.flatMap((file) => {
    if (file.language.host) return [];
    const stem = camelCase(path.parse(file.path).name);
    return exportedBy(file).map((name) => (name === 'default' ? stem : name));
  });
  const words = [
    ...[...tags, ...names].map((name) => [name, name] as const),
    ...tags.map((tag) => [kebabCase(tag), tag] as const),
  ];
  const sources = await project.snapshot.read(components, ({ text }) => words.some(([word]) => text.includes(word)));
  return (await project.parseAll(sources)).flatMap((file) =>
    words
      .filter(([, name]) => !file.facts.top.bindings?.has(name))
      .flatMap(([word, name]) =>
        [...wholeWordOffsets(file.source.text, word)]
          .filter((start) => {
            const { is } = file.regionAt(start) ?? {};
            const written = file.nameAt(start)?.text;
            return (is === 'unbound' || is === 'unread') && (written ?? name) === name;
          })
          .map((start) => ({ file: file.source, start, end: start + word.length })),
      ),
  );
}
