// Marking is a probe that rewrites what it reads: it learns codecs from SIP, as any probe does.
import { SourceState, type MarkCounts, type Marking, type MarkingSettings } from '@cellmos/kernel';
import { CaptureError, Probe, type CaptureInput } from '@cellmos/probe';

/** pcap's numbers for them. */
const LINK_TYPES = { ethernet: 1, ip: 101 };

const FAULTS = new Map([
  [SourceState.CutOff, 'is cut off mid-packet'],
  [SourceState.Damaged, 'is damaged: a record has an impossible length'],
]);

export interface MarkerCounts extends MarkCounts {
  packets: number;
}

/**
 * Rewrites the DSCP of voice to AF41, AF42 or AF43. It holds no packet back and looks at none
 * ahead. Give it all the traffic, signalling too: what is not voice is left as it is.
 */
export class Marker {
  readonly warnings: string[] = [];
  private readonly probe = new Probe(
    { probeId: 'marker', position: 'core' },
    { event: () => undefined, summary: () => undefined },
  );
  private readonly marking: Marking;

  constructor(settings: MarkingSettings = {}) {
    this.marking = this.probe.kernel.startMarking(settings);
  }

  get counts(): MarkerCounts {
    return { packets: this.probe.counters.packets, ...this.marking.counts };
  }

  /** Marks one packet in place. */
  markPacket(packet: Uint8Array, timeUs: number, link: keyof typeof LINK_TYPES = 'ip'): void {
    this.marking.markPacket(packet, LINK_TYPES[link], timeUs);
    this.probe.advance(timeUs);
  }

  /** The same capture, marked. Each record is given as soon as all of it has come. */
  async *markCapture({ name, bytes }: CaptureInput): AsyncGenerator<Uint8Array> {
    const { kernel } = this.probe;
    kernel.open(1);
    let reading = true;
    for await (let chunk of bytes) {
      while (reading && chunk.length > 0) {
        chunk = chunk.subarray(kernel.fill(0, chunk));
        reading = kernel.read() === 0;
        this.probe.advance(kernel.clockUs);
        if (kernel.stateOf(0) === SourceState.NotACapture) break;
        yield this.marking.readBytes(0, !reading);
      }
      if (kernel.stateOf(0) === SourceState.NotACapture) break;
      if (chunk.length > 0) yield chunk;
    }
    if (reading) kernel.fill(0, new Uint8Array());
    if (kernel.stateOf(0) === SourceState.NotACapture) {
      throw new CaptureError(`${name}: not a pcap or pcapng capture`);
    }
    if (reading) yield this.marking.readBytes(0, true);
    const fault = FAULTS.get(kernel.stateOf(0));
    if (fault) this.warnings.push(`${name} ${fault}. From there on it is copied unmarked.`);
  }
}
