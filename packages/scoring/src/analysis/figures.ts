export function round(value: number, digits: number): number {
  const scale = 10 ** digits;
  return Math.round(value * scale) / scale;
}

/** Null where there is nothing to divide by. */
export function ratio(part: number, whole: number, digits = 3): number | null {
  return whole > 0 ? round(part / whole, digits) : null;
}

export function isoTime(timeUs: number): string {
  return new Date(timeUs / 1000).toISOString();
}
