// The whole `cellmos analyze --json` process, beside tshark and as its input grows.
import { deepStrictEqual, ok } from 'node:assert';
import { rmSync } from 'node:fs';
import type { AnalysisResult } from '@cellmos/scoring';
import { captureOf, PLAIN, REALISTIC, type Capture } from './captures.ts';
import { CELLMOS, medianOf, timed, type Run } from './process.ts';
import type { Figure } from './figure.ts';

function analyze(capture: Capture, runs: number): Run {
  const check = (output: string): void => {
    const result = JSON.parse(output) as AnalysisResult & { capture: { packets: number } };
    const total = (of: 'packets' | 'lost'): number =>
      result.streams.reduce((sum, stream) => sum + (stream[of] ?? 0), 0);
    deepStrictEqual(
      [result.capture.packets, result.calls.length, total('packets'), total('lost')],
      [capture.packets, capture.calls, capture.voicePackets, capture.lost],
    );
  };
  return medianOf(runs, () =>
    timed([process.execPath, CELLMOS, 'analyze', '--json', capture.path], check),
  );
}

function tshark(capture: Capture): Run {
  return timed(['tshark', '-q', '-z', 'rtp,streams', '-r', capture.path], (output) => {
    const packets = [...output.matchAll(/ (\d+) +-?\d+ \(-?[\d.]+%\)/g)].reduce(
      (sum, [, count]) => sum + Number(count),
      0,
    );
    ok(
      packets >= 0.99 * capture.voicePackets,
      `tshark found ${packets} of ${capture.voicePackets} voice packets`,
    );
  });
}

const describe = ({ seconds, peakMib }: Run): string =>
  `${seconds.toFixed(2)} s, ${peakMib.toFixed(0)} MiB`;
const sizeOf = ({ packets, bytes }: Capture): string =>
  `${(packets / 1e6).toFixed(2)} million packets, ${(bytes / 1e6).toFixed(0)} MB`;

export function* analyzeFigures(): Generator<Figure> {
  const cases = [
    ['2,000 AMR-WB calls', captureOf(PLAIN, 13), '25×, under 200 MiB'],
    ['The same with GTP-U, IPv6, DTX, RTCP, loss and jitter', captureOf(REALISTIC, 22), '20×'],
  ] as const;
  for (const [name, capture, target] of cases) {
    const [ours, theirs] = [analyze(capture, 5), tshark(capture)];
    const ratio = (theirs.seconds / ours.seconds).toFixed(1);
    yield {
      name: `${name} (${sizeOf(capture)})`,
      measured: `${ratio}× tshark: ${describe(ours)} against ${describe(theirs)}`,
      target,
    };
  }
  const small = captureOf({ ...REALISTIC, concurrentCalls: 2, sites: 1 }, 20);
  yield {
    name: `A small capture (${small.packets} packets)`,
    measured: `${(analyze(small, 11).seconds * 1000).toFixed(0)} ms`,
    target: '300 ms',
  };
}

export function* growthFigures(): Generator<Figure> {
  const pair = (first: Capture, second: Capture): [Run, Run] => {
    const runs: [Run, Run] = [analyze(first, 3), analyze(second, 1)];
    for (const path of [`${second.path}.json`, second.path]) rmSync(path);
    return runs;
  };
  // Long frames in a tunnel take this one past 4 GiB.
  const bulky = { ...PLAIN, codecMix: { PCMA: 1 }, tunnel: true, concurrentCalls: 500 };
  const [short, long] = [captureOf(bulky, 36), captureOf(bulky, 335)];
  const [shortRun, longRun] = pair(short, long);
  yield {
    name: `${(long.packets / short.packets).toFixed(1)} times the packets (${sizeOf(long)})`,
    measured: `${(longRun.seconds / shortRun.seconds).toFixed(1)} times the time: ${describe(longRun)} against ${describe(shortRun)}`,
    target: '11 times, memory flat',
  };

  const [few, many] = [
    captureOf({ ...PLAIN, concurrentCalls: 1000 }, 13),
    captureOf({ ...PLAIN, concurrentCalls: 10_000 }, 13),
  ];
  const [fewRun, manyRun] = pair(few, many);
  const perPacket = manyRun.seconds / many.packets / (fewRun.seconds / few.packets);
  yield {
    name: '10,000 concurrent calls against 1,000',
    measured: `${perPacket.toFixed(2)} times the time per packet: ${describe(manyRun)} against ${describe(fewRun)}`,
    target: '2 times',
  };
}
