import type { Packet } from '../engine/packet.ts';
import { gatewayAddress, type Socket } from '../network/addresses.ts';
import type { Direction } from '../network/faults.ts';
import type { Cell } from '../network/layout.ts';
import { ethernet } from '../packets/ethernet.ts';
import { gtpu, GTPU_END_MARKER, GTPU_PORT, type GtpuOptions } from '../packets/gtpu.ts';
import { DSCP_EF } from '../packets/ip.ts';
import { RTP_HEADER_BYTES } from '../packets/rtp.ts';
import { ipUdp, type Flow } from '../packets/udp.ts';
import type { Role, StreamTruth } from '../truth.ts';
import type { CallContext } from './context.ts';
import { Reception } from './reception.ts';

const VOICE = { dscp: DSCP_EF, qfi: 1, teidOffset: 0 };
const SIGNALLING = { dscp: 40, qfi: 5, teidOffset: 1 };
type Service = typeof VOICE;

/** One direction of a handset's traffic where it passes the probe. */
export class Bearer {
  private readonly seen: Reception;
  private readonly media: Flow;
  private readonly control: Flow;
  private teid: number;
  /** Whole frames by UDP payload length: speech and SID; reports with a block and without. */
  private readonly rtpTemplates = new Map<number, Uint8Array>();
  private readonly rtcpTemplates = new Map<number, Uint8Array>();

  constructor(
    private readonly context: CallContext,
    private readonly direction: Direction,
    private cell: Cell,
    handset: Socket,
    remote: Socket,
  ) {
    this.seen = new Reception(context.codec.clockHz);
    this.media = this.flow(handset, remote);
    this.control = {
      ...this.media,
      srcPort: this.media.srcPort + 1,
      dstPort: this.media.dstPort + 1,
    };
    this.teid = context.addresses.teid();
  }

  writeMedia(packet: Packet): void {
    const { tap, codec } = this.context;
    const { report, payload } = packet;
    if (report === null) {
      const length = RTP_HEADER_BYTES + payload.bytes.length;
      this.seen.add(packet);
      tap.writeRtp(
        this.template(this.rtpTemplates, this.media, length),
        codec.format.payloadType,
        packet,
      );
    } else {
      const template = this.template(this.rtcpTemplates, this.control, report.bytes.length);
      tap.writeDatagram(packet.dueUs, template, report.bytes);
    }
  }

  writeSip(message: Uint8Array, handset: Socket, proxy: Socket): void {
    const { tap, scheduler } = this.context;
    tap.write(scheduler.nowUs, this.frame(message, this.flow(handset, proxy), SIGNALLING));
  }

  /** The path switch. The gateway closes the old downlink tunnel, and keeps its own TEID. */
  moveTo(cell: Cell): void {
    const { settings, scheduler, tap, addresses } = this.context;
    if (cell.address === this.cell.address) return;
    if (this.direction === 'downlink' && settings.tunnel) {
      const endMarker = { teid: this.teid, type: GTPU_END_MARKER };
      tap.write(scheduler.nowUs, this.tunnelled(new Uint8Array(0), endMarker, VOICE));
      this.teid = addresses.teid();
    }
    this.cell = cell;
    this.rtpTemplates.clear();
    this.rtcpTemplates.clear();
  }

  /** Nothing, if the probe saw no RTP. */
  truth(side: Role): StreamTruth[] {
    const { callId, codec } = this.context;
    const { ssrc, packets, lost, jitterSumTicks, jitterMaxTicks } = this.seen;
    if (packets === 0) return [];
    const inMs = (ticks: number): number | null =>
      packets > 1 ? (1000 * ticks) / codec.clockHz : null;
    return [
      {
        ...this.media,
        ssrc,
        callId,
        codec: codec.name,
        bitrateKbps: codec.bitrateKbps,
        side,
        direction: this.direction,
        packets,
        lost,
        jitterMeanMs: inMs(jitterSumTicks / (packets - 1)),
        jitterMaxMs: inMs(jitterMaxTicks),
      },
    ];
  }

  private template(templates: Map<number, Uint8Array>, flow: Flow, length: number): Uint8Array {
    let template = templates.get(length);
    if (template === undefined) {
      template = this.frame(new Uint8Array(length), flow, VOICE);
      templates.set(length, template);
    }
    return template;
  }

  private frame(payload: Uint8Array, flow: Flow, service: Service): Uint8Array {
    const packet = ipUdp(payload, { ...flow, dscp: service.dscp });
    if (!this.context.settings.tunnel) return ethernet(packet);
    const uplink = this.direction === 'uplink';
    const session = this.cell.radio === 'NR' ? { qfi: service.qfi, uplink } : undefined;
    return this.tunnelled(packet, { teid: this.teid + service.teidOffset, session }, service);
  }

  private tunnelled(packet: Uint8Array, header: GtpuOptions, { dscp }: Service): Uint8Array {
    const flow = this.flow(
      { address: this.cell.address, port: GTPU_PORT },
      { address: gatewayAddress(this.context.settings.ipv6Transport), port: GTPU_PORT },
    );
    return ethernet(ipUdp(gtpu(packet, header), { ...flow, dscp }));
  }

  private flow(radioSide: Socket, coreSide: Socket): Flow {
    const [from, to] = this.direction === 'uplink' ? [radioSide, coreSide] : [coreSide, radioSide];
    return { src: from.address, srcPort: from.port, dst: to.address, dstPort: to.port };
  }
}
