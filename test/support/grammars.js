import fs from 'node:fs';

const root = new URL('../../grammars/', import.meta.url);
const isDocument = (name) => 'document' in JSON.parse(fs.readFileSync(new URL(`${name}/language.json`, root), 'utf8'));
const foldersWith = (file) => fs.readdirSync(root).filter((name) => fs.existsSync(new URL(`${name}/${file}`, root)));

export const grammarFolders = foldersWith('language.json');
export const hostFolders = foldersWith('host.json');

/** The folders in grammars/ that are for code, and those that only give an outline. */
export const codeGrammars = grammarFolders.filter((name) => !isDocument(name));
export const documentGrammars = grammarFolders.filter(isDocument);
