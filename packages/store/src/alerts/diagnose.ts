import { type CellDiagnosis, diagnose, type Limits } from '@cellmos/diagnosis';
import type { Database } from '../database.ts';
import type { Span } from '../queries/range.ts';
import { sampleSpan } from './samples.ts';

/** The site of each cell for which the inventory names one. */
export async function inventorySites(database: Database): Promise<Map<string, string>> {
  const rows = await database.select<{ cell: string; site: string }>(
    "SELECT cell, site FROM inventory WHERE site != ''",
  );
  return new Map(rows.map(({ cell, site }) => [cell, site]));
}

/** Every cell with media in the range, worst first. */
export async function diagnoseRange(
  database: Database,
  range: Span,
  limits?: Limits,
): Promise<CellDiagnosis[]> {
  const [sites, samples] = await Promise.all([
    inventorySites(database),
    sampleSpan(database, range),
  ]);
  return diagnose(samples, { limits, sites });
}
