import { limits } from '../../base/limits.js';
import { Frame } from './message.js';

export interface FrameListener {
  frame(frame: Frame): void;
  /** Bytes that belong to no frame, such as a banner or a header without a length. */
  junk?(text: string): void;
  /** A frame over the size limit. Its body is skipped. */
  oversized?(bytes: number): void;
}

const MAX_HEADER_BYTES = 8192;
const USUAL_HEADER = /^Content-Length: ([1-9]\d{0,5})\r\n\r\n/;
const BLANK_LINE = /\r?\n\r?\n/;
const LENGTH = /content-length:[ \t]*(\d+)[ \t]*(?:\r?\n|$)/i;
const TRAILING_HEADERS = /(?<=^|\n)(?:[\w-]+:[^\r\n]*\r\n)+$/;

/** Cuts a byte stream into frames without copying their bodies, and finds its way back after junk. */
export class FrameSplitter {
  private header = '';
  private body: Buffer[] = [];
  private bodyLength = 0;
  private missing = 0;

  constructor(private readonly listener: FrameListener) {}

  push(chunk: Buffer): void {
    let offset = 0;
    while (offset < chunk.length) {
      if (this.missing > 0) offset = this.readBody(chunk, offset);
      else offset = this.readWhole(chunk, offset) ?? this.readHeader(chunk, offset);
    }
  }

  /** Reports text that was still waiting to become a header. */
  end(): void {
    this.reportJunk(this.header);
    this.header = '';
  }

  /** Nearly every small frame comes in one chunk, under the usual header. It can then be forwarded in one write. */
  private readWhole(chunk: Buffer, offset: number): number | undefined {
    const header = this.header === '' && USUAL_HEADER.exec(chunk.toString('latin1', offset, offset + 32));
    if (!header) return undefined;
    const length = Number(header[1]);
    const end = offset + header[0].length + length;
    if (end > chunk.length) return undefined;
    const whole = offset === 0 && end === chunk.length ? chunk : chunk.subarray(offset, end);
    this.listener.frame(new Frame([chunk.subarray(end - length, end)], length, whole));
    return end;
  }

  private readHeader(chunk: Buffer, offset: number): number {
    const carried = this.header.length;
    const text = this.header + chunk.toString('latin1', offset, offset + 256);
    const blank = BLANK_LINE.exec(text);
    if (!blank) {
      const excess = text.length > 2 * MAX_HEADER_BYTES ? text.length - MAX_HEADER_BYTES : 0;
      this.reportJunk(text.slice(0, excess));
      this.header = text.slice(excess);
      return offset + text.length - carried;
    }
    this.header = '';
    const headers = text.slice(0, blank.index);
    const length = LENGTH.exec(headers);
    if (length) {
      if (length.index > 0) this.reportJunk(headers.slice(0, length.index).replace(TRAILING_HEADERS, ''));
      this.missing = this.bodyLength = Number(length[1]);
      if (this.bodyLength > limits.messageBytes) this.listener.oversized?.(this.bodyLength);
      if (this.bodyLength === 0) this.listener.frame(new Frame([], 0));
    } else {
      this.reportJunk(headers);
    }
    return offset + blank.index + blank[0].length - carried;
  }

  private readBody(chunk: Buffer, offset: number): number {
    const part = chunk.subarray(offset, offset + this.missing);
    this.missing -= part.length;
    if (this.bodyLength <= limits.messageBytes) {
      this.body.push(part);
      if (this.missing === 0) {
        const frame = new Frame(this.body, this.bodyLength);
        this.body = [];
        this.listener.frame(frame);
      }
    }
    return offset + part.length;
  }

  private reportJunk(latin1: string): void {
    const text = Buffer.from(latin1, 'latin1').toString().trim();
    if (text) this.listener.junk?.(text);
  }
}
