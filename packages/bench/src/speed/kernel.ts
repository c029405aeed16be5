// The kernel against TypeScript, and SIMD against scalar.
import { deepStrictEqual, ok } from 'node:assert';
import { findSimilar, measureWindow } from '@cellmos/kernel';
import { Random } from '@cellmos/simulator';
import { district } from './district.ts';
import type { Figure } from './figure.ts';
import { measureInTypeScript } from './measure-baseline.ts';

const WARM_UP_ROUNDS = 5;
const ROUNDS = 21;
const WINDOWS = 4000;
/** The receiver's pitch search at 16 kHz: 10 ms, sought at periods from 2.5 to 15 ms. */
const SEGMENT_SAMPLES = 160;
const OFFSETS = 201;
const SEARCHES = 1000;

/** The median µs that each takes over an input. They take turns, and must agree in every round. */
function race<Input>(
  inputs: Input[],
  ours: (input: Input) => unknown,
  theirs: (input: Input) => unknown,
): { ratio: string; oursUs: string; theirsUs: string } {
  const timesUs: [number[], number[]] = [[], []];
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    const [first, second] = [ours, theirs].map((work, side) => {
      const startMs = performance.now();
      const results = inputs.map(work);
      if (round >= 0) timesUs[side]?.push((1000 * (performance.now() - startMs)) / inputs.length);
      return results;
    });
    deepStrictEqual(first, second);
  }
  const [oursUs = NaN, theirsUs = NaN] = timesUs.map((us) => us.sort((a, b) => a - b)[ROUNDS >> 1]);
  const ratio = (theirsUs / oursUs).toFixed(2);
  return { ratio, oursUs: oursUs.toFixed(2), theirsUs: theirsUs.toFixed(2) };
}

export async function* kernelFigures(): AsyncGenerator<Figure> {
  const summaries = (await district()).ticks.flatMap((tick) => tick.summaries).slice(0, WINDOWS);
  const windows = summaries.flatMap(({ timing, clockHz, state }) =>
    state && timing.length > 0 ? { timing, options: { clockHz, state, bufferMs: 60 } } : [],
  );
  const packets = windows.reduce(
    (sum, { timing, options }) => sum + measureWindow(timing, options).packets,
    0,
  );
  const measure = race(
    windows,
    ({ timing, options }) => measureWindow(timing, options),
    ({ timing, options }) => measureInTypeScript(timing, options),
  );
  yield {
    name: `Measuring a window of ${Math.round(packets / windows.length)} packets: the kernel against TypeScript`,
    measured: `${measure.ratio}×: ${measure.oursUs} µs against ${measure.theirsUs} µs`,
    target: 'reported; toward 2×',
  };

  const random = new Random(1);
  const searches = Array.from({ length: SEARCHES }, (_, index) => {
    const signal = new Float32Array(SEGMENT_SAMPLES + OFFSETS - 1).map(() => random.next() - 0.5);
    const offset = index % OFFSETS;
    const segment = signal
      .slice(offset, offset + SEGMENT_SAMPLES)
      .map((x) => x + random.next() / 10);
    ok(findSimilar(signal, segment) === offset, 'the search missed a planted segment');
    return { signal, segment };
  });
  const search = race(
    searches,
    ({ signal, segment }) => findSimilar(signal, segment, 'simd'),
    ({ signal, segment }) => findSimilar(signal, segment, 'scalar'),
  );
  yield {
    name: `The similarity search, ${SEGMENT_SAMPLES} samples at ${OFFSETS} offsets: SIMD against scalar`,
    measured: `${search.ratio}×: ${search.oursUs} µs against ${search.theirsUs} µs`,
    target: 'reported; toward 3×',
  };
}
