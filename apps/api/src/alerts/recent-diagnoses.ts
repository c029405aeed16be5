import type { CellDiagnosis, Limits } from '@cellmos/diagnosis';
import { type Database, diagnoseRange, type Span } from '@cellmos/store';

const MAX_RANGES = 4;
/** A result is kept for this many times as long as it took, which bounds their share of the CPU. */
const KEPT_FOR = 5;

interface Entry {
  cells: Promise<CellDiagnosis[]>;
  untilMs: number;
}

/** A cell is judged against all the others, so the pages that ask at once share one diagnosis. */
export function recentDiagnoses(
  database: Database,
  limits?: Limits,
): (range: Span) => Promise<CellDiagnosis[]> {
  const entries = new Map<string, Entry>();
  return (range) => {
    const key = `${range.fromUs} ${range.toUs}`;
    const startMs = performance.now();
    const known = entries.get(key);
    if (known && startMs < known.untilMs) return known.cells;

    const entry = { cells: diagnoseRange(database, range, limits), untilMs: Infinity };
    entry.cells.then(
      () => (entry.untilMs = startMs + KEPT_FOR * (performance.now() - startMs)),
      () => (entry.untilMs = 0),
    );
    entries.delete(key);
    entries.set(key, entry);
    for (const old of [...entries.keys()].slice(0, -MAX_RANGES)) entries.delete(old);
    return entry.cells;
  };
}
