import type { Progress } from '@cellmos/kernel';
import { MIN_CAPTURE_LOSS_PACKETS, type ReceiverReport } from '@cellmos/messages';
import type { VqReport } from '../sip/vq-report.ts';
import { firstInterval, nextInterval, type Interval, type View } from './interval.ts';
import type { ReportBlock, VoipMetrics } from './packet.ts';

const MAX_PENDING_REPORTS = 32;
/** This many packets must pass the probe before a receiver that got none counts as deaf. */
const MIN_STALLED_PACKETS = 25;
const MIN_STALL_US = 3_000_000;
const USUAL_PACKETS_PER_SECOND = 50;
/** Loss is put down to the capture only if most of the missing packets arrived. */
const MIN_CAPTURE_LOSS_SHARE = 0.5;
const EVIDENCE_DECAY = 0.75;

/** A late copy of an older report, as in merged captures whose clocks differ. */
function isEarlier({ reported }: View, before: View): boolean {
  return reported !== null && before.reported !== null && reported.sent < before.reported.sent;
}

/** Turns a receiver's cumulative counts into what happened between one report and the next. */
export class Reception {
  pending: ReceiverReport[] = [];
  /** The share of the last report's packets that was lost beyond the probe. */
  onwardLoss: number | undefined;
  /** When a report last named a new highest sequence number. */
  advancedUs = -Infinity;
  private previous: { block: ReportBlock; view: View } | undefined;
  private stalledPackets = 0;
  private repeats = 0;
  private reportedUs: number;
  private totals = { expected: 0, lost: 0, upstreamLost: 0, discarded: 0 };
  private discardRate: number | undefined;
  private evidence = { missing: 0, arrived: 0 };

  constructor(startUs: number) {
    this.reportedUs = startUs;
  }

  /** The share of the packets missing at the probe that reach the receiver all the same. */
  get captureLoss(): number {
    const { missing, arrived } = this.evidence;
    const share = arrived / missing;
    return missing >= MIN_CAPTURE_LOSS_PACKETS && share > MIN_CAPTURE_LOSS_SHARE ? share : 0;
  }

  block(block: ReportBlock, view: View): void {
    const jitterMs = view.clockHz > 0 ? (block.jitterTicks / view.clockHz) * 1000 : undefined;
    const before = this.previous;
    if (block.highestSeq !== (before?.block.highestSeq ?? 0)) this.advancedUs = view.timeUs;
    if (!before) {
      if (view.reported) this.add(view, { jitterMs, ...firstInterval(block, view, view.reported) });
    } else if (block.highestSeq === before.block.highestSeq) {
      // One exact repeat may be the same packet from a second capture.
      if (block.dlsr === before.block.dlsr && this.repeats++ === 0) return;
      const passed = (view.current?.sent ?? 0) - (before.view.current?.sent ?? 0);
      if (passed < MIN_STALLED_PACKETS || view.timeUs - before.view.timeUs < MIN_STALL_US) return;
      this.stalledPackets += passed;
      this.add(view, { expected: passed, lost: passed, upstreamLost: 0, stalled: true });
    } else if (isEarlier(view, before.view)) {
      return;
    } else {
      const interval = nextInterval(block, view, before.block, before.view);
      // A receiver that hears again counts the whole stall, part of which is already reported.
      const told = Math.min(this.stalledPackets, Math.max(interval?.lost ?? 0, 0));
      this.stalledPackets = this.repeats = 0;
      if (interval)
        this.add(view, {
          expected: interval.expected - told,
          lost: interval.lost - told,
          upstreamLost: interval.upstreamLost,
          jitterMs,
        });
    }
    this.previous = { block, view };
  }

  /** Beside report blocks, whose counts are exact, only the discard rate is taken. */
  metrics(metrics: VoipMetrics, view: View, hasBlock: boolean): void {
    this.discardRate = metrics.discardRate;
    if (hasBlock || this.previous || !view.current) return;
    const lost = Math.round(metrics.lossRate * view.current.sent) - this.totals.lost;
    this.add(view, { ...this.since(view.current), lost: Math.max(lost, 0) }, 'rounded');
  }

  /** It describes the same packets as RTCP, so it counts only without that. */
  vqReport(report: VqReport, view: View): void {
    if (this.previous) return;
    const seconds = (report.durationMs ?? 0) / 1000;
    const expected = Math.round(seconds * (report.packetsPerSecond ?? USUAL_PACKETS_PER_SECOND));
    const interval = view.current ? this.since(view.current) : { expected, upstreamLost: 0 };
    const part = (percent: number): number => Math.round((percent / 100) * interval.expected);
    const discarded = report.discardPercent === undefined ? undefined : part(report.discardPercent);
    this.add(
      view,
      { ...interval, lost: part(report.lossPercent), jitterMs: report.jitterMs, discarded },
      'rounded',
    );
  }

  private since(current: Progress): Omit<Interval, 'lost'> {
    return {
      expected: Math.max(current.sent - this.totals.expected, 0),
      upstreamLost: Math.max(current.missing - this.totals.upstreamLost, 0),
    };
  }

  private add(view: View, interval: Interval, precision: 'exact' | 'rounded' = 'exact'): void {
    const { expected, lost, upstreamLost, jitterMs, stalled = false } = interval;
    if (expected === 0) return;
    const { totals, evidence, discardRate } = this;
    totals.expected += expected;
    totals.lost += lost;
    totals.upstreamLost += upstreamLost;
    const byRate = Math.max(Math.round((discardRate ?? 0) * totals.expected) - totals.discarded, 0);
    const discarded = interval.discarded ?? (discardRate === undefined ? undefined : byRate);
    totals.discarded += discarded ?? 0;

    if (precision === 'exact') {
      const arrived = Math.max(upstreamLost - Math.max(lost, 0), 0);
      // Loss that the receiver confirms ends a spell of capture loss at once.
      const decay = upstreamLost > 1 && arrived === 0 ? 0 : EVIDENCE_DECAY;
      evidence.missing = evidence.missing * decay + upstreamLost;
      evidence.arrived = evidence.arrived * decay + arrived;
    }
    this.onwardLoss = Math.min(Math.max(lost - upstreamLost, 0) / expected, 1);
    const intervalMs = Math.min(
      Math.max(Math.round((view.timeUs - this.reportedUs) / 1000), 0),
      2 ** 31,
    );
    this.reportedUs = view.timeUs;
    if (this.pending.length === MAX_PENDING_REPORTS) this.pending.shift();
    this.pending.push({
      $typeName: 'cellmos.v1.ReceiverReport',
      timeUs: view.timeUs,
      intervalMs,
      expected,
      lost,
      upstreamLost,
      jitterMs,
      stalled,
      discarded,
    });
  }
}
