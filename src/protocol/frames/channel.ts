import type { Readable, Writable } from 'node:stream';
import { errorBody } from '../../base/errors.js';
import { guarded } from '../../base/log.js';
import { Frame, type Message } from './message.js';
import { FrameSplitter, type FrameListener } from './splitter.js';
import { tap } from './tap.js';

/** Frames in both directions over a pair of streams. */
export class Channel {
  private readonly held = new Set<Readable>();

  constructor(
    private readonly input: Readable,
    private readonly output: Writable,
    /** Its name in a trace; without one it is not traced. */
    public peer?: string,
  ) {
    // A broken pipe shows as the end of the input or of the process, which the owner handles.
    for (const stream of [input, output]) stream.on('error', () => {});
    for (const event of ['drain', 'close']) output.on(event, () => this.release());
  }

  listen(listener: FrameListener, onEnd: () => void = () => {}): void {
    const splitter = new FrameSplitter({
      ...listener,
      frame: (frame) => {
        tap(this.peer, 'in', frame);
        guarded(() => listener.frame(frame));
      },
    });
    let ended = false;
    const end = () => {
      if (ended) return;
      ended = true;
      splitter.end();
      onEnd();
    };
    this.input.on('data', (chunk: Buffer) => splitter.push(chunk));
    for (const event of ['end', 'close', 'error']) this.input.on(event, end);
  }

  /**
   * Writes the body unchanged, under the one header spelling that every peer accepts.
   * While the peer is slow to read, `source` is not read either.
   */
  forward(frame: Frame, source?: Channel): void {
    if (!this.output.writable) return;
    tap(this.peer, 'out', frame);
    if (frame.whole) this.output.write(frame.whole);
    else {
      this.output.cork();
      this.output.write(`Content-Length: ${frame.length}\r\n\r\n`, 'latin1');
      for (const chunk of frame.chunks) this.output.write(chunk);
      this.output.uncork();
    }
    if (source && this.output.writableNeedDrain) this.held.add(source.input.pause());
  }

  /** A reply that cannot be serialised becomes an error reply, so that the peer does not wait for ever. */
  send(message: Message): void {
    try {
      this.forward(Frame.of(message));
    } catch (error) {
      if (message.method !== undefined) throw error;
      this.forward(Frame.of({ id: message.id, error: errorBody(error) }));
    }
  }

  /** Resolves once all that was written has left this process. */
  flush(): Promise<void> {
    return new Promise((resolve) => {
      if (this.output.writable) this.output.write('', () => resolve());
      else resolve();
    });
  }

  end(): void {
    this.output.end();
  }

  private release(): void {
    for (const input of this.held) input.resume();
    this.held.clear();
  }
}
