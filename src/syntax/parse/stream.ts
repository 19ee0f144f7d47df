/**
 * Records of whole numbers, each in as few bytes as it needs, with tables that lead into them. The layout is the number
 * of tables, their lengths and the length of the records; then the tables, the records, and the strings as JSON.
 */
export type Packed = Uint8Array<ArrayBuffer>;

export class Writer {
  position = 0;
  private bytes: Uint8Array;
  private readonly strings = new Map<string, number>();

  constructor(expectedBytes: number) {
    this.bytes = new Uint8Array(expectedBytes + 64);
  }

  /** Seven bits a byte, the low ones first. */
  number(value: number): void {
    if (this.position + 5 > this.bytes.length) {
      const larger = new Uint8Array(this.bytes.length * 2);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    for (; value > 127; value >>>= 7) this.bytes[this.position++] = (value & 127) | 128;
    this.bytes[this.position++] = value;
  }

  /** A number that may be absent or infinite. */
  loose(value: number | undefined): void {
    this.number(value === undefined ? 0 : value === Infinity ? 1 : value + 2);
  }

  /** A string that comes again is stored once. */
  idOf(value: string): number {
    let id = this.strings.get(value);
    if (id === undefined) this.strings.set(value, (id = this.strings.size));
    return id;
  }

  string(value: string | undefined): void {
    this.number(value === undefined ? 0 : this.idOf(value) + 1);
  }

  list<T>(items: readonly T[] | undefined, write: (item: T) => void): void {
    this.number(items ? items.length + 1 : 0);
    if (items) for (const item of items) write(item);
  }

  finish(tables: readonly (readonly number[])[]): Packed {
    const parts = [[tables.length, ...tables.map(({ length }) => length), this.position], ...tables];
    const words = parts.reduce((sum, { length }) => sum + length, 0);
    const strings = Buffer.from(JSON.stringify([...this.strings.keys()]));
    const packed = new Uint8Array(4 * words + this.position + strings.length);
    const head = new Uint32Array(packed.buffer, 0, words);
    parts.reduce((at, part) => (head.set(part, at), at + part.length), 0);
    packed.set(this.bytes.subarray(0, this.position), 4 * words);
    packed.set(strings, 4 * words + this.position);
    return packed;
  }
}

/** Reads what a `Writer` wrote, by the same calls in the same order, from any record's `position`. */
export class Reader {
  position = 0;
  readonly tables: Uint32Array[] = [];
  readonly strings: string[];
  private readonly bytes: Uint8Array;

  constructor(packed: Packed) {
    // The tables can be read in place only if they are aligned.
    const { buffer, byteOffset, length } = packed.byteOffset % 4 === 0 ? packed : new Uint8Array(packed);
    const words = new Uint32Array(buffer, byteOffset, length >>> 2);
    const count = words[0] ?? 0;
    let at = count + 2;
    for (const size of words.subarray(1, count + 1)) this.tables.push(words.subarray(at, (at += size)));
    const end = 4 * at + (words[count + 1] ?? 0);
    this.bytes = packed.subarray(4 * at, end);
    this.strings = JSON.parse(Buffer.from(buffer, byteOffset + end, length - end).toString()) as string[];
  }

  number(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.position++] ?? 0;
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  }

  loose(): number | undefined {
    const value = this.number();
    return value === 0 ? undefined : value === 1 ? Infinity : value - 2;
  }

  string(): string | undefined {
    const id = this.number();
    return id === 0 ? undefined : this.strings[id - 1];
  }

  list<T>(read: () => T): T[] | undefined {
    const length = this.number() - 1;
    if (length < 0) return undefined;
    const items = new Array<T>(length);
    for (let index = 0; index < length; index++) items[index] = read();
    return items;
  }
}
