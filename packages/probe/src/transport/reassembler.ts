import type { Signal } from '@cellmos/kernel';
import { AgingMap, streamIdOf } from '@cellmos/messages';
import type { Passage } from '../sip/message.ts';
import { Connection } from './connection.ts';

const LIMITS = { maxEntries: 200_000, maxAgeMs: 120_000 };
/** Over all connections. Beyond it, a connection loses its partial message. */
const MAX_HELD_BYTES = 64 << 20;

/** Turns TCP segments and SCTP chunks into whole messages. */
export class Reassembler {
  private heldBytes = 0;
  private readonly waiting = new Set<Connection>();
  private readonly connections = new AgingMap<Connection>(LIMITS, (gone) => this.forget(gone));

  constructor(
    private readonly onMessage: (message: Buffer, passage: Passage) => void,
    private readonly onGap: () => void,
  ) {}

  get overflowed(): number {
    return this.connections.overflowed;
  }

  receive(piece: Signal): void {
    const key = streamIdOf(piece, piece.kind);
    const connection = this.connections.get(key) ?? new Connection(this.onMessage, this.onGap);
    this.connections.set(key, connection, piece.timeUs);
    this.change(connection, () => connection.receive(piece));
    if (this.heldBytes <= MAX_HELD_BYTES) return;
    this.onGap();
    this.forget(connection);
    this.connections.delete(key);
  }

  advance(nowUs: number): void {
    for (const connection of this.waiting)
      this.change(connection, () => connection.skipGaps(nowUs));
    this.connections.expire(nowUs);
  }

  private change(connection: Connection, action: () => void): void {
    this.heldBytes -= connection.heldBytes;
    action();
    this.heldBytes += connection.heldBytes;
    if (connection.isWaiting) this.waiting.add(connection);
    else this.waiting.delete(connection);
  }

  private forget(connection: Connection): void {
    this.heldBytes -= connection.heldBytes;
    this.waiting.delete(connection);
  }
}
