/** Whole numbers in as few bytes as they need, and beside them all strings as one. */
export interface Packed {
  bytes: Uint8Array<ArrayBuffer>;
  strings: string;
}

export class Writer {
  private bytes: Uint8Array<ArrayBuffer>;
  private length = 0;
  private readonly strings = new Map<string, number>();

  constructor(expectedBytes: number) {
    this.bytes = new Uint8Array(expectedBytes + 64);
  }

  /** Seven bits a byte, the low ones first. */
  number(value: number): void {
    if (this.length + 5 > this.bytes.length) {
      const larger = new Uint8Array(this.bytes.length * 2);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    for (; value > 127; value >>>= 7) this.bytes[this.length++] = (value & 127) | 128;
    this.bytes[this.length++] = value;
  }

  /** A number that may be absent or infinite. */
  loose(value: number | undefined): void {
    this.number(value === undefined ? 0 : value === Infinity ? 1 : value + 2);
  }

  /** A string that comes again is written once. */
  string(value: string | undefined): void {
    if (value === undefined) return this.number(0);
    const known = this.strings.get(value);
    this.number((known ?? this.strings.size) + 1);
    if (known !== undefined) return;
    this.strings.set(value, this.strings.size);
    this.number(value.length);
  }

  list<T>(items: readonly T[] | undefined, write: (item: T) => void): void {
    this.number(items ? items.length + 1 : 0);
    if (items) for (const item of items) write(item);
  }

  finish(): Packed {
    return { bytes: this.bytes.slice(0, this.length), strings: [...this.strings.keys()].join('') };
  }
}

/** Reads what a `Writer` wrote, by the same calls in the same order. */
export class Reader {
  private readonly bytes: Uint8Array;
  private at = 0;
  private readonly strings: string[] = [];
  private stringsRead = 0;

  constructor(private readonly packed: Packed) {
    this.bytes = packed.bytes;
  }

  number(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.at++] ?? 0;
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  }

  loose(): number | undefined {
    const value = this.number();
    return value === 0 ? undefined : value === 1 ? Infinity : value - 2;
  }

  string(): string | undefined {
    const index = this.number() - 1;
    if (index < 0) return undefined;
    if (index === this.strings.length)
      this.strings.push(this.packed.strings.slice(this.stringsRead, (this.stringsRead += this.number())));
    return this.strings[index];
  }

  list<T>(read: () => T): T[] | undefined {
    const length = this.number() - 1;
    if (length < 0) return undefined;
    const items = new Array<T>(length);
    for (let index = 0; index < length; index++) items[index] = read();
    return items;
  }
}
