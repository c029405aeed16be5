import type { Hop, Report } from '../engine/packet.ts';
import { concat } from '../packets/bytes.ts';
import { ntpMiddle, rtcpCname, rtcpSenderReport } from '../packets/rtcp.ts';
import type { CallContext } from './context.ts';
import { Reception } from './reception.ts';
import { Talker } from './talker.ts';

const REPORT_INTERVAL_MS = 5000;
const MAX_CLOCK_ERROR_US = 2e6;

/** One end of the media: it sends RTP and RTCP, and measures what arrives. */
export class Terminal {
  roundTrips = 0;
  roundTripSumUs = 0;
  private readonly talker: Talker;
  private readonly cname: Uint8Array;
  private readonly reception: Reception;
  /** Only differences of one clock give a round trip: these are not synchronised. */
  private readonly clockErrorUs: number;
  private heard: { report: Report; atUs: number } | null = null;
  private stopped = false;

  constructor(
    private readonly context: CallContext,
    private readonly send: Hop,
  ) {
    this.talker = new Talker(context, send);
    this.cname = rtcpCname(this.talker.ssrc, `${this.talker.ssrc.toString(16)}@ims.example`);
    this.reception = new Reception(context.codec.clockHz);
    this.clockErrorUs = context.random.integer(-MAX_CLOCK_ERROR_US, MAX_CLOCK_ERROR_US);
  }

  start(withRtcp: boolean): void {
    if (this.stopped) return;
    this.talker.start();
    if (withRtcp) this.reportAfter(REPORT_INTERVAL_MS / 2);
  }

  stop(): void {
    this.stopped = true;
    this.talker.stop();
  }

  readonly receive: Hop = (packet) => {
    const { report, dueUs } = packet;
    if (report === null) this.reception.add(packet);
    else this.hear(report, dueUs);
    packet.release();
  };

  private hear(report: Report, atUs: number): void {
    this.heard = { report, atUs };
    if (report.echoUs === null) return;
    this.roundTrips++;
    this.roundTripSumUs += atUs - report.echoUs;
  }

  /** RFC 3550 section 6.2 spreads the interval from half to one and a half times its mean. */
  private reportAfter(meanMs: number): void {
    const { scheduler, random, packets } = this.context;
    scheduler.afterMs(meanMs * random.between(0.5, 1.5), () => {
      if (this.stopped) return;
      const packet = packets.take();
      packet.report = this.report();
      this.send(packet);
      this.reportAfter(REPORT_INTERVAL_MS);
    });
  }

  private report(): Report {
    const { nowUs, unixUs } = this.context.scheduler;
    const { heard, talker } = this;
    const { ssrc, packets, octets } = talker;
    const timeUs = unixUs + this.clockErrorUs;
    const heldUs = heard ? nowUs - heard.atUs : 0;
    const echo = { lsr: heard?.report.lsr, dlsr: Math.round((heldUs * 65536) / 1e6) };
    const blocks = this.reception.packets > 0 ? [{ ...this.reception.report(), ...echo }] : [];
    const rtpTimestamp = talker.timestampNow();
    return {
      bytes: concat([
        rtcpSenderReport({ ssrc, timeUs, rtpTimestamp, packets, octets, blocks }),
        this.cname,
      ]),
      sentUs: nowUs,
      lsr: ntpMiddle(timeUs),
      echoUs: heard && blocks.length > 0 ? heard.report.sentUs + heldUs : null,
    };
  }
}
