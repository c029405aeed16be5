// What a receiver lost between two reports, beside what the probe missed of the same packets.
import type { Progress } from '@cellmos/kernel';
import type { ReportBlock } from './packet.ts';

const MAX_INTERVAL_PACKETS = 30_000;

/** What the probe knows of a stream as a report about it passes. */
export interface View {
  timeUs: number;
  clockHz: number;
  /** Up to the report's highest sequence number. Null if that is none of the stream's. */
  reported: Progress | null;
  /** Up to now. Null if the probe does not see the stream. */
  current: Progress | null;
  /** The stream's beginning was seen, so the receiver began to count when the probe did. */
  seenFromStart: boolean;
}

export interface Interval {
  expected: number;
  lost: number;
  upstreamLost: number;
  jitterMs?: number | undefined;
  discarded?: number | undefined;
  stalled?: boolean;
}

/** In a capture that began mid-call, the cumulative count holds loss from before it. */
export function firstInterval(
  block: ReportBlock,
  view: View,
  { sent, missing }: Progress,
): Interval {
  const byFraction = Math.round(block.fractionLost * sent);
  const agrees = Math.abs(block.cumulativeLost - byFraction) <= 1 + sent / 128;
  const trusted = agrees || (view.seenFromStart && block.cumulativeLost <= sent);
  return {
    expected: sent,
    lost: trusted ? block.cumulativeLost : Math.min(byFraction, Math.max(block.cumulativeLost, 0)),
    upstreamLost: Math.max(missing, 0),
  };
}

/** Undefined where the receiver began to count afresh, or reports on another numbering. */
export function nextInterval(
  block: ReportBlock,
  view: View,
  before: ReportBlock,
  then: View,
): Interval | undefined {
  // Some receivers leave the count of wraps out.
  const expected = (block.highestSeq - before.highestSeq) & 0xffff;
  const lost = block.cumulativeLost - before.cumulativeLost;
  if (expected > MAX_INTERVAL_PACKETS || Math.abs(lost) > expected) return undefined;
  if (!view.current) return { expected, lost, upstreamLost: 0 };
  if (!view.reported || !then.reported) return undefined;
  if (view.reported.sent - then.reported.sent !== expected) return undefined;
  return {
    expected,
    lost,
    upstreamLost: Math.max(view.reported.missing - then.reported.missing, 0),
  };
}
