import { SourceState } from '@cellmos/kernel';
import type { Probe } from '../probe.ts';
import { CaptureError, causeOf, checkMergeable, type CaptureInput } from './open.ts';

export interface ReadHooks {
  /** Awaited between chunks: the place for back-pressure and progress. */
  afterChunk?: (() => Promise<void> | void) | undefined;
  /** Stops the reading early, without an error. */
  signal?: AbortSignal | undefined;
}

interface Source {
  name: string;
  chunks: AsyncIterator<Uint8Array>;
  rest: Uint8Array;
  failure?: string;
}

/** A source that fails midway ends there, so that what it gave is still scored. */
async function refill(source: Source): Promise<void> {
  try {
    while (source.rest.length === 0) {
      const next = await source.chunks.next();
      if (next.done) return;
      source.rest = next.value;
    }
  } catch (error) {
    source.failure = causeOf(error);
  }
}

function warningOf({ name, failure }: Source, state: SourceState): string[] {
  if (state === SourceState.NotACapture) {
    throw new CaptureError(`${name}: ${failure ?? 'not a pcap or pcapng capture'}`);
  }
  if (failure)
    return [`${name} could not be read to its end: ${failure}. It is scored up to there.`];
  if (state === SourceState.CutOff)
    return [`${name} is cut off mid-packet. It is scored up to there.`];
  if (state === SourceState.Damaged) {
    return [`${name} is damaged: a record has an impossible length. It is scored up to there.`];
  }
  return [];
}

/** Feeds captures to a probe, merged by time, and returns warnings. Streams stay open. */
export async function readCaptures(
  probe: Probe,
  inputs: CaptureInput[],
  hooks: ReadHooks = {},
): Promise<string[]> {
  checkMergeable(inputs.length);
  const sources = inputs.map(({ name, bytes }): Source => ({
    name,
    chunks: bytes[Symbol.asyncIterator](),
    rest: new Uint8Array(),
  }));
  const { kernel } = probe;
  const countDrops = (): void => {
    probe.liveDrops = inputs.reduce((sum, input) => sum + (input.drops?.() ?? 0), 0);
  };
  kernel.open(sources.length);
  try {
    while (!hooks.signal?.aborted) {
      const index = kernel.read();
      const source = sources[index];
      if (!source) break;
      probe.advance(kernel.clockUs);
      countDrops();
      await hooks.afterChunk?.();
      await refill(source);
      source.rest = source.rest.subarray(kernel.fill(index, source.rest));
    }
  } finally {
    await Promise.allSettled(sources.map(async (source) => source.chunks.return?.()));
  }
  countDrops();
  // A source that was stopped on purpose may end anywhere.
  if (hooks.signal?.aborted) return [];
  return sources.flatMap((source, index) => warningOf(source, kernel.stateOf(index)));
}
