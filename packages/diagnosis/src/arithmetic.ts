export function sumOf<Item>(items: readonly Item[], valueOf: (item: Item) => number): number {
  let sum = 0;
  for (const item of items) sum += valueOf(item);
  return sum;
}

/** The upper of the two middle values when there is an even number. Null when there is none. */
export function medianOf(values: readonly number[]): number | null {
  return new Float64Array(values).sort()[values.length >> 1] ?? null;
}

export function groupBy<Item>(
  items: Iterable<Item>,
  keyOf: (item: Item) => string,
): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export const tenths = (value: number): number => Math.round(value * 10) / 10;
