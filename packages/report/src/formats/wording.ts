// What the table and the page both say.
import type { Report } from '../report.ts';

export const NOT_MEASURED = '–';
export const SYNTHETIC_NOTICE = 'This is simulated traffic, not a real network.';

export function fixed(value: number | null | undefined, digits: number, unit = ''): string {
  if (value === null || value === undefined) return NOT_MEASURED;
  return (digits === 0 ? Math.round(value).toLocaleString('en') : value.toFixed(digits)) + unit;
}

export function counted(count: number, noun: string): string {
  return `${fixed(count, 0)} ${noun}${count === 1 ? '' : 's'}`;
}

export function titleOf({ scope, cells }: Report): string {
  if (scope.kind === 'network') return 'Voice quality of the network';
  const name = scope.kind === 'cell' ? cells[0]?.name : null;
  return `Voice quality of ${scope.kind} ${name ? `${name} (${scope.name})` : scope.name}`;
}

export const timeOf = (iso: string): string => iso.slice(0, 19).replace('T', ' ');

export function periodOf({ range }: Report): string {
  return range ? `${timeOf(range.from)} to ${timeOf(range.to)} UTC` : 'No traffic';
}

export function verdictOf({ cells, totals, idleCells }: Report): string {
  if (cells.length === 0) return 'There is no cell to report on.';
  const degraded = cells.filter(({ cause }) => cause !== null).length;
  const hasScores = cells.some(({ networkCost }) => networkCost !== null);
  const found =
    degraded > 0
      ? `${counted(degraded, 'cell')} ${degraded === 1 ? 'is' : 'are'} degraded.`
      : 'No fault was found.';
  return [
    `${counted(totals.calls, 'call')} in ${counted(cells.length, 'cell')}.`,
    hasScores || degraded > 0 ? found : 'No speech was scored.',
    ...(idleCells > 0 ? [`${counted(idleCells, 'cell')} of the inventory had no traffic.`] : []),
  ].join(' ');
}

export function labelOf({ cell, name }: { cell: string; name: string | null }): string {
  return name ? `${name} (${cell})` : cell;
}
