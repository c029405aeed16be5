import type { Report } from '../report.ts';
import { toCsv } from './csv.ts';
import { toTable } from './table.ts';

export const MEDIA_TYPES = {
  table: 'text/plain; charset=utf-8',
  csv: 'text/csv; charset=utf-8',
  json: 'application/json; charset=utf-8',
  html: 'text/html; charset=utf-8',
};
export type Format = keyof typeof MEDIA_TYPES;

/** With `asFile`, a CSV that is not plain ASCII gets the byte-order mark that Excel needs. */
export async function renderReport(
  report: Report,
  format: Format,
  { asFile = false } = {},
): Promise<string> {
  switch (format) {
    case 'table':
      return toTable(report);
    case 'json':
      return `${JSON.stringify(report)}\n`;
    case 'csv': {
      const csv = toCsv(report);
      return asFile && /\P{ASCII}/u.test(csv) ? `\ufeff${csv}` : csv;
    }
    case 'html':
      // The chart library is slow to load.
      return (await import('./page.ts')).toPage(report);
  }
}

/** Plain ASCII, so that it is safe in a header and on any file system. */
export function reportFileName({ scope, range }: Report, format: Format): string {
  const place = scope.kind === 'network' ? '' : scope.name.normalize('NFD').replace(/\p{M}/gu, '');
  const words = `cellmos ${scope.kind} ${place.slice(0, 60)} ${range?.from.slice(0, 10) ?? ''}`;
  return `${words.match(/[a-z\d]+/gi)?.join('-')}.${format === 'table' ? 'txt' : format}`;
}
