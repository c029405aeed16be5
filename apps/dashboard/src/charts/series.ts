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
  /** Drawn thin, for a dense line that others are read against. */
  isBackdrop?: boolean;
  /** Drawn as marks that no line joins. */
  isScatter?: boolean;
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
  // ECharts rounds times to milliseconds, and lists twice in a tooltip what then shares a time.
  const rounded = lists.map((list) =>
    list.map(({ startUs, endUs, value }) => ({
      startMs: Math.round(startUs / 1000),
      endMs: Math.round(endUs / 1000),
      value,
    })),
  );
  const times = new Set(rounded.flat().flatMap((span) => [span.startMs, span.endMs]));
  const edges = [...times].sort((a, b) => a - b);
  return rounded.map((spans) => {
    spans.sort((a, b) => a.startMs - b.startMs);
    const points: Point[] = [];
    let open: typeof spans = [];
    let next = 0;
    edges.forEach((startMs, index) => {
      const endMs = edges[index + 1];
      if (endMs === undefined) return;
      for (let span = spans[next]; span && span.startMs <= startMs; span = spans[++next]) {
        open.push(span);
      }
      open = open.filter((span) => span.endMs > startMs);
      const values = open.flatMap((span) => span.value ?? []);
      const value = values.length > 0 ? worst(...values) : null;
      points.push([startMs, value]);
      if (endMs - 1 > startMs) points.push([endMs - 1, value]);
    });
    return points;
  });
}
