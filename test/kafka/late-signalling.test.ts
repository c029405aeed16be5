// The consumer's scorer against the one that `analyze` uses, with no broker between.
import { readdirSync } from 'node:fs';
import { checkEvent, checkSummary, decodeBatch, encodeBatch } from '@cellmos/messages';
import type { CallEvent, MediaSummary } from '@cellmos/messages';
import { newIdentityKey, openCaptures, Probe, readCaptures } from '@cellmos/probe';
import { DEFAULT_SETTINGS, RevisingScorer, Scorer, type StreamWindow } from '@cellmos/scoring';
import { describeWithShared, sharedPath } from '@cellmos/testing';
import { expect, it } from 'vitest';

const MINUTE_MS = 60_000;

/** Keeps the latest row for each window, as the store does. */
function latestRows() {
  const rows = new Map<string, object>();
  const window = ({ streamId, startUs, callKey, packets, lost, faults, links }: StreamWindow) => {
    const counts = links.map((link) => [link.cell, link.direction, link.expected, link.lost]);
    rows.set(`${streamId} ${startUs}`, { callKey, packets, lost, faults, counts });
  };
  return { rows, window, call: () => undefined };
}

async function messagesOf(name: string) {
  const direct = latestRows();
  const scorer = new Scorer(DEFAULT_SETTINGS, direct);
  const sent = { events: [] as CallEvent[], summaries: [] as MediaSummary[] };
  const probe = new Probe(
    { probeId: 'one', position: 'core', identityKey: newIdentityKey() },
    {
      event: (event) => (sent.events.push(event), scorer.event(event)),
      summary: (summary) => (sent.summaries.push(summary), scorer.summary(summary)),
    },
  );
  const captures = await openCaptures([sharedPath('captures', name)]);
  await readCaptures(probe, captures, { afterChunk: () => scorer.advance(probe.nowUs) });
  probe.finish();
  scorer.flush();
  return { ...decodeBatch(encodeBatch(sent)), expected: direct.rows };
}

describeWithShared('signalling that comes after its media', () => {
  it('gives the same rows on every public capture, none of which is refused', async () => {
    let windows = 0;
    for (const name of readdirSync(sharedPath('captures')).filter((file) => /cap/.test(file))) {
      const { events, summaries, expected } = await messagesOf(name);
      const sink = latestRows();
      const scorer = new RevisingScorer(DEFAULT_SETTINGS, sink);
      events.forEach(checkEvent);
      summaries.forEach(checkSummary);
      for (const summary of summaries) scorer.summary(summary, 0);
      for (const event of events) {
        scorer.event(event, MINUTE_MS);
        Array.from(scorer.revise());
      }
      expect(sink.rows, name).toEqual(expected);
      windows += expected.size;
    }
    expect(windows).toBeGreaterThan(400);
  });

  it('is too late once the media is forgotten', async () => {
    const { events, summaries } = await messagesOf('volte-open5gs-plain.pcapng');
    const scorer = new RevisingScorer(DEFAULT_SETTINGS, latestRows());
    for (const summary of summaries) scorer.summary(summary, 0);
    scorer.forget(MINUTE_MS);
    for (const event of events) scorer.event(event, 11 * MINUTE_MS);
    Array.from(scorer.revise());
    expect(scorer.counts).toEqual({ unattributed: summaries.length, revised: 0 });
  });

  it("keeps an old capture's calls beside live traffic for the join window, and no longer", async () => {
    const { events } = await messagesOf('volte-open5gs-plain.pcapng');
    const scorer = new RevisingScorer(DEFAULT_SETTINGS, latestRows());
    for (const event of events) scorer.event(event, 5 * MINUTE_MS);
    const { calls } = scorer;
    expect(calls).toBeGreaterThan(0);
    scorer.event({ ...events[0]!, timeUs: 3e15, detail: { case: undefined } }, 10 * MINUTE_MS);
    scorer.forget(4 * MINUTE_MS);
    expect(scorer.calls).toBe(calls);
    scorer.forget(6 * MINUTE_MS);
    expect(scorer.calls).toBe(0);
  });
});
