export type Point = [timeMs: number, value: number | null];

export interface SeriesStyle {
  /** The name of a colour token. */
  colour: '--series-1' | '--series-2' | '--series-3' | '--series-4' | '--series-neutral';
  /** Lines in one chart differ in this too, for those who cannot tell the colours apart. */
  line: 'solid' | 'dashed' | 'dotted' | 'dash-dot';
}

export interface Series extends SeriesStyle {
  name: string;
  /** A null value leaves a gap. */
  points: Point[];
}

export const DASHES: Record<SeriesStyle['line'], number[]> = {
  solid: [],
  dashed: [6, 3],
  dotted: [2, 3],
  'dash-dot': [8, 3, 2, 3],
};

/** One point at the middle of each bucket, and a gap wherever buckets are missing. */
export function bucketPoints<Bucket extends { timeUs: number }>(
  buckets: Bucket[],
  bucketMs: number,
  valueOf: (bucket: Bucket) => number | null,
): Point[] {
  const points: Point[] = [];
  for (const bucket of buckets) {
    const timeMs = bucket.timeUs / 1000 + bucketMs / 2;
    const lastMs = points.at(-1)?.[0];
    if (lastMs !== undefined && timeMs - lastMs > bucketMs * 1.5) {
      points.push([lastMs + bucketMs, null]);
    }
    points.push([timeMs, valueOf(bucket)]);
  }
  return points;
}

export interface Span {
  startUs: number;
  endUs: number;
  value: number | null;
}

/** Under DTX a window can end some frames before the next begins. That is no gap in the data. */
const BRIDGED_GAP_US = 500_000;

/** Lets each window, of a list in time order, last until its stream's next one if that is near. */
export function bridgePauses<Window extends { streamId: string; startUs: number; endUs: number }>(
  windows: Window[],
): Window[] {
  const nextStartsUs = new Map<string, number>();
  const bridged = windows.toReversed().map((window) => {
    const nextUs = nextStartsUs.get(window.streamId) ?? Infinity;
    nextStartsUs.set(window.streamId, window.startUs);
    const pauseUs = nextUs - window.endUs;
    return pauseUs > 0 && pauseUs <= BRIDGED_GAP_US ? { ...window, endUs: nextUs } : window;
  });
  return bridged.reverse();
}

/**
 * Draws each list of spans as steps. All get the same times, so that one tooltip can show them
 * all. Where spans of one list overlap, `worst` picks the value.
 */
export function stepPoints(lists: Span[][], worst: (...values: number[]) => number): Point[][] {
  const times = new Set(lists.flat().flatMap((span) => [span.startUs, span.endUs]));
  const edges = [...times].sort((a, b) => a - b);
  return lists.map((list) => {
    const spans = list.toSorted((a, b) => a.startUs - b.startUs);
    const points: Point[] = [];
    let open: Span[] = [];
    let next = 0;

    edges.forEach((startUs, index) => {
      const endUs = edges[index + 1];
      if (endUs === undefined) return;
      for (let span = spans[next]; span && span.startUs <= startUs; span = spans[++next]) {
        open.push(span);
      }
      open = open.filter((span) => span.endUs > startUs);
      const values = open.flatMap((span) => span.value ?? []);
      const value = values.length > 0 ? worst(...values) : null;
      // The step ends just short of the next, so that no two points share a time.
      points.push([startUs / 1000, value], [(endUs - 0.5) / 1000, value]);
    });
    return points;
  });
}
