import type { Report, ReportCell } from '../report.ts';

type Value = string | number | null | undefined;
type Column = [title: string, value: (cell: ReportCell, report: Report) => Value];

const OWN = [
  'cell',
  'name',
  'site',
  'region',
  'cause',
  'confidence',
  'calls',
  'networkCost',
  'setupSuccessPercent',
  'dropPercent',
  'oneWayCalls',
] as const;
const OF_LINK = [
  'mosNetwork',
  'networkCost',
  'lossPercent',
  'discardPercent',
  'jitterMs',
  'legRttMs',
  'impairedPercent',
  'speechMs',
] as const;
const OF_FINDING = ['summary', 'fix', 'neighbour', 'exampleCallId'] as const;

const capitalised = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

const COLUMNS: Column[] = [
  ...OWN.map((name): Column => [name, (cell) => cell[name]]),
  ...(['uplink', 'downlink'] as const).flatMap((direction) =>
    OF_LINK.map((name): Column => [
      direction + capitalised(name),
      (cell) => cell[direction]?.[name],
    ]),
  ),
  ...OF_FINDING.map((name): Column => [name, ({ findings }) => findings[0]?.[name]]),
  ['from', (_, { range }) => range?.from],
  ['to', (_, { range }) => range?.to],
  ['synthetic', (_, { synthetic }) => String(synthetic)],
];

/** Where a formula could start: in some locales a spreadsheet splits at semicolons instead. */
const FORMULA_START = /(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g;

function field(value: Value): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'number') return String(Number(value.toFixed(4)));
  const text = value.replace(/\p{Cc}/gu, ' ').replace(FORMULA_START, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180, with a row for each cell. */
export function toCsv(report: Report): string {
  const rows = report.cells.map((cell) => COLUMNS.map(([, value]) => field(value(cell, report))));
  return [COLUMNS.map(([title]) => title), ...rows].map((row) => `${row.join(',')}\r\n`).join('');
}
