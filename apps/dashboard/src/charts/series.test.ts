import { describe, expect, it } from 'vitest';
import { bridgePauses, bucketPoints, stepPoints, type Point } from './series.ts';

const span = (startS, endS, value) => ({ startUs: startS * 1e6, endUs: endS * 1e6, value });
const valueAt = (points: Point[], seconds) => points.findLast(([ms]) => ms <= seconds * 1000)?.[1];

describe('bucketPoints', () => {
  it('breaks the line where buckets are missing, and nowhere else', () => {
    const buckets = [0, 1, 5].map((minute) => ({ timeUs: minute * 60e6, mos: 4 - minute / 10 }));
    expect(bucketPoints(buckets, 60_000, (bucket) => bucket.mos)).toEqual([
      [30_000, 4],
      [90_000, 3.9],
      [150_000, null],
      [330_000, 3.5],
    ]);
  });
});

describe('stepPoints', () => {
  it('gives both directions the same times', () => {
    const [a, b] = stepPoints([[span(0, 5, 4), span(5, 10, 3)], [span(2, 7, 2)]], Math.min);
    expect(a!.map(([ms]) => ms)).toEqual(b!.map(([ms]) => ms));
    expect([1, 3, 6, 8].map((second) => valueAt(a!, second))).toEqual([4, 4, 3, 3]);
    expect([1, 3, 6, 8].map((second) => valueAt(b!, second))).toEqual([null, 2, 2, null]);
  });

  it('never puts two points in one millisecond', () => {
    const [points] = stepPoints(
      [[span(0, 5.0002, 4), span(5.0004, 5.001, 3), span(5.001, 6, 2)]],
      Math.min,
    );
    expect(points!.map(([ms]) => ms)).toEqual([0, 4999, 5000, 5001, 5999]);
  });

  it('takes the worst of overlapping hops, passing over an unscored one', () => {
    const [points] = stepPoints([[span(0, 6, 4), span(2, 4, 3), span(0, 8, null)]], Math.min);
    expect([1, 3, 5, 7].map((second) => valueAt(points!, second))).toEqual([4, 3, 4, null]);
  });
});

describe('bridgePauses', () => {
  it('bridges a DTX pause within a stream, but not a hold', () => {
    const of = (streamId, startS, endS) => ({ streamId, ...span(startS, endS, 4) });
    const windows = [of('a', 0, 4.75), of('b', 4.8, 6), of('a', 5, 10), of('a', 20, 25)];
    expect(bridgePauses(windows).map(({ endUs }) => endUs / 1e6)).toEqual([5, 6, 10, 25]);
  });
});
