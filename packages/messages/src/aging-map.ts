/** The bounded table of probes and consumers. It ages by the messages' time, never the wall's. */
export class AgingMap<Value> {
  /** Entries that went because the table was full, rather than by age. */
  overflowed = 0;
  /** In the order in which they were last set. */
  private readonly entries = new Map<string, { value: Value; timeUs: number }>();

  constructor(
    private readonly limits: { maxEntries: number; maxAgeMs: number },
    private readonly onEvict?: (value: Value) => void,
  ) {}

  get size(): number {
    return this.entries.size;
  }

  get(key: string): Value | undefined {
    return this.entries.get(key)?.value;
  }

  set(key: string, value: Value, timeUs: number): void {
    this.entries.delete(key);
    this.entries.set(key, { value, timeUs });
    if (this.entries.size <= this.limits.maxEntries) return;
    // Finding the oldest entry of a much-used Map is slow, so a hundredth goes at once.
    const keep = this.limits.maxEntries - Math.floor(this.limits.maxEntries / 100);
    const before = this.entries.size;
    this.evictWhile(() => this.entries.size > keep);
    this.overflowed += before - this.entries.size;
  }

  delete(key: string): void {
    this.entries.delete(key);
  }

  /** Time may have jumped either way, where captures were joined end to end. */
  expire(nowUs: number): void {
    this.evictWhile((timeUs) => Math.abs(nowUs - timeUs) > this.limits.maxAgeMs * 1000);
  }

  *values(): Generator<Value> {
    for (const entry of this.entries.values()) yield entry.value;
  }

  private evictWhile(test: (timeUs: number) => boolean): void {
    for (const [key, entry] of this.entries) {
      if (!test(entry.timeUs)) return;
      this.entries.delete(key);
      this.onEvict?.(entry.value);
    }
  }
}
