import { ADDRESS_BYTES, SignalField, WindowField } from '@cellmos/assembly/layout';
import type { SourceState } from '@cellmos/assembly/layout';
import { AddressTexts } from './address.ts';
import type {
  AddressPair,
  CaptureListener,
  Flow,
  Progress,
  RawWindow,
  Signal,
  StreamHandle,
} from './capture-types.ts';
import { readCounters, type CaptureCounters } from './counters.ts';
import { Instance } from './instance.ts';
import { Marking, type MarkingSettings } from './priority/marking.ts';

/** The probe's half of the kernel: capture bytes in; signalling and windows of timing out. */
export class CaptureKernel {
  private readonly instance: Instance;
  private readonly addresses = new AddressTexts();
  private readonly signalField: (field: SignalField) => number;
  private readonly windowField: (field: WindowField) => number;

  constructor(listener: CaptureListener) {
    this.instance = new Instance({
      onSignal: () => listener.signal(this.readSignal()),
      onStreamStart: (stream) =>
        listener.streamStart(stream, this.readStreamFlow(), this.windowField(WindowField.Ssrc)),
      onStreamEnd: (stream) => listener.streamEnd(stream),
      onWindow: (stream) => listener.window(stream, this.readWindow()),
      onTunnelChange: (stream) => listener.tunnelChange(stream, this.readWindow()),
      formatOf: (stream, payloadType) => listener.formatOf(stream, payloadType),
    });
    this.signalField = this.instance.reader(this.instance.call.signalRecord);
    this.windowField = this.instance.reader(this.instance.call.windowRecord);
  }

  /** Begins a run over at most `MAX_SOURCES` captures, which are merged by time. */
  open(sources: number): void {
    this.instance.call.openSources(sources);
  }

  /** Reads until a source needs bytes, and returns its index; or -1 when all have ended. */
  read(): number {
    return this.instance.call.readSources();
  }

  /** Gives a source its next bytes, or none at its end. Returns how many it took. */
  fill(source: number, chunk: Uint8Array): number {
    const { call } = this.instance;
    const taken = Math.min(chunk.length, call.sourceRoom(source));
    this.instance.bytes.set(chunk.subarray(0, taken), call.sourceEnd(source));
    call.sourceFilled(source, taken);
    return taken;
  }

  /** From now on, the voice that is read has its DSCP rewritten where it lies. */
  startMarking(settings: MarkingSettings): Marking {
    return new Marking(this.instance, settings);
  }

  stateOf(source: number): SourceState {
    return this.instance.call.sourceState(source);
  }

  /** The time of the last packet read. */
  get clockUs(): number {
    return this.instance.call.clockUs();
  }

  /** Closes the windows that are due at a time for which there is no packet. */
  idleUntil(timeUs: number): void {
    this.instance.call.idleUntil(timeUs);
  }

  get counters(): CaptureCounters {
    return readCounters(this.instance.reader(this.instance.call.counterRecord));
  }

  lastPacketUs(stream: StreamHandle): number {
    return this.instance.call.lastPacketUs(stream);
  }

  progress(stream: StreamHandle): Progress {
    const { call } = this.instance;
    return { sent: call.packetsSent(stream), missing: call.packetsMissing(stream) };
  }

  /** The progress up to a sequence number, or null if that is far off. */
  progressAt(stream: StreamHandle, wireSeq: number): Progress | null {
    const sent = this.instance.call.packetsUpTo(stream, wireSeq);
    return sent < 0 ? null : { sent, missing: this.instance.call.missingUpTo(stream, wireSeq) };
  }

  /** The stream's open window will close as soon as its packets stop. */
  expectEnd(stream: StreamHandle): void {
    this.instance.call.expectEnd(stream);
  }

  /** All windows close first, while each stream can still see the one that goes the other way. */
  endStreams(streams: StreamHandle[]): void {
    for (const stream of streams) this.instance.call.closeWindow(stream);
    for (const stream of streams) this.instance.call.endStream(stream);
  }

  endAllStreams(): void {
    this.instance.call.endAllStreams();
  }

  private address(at: number): string {
    return this.addresses.of(this.instance.bytes, at);
  }

  private pair(at: number): AddressPair | undefined {
    return at === 0 ? undefined : { src: this.address(at), dst: this.address(at + ADDRESS_BYTES) };
  }

  private readSignal(): Signal {
    const field = this.signalField;
    const addresses = field(SignalField.Addresses);
    const payload = field(SignalField.Payload);
    return {
      kind: field(SignalField.Kind),
      timeUs: field(SignalField.TimeUs),
      src: this.address(addresses),
      dst: this.address(addresses + ADDRESS_BYTES),
      srcPort: field(SignalField.SrcPort),
      dstPort: field(SignalField.DstPort),
      tunnel: this.pair(field(SignalField.Tunnel)),
      payload: this.instance.bytes.subarray(payload, payload + field(SignalField.PayloadBytes)),
      sequence: field(SignalField.Sequence),
      flags: field(SignalField.Flags),
    };
  }

  private readStreamFlow(): Flow {
    const field = this.windowField;
    const addresses = field(WindowField.Addresses);
    return {
      src: this.address(addresses),
      dst: this.address(addresses + ADDRESS_BYTES),
      srcPort: field(WindowField.SrcPort),
      dstPort: field(WindowField.DstPort),
    };
  }

  private readWindow(): RawWindow {
    const field = this.windowField;
    const timing = field(WindowField.Timing);
    return {
      startUs: field(WindowField.StartUs),
      endUs: field(WindowField.EndUs),
      packets: field(WindowField.Packets),
      duplicates: field(WindowField.Duplicates),
      payloadType: field(WindowField.PayloadType),
      format: field(WindowField.Format),
      dscp: field(WindowField.Dscp),
      tunnel: this.pair(field(WindowField.Tunnel)),
      previousTunnel: this.pair(field(WindowField.PreviousTunnel)),
      tunnelDirection: field(WindowField.TunnelDirection),
      timing: Buffer.from(
        this.instance.bytes.subarray(timing, timing + field(WindowField.TimingBytes)),
      ),
    };
  }
}
