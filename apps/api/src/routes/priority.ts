import { MAX_PRIORITY, SPEECH_PRIORITY } from '@cellmos/kernel';
import { estimateGain, importanceOf, MAX_STUDIED_LOSS_PERCENT, SLOT_MS } from '@cellmos/priority';
import { DEFAULT_SETTINGS } from '@cellmos/scoring';
import { getCell, readStreamTiming, sampleCellTiming, type CellSample } from '@cellmos/store';
import { z } from 'zod';
import { type ApiOptions, type App, ERRORS, rangeOf } from '../context.ts';
import {
  cellPriorityResponse,
  importanceQuery,
  importanceResponse,
  rangeQuery,
  type CellPriorityResponse,
  type MarkingGain,
  type StreamImportance,
} from '../contract/index.ts';
import { ApiError } from '../errors.ts';
import type { PlayoutOptions } from './playout.ts';
import { findSubject, SUBJECTS } from './playout/subject.ts';

const MAX_STREAMS = 8;
const SAMPLED_CALLS = 20;
const CAVEAT =
  'An estimate from a study of 8 calls on a congested link, not a measurement of this cell. ' +
  'It holds only for loss in a queue that honours the marks, and not for radio errors.';

type CellCodec = Pick<CellPriorityResponse, 'codec' | 'modeKbps'>;

function commonest<Value>(values: Value[]): Value | null {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0] ?? null;
}

function codecOf({ streams }: CellSample): CellCodec {
  const windows = streams.flatMap((stream) => stream.windows);
  const codec = commonest(windows.map((window) => window.codec));
  const modes = windows.filter((window) => window.codec === codec).map(({ modeKbps }) => modeKbps);
  return { codec, modeKbps: commonest(modes.filter((mode) => mode !== null)) };
}

function gainAt(lossPercent: number | null, { codec, modeKbps }: CellCodec): MarkingGain | null {
  if (lossPercent === null) return null;
  const estimate = codec === null ? null : estimateGain(codec, lossPercent, modeKbps);
  if (estimate) return { lossPercent, estimate, whyNone: null };
  const whyNone =
    lossPercent > MAX_STUDIED_LOSS_PERCENT
      ? `the study covers loss up to ${MAX_STUDIED_LOSS_PERCENT}%`
      : codec === null
        ? "the cell's codec is unknown"
        : `the study does not cover ${codec}`;
  return { lossPercent, estimate, whyNone };
}

function addImportanceRoutes(app: App, options: ApiOptions & PlayoutOptions): void {
  const { store, scoredWith: { bufferPolicy: policy, bufferMs } = DEFAULT_SETTINGS } = options;
  for (const { name, path, params } of SUBJECTS) {
    app.get(
      `${path}/priority`,
      {
        schema: {
          operationId: `get${name}Priority`,
          summary: `The importance of the packets along a ${name.toLowerCase()}, and of those lost`,
          params,
          querystring: importanceQuery,
          response: { 200: importanceResponse, ...ERRORS },
        },
      },
      async ({ params, query }) => {
        const subject = await findSubject(store, params, query);
        const streams: StreamImportance[] = [];
        for (const stream of subject.streams.slice(0, MAX_STREAMS)) {
          const { streamId, talker, codec, startUs, endUs } = stream;
          const stored = await readStreamTiming(store.database, stream, subject.callKey);
          const { windows, truncated } = stored;
          const lastUs = truncated ? (windows.at(-1)?.startUs ?? endUs) : endUs;
          const slots = (lastUs - startUs) / 1000 / SLOT_MS;
          const stepMs = SLOT_MS * Math.max(Math.ceil(slots / query.points), 1);
          const importance = importanceOf(windows, { policy, bufferMs, stepMs });
          streams.push({ streamId, talker, codec, stepMs, truncated, ...importance });
        }
        const streamsLeftOut = subject.streams.length - streams.length;
        return {
          maxPriority: MAX_PRIORITY,
          speechPriority: SPEECH_PRIORITY,
          streams,
          streamsLeftOut,
        };
      },
    );
  }
}

export async function addPriorityRoutes(app: App, options: ApiOptions): Promise<void> {
  const { store } = options;
  addImportanceRoutes(app, options);
  app.get(
    '/api/v1/cells/:cell/priority',
    {
      schema: {
        operationId: 'getCellPriority',
        summary: "An estimate of what priority marking would gain at a cell's loss",
        params: z.object({ cell: z.string() }),
        querystring: rangeQuery,
        response: { 200: cellPriorityResponse, ...ERRORS },
      },
    },
    async ({ params, query }) => {
      const range = await rangeOf(store, query);
      const cell = range && (await getCell(store.database, params.cell, range));
      if (!cell) throw new ApiError('not-found', `no call has been seen in cell ${params.cell}`);
      const codec = codecOf(
        await sampleCellTiming(store.database, cell.cell, range, SAMPLED_CALLS),
      );
      return {
        range,
        ...codec,
        uplink: gainAt(cell.uplink?.lossPercent ?? null, codec),
        downlink: gainAt(cell.downlink?.lossPercent ?? null, codec),
        caveat: CAVEAT,
      };
    },
  );
}
