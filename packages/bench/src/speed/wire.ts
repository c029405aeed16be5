import { gzipSync } from 'node:zlib';
import { encodeBatch, type MediaSummary } from '@cellmos/messages';
import { openCapture, Probe, readCaptures } from '@cellmos/probe';
import { captureOf, REALISTIC } from './captures.ts';
import type { Figure } from './figure.ts';

const SUMMARIES_IN_A_RECORD = 100;

/** The summaries of realistic traffic, and the packets that they stand for. */
export async function realisticSummaries(): Promise<{
  summaries: MediaSummary[];
  packets: number;
}> {
  const capture = captureOf({ ...REALISTIC, concurrentCalls: 200, sites: 20 }, 60);
  const summaries: MediaSummary[] = [];
  const probe = new Probe(
    { probeId: 'core-1', position: 'core' },
    { event: () => undefined, summary: (summary) => summaries.push(summary) },
  );
  await readCaptures(probe, [await openCapture(capture.path)]);
  probe.finish();
  return { summaries, packets: capture.voicePackets };
}

export async function* wireFigures(): AsyncGenerator<Figure> {
  const { summaries, packets } = await realisticSummaries();
  let [plainBytes, gzippedBytes] = [0, 0];
  for (let at = 0; at < summaries.length; at += SUMMARIES_IN_A_RECORD) {
    const record = encodeBatch({ summaries: summaries.slice(at, at + SUMMARIES_IN_A_RECORD) });
    plainBytes += record.length;
    gzippedBytes += gzipSync(record).length;
  }
  yield {
    name: `Summaries on the wire, ${SUMMARIES_IN_A_RECORD} to a record, with IPv6, tunnels and RTCP`,
    measured: `${(gzippedBytes / packets).toFixed(2)} bytes a packet gzipped, ${(plainBytes / packets).toFixed(2)} before`,
    target: '5 bytes',
  };
}
