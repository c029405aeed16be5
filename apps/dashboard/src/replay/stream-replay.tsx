import type { StreamSummary, StreamWindow } from '@cellmos/api/contract';
import { useState, type ReactNode } from 'react';
import { formatEndpoint, TALKER_LABELS } from '../format/labels.ts';
import { formatMos } from '../format/numbers.ts';
import { WhenSeen } from '../ui/when-seen.tsx';
import { setParams, useParam } from '../url/params.ts';
import { Importance } from './importance.tsx';
import { Listen } from './listen.tsx';
import { WhatIf } from './what-if.tsx';

interface Props {
  callKey: string | null;
  streams: StreamSummary[];
  windows: StreamWindow[];
}

function worstOf<Scored extends { networkCost: number | null }>(all: Scored[]): Scored | undefined {
  return all.toSorted((a, b) => (b.networkCost ?? -1) - (a.networkCost ?? -1))[0];
}

function streamName({ talker, src, srcPort, dst, dstPort, mosNetwork }: StreamSummary): string {
  return [
    talker && TALKER_LABELS[talker],
    `${formatEndpoint(src, srcPort)} to ${formatEndpoint(dst, dstPort)}`,
    mosNetwork !== null && `MOS ${formatMos(mosNetwork)}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

function Replays({ callKey, streams, windows }: Props): ReactNode {
  // The ranking of a live call's streams changes, and the panels must not jump with it.
  const [worstId] = useState(worstOf(streams)?.streamId);
  const wantedId = useParam('stream') || worstId;
  const chosen = streams.find(({ streamId }) => streamId === wantedId) ?? streams[0];
  if (!chosen) return null;
  const { streamId, startUs } = chosen;
  const stream = { callKey, streamId };
  const worst = worstOf(windows.filter((window) => window.streamId === streamId));
  const worstMs = worst?.networkCost ? Math.floor((worst.startUs - startUs) / 1000) : 0;
  return (
    <>
      {streams.length > 1 && (
        <label className="inline replay-choice">
          Stream to replay
          <select
            className="control"
            value={streamId}
            onChange={({ target }) => setParams({ stream: target.value }, 'replace')}
          >
            {streams.map((one) => (
              <option key={one.streamId} value={one.streamId}>
                {streamName(one)}
              </option>
            ))}
          </select>
        </label>
      )}
      <WhatIf stream={stream} />
      <div className="columns lead">
        <Importance stream={stream} />
        <Listen key={streamId} stream={stream} worstMs={Math.max(0, worstMs)} />
      </div>
    </>
  );
}

/** What the stored packets of a call's streams, or of a lone one, can be replayed into. */
export function StreamReplay({ streams, ...rest }: Props): ReactNode {
  const seen = streams.filter(({ packets }) => packets > 0);
  if (seen.length === 0) return null;
  return (
    <WhenSeen title="Buffer what-if">
      <Replays {...rest} streams={seen} />
    </WhenSeen>
  );
}
