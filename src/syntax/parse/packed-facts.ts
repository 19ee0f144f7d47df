import { getOrCreate } from '../../base/collections.js';
import type { Declaration, Facts, Name } from '../facts.js';
import { Reader, type Packed } from './stream.js';
import { Unpacker } from './unpack.js';

/**
 * A file's facts, each of which is unpacked when it is first needed. A search asks about a few names in each of many
 * files, so it costs far less than `names` or `declarations` would.
 */
export class PackedFacts implements Facts {
  readonly top: Facts['top'];
  readonly namespace: string;
  readonly isModule: boolean;
  readonly errors: Facts['errors'];
  /** Some names differ from the text at their places, so no search of the text finds them. */
  private readonly hasSpellings: boolean;
  private readonly from: Unpacker;
  private readonly lists: Partial<Facts> = {};
  private readonly byText = new Map<string, Name[]>();
  private readonly declaredByText = new Map<string, Declaration[]>();

  constructor(
    packed: Packed,
    private readonly text: string,
  ) {
    this.from = new Unpacker(new Reader(packed), text);
    const head = this.from.head();
    ({ top: this.top, namespace: this.namespace, isModule: this.isModule, errors: this.errors } = head);
    this.hasSpellings = head.hasSpellings;
  }

  get names(): Name[] {
    return (this.lists.names ??= this.namesBetween(0, Infinity));
  }

  get declarations(): Declaration[] {
    return (this.lists.declarations ??= this.declarationsWhere(() => true));
  }

  get imports(): Facts['imports'] {
    return (this.lists.imports ??= this.from.importList());
  }

  get importStatements(): Facts['importStatements'] {
    return (this.lists.importStatements ??= this.from.extentList('importStatements'));
  }

  get comments(): Facts['comments'] {
    return (this.lists.comments ??= this.from.extentList('comments'));
  }

  get attributes(): Facts['attributes'] {
    return (this.lists.attributes ??= this.from.extentList('attributes'));
  }

  get strings(): Facts['strings'] {
    return (this.lists.strings ??= this.from.extentList('strings'));
  }

  get tests(): Facts['tests'] {
    return (this.lists.tests ??= this.from.testList());
  }

  get extensions(): Facts['extensions'] {
    return (this.lists.extensions ??= this.from.extensionList());
  }

  get hosted(): Facts['hosted'] {
    return (this.lists.hosted ??= this.from.hosted());
  }

  named(text: string): Name[] {
    return getOrCreate(this.byText, text, () => {
      if (text === '' || this.hasSpellings) return this.names.filter((name) => name.text === text);
      const found: Name[] = [];
      for (let at = this.text.indexOf(text); at >= 0; at = this.text.indexOf(text, at + 1))
        for (let index = this.indexAt(at); this.from.nameStarts[index] === at; index--)
          if (this.from.nameLength(index) === text.length) found.push(this.from.nameAt(index));
      return found;
    });
  }

  /** The last name that starts at the offset or before it. */
  nameFrom(offset: number): Name | undefined {
    const index = this.indexAt(offset);
    return index < 0 ? undefined : this.from.nameAt(index);
  }

  /** The names that start from `start` up to `end`. */
  namesBetween(start: number, end: number): Name[] {
    const names: Name[] = [];
    for (let index = this.indexAt(start - 1) + 1, last = this.indexAt(end - 1); index <= last; index++)
      names.push(this.from.nameAt(index));
    return names;
  }

  /** The names that pass a test, in order. A bare one is no member access. The others stay packed. */
  *namesWhere(test: (text: string, isBare: boolean) => boolean): Generator<Name> {
    const { from, text } = this;
    for (let index = 0; index < from.nameStarts.length; index++) {
      const start = from.nameStarts[index] ?? 0;
      const word = this.hasSpellings ? from.nameAt(index).text : text.slice(start, start + from.nameLength(index));
      if (test(word, from.isBare(index))) yield from.nameAt(index);
    }
  }

  /** What an outline lists: the declarations that are not local, and the titles of tests. */
  outlineNames(): string[] {
    const names = this.tests.map(({ title }) => this.text.slice(title.start, title.end));
    this.declarationsWhere((name, local) => (local || names.push(name), false));
    return names;
  }

  declared(text: string): Declaration[] {
    return getOrCreate(this.declaredByText, text, () => {
      const [{ declaredNames, strings }, found] = [this.from, [] as Declaration[]];
      const id = strings.indexOf(text);
      for (let index = 0; id >= 0 && index < declaredNames.length; index++)
        if ((declaredNames[index] ?? 0) >>> 1 === id) found.push(this.from.declarationAt(index));
      return found;
    });
  }

  /** The declarations whose name and locality pass a test. The others stay packed. */
  declarationsWhere(test: (text: string, local: boolean) => boolean): Declaration[] {
    const { declaredNames, strings } = this.from;
    const found: Declaration[] = [];
    for (let index = 0; index < declaredNames.length; index++) {
      const entry = declaredNames[index] ?? 0;
      if (test(strings[entry >>> 1] ?? '', (entry & 1) === 1)) found.push(this.from.declarationAt(index));
    }
    return found;
  }

  /** A search runs this for every match in the text, so it has a loop of its own. */
  private indexAt(offset: number): number {
    const starts = this.from.nameStarts;
    let [low, high] = [0, starts.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }
}
