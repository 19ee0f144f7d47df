// Marks name places in a test's project. They are removed before lsap sees the text, so they work in every language.
//
//   flush/*target*/()    An inline mark names the start of the word before it, or its own place if there is none.
//   //   ^ caller        A caret names the place above it. The line may also start with `#` or `--`.
//   «a» ‹a› ⟨a⟩          These are short for the labels `target`, `use` and `unsure`.
import { filesOf } from './project.js';

const BRACKET_LABELS = { '«': 'target', '‹': 'use', '⟨': 'unsure' };
const INLINE = /\/\*([a-z][\w-]*)\*\/|([«‹⟨])|[»›⟩]/g;
const CARET = /^(\s*(?:\/\/|#|--)\s*)\^+ (\S.*)$/;
const LAST_WORD = /[\p{L}\p{N}_$]*$/u;

const withoutMarks = (text) => text.replace(INLINE, '');

class Marks {
  /** Each has a `label`, a `file`, and a `line` and `character` that count from 1. */
  all = [];

  labelled(label) {
    return this.all.filter((mark) => mark.label === label);
  }

  /** The one mark with this label. */
  only(label) {
    const found = this.labelled(label);
    if (found.length !== 1) throw new Error(`Expected one mark "${label}", but the project has ${found.length}.`);
    return found[0];
  }

  /** As `cart.py:2:5`, which is also a `locate` string. */
  place(label) {
    return placeOfMark(this.only(label));
  }

  places(label) {
    return this.labelled(label).map(placeOfMark);
  }
}

export const placeOfMark = ({ file, line, character }) => `${file}:${line}:${character}`;

/** The same form for a location in an `lsap/*` result. */
export const placeOf = ({ file_path, range }) => placeOfMark({ file: file_path, ...range.start });

/** Splits a project into its files, without their marks, and the marks. */
export function readMarks(project) {
  const [files, marks] = [{}, new Marks()];
  for (const [file, text] of Object.entries(filesOf(project))) {
    const lines = [];
    const add = (label, before) => marks.all.push({ label, file, line: lines.length, character: before.length + 1 });
    for (const written of text.split('\n')) {
      const caret = CARET.exec(written);
      if (caret) {
        const column = caret[1].length;
        if (!(column < lines.at(-1)?.length)) throw new Error(`${file}: "${written.trim()}" points at no code.`);
        add(caret[2].trim(), withoutMarks(lines.at(-1).slice(0, column)));
        continue;
      }
      lines.push(written);
      for (const { 1: label, 2: bracket, index } of written.matchAll(INLINE)) {
        const before = withoutMarks(written.slice(0, index));
        if (label) add(label, before.replace(LAST_WORD, ''));
        else if (bracket) add(BRACKET_LABELS[bracket], before);
      }
    }
    files[file] = lines.map(withoutMarks).join('\n');
  }
  return { files, marks };
}
