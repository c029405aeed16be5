import type { Format, SignalKind, TunnelDirection } from '@cellmos/assembly/layout';

/** Names a stream from its start to its end. It is reused afterwards. */
export type StreamHandle = number;

export interface AddressPair {
  src: string;
  dst: string;
}

export interface Flow extends AddressPair {
  srcPort: number;
  dstPort: number;
}

/** A stream's packets: those sent, and those of them that the probe did not see. */
export interface Progress {
  sent: number;
  missing: number;
}

/** A packet that is not media. */
export interface Signal extends Flow {
  kind: SignalKind;
  timeUs: number;
  tunnel: AddressPair | undefined;
  /** A view of kernel memory, valid only until the listener returns or calls the kernel. */
  payload: Buffer;
  /** TCP's sequence number, or SCTP's TSN. */
  sequence: number;
  flags: number;
}

/** Up to 5 s of one stream. See `WindowField` for the fields. */
export interface RawWindow {
  startUs: number;
  endUs: number;
  packets: number;
  duplicates: number;
  payloadType: number;
  format: Format;
  dscp: number;
  tunnel: AddressPair | undefined;
  previousTunnel: AddressPair | undefined;
  tunnelDirection: TunnelDirection;
  timing: Uint8Array;
}

export interface CaptureListener {
  signal(signal: Signal): void;
  streamStart(stream: StreamHandle, flow: Flow, ssrc: number): void;
  streamEnd(stream: StreamHandle): void;
  window(stream: StreamHandle, window: RawWindow): void;
  /** `window` holds only the first packet in the new tunnel, and comes again when it is over. */
  tunnelChange(stream: StreamHandle, window: RawWindow): void;
  formatOf(stream: StreamHandle, payloadType: number): Format;
}
