import { countDelays, countDrxCycles, recommendBuffer, type ScoredWith } from '@cellmos/playout';
import { plan, planCurve, PlanError, sweepHops, sweepSleep } from '@cellmos/playout/planner';
import { getCell, sampleCellTiming, type CellSample, type Range, type Store } from '@cellmos/store';
import { z } from 'zod';
import { type App, ERRORS, rangeOf } from '../../context.ts';
import { cellPlayoutQuery, cellPlayoutResponse } from '../../contract/index.ts';
import { planQuery, planResponse } from '../../contract/index.ts';
import { ApiError } from '../../errors.ts';

async function sampleCell(
  store: Store,
  cell: string,
  query: z.infer<typeof cellPlayoutQuery>,
): Promise<CellSample & { range: Range }> {
  const range = await rangeOf(store, query);
  const sample = range && (await sampleCellTiming(store.database, cell, range, query.calls));
  if (range && sample && (sample.calls > 0 || (await getCell(store.database, cell, range)))) {
    return { ...sample, range };
  }
  throw new ApiError('not-found', `no call has been seen in cell ${cell}`);
}

export function addCellPlayoutRoutes(app: App, store: Store, scoredWith: ScoredWith): void {
  app.get(
    '/api/v1/cells/:cell/playout',
    {
      schema: {
        operationId: 'getCellPlayout',
        summary: "The jitter buffer that suits a sample of a cell's calls best, and its gain",
        params: z.object({ cell: z.string() }),
        querystring: cellPlayoutQuery,
        response: { 200: cellPlayoutResponse, ...ERRORS },
      },
    },
    async ({ params, query }) => {
      const { streams, ...sample } = await sampleCell(store, params.cell, query);
      return {
        ...sample,
        ...recommendBuffer(streams, scoredWith),
        drxCycles: countDrxCycles(streams),
        delayCounts: countDelays(streams),
      };
    },
  );

  app.get(
    '/api/v1/playout/plan',
    {
      schema: {
        operationId: 'planSleep',
        summary: 'The jitter buffers that fit a sleeping handset',
        querystring: planQuery,
        response: { 200: planResponse, ...ERRORS },
      },
    },
    async ({ query: { cell, from, to, calls, ...given } }) => {
      const sample = cell === undefined ? null : await sampleCell(store, cell, { from, to, calls });
      const delayCounts = sample ? countDelays(sample.streams) : undefined;
      if (delayCounts?.length === 0) {
        throw new ApiError('not-found', `no packet delays of cell ${cell} are in this range`);
      }
      const settings = { ...given, delayCounts };
      try {
        return {
          ...plan(settings),
          curve: planCurve(settings),
          sleepSweep: sweepSleep(settings),
          hopSweep: sweepHops(settings),
        };
      } catch (error) {
        throw error instanceof PlanError ? new ApiError('bad-request', error.message) : error;
      }
    },
  );
}
