import type { NetworkTotals, OverviewResponse } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { useRecentAlerts } from '../diagnosis/open-alerts.tsx';
import {
  formatCount,
  formatDuration,
  formatMos,
  formatNumber,
  formatPercent,
} from '../format/numbers.ts';
import { IMPAIRED, NETWORK_MOS } from '../quality/metrics.ts';
import { qualityReading, REASONS, signallingReading } from '../quality/reasons.ts';
import { Badge } from '../ui/badge.tsx';
import { Change } from '../ui/change.tsx';
import { Figure, Figures } from '../ui/figure.tsx';
import { reading } from '../ui/missing.tsx';
import { PageLink } from '../ui/page-link.tsx';
import { ProbesFigure } from './probe-health.tsx';

const NOTABLE_MOS = 0.05;
const NOTABLE_PERCENT = 0.5;

/** Two standard errors of the difference between two shares, each of this many calls. */
function chancePercent(percent: number | null | undefined, calls: number): number {
  if (calls === 0) return 0;
  const share = Math.min(Math.max((percent ?? 0) / 100, 1 / calls), 1 - 1 / calls);
  return 200 * Math.sqrt((2 * share * (1 - share)) / calls);
}

function AlertsFigure({ sinceUs }: { sinceUs?: number }): ReactNode {
  const { data, isError } = useRecentAlerts();
  const label = 'Open alerts';
  if (!data) return <Figure label={label} value={isError ? REASONS.noAnswer : REASONS.loading} />;
  if (data.evaluatedUs === null) return <Figure label={label} value={REASONS.notJudged} />;
  const open = data.alerts.filter((alert) => alert.state === 'open');
  const before = data.alerts.filter(
    ({ openedUs, resolvedUs }) =>
      sinceUs !== undefined && openedUs <= sinceUs && (resolvedUs ?? Infinity) > sinceUs,
  );
  // The list holds every alert that was open then, if it reaches back to one resolved earlier.
  const isWhole =
    data.alerts.length === data.total ||
    (data.alerts.at(-1)?.resolvedUs ?? Infinity) <= (sinceUs ?? 0);
  const waiting = open.filter((alert) => !alert.acknowledged).length;
  return (
    <Figure
      label={label}
      value={formatNumber(data.open)}
      badge={
        open.some(({ severity }) => severity === 'critical') && <Badge tone="bad">Critical</Badge>
      }
      change={
        <Change
          now={data.open}
          before={sinceUs !== undefined && isWhole ? before.length : null}
          format={formatNumber}
          better="lower"
          notable={1}
        />
      }
      note={`${open.length < data.open ? 'At least ' : ''}${formatNumber(waiting)} not acknowledged`}
    />
  );
}

/** The network's main figures, each against the previous period. */
export function Headline({
  totals,
  previous,
}: Pick<OverviewResponse, 'totals' | 'previous'>): ReactNode {
  const { streams } = totals;
  const percentChange = (
    pick: (of: NetworkTotals) => number | null | undefined,
    better: 'higher' | 'lower',
  ): ReactNode => (
    <Change
      now={pick(totals)}
      before={previous && pick(previous)}
      format={formatPercent}
      better={better}
      notable={Math.max(NOTABLE_PERCENT, chancePercent(pick(totals), totals.calls))}
    />
  );
  const linkMos = (direction: 'uplink' | 'downlink'): string => {
    const mos = totals[direction]?.mosNetwork ?? null;
    return mos === null ? 'unknown' : formatMos(mos);
  };
  const calls = (count: number, fault: string): ReactNode =>
    count > 0 ? (
      <PageLink path="/calls/" params={{ fault }}>
        {formatCount(count, 'call')}
      </PageLink>
    ) : (
      'No calls'
    );
  return (
    <Figures>
      <Figure
        label={NETWORK_MOS.label}
        hint={`All streams, end to end. ${NETWORK_MOS.hint}`}
        value={qualityReading(streams, NETWORK_MOS)}
        change={
          <Change
            now={streams?.mosNetwork}
            before={previous?.streams?.mosNetwork}
            format={formatMos}
            better="higher"
            notable={NOTABLE_MOS}
          />
        }
        note={
          totals.uplink || totals.downlink
            ? `Up ${linkMos('uplink')} · down ${linkMos('downlink')}`
            : 'No radio links'
        }
      />
      <Figure
        label="Impaired speech"
        hint={IMPAIRED.hint}
        value={qualityReading(streams, IMPAIRED)}
        change={percentChange((of) => of.streams?.impairedPercent, 'lower')}
        note={streams && `of ${formatDuration(streams.speechMs)}`}
      />
      <Figure
        label="Set-up success"
        hint="Busy, declined, cancelled and unanswered calls did reach the callee, and count as successes"
        value={signallingReading(totals, 'setupSuccessPercent')}
        change={percentChange((of) => of.setupSuccessPercent, 'higher')}
        note={`${formatNumber(totals.failedSetups)} of ${formatNumber(totals.attempts)} failed`}
      />
      <Figure
        label="Drops"
        hint="Of the answered calls that have ended"
        value={signallingReading(totals, 'dropPercent')}
        change={percentChange((of) => of.dropPercent, 'lower')}
        note={calls(totals.droppedCalls, 'dropped')}
      />
      <Figure
        label="One-way audio"
        hint="Of answered calls"
        value={
          streams
            ? reading(
                totals.oneWayPercent,
                formatPercent,
                totals.calls > 0 ? REASONS.noAnswered : REASONS.noSip,
              )
            : REASONS.noMedia
        }
        change={percentChange((of) => of.oneWayPercent, 'lower')}
        note={calls(totals.oneWayCalls, 'one-way-audio')}
      />
      <AlertsFigure sinceUs={previous?.range.toUs} />
      <ProbesFigure />
    </Figures>
  );
}
