// One district's traffic as a probe sends it, and copies of it under other names that make a network.
import type { OutgoingRecord } from '@cellmos/kafka';
import { measureWindow } from '@cellmos/kernel';
import { encodeBatch, type CallEvent, type MediaSummary } from '@cellmos/messages';
import { openCapture, Probe, readCaptures } from '@cellmos/probe';
import { captureOf } from './captures.ts';

/** With 2.5 calls to a cell, 50,000 calls fill 20,000 cells. */
export const DISTRICT_CALLS = 250;
/** A probe gathers messages for this long. */
export const TICK_MS = 250;
/** Every address and Call-ID begins with the first, and every cell with the second. */
const NETWORK = '2001:db8:';
const COUNTRY = '001-01-';

export interface Tick {
  events: CallEvent[];
  summaries: MediaSummary[];
}

export interface District {
  startUs: number;
  ticks: Tick[];
  /** From each call's first message to its last. */
  callMinutes: number;
}

/** The simulator's usual mix of codecs, moves and mobile-to-mobile calls, over IPv6. */
export async function district(durationS = 120): Promise<District> {
  const options = {
    concurrentCalls: DISTRICT_CALLS,
    sites: 33,
    meanCallS: 120,
    ipv6Share: 1,
    ipv6Transport: true,
  };
  const sent: [timeUs: number, message: CallEvent | MediaSummary][] = [];
  const keep = (message: CallEvent | MediaSummary): void =>
    void sent.push([probe.kernel.clockUs, message]);
  const probe: Probe = new Probe(
    { probeId: 'core-1', position: 'core' },
    { event: keep, summary: keep },
  );
  await readCaptures(probe, [await openCapture(captureOf(options, durationS).path)]);
  probe.finish();

  const startUs = sent[0]?.[0] ?? 0;
  const tickOf = (timeUs: number): number => Math.ceil((timeUs - startUs) / 1000 / TICK_MS);
  const ticks = Array.from({ length: tickOf(probe.nowUs) + 1 }, (): Tick => ({
    events: [],
    summaries: [],
  }));
  const latestUs = new Map<string, number>();
  let callUs = 0;
  for (const [timeUs, message] of sent) {
    if (!('detail' in message)) {
      ticks[tickOf(timeUs)]?.summaries.push(message);
      continue;
    }
    ticks[tickOf(timeUs)]?.events.push(message);
    if (message.detail.case !== 'sip') continue;
    const sip = message.detail.value;
    sip.callId = NETWORK + sip.callId;
    sip.icid &&= NETWORK + sip.icid;
    callUs += message.timeUs - (latestUs.get(sip.callId) ?? message.timeUs);
    latestUs.set(sip.callId, message.timeUs);
  }
  return { startUs, ticks, callMinutes: callUs / 60e6 };
}

/** The packets that a summary stands for, whether they arrived or not. */
export function expectedOf({ timing, clockHz, state }: MediaSummary): number {
  if (!state || timing.length === 0) return 0;
  const { packets, missing, recovered } = measureWindow(timing, { clockHz, state, bufferMs: 60 });
  return packets + missing - recovered;
}

/** Rewrites three characters of each name in place, which is far quicker than encoding it again. */
function copiesOf(batch: Uint8Array, copies: number): Buffer[] {
  const text = Buffer.from(batch).toString('latin1');
  const places = [...text.matchAll(new RegExp(`${NETWORK}|${COUNTRY}`, 'g'))].map(
    ({ 0: name, index }) => index + (name === NETWORK ? NETWORK.indexOf('db8') : 0),
  );
  return Array.from({ length: copies }, (_, copy) => {
    const [value, digits] = [Buffer.from(batch), Buffer.from(`${100 + copy}`)];
    for (const at of places) value.set(digits, at);
    return value;
  });
}

/** For up to 900 copies. A record of summaries is about the size that a busy probe sends. */
export function recordsOf({ events, summaries }: Tick, copies: number): OutgoingRecord[] {
  const records = copiesOf(encodeBatch({ summaries }), copies).map(
    (value, lane): OutgoingRecord => ({ topic: 'summaries', lane, value }),
  );
  const ofEvents = copiesOf(encodeBatch({ events }), copies).map((value): OutgoingRecord => ({
    topic: 'events',
    lane: 0,
    value,
  }));
  return [...(events.length > 0 ? ofEvents : []), ...(summaries.length > 0 ? records : [])];
}
