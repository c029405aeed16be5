// The faults that one window shows. None is raised before the answer, on hold, or after the end.
import type { Measurement } from '@cellmos/kernel';
import type { MediaSummary } from '@cellmos/messages';
import type { CallView } from '../calls/call.ts';
import type { Pause } from '../calls/media-plan.ts';

const MIN_ONE_WAY_US = 3_000_000;
const MIN_MUTE_MS = 1000;
/** Media stops and starts about this long before and after the signalling that says so. */
const PAUSE_MARGIN_US = 1_000_000;

/** The span of the pauses that touch a stretch of time. */
export function pauseDuring(
  view: CallView | undefined,
  fromUs: number,
  toUs: number,
): Pause | undefined {
  const touching = view?.pauses.filter(
    (pause) => pause.fromUs - PAUSE_MARGIN_US <= toUs && pause.toUs + PAUSE_MARGIN_US >= fromUs,
  );
  const first = touching?.[0];
  const last = touching?.at(-1);
  return (
    first && last && { fromUs: first.fromUs - PAUSE_MARGIN_US, toUs: last.toUs + PAUSE_MARGIN_US }
  );
}

/** Whether both sides should have been sending for long enough, within a stretch of time. */
function expectsSpeech(view: CallView, fromUs: number, toUs: number): boolean {
  if (view.outcome !== 'answered') return false;
  const untilUs = Math.min(toUs, view.endUs ?? Infinity);
  const resumedUs = pauseDuring(view, fromUs, untilUs)?.toUs ?? -Infinity;
  return untilUs - Math.max(fromUs, view.answerUs ?? -Infinity, resumedUs) >= MIN_ONE_WAY_US;
}

/** Nothing comes from the side that this stream goes to. */
export function isOneWay(
  { reverseQuietMs, endUs }: MediaSummary,
  view: CallView | undefined,
): boolean {
  return (
    reverseQuietMs > 0 &&
    view !== undefined &&
    expectsSpeech(view, endUs - reverseQuietMs * 1000, endUs)
  );
}

/** The receiver reports that nothing new has reached it. On hold it may well ignore what does. */
export function isDeaf({ reports }: MediaSummary, view: CallView | undefined): boolean {
  return reports.some(({ stalled, timeUs, intervalMs }) => {
    if (!stalled || !view) return stalled;
    return expectsSpeech(view, timeUs - intervalMs * 1000, timeUs);
  });
}

export function isMuted(
  { startUs }: MediaSummary,
  measured: Measurement,
  view: CallView | undefined,
): boolean {
  const { longestGapMs, leadingGapMs } = measured;
  if (longestGapMs < MIN_MUTE_MS || !view) return longestGapMs >= MIN_MUTE_MS;
  const earliestUs = startUs - (leadingGapMs === longestGapMs ? leadingGapMs * 1000 : 0);
  return (
    view.outcome === 'answered' &&
    earliestUs >= (view.answerUs ?? -Infinity) - PAUSE_MARGIN_US &&
    earliestUs < (view.endUs ?? Infinity)
  );
}
