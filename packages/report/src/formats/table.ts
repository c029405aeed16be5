import type { Report, ReportCell } from '../report.ts';
import { type Column, formatTable, printable } from '../text-table.ts';
import { labelOf, periodOf, SYNTHETIC_NOTICE, titleOf, verdictOf } from './wording.ts';

const COLUMNS: Column<ReportCell>[] = [
  { title: 'Cell', value: ({ cell }) => cell },
  { title: 'Calls', value: ({ calls }) => calls, digits: 0 },
  { title: 'R lost', value: ({ networkCost }) => networkCost, digits: 1 },
  { title: 'UL MOS', value: ({ uplink }) => uplink?.mosNetwork, digits: 2 },
  { title: 'UL loss %', value: ({ uplink }) => uplink?.lossPercent, digits: 2 },
  { title: 'DL MOS', value: ({ downlink }) => downlink?.mosNetwork, digits: 2 },
  { title: 'DL loss %', value: ({ downlink }) => downlink?.lossPercent, digits: 2 },
  { title: 'Cause', value: ({ cause }) => cause ?? '' },
];
/** It comes last, since a terminal draws some scripts twice as wide. */
const NAME: Column<ReportCell> = { title: 'Name', value: ({ name }) => name ?? '' };

const LEGEND = 'R lost is what the network took in the worse direction. A dash is not measured.';

function grid(cells: ReportCell[]): string[] {
  const columns = cells.some(({ name }) => name) ? [...COLUMNS, NAME] : COLUMNS;
  return formatTable(columns, cells).split('\n');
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
  const lines = [
    titleOf(report),
    periodOf(report),
    ...(report.synthetic ? [SYNTHETIC_NOTICE] : []),
    verdictOf(report),
    ...(cells.length > 0 ? ['', ...grid(cells), '', LEGEND] : []),
    ...cells.flatMap(explanation),
  ];
  return lines.map((line) => `${printable(line)}\n`).join('');
}
