export function checkRange(
  name: string,
  value: unknown,
  [min, max]: readonly [number, number],
): number {
  if (typeof value === 'number' && value >= min && value <= max) return value;
  throw new RangeError(`${name} must be a number from ${min} to ${max}, not ${String(value)}`);
}
