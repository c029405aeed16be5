// What the API needs from the pipeline and the simulator, neither of which it imports.
import { setImmediate } from 'node:timers/promises';
import type { ApiOptions } from '@cellmos/api';
import type { CaptureResponse } from '@cellmos/api/contract';
import { CaptureError, type CaptureInput, captureFrom } from '@cellmos/probe';
import type { RowSink } from '@cellmos/scoring';
import type { InventoryCell, Store } from '@cellmos/store';
import type { PipelineFlags } from './pipeline-flags.ts';
import { scoreCaptures } from './pipeline.ts';

/** Scores captures into a store, and resolves once queries show them. */
export async function storeCaptures(
  store: Store,
  inputs: CaptureInput[],
  flags: PipelineFlags,
  { onChunk, signal }: { onChunk?: () => void; signal?: AbortSignal } = {},
): Promise<CaptureResponse> {
  const { writer } = store;
  const calls = new Set<string>();
  let [fromUs, toUs] = [Infinity, -Infinity];
  const cover = (startUs: number, endUs: number): void => {
    fromUs = Math.min(fromUs, Math.floor(startUs));
    toUs = Math.max(toUs, Math.floor(Math.max(startUs, endUs)) + 1);
  };
  const sink: RowSink = {
    call(call) {
      calls.add(call.callKey);
      cover(call.startUs, call.lastEventUs);
      writer.call(call);
    },
    window(window) {
      cover(window.startUs, window.endUs);
      writer.window(window);
    },
  };
  const { packets, warnings } = await scoreCaptures(inputs, sink, flags, {
    signal,
    async afterChunk() {
      onChunk?.();
      await writer.ready();
      // Requests and signals must get a turn.
      await setImmediate();
    },
  });
  await store.refresh();
  return { packets, calls: calls.size, warnings, range: fromUs < toUs ? { fromUs, toUs } : null };
}

/** The reader takes the error for the end of the capture, and passes it on as a warning. */
export async function* atMost(
  maxBytes: number,
  chunks: AsyncIterable<Uint8Array>,
): AsyncIterable<Uint8Array> {
  let bytes = 0;
  for await (const chunk of chunks) {
    bytes += chunk.length;
    if (bytes > maxBytes)
      throw new Error(`an upload may unpack to ${maxBytes / 2 ** 20} MiB at most`);
    yield chunk;
  }
}

async function demoCells(): Promise<InventoryCell[]> {
  const { DEMO_CELLS } = await import('@cellmos/simulator');
  return DEMO_CELLS.map(
    ({ cell, name, site, region, latitude, longitude, azimuthDegrees, address }) => ({
      cell,
      name,
      site,
      region,
      latitude,
      longitude,
      azimuthDegrees,
      address,
    }),
  );
}

export function uploadOptionsOf(store: Store, flags: PipelineFlags): Partial<ApiOptions> {
  return {
    demoCells,
    async scoreUpload(name, body) {
      const { MAX_UNPACKED_CAPTURE_BYTES } = await import('@cellmos/api/contract');
      try {
        const { bytes } = await captureFrom(name, body);
        return await storeCaptures(
          store,
          [{ name, bytes: atMost(MAX_UNPACKED_CAPTURE_BYTES, bytes) }],
          flags,
        );
      } catch (error) {
        if (error instanceof CaptureError) return { refusal: error.message };
        throw error;
      }
    },
  };
}
