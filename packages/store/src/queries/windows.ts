import type { CallRecord, LinkWindow, Score, StreamWindow } from '@cellmos/scoring';
import type { Database } from '../database.ts';
import { floorTo, MINUTE_US } from '../periods.ts';
import { lossPercent, ratio, type Scores } from './quality.ts';
import type { Condition } from './range.ts';

/** Two streams for nearly seven hours. */
const MAX_WINDOWS = 10_000;

export type CallMobility = Pick<CallRecord, 'mobility' | 'caller' | 'callee'>;

type StoredScore = Omit<Score, 'band'> & { band: string };
type StoredLink = Omit<LinkWindow, 'score'> & { score: StoredScore; hasHandover: boolean };

type WindowFacts = Pick<
  StreamWindow,
  | 'streamId'
  | 'talker'
  | 'startUs'
  | 'endUs'
  | 'packets'
  | 'lost'
  | 'captureLost'
  | 'discarded'
  | 'speechMs'
  | 'rttMs'
  | 'delayMs'
  | 'longestGapMs'
  | 'faults'
> & { jitterMs: number | null };

type Scored = Scores & { lossPercent: number | null };
export type LinkDetail = Omit<LinkWindow, 'score'> & Scored;
export type WindowDetail = WindowFacts & Scored & { links: LinkDetail[] };

function toScores(score: StoredScore, moving: boolean): Scores {
  const known = (value: number): number | null => (score.band === '' ? null : ratio(value, 1));
  return {
    r: known(moving ? score.rMoving : score.r),
    mos: known(moving ? score.mosMoving : score.mos),
    rNetwork: known(score.rNetwork),
    mosNetwork: known(score.mosNetwork),
    codecCost: known(score.codecCost),
    lossCost: known(score.lossCost),
    discardCost: known(score.discardCost),
    delayCost: known(score.delayCost),
    networkCost: known(score.lossCost + score.discardCost + score.delayCost),
  };
}

function toLink({ score, hasHandover, ...link }: StoredLink, call?: CallMobility): LinkDetail {
  const moved = link.side !== null && call?.[link.side].mobility === 'moving';
  const mobility = moved ? 'moving' : link.mobility;
  return {
    ...link,
    ...toScores(score, mobility === 'moving'),
    mobility,
    handover: hasHandover ? link.handover : null,
    lossPercent: lossPercent(link.lost, link.expected),
  };
}

/** `counted` selects the rows of `streams` that `streams` were summed from, and binds `callKey`. */
export async function readWindows(
  database: Database,
  streams: Pick<StreamWindow, 'streamId' | 'startUs' | 'endUs'>[],
  counted: Condition,
  call?: CallMobility,
): Promise<{ windows: WindowDetail[]; windowsTruncated: boolean }> {
  const firstUs = Math.min(...streams.map((stream) => stream.startUs));
  const rows = await database.select<WindowFacts & { score: StoredScore; links: StoredLink[] }>(
    `SELECT streamId, talker, startUs, endUs, packets, lost, captureLost, discarded, speechMs,
       jitterMeanMs AS jitterMs, rttMs, delayMs, longestGapMs, faults, score, links
     FROM windows FINAL
     WHERE minuteUs BETWEEN {firstMinuteUs:Int64} AND {lastUs:Int64}
       AND streamKey IN arrayMap(id -> sipHash64(id), {streamIds:Array(String)})
       AND callKey = {callKey:String}
       AND (hourUs, streamKey, probeId) IN (SELECT hourUs, streamKey, probeId FROM ${counted.sql})
     ORDER BY startUs, streamId LIMIT {limit:UInt32}`,
    {
      ...counted.bindings,
      firstMinuteUs: floorTo(firstUs, MINUTE_US),
      lastUs: Math.max(...streams.map((stream) => stream.endUs)),
      streamIds: streams.map((stream) => stream.streamId),
      limit: MAX_WINDOWS + 1,
    },
  );
  const windows = rows.slice(0, MAX_WINDOWS).map(({ score, links, ...window }) => ({
    ...window,
    ...toScores(score, call?.mobility === 'moving'),
    lossPercent: lossPercent(window.lost, window.packets + window.lost + window.captureLost),
    links: links.map((link) => toLink(link, call)),
  }));
  return { windows, windowsTruncated: rows.length > MAX_WINDOWS };
}
