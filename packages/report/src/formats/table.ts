import type { Report, ReportCell } from '../report.ts';
import {
  fixed,
  labelOf,
  NOT_MEASURED,
  periodOf,
  SYNTHETIC_NOTICE,
  titleOf,
  verdictOf,
} from './wording.ts';

type Column = [title: string, value: (cell: ReportCell) => string, align?: 'left'];

const COLUMNS: Column[] = [
  ['Cell', ({ cell }) => cell, 'left'],
  ['Calls', ({ calls }) => fixed(calls, 0)],
  ['R lost', ({ networkCost }) => fixed(networkCost, 1)],
  ['UL MOS', ({ uplink }) => fixed(uplink?.mosNetwork, 2)],
  ['UL loss %', ({ uplink }) => fixed(uplink?.lossPercent, 2)],
  ['DL MOS', ({ downlink }) => fixed(downlink?.mosNetwork, 2)],
  ['DL loss %', ({ downlink }) => fixed(downlink?.lossPercent, 2)],
  ['Cause', ({ cause }) => cause ?? '', 'left'],
];
/** It comes last, since a terminal draws some scripts twice as wide. */
const NAME: Column = ['Name', ({ name }) => name ?? '', 'left'];

function grid(cells: ReportCell[]): string[] {
  const columns = cells.some(({ name }) => name) ? [...COLUMNS, NAME] : COLUMNS;
  const rows = [
    columns.map(([title]) => title),
    ...cells.map((cell) => columns.map(([, value]) => value(cell))),
  ];
  const widths = columns.map((_, at) =>
    rows.reduce((most, row) => Math.max(most, row[at]?.length ?? 0), 0),
  );
  const pad = (text: string, at: number): string =>
    columns[at]?.[2] ? text.padEnd(widths[at] ?? 0) : text.padStart(widths[at] ?? 0);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

function explanation(cell: ReportCell): string[] {
  return cell.findings.flatMap(({ summary, confidenceLevel, evidence, fix, exampleCallId }) => [
    '',
    `${labelOf(cell)}: ${summary} (${confidenceLevel} confidence)`,
    ...evidence.map((sentence) => `  ${sentence}`),
    `  Fix: ${fix}`,
    ...(exampleCallId ? [`  Example call: ${exampleCallId}`] : []),
  ]);
}

export function toTable(report: Report): string {
  const { cells } = report;
  const legend = `R lost is what the network took in the worse direction. ${NOT_MEASURED} is not measured.`;
  const lines = [
    titleOf(report),
    periodOf(report),
    ...(report.synthetic ? [SYNTHETIC_NOTICE] : []),
    verdictOf(report),
    ...(cells.length > 0 ? ['', ...grid(cells), '', legend] : []),
    ...cells.flatMap(explanation),
  ];
  // Names and SIP text must not be able to steer the terminal.
  return lines.map((line) => `${line.replace(/[\p{Cc}\p{Cf}]/gu, '?')}\n`).join('');
}
