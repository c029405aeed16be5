'use client';

import type { StreamResponse } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { useStream } from '../api/queries.ts';
import { formatEndpoint } from '../format/labels.ts';
import { formatMs } from '../format/numbers.ts';
import { formatPeriod } from '../format/times.ts';
import { CostBreakdown } from '../quality/cost-breakdown.tsx';
import { QualityFigures } from '../quality/figures.tsx';
import { Faults } from '../quality/grade.tsx';
import { REASONS } from '../quality/reasons.ts';
import { WindowCharts } from '../quality/window-charts.tsx';
import { StreamReplay } from '../replay/stream-replay.tsx';
import { codecReading, countersName, delayText, formatSsrc } from '../tables/streams-table.tsx';
import { Facts } from '../ui/facts.tsx';
import { Figures } from '../ui/figure.tsx';
import { Value, reading } from '../ui/missing.tsx';
import { PageHeader } from '../ui/page-header.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { useZone } from '../url/params.ts';
import { WithId } from './with-id.tsx';

function Stream({ stream, windows, windowsTruncated }: StreamResponse): ReactNode {
  const isCounters = countersName(stream) !== null;
  const facts = {
    Seen: formatPeriod(stream.startUs, stream.endUs, useZone()),
    ...(isCounters ? { Probe: stream.probeId } : { SSRC: formatSsrc(stream.ssrc) }),
    Codec: <Value of={codecReading(stream)} />,
    'Round trip': <Value of={reading(stream.rttMs, formatMs, REASONS.noRoundTrip)} />,
    Delay: delayText(stream),
    Faults: <Faults faults={stream.faults} />,
  };
  return (
    <>
      {isCounters && (
        <p className="notice">
          <strong>Scored from counters only, with assumptions:</strong> random loss, continuous
          speech, a stationary caller and the configured buffer. Discards, round trip and packet
          time are assumed too where the sender left them out. There are no packets to replay.
        </p>
      )}
      <Figures>
        <QualityFigures quality={stream} />
      </Figures>
      <WindowCharts of="stream" windows={windows} windowsTruncated={windowsTruncated} />
      <div className="columns">
        <Panel title="Details" note="No signalling claims this stream">
          <Facts facts={facts} />
        </Panel>
        <CostBreakdown
          subjects={[{ name: 'R points', colour: '--series-1', quality: stream, absent: null }]}
        />
      </div>
      {!isCounters && (
        <StreamReplay key={stream.streamId} callKey={null} streams={[stream]} windows={windows} />
      )}
    </>
  );
}

function StreamPage({ id }: { id: string }): ReactNode {
  const query = useStream(id);
  const stream = query.data?.stream;
  const name =
    stream &&
    (countersName(stream) ??
      `from ${formatEndpoint(stream.src, stream.srcPort)} to ${formatEndpoint(stream.dst, stream.dstPort)}`);
  return (
    <>
      <PageHeader title={name ? `Stream ${name}` : 'Stream'} />
      <QueryView query={query}>{(body) => <Stream {...body} />}</QueryView>
    </>
  );
}

export function StreamView(): ReactNode {
  return (
    <WithId noun="stream" listPath="/calls/">
      {(id) => <StreamPage id={id} />}
    </WithId>
  );
}
