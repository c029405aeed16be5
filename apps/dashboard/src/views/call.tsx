'use client';

import type { CallResponse } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { useCall } from '../api/queries.ts';
import { OUTCOME_LABELS, SIDES, shortIdentity } from '../format/labels.ts';
import { formatTime } from '../format/times.ts';
import { Ladder } from '../panels/ladder.tsx';
import { ProbeViews } from '../panels/probe-views.tsx';
import { QualityFigures } from '../quality/figures.tsx';
import { Faults } from '../quality/grade.tsx';
import { lacksAudio } from '../quality/silence.ts';
import { WindowCharts } from '../quality/window-charts.tsx';
import { StreamReplay } from '../replay/stream-replay.tsx';
import { callDuration, whyNoMedia } from '../tables/calls-table.tsx';
import { HandoversTable } from '../tables/handovers-table.tsx';
import { StreamsTable } from '../tables/streams-table.tsx';
import { Figure, Figures } from '../ui/figure.tsx';
import { Message } from '../ui/message.tsx';
import { PageHeader } from '../ui/page-header.tsx';
import { Panel } from '../ui/panel.tsx';
import { QueryView } from '../ui/query-view.tsx';
import { useZone } from '../url/params.ts';
import { CallFacts } from './call-facts.tsx';
import { WithId } from './with-id.tsx';

function MissingAudio({ windows }: Pick<CallResponse, 'windows'>): ReactNode {
  const links = windows.flatMap((window) => window.links).filter((link) => link.silent);
  const names = new Set(
    links.map(({ side, direction }) => `the ${side ?? 'handset'}'s ${direction}`),
  );
  return (
    <p className="notice" data-tone="bad">
      <strong>Audio was missing{names.size > 0 && ` on ${[...names].join(' and ')}`}.</strong> The
      scores cover only the audio that got through.
    </p>
  );
}

function Call({ call, streams, probeViews, windows, windowsTruncated }: CallResponse): ReactNode {
  const handovers = call.handovers
    .toSorted((a, b) => a.atUs - b.atUs)
    .map((handover, index) => ({ ...handover, number: index + 1 }));
  const marks = handovers.map(({ number, atUs, uncertaintyMs }) => ({
    label: `#${number}`,
    fromUs: atUs - uncertaintyMs * 1000,
    toUs: atUs,
  }));
  const outcome = OUTCOME_LABELS[call.outcome];
  return (
    <>
      {lacksAudio(call) && call.quality && <MissingAudio windows={windows} />}
      {call.quality && (
        <Figures>
          <QualityFigures quality={call.quality} silent={lacksAudio(call)} />
          <Figure
            label="Duration"
            value={callDuration(call) ?? { label: outcome, detail: 'It counts from the answer.' }}
            note={call.endUs === null ? 'Its end has not been seen' : 'From answer to release'}
          />
        </Figures>
      )}
      <CallFacts call={call} />
      {windows.length > 0 ? (
        <WindowCharts
          of="call"
          windows={windows}
          windowsTruncated={windowsTruncated}
          marks={marks}
        />
      ) : (
        <Message title={whyNoMedia(call).label}>{whyNoMedia(call).detail}</Message>
      )}
      {handovers.length > 0 && (
        <Panel title="Cell changes">
          <HandoversTable handovers={handovers} />
        </Panel>
      )}
      {streams.length > 0 && (
        <Panel
          title="Streams"
          note="Loss is up to the probe; scores add what the receiver reported"
        >
          <StreamsTable streams={streams} inCall />
        </Panel>
      )}
      <ProbeViews streams={streams} probeViews={probeViews} />
      <StreamReplay key={call.callKey} callKey={call.callKey} streams={streams} windows={windows} />
      <Ladder steps={call.ladder} />
    </>
  );
}

function CallHeader({ call }: Pick<CallResponse, 'call'>): ReactNode {
  const [caller, callee] = SIDES.map((side) => shortIdentity(call[side].identity ?? 'unknown'));
  return (
    <PageHeader title={`Call from ${caller} to ${callee}`}>
      {call.faults.length > 0 && (
        <span>
          <Faults faults={call.faults} />
        </span>
      )}
      <span className="muted page-header-end">
        {OUTCOME_LABELS[call.outcome]} · started {formatTime(call.startUs, useZone())}
      </span>
    </PageHeader>
  );
}

function CallPage({ id }: { id: string }): ReactNode {
  const query = useCall(id);
  return (
    <>
      {query.data ? <CallHeader call={query.data.call} /> : <PageHeader title="Call" />}
      <QueryView query={query}>{(body) => <Call {...body} />}</QueryView>
    </>
  );
}

export function CallView(): ReactNode {
  return (
    <WithId noun="call" listPath="/calls/">
      {(id) => <CallPage id={id} />}
    </WithId>
  );
}
