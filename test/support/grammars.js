import fs from 'node:fs';

const root = new URL('../../grammars/', import.meta.url);
const isDocument = (name) => 'document' in JSON.parse(fs.readFileSync(new URL(`${name}/language.json`, root), 'utf8'));

/** The folders in grammars/ that are for code, and those that only give an outline. */
export const codeGrammars = fs.readdirSync(root).filter((name) => !isDocument(name));
export const documentGrammars = fs.readdirSync(root).filter(isDocument);
