import { type CellDiagnosis, diagnose, type DiagnosisOptions } from '@cellmos/diagnosis';
import type { Database } from '../database.ts';
import type { Span } from '../queries/range.ts';
import { sampleSpan } from './samples.ts';

/** Every cell with media in the range, worst first. */
export async function diagnoseRange(
  database: Database,
  range: Span,
  options: DiagnosisOptions = {},
): Promise<CellDiagnosis[]> {
  return diagnose(await sampleSpan(database, range), options);
}
