import { viewOf } from '../packets/bytes.ts';
import { PCAP_RECORD_HEADER_BYTES } from '../packets/capture-file.ts';
import { sumWords, udpChecksumOf } from '../packets/checksum.ts';
import { RTP_HEADER_BYTES, RTP_MARKER } from '../packets/rtp.ts';
import type { Packet } from './packet.ts';

/** A sort key is a record's time and offset in one number. Slices of up to 4 s keep it exact. */
const OFFSETS = 2 ** 31;

/**
 * The probe's capture port. It takes one slice of time's frames in any order, and gives them as
 * pcap records in time order. Times are microseconds since `startUs`.
 *
 * A template is a frame whose innermost UDP payload is all zeros. Filling it changes only the inner
 * UDP checksum: that cancels the datagram's contents, so a tunnel's checksum stays right.
 */
export class Tap {
  packets = 0;
  private bytes = new Uint8Array(1 << 16);
  private view = viewOf(this.bytes);
  private length = 0;
  private keys = new Float64Array(1 << 10);
  private records = 0;
  private sliceStartUs = 0;

  constructor(private readonly startUs: number) {}

  /** Appends a frame, and gives the offset of its end. */
  write(timeUs: number, frame: Uint8Array): number {
    const frameAt = this.length + PCAP_RECORD_HEADER_BYTES;
    const end = frameAt + frame.length;
    if (2 * end > this.bytes.length || this.records === this.keys.length) this.grow(end);
    this.keys[this.records++] = (timeUs - this.sliceStartUs) * OFFSETS + this.length;
    const unixUs = this.startUs + timeUs;
    const seconds = Math.floor(unixUs / 1e6);
    this.view.setUint32(this.length, seconds, true);
    this.view.setUint32(this.length + 4, unixUs - seconds * 1e6, true);
    this.view.setUint32(this.length + 8, frame.length, true);
    this.view.setUint32(this.length + 12, frame.length, true);
    this.bytes.set(frame, frameAt);
    this.length = end;
    this.packets++;
    return end;
  }

  writeDatagram(timeUs: number, template: Uint8Array, payload: Uint8Array): void {
    const at = this.write(timeUs, template) - payload.length;
    this.bytes.set(payload, at);
    this.addToChecksum(at, sumWords(this.view, at, this.length));
  }

  writeRtp(template: Uint8Array, payloadType: number, packet: Packet): void {
    const { payload } = packet;
    const at = this.write(packet.dueUs, template) - payload.bytes.length - RTP_HEADER_BYTES;
    const { view } = this;
    view.setUint16(at, 0x8000 | (packet.marker ? RTP_MARKER : 0) | payloadType);
    view.setUint16(at + 2, packet.sequence);
    view.setUint32(at + 4, packet.timestamp);
    view.setUint32(at + 8, packet.ssrc);
    this.bytes.set(payload.bytes, at + RTP_HEADER_BYTES);
    this.addToChecksum(at, sumWords(view, at, at + RTP_HEADER_BYTES) + payload.wordSum);
  }

  /** Ends the slice, and gives its records. They are sorted into the buffer's spare half. */
  drain(nextSliceUs: number): Uint8Array {
    const { bytes, view, records, length } = this;
    const keys = this.keys.subarray(0, records).sort();
    let to = length;
    for (let index = 0; index < records; index++) {
      const from = (keys[index] ?? 0) & (OFFSETS - 1);
      const size = PCAP_RECORD_HEADER_BYTES + view.getUint32(from + 8, true);
      bytes.copyWithin(to, from, from + size);
      to += size;
    }
    this.length = 0;
    this.records = 0;
    this.sliceStartUs = nextSliceUs;
    return bytes.slice(length, to);
  }

  private addToChecksum(payloadAt: number, sum: number): void {
    const templateSum = ~this.view.getUint16(payloadAt - 2) & 0xffff;
    this.view.setUint16(payloadAt - 2, udpChecksumOf(templateSum + sum));
  }

  private grow(end: number): void {
    const [bytes, keys] = [new Uint8Array(3 * end), new Float64Array(2 * this.records + 1)];
    bytes.set(this.bytes.subarray(0, this.length));
    keys.set(this.keys.subarray(0, this.records));
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.keys = keys;
  }
}
