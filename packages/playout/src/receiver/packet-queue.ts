import { joined } from './waveform.ts';

/** Five seconds of 10 ms packets. */
export const MAX_QUEUED_PACKETS = 500;

export interface QueuedPacket {
  /** The number of its first sample. */
  start: number;
  samples: Float32Array;
  arrivedMs: number;
}

const endOf = ({ start, samples }: QueuedPacket): number => start + samples.length;

/** The packets that wait to be played, in the order sent. */
export class PacketQueue {
  private readonly packets: QueuedPacket[] = [];

  /** False for a duplicate, and when the queue is full. */
  add(packet: QueuedPacket): boolean {
    const { packets } = this;
    const after = packets.findLastIndex(({ start }) => start <= packet.start);
    if (packets.length >= MAX_QUEUED_PACKETS || packets[after]?.start === packet.start)
      return false;
    packets.splice(after + 1, 0, packet);
    return true;
  }

  /** Forgets what ends before `cursor`, and gives the first packet that is left. */
  firstFrom(cursor: number): QueuedPacket | undefined {
    const { packets } = this;
    while (packets[0] && endOf(packets[0]) <= cursor) packets.shift();
    return packets[0];
  }

  /** The audio from `from`, which lies in the first packet, up to a hole or `most` samples. */
  read(from: number, most: number): Float32Array {
    const parts: Float32Array[] = [];
    let at = from;
    for (const { start, samples } of this.packets) {
      if (start > at || at >= from + most) break;
      const part = samples.subarray(at - start, from + most - start);
      parts.push(part);
      at += part.length;
    }
    return joined(...parts);
  }

  /** Where the newest packet ends. */
  get end(): number | undefined {
    const last = this.packets.at(-1);
    return last && endOf(last);
  }
}
