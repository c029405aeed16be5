import type { CallRecord, StreamWindow } from '@cellmos/scoring';

/** `timingBase64` is not stored, and an insert has to name such a column to fill it. */
export const WINDOWS_TARGET = 'windows (* EXCEPT timing, timingBase64)';

const roundOrNull = (value: number | null): number | null =>
  value === null ? null : Math.round(value);

/** Times and the counts that can come from a ratio are rounded, since their columns are whole. */
export function encodeWindow({ timing, ...window }: StreamWindow): string {
  return JSON.stringify({
    ...window,
    startUs: Math.round(window.startUs),
    endUs: Math.round(window.endUs),
    lost: Math.round(window.lost),
    captureLost: Math.round(window.captureLost),
    links: window.links.map((link) => ({
      ...link,
      hasHandover: link.handover !== null,
      expected: Math.round(link.expected),
      lost: Math.round(link.lost),
      discarded: roundOrNull(link.discarded),
    })),
    timingBase64: Buffer.from(timing.buffer, timing.byteOffset, timing.length).toString('base64'),
  });
}

export function encodeCall(call: CallRecord): string {
  return JSON.stringify({
    ...call,
    startUs: Math.round(call.startUs),
    answerUs: roundOrNull(call.answerUs),
    endUs: roundOrNull(call.endUs),
    lastEventUs: Math.round(call.lastEventUs),
    handovers: call.handovers.map((change) => ({ ...change, atUs: Math.round(change.atUs) })),
    ladder: call.ladder.map((step) => ({ ...step, timeUs: Math.round(step.timeUs) })),
  });
}
