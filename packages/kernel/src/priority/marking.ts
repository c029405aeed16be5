import { Headers, MarkCounter, MAX_PACKET_BYTES } from '@cellmos/assembly/priority/layout';
import type { Instance } from '../instance.ts';
import { applySettings, type PrioritySettings } from './settings.ts';

const HEADERS = {
  both: Headers.Inner | Headers.Outer,
  inner: Headers.Inner,
  outer: Headers.Outer,
};

export interface MarkingSettings extends PrioritySettings {
  /** Which IP headers of a packet in GTP-U are marked. Both by default. */
  gtpHeaders?: keyof typeof HEADERS | undefined;
}

/** Packets. See `MarkCounter`. */
export interface MarkCounts {
  af41: number;
  af42: number;
  af43: number;
  byFrameKind: number;
  fragmented: number;
}

/** The way to the bytes that a `CaptureKernel` has marked. */
export class Marking {
  constructor(
    private readonly instance: Instance,
    settings: MarkingSettings,
  ) {
    applySettings(instance.call, settings);
    instance.call.startMarking(HEADERS[settings.gtpHeaders ?? 'both']);
  }

  get counts(): MarkCounts {
    const count = this.instance.reader(this.instance.call.markRecord);
    return {
      af41: count(MarkCounter.Af41),
      af42: count(MarkCounter.Af42),
      af43: count(MarkCounter.Af43),
      byFrameKind: count(MarkCounter.ByFrameKind),
      fragmented: count(MarkCounter.Fragmented),
    };
  }

  /** Marks one packet in place. `linkType` is pcap's. */
  markPacket(packet: Uint8Array, linkType: number, timeUs: number): void {
    if (packet.length > MAX_PACKET_BYTES) return;
    const { call } = this.instance;
    const at = call.packetInput.value;
    this.instance.bytes.set(packet, at);
    call.readPacket(linkType, packet.length, timeUs);
    this.instance.bytes.copy(packet, 0, at, at + packet.length);
  }

  /** A copy of what a source's next `fill` will discard; or, if it has ended, of all it holds. */
  readBytes(source: number, ended: boolean): Buffer {
    const { call, bytes } = this.instance;
    const end = ended ? call.sourceEnd(source) : call.sourcePosition(source);
    return Buffer.from(bytes.subarray(call.sourceStart(source), end));
  }
}
