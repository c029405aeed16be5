import type { CellResponse } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { formatDuration, formatNumber } from '../format/numbers.ts';
import { REASONS } from '../quality/reasons.ts';
import { Message } from '../ui/message.tsx';
import { Value } from '../ui/missing.tsx';
import { Panel } from '../ui/panel.tsx';
import { Table, type Column } from '../ui/table.tsx';

type Share = CellResponse['codecs'][number];

const MOST_ROWS = 7;

const totalMs = (shares: Share[]): number =>
  shares.reduce((sum, { speechMs }) => sum + speechMs, 0);

export function CodecMix({ codecs }: Pick<CellResponse, 'codecs'>): ReactNode {
  const rest = { codec: 'Others', speechMs: totalMs(codecs.slice(MOST_ROWS - 1)) };
  const rows = codecs.length > MOST_ROWS ? [...codecs.slice(0, MOST_ROWS - 1), rest] : codecs;
  const columns: Column<Share>[] = [
    { header: 'Codec, kbit/s', cell: ({ codec }) => <Value of={codec ?? REASONS.noCodec} /> },
    {
      header: 'Share',
      cell: ({ speechMs }) => {
        const percent = (100 * speechMs) / totalMs(codecs);
        return (
          <span className="bar">
            <b>{percent < 0.5 ? '<1' : formatNumber(percent)}%</b>
            <span>
              <i style={{ width: `${percent}%`, background: 'var(--series-neutral)' }} />
            </span>
          </span>
        );
      },
    },
    { header: 'Speech', numeric: true, cell: ({ speechMs }) => formatDuration(speechMs) },
  ];
  return (
    <Panel title="Codec mix">
      {rows.length === 0 ? (
        <Message title="No speech">None got through in this range.</Message>
      ) : (
        <Table
          label="Speech time by codec"
          groups={[{ columns }]}
          rows={rows}
          rowKey={({ codec }) => codec ?? ''}
        />
      )}
    </Panel>
  );
}
