import { Task, type Scheduler } from './scheduler.ts';

/** A codec frame, with the checksum sum of its bytes worked out once. */
export interface Payload {
  bytes: Uint8Array;
  wordSum: number;
}

/** An RTCP packet, with the facts that its receiver would read from it. */
export interface Report {
  bytes: Uint8Array;
  sentUs: number;
  lsr: number;
  /** When the echoed sender report left, plus the time for which it was held. */
  echoUs: number | null;
}

/** The next point on a packet's way. It passes the packet on or releases it. */
export type Hop = (packet: Packet) => void;

/** An RTP packet in flight, or an RTCP packet if it has a `report`. */
export class Packet extends Task {
  /** Not wrapped, nor is the timestamp. */
  sequence = 0;
  timestamp = 0;
  ssrc = 0;
  marker = false;
  payload: Payload = { bytes: new Uint8Array(0), wordSum: 0 };
  report: Report | null = null;
  hop: Hop;

  constructor(private readonly pool: PacketPool) {
    super();
    this.hop = pool.release;
  }

  run(): void {
    this.hop(this);
  }

  release(): void {
    this.pool.release(this);
  }
}

/** Reuses packets, so it holds as many as were ever in flight at once. */
export class PacketPool {
  inFlight = 0;
  private readonly free: Packet[] = [];

  take(): Packet {
    this.inFlight++;
    return this.free.pop() ?? new Packet(this);
  }

  readonly release: Hop = (packet) => {
    this.inFlight--;
    packet.report = null;
    this.free.push(packet);
  };
}

/** Packets held back and sent together still follow each other on the wire. */
const BACK_TO_BACK_US = 40;

/** A stretch of the path that delays packets and keeps their order. */
export class Link {
  private lastUs = 0;

  constructor(private readonly scheduler: Scheduler) {}

  carry(packet: Packet, delayUs: number, to: Hop): void {
    const dueUs = this.scheduler.nowUs + Math.round(delayUs);
    this.lastUs = Math.max(dueUs, this.lastUs + BACK_TO_BACK_US);
    packet.hop = to;
    this.scheduler.at(this.lastUs, packet);
  }
}
