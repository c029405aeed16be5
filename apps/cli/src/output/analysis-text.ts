// The tables of `cellmos analyze`.
import { endpointKey } from '@cellmos/messages';
import { formatTable, printable, type Column } from '@cellmos/report/text-table';
import type {
  AnalysisResult,
  CallResult,
  CellResult,
  Directions,
  StreamResult,
} from '@cellmos/scoring';

const MAX_CALL_ID_CHARACTERS = 32;

function shorten(callId: string): string {
  return callId.length > MAX_CALL_ID_CHARACTERS
    ? `${callId.slice(0, MAX_CALL_ID_CHARACTERS - 1)}…`
    : callId;
}

function codecOf({ codec, modeKbps, codecSource }: StreamResult): string {
  return `${codec ?? 'unknown'}${modeKbps === null ? '' : ` ${modeKbps}`}${codecSource === 'inferred' ? '?' : ''}`;
}

const STREAM_COLUMNS: Column<StreamResult>[] = [
  { title: 'From', value: (stream) => endpointKey(stream.src, stream.srcPort) },
  { title: 'To', value: (stream) => endpointKey(stream.dst, stream.dstPort) },
  { title: 'SSRC', value: (stream) => `0x${stream.ssrc.toString(16).padStart(8, '0')}` },
  { title: 'Codec', value: codecOf },
  { title: 'Packets', value: (stream) => stream.packets, digits: 0 },
  { title: 'Lost', value: (stream) => stream.lost, digits: 0 },
  { title: 'Dup', value: (stream) => stream.duplicates, digits: 0 },
  { title: 'Late', value: (stream) => stream.discarded, digits: 0 },
  { title: 'Jitter ms', value: (stream) => stream.jitterMeanMs, digits: 2 },
  { title: 'Max ms', value: (stream) => stream.jitterMaxMs, digits: 2 },
  { title: 'RTT ms', value: (stream) => stream.rttMs, digits: 0 },
  { title: 'R', value: (stream) => stream.r, digits: 1 },
  { title: 'MOS', value: (stream) => stream.mos, digits: 2 },
  { title: 'Net MOS', value: (stream) => stream.mosNetwork, digits: 2 },
];

const CALL_COLUMNS: Column<CallResult>[] = [
  { title: 'Call-ID', value: (call) => shorten(call.callId) },
  { title: 'Start (UTC)', value: (call) => call.start.slice(0, 19).replace('T', ' ') },
  { title: 'Outcome', value: (call) => call.outcome },
  { title: 'Set-up ms', value: (call) => call.setupMs, digits: 0 },
  { title: 'Length s', value: (call) => call.durationMs && call.durationMs / 1000, digits: 0 },
  { title: 'Mobility', value: (call) => call.mobility },
  { title: 'MOS', value: (call) => call.mos, digits: 2 },
  { title: 'Net MOS', value: (call) => call.mosNetwork, digits: 2 },
  { title: 'Worst', value: (call) => call.worstMosNetwork, digits: 2 },
  { title: 'Faults', value: (call) => call.faults.join(', ') || 'none' },
  { title: 'Cells', value: (call) => call.cells.join(' ') || null },
];

const DIRECTION_COLUMNS: Column<Directions>[] = [
  { title: 'Uplink loss %', value: ({ uplink }) => uplink?.lossPercent, digits: 2 },
  { title: 'Net MOS', value: ({ uplink }) => uplink?.mosNetwork, digits: 2 },
  { title: 'Downlink loss %', value: ({ downlink }) => downlink?.lossPercent, digits: 2 },
  { title: 'Net MOS', value: ({ downlink }) => downlink?.mosNetwork, digits: 2 },
];

const CELL_COLUMNS: Column<CellResult>[] = [
  { title: 'Cell', value: (cell) => cell.cell },
  { title: 'Calls', value: (cell) => cell.calls, digits: 0 },
  ...DIRECTION_COLUMNS,
  { title: 'Set up %', value: (cell) => cell.setupSuccessPercent, digits: 1 },
  { title: 'Dropped %', value: (cell) => cell.dropPercent, digits: 1 },
  { title: 'One-way', value: (cell) => cell.oneWayCalls, digits: 0 },
];

/** A long table keeps its worst rows. */
function section<Row>(
  title: string,
  columns: Column<Row>[],
  rows: Row[],
  limit: number,
  rank?: (row: Row) => number,
): string[] {
  if (rows.length === 0) return [];
  if (rows.length <= limit) return [`${title} (${rows.length})\n${formatTable(columns, rows)}`];
  const worst = (rank ? rows.toSorted((a, b) => rank(b) - rank(a)) : rows).slice(0, limit);
  return [
    `${title} (the worst ${limit} of ${rows.length}; --rows shows more)\n${formatTable(columns, worst)}`,
  ];
}

/** Says why figures are missing or assumed. */
function notesOf({ streams, calls, cells }: AnalysisResult): string[] {
  const notes: [boolean, string][] = [
    [
      streams.length > 0,
      "MOS is on the codec's own scale. Net MOS is on the wideband scale, with no credit for mobility.",
    ],
    [
      streams.some(({ rttMs }) => rttMs === null),
      'Without RTCP from both ends there is no RTT, and the delay in the score is partly or wholly assumed.',
    ],
    [
      streams.some(({ codecSource }) => codecSource === 'inferred'),
      'A codec marked ? was inferred from its packets, since no SDP names it.',
    ],
    [
      streams.some(({ captureLost }) => captureLost > 0),
      'The capture missed packets that RTCP shows to have arrived. They do not count as lost.',
    ],
    [
      cells.some(({ uplink, downlink }) => uplink && !downlink),
      "A downlink is unknown where the cell's handsets sent no RTCP.",
    ],
    [
      cells.length === 0 && streams.length + calls.length > 0,
      'No cells: no P-Access-Network-Info header or GTP-C location names one.',
    ],
  ];
  const unscored = new Set(streams.flatMap((stream) => stream.unscored ?? []));
  return [
    ...notes.filter(([applies]) => applies).map(([, note]) => note),
    ...[...unscored].map((reason) => `A stream has no score because ${printable(reason)}.`),
  ];
}

export function formatAnalysis(result: AnalysisResult, packets: number, limit: number): string {
  const cost = ({ networkCost }: { networkCost: number | null }): number => networkCost ?? -1;
  const stationColumn = {
    title: 'Base station',
    value: (row: { baseStation: string }) => row.baseStation,
  };
  const blocks = [
    `${packets.toLocaleString('en')} packets read`,
    ...section('Streams', STREAM_COLUMNS, result.streams, limit, cost),
    ...section('Calls', CALL_COLUMNS, result.calls, limit, cost),
    ...section('Cells', CELL_COLUMNS, result.cells, limit),
    ...section(
      'Base stations whose cell is unknown',
      [stationColumn, ...DIRECTION_COLUMNS],
      result.baseStations,
      limit,
    ),
    notesOf(result).join('\n'),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
