import { chartOf, comparePolicies, estimateDrx, packetsOf } from '@cellmos/playout';
import type { ScoredWith } from '@cellmos/playout';
import { readStreamTiming, type Store } from '@cellmos/store';
import { type App, ERRORS } from '../../context.ts';
import { playoutQuery, playoutResponse, type StreamPlayout } from '../../contract/index.ts';
import { findSubject, SUBJECTS } from './subject.ts';

const MAX_STREAMS = 8;

export function addWhatIfRoutes(app: App, store: Store, scoredWith: ScoredWith): void {
  for (const { name, path, params } of SUBJECTS) {
    app.get(
      `${path}/playout`,
      {
        schema: {
          operationId: `get${name}Playout`,
          summary: `What each jitter buffer would have made of a ${name.toLowerCase()}`,
          params,
          querystring: playoutQuery,
          response: { 200: playoutResponse, ...ERRORS },
        },
      },
      async ({ params, query }) => {
        const { callKey, mobility, streams } = await findSubject(store, params, query);
        const depthMs = query.bufferMs ?? scoredWith.bufferMs;
        const replayed: StreamPlayout[] = [];
        for (const stream of streams.slice(0, MAX_STREAMS)) {
          const { streamId, talker, codec, startUs } = stream;
          const { windows, truncated } = await readStreamTiming(store.database, stream, callKey);
          replayed.push({
            ...{ streamId, talker, codec, truncated },
            startUs: windows[0]?.startUs ?? startUs,
            policies: comparePolicies({ windows, mobility }, scoredWith, depthMs),
            drx: estimateDrx(packetsOf(windows)),
            chart: chartOf(windows, depthMs, query.points),
          });
        }
        return {
          scoredPolicy: scoredWith.bufferPolicy,
          depthMs,
          streams: replayed,
          streamsLeftOut: streams.length - replayed.length,
        };
      },
    );
  }
}
