import { isRecord } from '../../base/collections.js';
import type { ErrorBody } from '../../base/errors.js';
import { checkMessage, type CheckedMessage } from './checked.js';

export type Id = number | string;

export interface Message {
  id?: Id | null;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: ErrorBody;
}

const PEEK_ABOVE_BYTES = 4096;
const PEEK_BYTES = 160;
const VERSION = String.raw`(?:"jsonrpc"\s*:\s*"2\.0"\s*,\s*)?`;
const ID = String.raw`"id"\s*:\s*(0|-?[1-9]\d*|"[\w:.-]*")\s*`;
const ID_THEN_RESULT = new RegExp(String.raw`^\s*\{\s*${VERSION}${ID},\s*${VERSION}"result"`);
const RESULT_FIRST = new RegExp(String.raw`^\s*\{\s*${VERSION}"result"`);
const ID_LAST = new RegExp(String.raw`,\s*${ID}(?:,\s*"jsonrpc"\s*:\s*"2\.0"\s*)?\}\s*$`);

/** One message's body, as the bytes that arrived. It is parsed only if someone needs to look inside. */
export class Frame {
  private parsed: Message | null | undefined;
  private typed: CheckedMessage | null | undefined;

  constructor(
    readonly chunks: readonly Buffer[],
    readonly length: number,
    /** The header and the body in one piece, if they arrived so and the header needs no change. */
    readonly whole?: Buffer,
  ) {}

  static of(message: Message): Frame {
    const body = Buffer.from(JSON.stringify({ jsonrpc: '2.0', ...message }));
    return new Frame([body], body.length);
  }

  /** Null when the body is not a JSON object. */
  get message(): Message | null {
    if (this.parsed === undefined) {
      try {
        const value: unknown = JSON.parse(this.text());
        this.parsed =
          isRecord(value) && (value.method === undefined || typeof value.method === 'string') ? value : null;
      } catch {
        this.parsed = null;
      }
    }
    return this.parsed;
  }

  /** The message with its protocol type, if lsap follows its method and its params are well formed. */
  get checked(): CheckedMessage | undefined {
    if (this.typed === undefined) this.typed = (this.message && checkMessage(this.message)) ?? null;
    return this.typed ?? undefined;
  }

  /** The id, if this is a reply. A large reply is recognised by its first and last bytes, without parsing it. */
  get replyId(): Id | undefined {
    if (this.length > PEEK_ABOVE_BYTES && this.parsed === undefined) {
      const head = this.chunks[0]?.toString('latin1', 0, PEEK_BYTES) ?? '';
      const tail = this.chunks.at(-1)?.subarray(-PEEK_BYTES).toString('latin1') ?? '';
      const id = (RESULT_FIRST.test(head) ? ID_LAST.exec(tail) : ID_THEN_RESULT.exec(head))?.[1];
      if (id !== undefined) return JSON.parse(id) as Id;
    }
    const message = this.message;
    return message?.method === undefined ? (message?.id ?? undefined) : undefined;
  }

  text(): string {
    const [first] = this.chunks;
    return (first && this.chunks.length === 1 ? first : Buffer.concat(this.chunks)).toString();
  }
}
