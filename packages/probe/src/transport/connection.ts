import { SignalKind, type Signal } from '@cellmos/kernel';
import type { Passage } from '../sip/message.ts';
import { Framer, MAX_MESSAGE_BYTES } from './framer.ts';

const TCP_SYN = 0x02;
/** Pieces that came early wait for those before them: so many, for so long. */
const MAX_EARLY_PIECES = 64;
const MAX_WAIT_US = 1_000_000;
/** A piece further off than this belongs to a new connection on the same ports. */
const MAX_DISTANCE = 1 << 20;

/** One direction of a TCP connection or an SCTP association, put back in order. */
export class Connection {
  /** TCP numbers bytes, and SCTP whole chunks. */
  private next: number | undefined;
  private early: Signal[] = [];
  private earlyBytes = 0;
  private passage: Passage | undefined;
  private readonly framer: Framer;

  constructor(
    onMessage: (message: Buffer, passage: Passage) => void,
    private readonly onGap: () => void,
  ) {
    this.framer = new Framer((message) => this.passage && onMessage(message, this.passage), onGap);
  }

  get heldBytes(): number {
    return this.earlyBytes + this.framer.heldBytes;
  }

  get isWaiting(): boolean {
    return this.early.length > 0;
  }

  receive(piece: Signal): void {
    const opens = piece.kind === SignalKind.TcpSegment && (piece.flags & TCP_SYN) !== 0;
    if (opens || this.next === undefined || Math.abs(this.distanceTo(piece)) > MAX_DISTANCE) {
      this.skipGaps(Infinity);
      this.framer.reset();
      this.next = piece.sequence + (opens ? 1 : 0);
    }
    if (opens || piece.payload.length === 0) return;
    this.early.push({ ...piece, payload: Buffer.from(piece.payload) });
    this.earlyBytes += piece.payload.length;
    this.early.sort((a, b) => this.distanceTo(a) - this.distanceTo(b));
    this.deliver();
    const full = this.early.length > MAX_EARLY_PIECES || this.earlyBytes > MAX_MESSAGE_BYTES;
    this.skipGaps(full ? Infinity : piece.timeUs);
  }

  /** Gives up on what has been missing for too long, and goes on after it. */
  skipGaps(nowUs: number): void {
    while (this.early[0] && nowUs - this.early[0].timeUs > MAX_WAIT_US) {
      this.onGap();
      this.framer.reset();
      this.next = this.early[0].sequence;
      this.deliver();
    }
  }

  private distanceTo(piece: Signal): number {
    return (piece.sequence - (this.next ?? 0)) | 0;
  }

  private deliver(): void {
    for (let piece = this.early[0]; piece && this.distanceTo(piece) <= 0; piece = this.early[0]) {
      this.early.shift();
      this.earlyBytes -= piece.payload.length;
      const repeated = -this.distanceTo(piece);
      const units = piece.kind === SignalKind.TcpSegment ? piece.payload.length : 1;
      if (repeated >= units) continue;
      this.next = piece.sequence + units;
      this.passage = piece;
      this.framer.push(piece.payload.subarray(repeated));
    }
    this.passage = undefined;
  }
}
