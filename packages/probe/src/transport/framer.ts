// Cuts a byte stream into messages: SIP, SIP in WebSocket frames, or HEP. It may begin anywhere.
import { beginsWebSocketFrame, readWebSocketFrame } from './websocket.ts';

export const MAX_MESSAGE_BYTES = 1 << 16;
/** The end of unrecognised text is kept, since a start line may have begun in it. */
const MAX_START_LINE_BYTES = 512;
const MESSAGE_START =
  /SIP\/2\.0 [1-6]\d\d|(?:INVITE|ACK|BYE|CANCEL|PRACK|UPDATE|INFO|REFER|NOTIFY|SUBSCRIBE|PUBLISH|MESSAGE|OPTIONS|REGISTER) \S{1,480} SIP\/2\.0\r?\n|(?:GET \S{1,480} HTTP\/1\.1|HTTP\/1\.1 101)|HEP3/;
const CONTENT_LENGTH = /^(?:content-length|l)[ \t]*:\s*(\d+)/im;
const EMPTY: Buffer = Buffer.alloc(0);

export class Framer {
  private pending = EMPTY;
  /** The earlier frames of a WebSocket message. */
  private fragments = EMPTY;

  constructor(
    private readonly onMessage: (message: Buffer) => void,
    private readonly onOverflow: () => void,
  ) {}

  get heldBytes(): number {
    return this.pending.length + this.fragments.length;
  }

  /** Forgets a partial message, after a gap in the stream. */
  reset(): void {
    this.pending = this.fragments = EMPTY;
  }

  push(bytes: Uint8Array): void {
    this.pending = Buffer.concat([this.pending, bytes]);
    while (this.pending.length > 0) {
      const used = this.takeOne();
      if (used === 0) break;
      this.pending = used < this.pending.length ? this.pending.subarray(used) : EMPTY;
    }
    if (this.heldBytes <= MAX_MESSAGE_BYTES) return;
    this.reset();
    this.onOverflow();
  }

  /** Returns the bytes used, or 0 to wait for more. */
  private takeOne(): number {
    const bytes = this.pending;
    if (bytes[0] === 0x0d || bytes[0] === 0x0a) return 1;
    if (beginsWebSocketFrame(bytes, this.fragments.length > 0)) return this.takeFrame();

    const text = bytes.toString('latin1');
    const start = text.search(MESSAGE_START);
    if (start > 0) return start;
    if (start < 0)
      return Math.max(text.lastIndexOf('\n') + 1, text.length - MAX_START_LINE_BYTES, 0);
    if (text.startsWith('HEP3'))
      return bytes.length < 6 ? 0 : this.take(Math.max(bytes.readUInt16BE(4), 6));

    const blankLine = /\r?\n\r?\n/.exec(text);
    if (!blankLine) return 0;
    const headBytes = blankLine.index + blankLine[0].length;
    if (/^(GET|HTTP)/.test(text)) return headBytes;
    const bodyBytes = Number(CONTENT_LENGTH.exec(text.slice(0, headBytes))?.[1] ?? 0);
    return this.take(headBytes + (bodyBytes > MAX_MESSAGE_BYTES ? 0 : bodyBytes));
  }

  private take(length: number): number {
    if (this.pending.length < length) return 0;
    this.onMessage(this.pending.subarray(0, length));
    return length;
  }

  private takeFrame(): number {
    const frame = readWebSocketFrame(this.pending);
    if (!frame) return 0;
    if (frame.isControl) return frame.length;
    const message = Buffer.concat([this.fragments, frame.payload]);
    this.fragments = frame.isFinal ? EMPTY : message;
    if (frame.isFinal) this.onMessage(message);
    return frame.length;
  }
}
